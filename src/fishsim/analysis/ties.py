"""How far one point leads the others, and which of them noise cannot tell from it."""

from __future__ import annotations

from typing import Any, NamedTuple

from fishsim.analysis.intervals import Numbers, level_among
from fishsim.analysis.noise import Noise
from fishsim.lazy import pd


class Lead(NamedTuple):
    """Over each point, in the better direction. `least` is the low end of its interval, from `n` pairs of runs."""

    mean: Numbers
    least: Numbers
    n: Numbers


def lead_over(points: pd.Index, leader: Any, noise: Noise, sign: int) -> Lead:
    """`sign` is 1 where more is better, and -1 where less is."""
    # A leader is the luckiest of many, so it must beat each of the others by more than one of two would.
    gap = noise.difference(leader, points, level_among(len(points) - 1, sides=1))
    return Lead(sign * gap.mean, gap.ci_low if sign > 0 else -gap.ci_high, gap.n)


def mark_best_and_ties(table: pd.DataFrame, winner: Any, lead: Lead, has_value: pd.Series) -> pd.Series:
    """Add the columns `best` and `tie`, and return which rows the winner does not surely beat."""
    table["best"] = table.index == winner
    tied = ~(lead.least > 0) & ~table["best"] & has_value
    table["tie"] = tied | (table["best"] & tied.any())
    return tied

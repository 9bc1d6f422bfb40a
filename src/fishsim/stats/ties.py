"""The best point's lead over the others, and the points that are statistically tied with it."""

from __future__ import annotations

from typing import Any, NamedTuple

from fishsim.lazy import pd
from fishsim.stats.intervals import bonferroni_level
from fishsim.stats.noise import Noise
from fishsim.utils.arrays import Numbers


class Lead(NamedTuple):
    """The leader's advantage over each point, signed so that a positive value favours the leader.

    `least` is the lower end of its confidence interval, from `n` pairs of runs.
    """

    mean: Numbers
    least: Numbers
    n: Numbers


def lead_over(points: pd.Index, leader: Any, noise: Noise, sign: int) -> Lead:
    """Return the leader's paired lead over each point. `sign` is 1 if higher is better, and -1 if lower is."""
    # The leader was selected as the best of many, so correct the level for multiple comparisons.
    gap = noise.difference(leader, points, bonferroni_level(len(points) - 1, sides=1))
    return Lead(sign * gap.mean, gap.ci_low if sign > 0 else -gap.ci_high, gap.n)


def mark_best_and_ties(table: pd.DataFrame, winner: Any, lead: Lead, has_value: pd.Series) -> pd.Series:
    """Add the columns `best` and `tie`, and return a mask of the rows that the winner does not significantly beat."""
    table["best"] = table.index == winner
    tied = ~(lead.least > 0) & ~table["best"] & has_value
    table["tie"] = tied | (table["best"] & tied.any())
    return tied

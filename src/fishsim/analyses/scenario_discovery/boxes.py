"""The coverage and density of a scenario-discovery box, and its limits as table rows and in words."""

from __future__ import annotations

from typing import Any

from fishsim.analyses.scenario_discovery.prim import Box, Sample, Side
from fishsim.lazy import np
from fishsim.stats.estimate import Estimate
from fishsim.tables.columns import within_sentence
from fishsim.tables.layout import Layout
from fishsim.utils.formatting import number


def as_columns(name: str, estimate: Estimate) -> dict[str, float]:
    return {name: estimate.value, f"{name}_ci_low": estimate.low, f"{name}_ci_high": estimate.high}


def measures(box: Box, runs: Sample) -> dict[str, float]:
    """Return the box's coverage and density with their intervals, its share of the runs (mass), and the run count."""
    inside = runs.inside(box)
    return {
        **as_columns("coverage", runs.share(inside, runs.of_interest)),
        **as_columns("density", runs.share(runs.of_interest, inside)),
        "mass": float(inside.mean()),
        "n": len(runs),
    }


def limits(box: Box, runs: Sample, words: Layout) -> list[dict[str, Any]]:
    """Return a row for each parameter that the box restricts.

    The limits are values that were actually run, so an integer parameter gets whole numbers.
    """
    rows: list[dict[str, Any]] = []
    for name in dict.fromkeys(side.parameter for side in box):
        own = {side: limit for side, limit in box.items() if side.parameter == name}
        values, quantity = runs.parameters[name], words.quantity(name)
        if runs.has_choices(name):
            kept = [str(choice) for choice in own[Side(name, "choices")]]
            row: dict[str, Any] = {"choices": "; ".join(kept)}
            allowed = " or ".join(words.level(name, choice) for choice in kept)
        else:
            within = values[runs.inside(own)]
            row = {"low": within.min(), "high": within.max(), "range_low": values.min(), "range_high": values.max()}
            allowed = f"{_span(**row)} {quantity.unit}".rstrip()
        rows.append(row | {"parameter": name, "allowed": allowed})
    return rows


def conditions(rows: list[dict[Any, Any]], words: Layout) -> str:
    """Join the rows from `limits` into one phrase, such as "fishers is at least 30 and growth is at most 0.2"."""
    return " and ".join(
        f"{within_sentence(words.quantity(row['parameter']).label)} is {row['allowed']}" for row in rows
    )


def _span(low: float, high: float, range_low: float, range_high: float) -> str:
    # A range that is narrow relative to its magnitude needs more digits.
    digits = max(3, 2 + int(np.ceil(np.log10(max(abs(range_low), abs(range_high)) / (range_high - range_low)))))
    least, most = number(low, digits), number(high, digits)
    if low == high:
        return least
    if low == range_low:
        return f"at most {most}"
    return f"at least {least}" if high == range_high else f"from {least} to {most}"

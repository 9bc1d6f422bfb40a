"""The figure of dated samples through time, on which each method draws its own cohorts."""

from typing import Any


def histograms_of(value: str, curves: str | None) -> dict[str, Any]:
    """`value` is a column of the table `frequencies`, and `curves` names a table that `cohort_curves` made."""
    return {
        "kind": "histograms",
        "table": "frequencies",
        "x": "time",
        "y": "mid_length",
        "bins": "middle",
        "value": value,
        "curves": {"table": curves, "y": "length", "each": "cohort"} if curves else None,
    }

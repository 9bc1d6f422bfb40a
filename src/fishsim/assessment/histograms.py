"""The figure of dated samples through time, on which each method draws its own cohorts."""

from typing import Any


def histograms_of(value: str, curves: str | None) -> dict[str, Any]:
    """Return the settings of a figure of length histograms through time.

    `value` is the column of the table `frequencies` to draw. `curves` names a table made by `cohort_curves`, to draw
    over the histograms, or is None.
    """
    return {
        "kind": "histograms",
        "table": "frequencies",
        "x": "time",
        "y": "mid_length",
        "bins": "middle",
        "value": value,
        "curves": {"table": curves, "y": "length", "each": "cohort"} if curves else None,
    }

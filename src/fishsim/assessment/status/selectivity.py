"""The gear's selectivity, from the fish that are missing on the left of the catch curve (Pauly 1984)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import expit, logit

from fishsim.assessment.mortality.catch_curve import CatchCurve, catch_curve
from fishsim.assessment.options import DEFAULT_MAX_FRACTION
from fishsim.assessment.table import LengthTable
from fishsim.errors import InputError
from fishsim.utils.notes import Note, warning

LEAST_POINTS, FEW_POINTS = 2, 4


def logistic(lengths: ArrayLike, length_50: float, length_95: float) -> NDArray[np.float64]:
    """Return the logistic share selected or mature at each length. Equal `length_50` and `length_95` give a step."""
    past_half = np.asarray(lengths, dtype=float) - length_50
    if length_95 == length_50:
        return (past_half >= 0).astype(float)
    return np.asarray(expit(math.log(19) * past_half / (length_95 - length_50)))


@dataclass(frozen=True)
class Selectivity:
    """A gear's selectivity: the lengths at which 50, 75 and 95% of fish are caught.

    They come from a line through `points` bins, whose `slope` is the rise in the log odds of capture per year of age.
    """

    selectivity_50: float
    selectivity_75: float
    selectivity_95: float
    slope: float
    points: int
    warnings: tuple[Note, ...]


def catch_curve_selectivity(
    table: LengthTable,
    *,
    linf: float,
    k: float,
    first: float | None = None,
    last: float | None = None,
    max_fraction: float = DEFAULT_MAX_FRACTION,
) -> Selectivity:
    """Estimate selectivity by extending the catch curve back over the bins that the gear takes in part (Pauly 1984).

    Args:
        table: Lengths of the catch. Its samples are pooled.
        linf: The asymptotic length, in the table's unit.
        k: The von Bertalanffy growth rate, per year.
        first: The midpoint of the catch curve's first bin, as in `catch_curve`.
        last: The midpoint of its last bin.
        max_fraction: The share of Linf below which the catch curve ends, unless `last` is given.

    Returns:
        `selectivity_50`, `selectivity_75` and `selectivity_95`, and `warnings`. The curve is logistic in age, so it
        only approximates one that is logistic in length.

    Raises:
        InputError: If there is no catch curve, or the bins before it show no rising selection.

    Example:
        >>> counts = np.array([[4, 31, 118, 205, 198, 152, 108, 72, 45, 26, 13, 6, 2]], dtype=float).T
        >>> table = LengthTable(np.arange(26.0, 76, 4), counts, bin_width=4)
        >>> round(catch_curve_selectivity(table, linf=80, k=0.2).selectivity_50)
        36
    """
    return selectivity_of(catch_curve(table, linf, k, first, last, max_fraction=max_fraction), linf, k)


def selectivity_of(curve: CatchCurve, linf: float, k: float) -> Selectivity:
    """Estimate selectivity as `catch_curve_selectivity` does, from a catch curve already fitted with this growth."""
    start = int(curve.used.argmax())
    ages = curve.relative_ages[:start]
    selected = np.exp(curve.log_rates[:start] - (curve.intercept - curve.z * ages))
    partly = (selected > 0) & (selected < 1)
    points = int(partly.sum())
    where = f"below the catch curve's first ({curve.mid_lengths[start]:g})"
    if points < LEAST_POINTS:
        raise InputError(
            f"selectivity needs {LEAST_POINTS} partly selected bins {where}, but there are {points}. "
            "Use narrower bins, or give selectivity_50 and selectivity_95."
        )
    slope, intercept = np.polyfit(ages[partly], logit(selected[partly]), 1)
    if slope <= 0 or intercept >= 0:
        fault = "does not rise with length" if slope <= 0 else "would be over a half at length 0"
        raise InputError(
            f"selection {fault} in the bins {where}, so the catch curve gives no selectivity. "
            "Choose another first bin, or give selectivity_50 and selectivity_95."
        )
    length_50, length_75, length_95 = -linf * np.expm1(-k * (logit([0.5, 0.75, 0.95]) - intercept) / slope)
    few = f"The catch curve's selectivity rests on {points} bins, where it needs {FEW_POINTS} to be trusted."
    warnings = (warning("too_few_selectivity_points", few),) if points < FEW_POINTS else ()
    return Selectivity(float(length_50), float(length_75), float(length_95), float(slope), points, warnings)

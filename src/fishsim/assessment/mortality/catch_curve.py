"""Total mortality from the length-converted catch curve (Pauly 1983)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fishsim.assessment.mortality.options import MortalityOptions
from fishsim.assessment.options import DEFAULT_MAX_FRACTION
from fishsim.assessment.table import LengthTable
from fishsim.errors import InputError
from fishsim.utils.arrays import Numbers

LEAST_POINTS = 3
NO_GROWTH = "the catch curve needs Linf and K, to turn lengths into ages."
# A tolerance in bin widths, so that a midpoint typed as 0.35 matches one computed as 0.35000000000000003.
_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class CatchCurve:
    """A length-converted catch curve: its points, and the regression line whose slope is -Z.

    The arrays have an entry for every length bin. `relative_ages` is NaN at and above Linf. `log_rates`, the log of the
    fish per year of age, is NaN where a bin is empty or reaches Linf. If no line could be fitted, `problem` says why
    and the estimates are NaN. `f` and `exploitation_rate` are NaN without a natural mortality.
    """

    mid_lengths: Numbers
    relative_ages: Numbers
    log_rates: Numbers
    used: NDArray[np.bool_]
    z: float = math.nan
    z_se: float = math.nan
    intercept: float = math.nan
    natural_mortality: float | None = None
    problem: str | None = None

    @property
    def points(self) -> int:
        return int(self.used.sum())

    @property
    def fitted(self) -> Numbers:
        """Return the regression line's value at the bins used in the fit, and NaN at the others."""
        return np.where(self.used, self.intercept - self.z * self.relative_ages, np.nan)

    @property
    def f(self) -> float:
        return math.nan if self.natural_mortality is None else self.z - self.natural_mortality

    @property
    def exploitation_rate(self) -> float:
        return self.f / self.z


def catch_curve(
    table: LengthTable,
    linf: float,
    k: float,
    first: float | None = None,
    last: float | None = None,
    *,
    max_fraction: float = DEFAULT_MAX_FRACTION,
    natural_mortality: float | None = None,
) -> CatchCurve:
    """Estimate total mortality from the pooled samples by the length-converted catch curve (Pauly 1983).

    Args:
        table: The lengths, from `read_lengths`. They need no dates.
        linf: The asymptotic length.
        k: The growth coefficient, per year.
        first: Midpoint of the line's first bin; by default the bin after the highest point.
        last: Midpoint of its last bin; by default the last below `max_fraction` of Linf.
        max_fraction: See `last`.
        natural_mortality: M per year, which adds `f` and `exploitation_rate`.

    Returns:
        `z`, its standard error `z_se`, and each bin's point with whether it was `used`.

    Raises:
        InputError: If there are under three points, or the numbers of fish do not fall with age.

    Example:
        >>> from fishsim.assessment import example_lengths
        >>> round(catch_curve(example_lengths(), linf=80, k=0.5).z, 1)  # the truth is 1
        1.0
    """
    options = MortalityOptions.checked(
        linf=linf, k=k, first=first, last=last, max_fraction=max_fraction, natural_mortality=natural_mortality
    )
    if options.linf is None or options.k is None:
        raise InputError("the catch curve needs both linf and k. fit_growth estimates them from dated samples.")
    curve = convert_catch(table, options.linf, options.k, options)
    if curve.problem:
        raise InputError(curve.problem)
    return curve


def convert_catch(table: LengthTable, linf: float, k: float, options: MortalityOptions) -> CatchCurve:
    """Fit the catch curve as `catch_curve` does, but report a failed fit in `problem` instead of raising."""
    lengths, counts = table.mid_lengths, table.counts.sum(axis=1)
    if math.isnan(linf * k):
        missing = np.full(len(lengths), np.nan)
        return CatchCurve(lengths, missing, missing, np.zeros(len(lengths), bool), problem=NO_GROWTH)
    ages, lower_ages, upper_ages = (_age(lengths + edge * table.bin_width, linf, k) for edge in (0, -0.5, 0.5))
    log_rates = np.log(np.where(counts > 0, counts, np.nan)) - np.log(upper_ages - lower_ages)
    used = _choose_bins(table, log_rates, linf, options)
    points = int(used.sum())
    if points < LEAST_POINTS:
        start = "after its highest point" if options.first is None else f"at {options.first:g}"
        end = f"below {options.max_fraction * linf:.4g}" if options.last is None else f"at {options.last:g}"
        problem = (
            f"the catch curve needs {LEAST_POINTS} points, but has {points} if it starts {start} and ends {end} "
            f"(Linf is {linf:.4g}). Choose other bins with first and last, or raise max_fraction."
        )
        return CatchCurve(lengths, ages, log_rates, used, problem=problem)

    x, y = ages[used] - ages[used].mean(), log_rates[used] - log_rates[used].mean()
    z = -float(x @ y / (x @ x))
    if not z > 0:
        problem = (
            f"the catch curve does not fall from {lengths[used][0]:g} to {lengths[used][-1]:g}, so it gives no Z. "
            "Set first to a length at which fish are fully selected, and check Linf."
        )
        return CatchCurve(lengths, ages, log_rates, used, problem=problem)
    z_se = math.sqrt(np.square(y + z * x).sum() / (points - 2) / (x @ x))
    intercept = float(log_rates[used].mean() + z * ages[used].mean())
    return CatchCurve(lengths, ages, log_rates, used, z, z_se, intercept, options.given_mortality)


def _age(lengths: Numbers, linf: float, k: float) -> Numbers:
    return -np.log1p(-np.where(lengths < linf, lengths / linf, np.nan)) / k


def _choose_bins(table: LengthTable, log_rates: Numbers, linf: float, options: MortalityOptions) -> NDArray[np.bool_]:
    lengths, rounding = table.mid_lengths, _ROUNDING * table.bin_width
    usable = np.isfinite(log_rates)
    usable[-1] = False  # the last bin may be a plus group
    if options.first is None:
        past_start = lengths > lengths[np.where(usable, log_rates, -np.inf).argmax()]
    else:
        past_start = lengths >= options.first - rounding
    end = options.max_fraction * linf - rounding if options.last is None else options.last + rounding
    return usable & past_start & (lengths <= end)

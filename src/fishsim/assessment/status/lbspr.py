"""The length-based spawning potential ratio, LBSPR (Hordyk et al. 2016)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from fishsim.assessment.life_history import DEFAULT_EXPONENT, DEFAULT_LINF_CV, check_arguments
from fishsim.assessment.status import lbspr_kernel as core
from fishsim.assessment.status.lbspr_kernel import Life, Sample
from fishsim.assessment.status.pooled_catch import pooled_counts
from fishsim.assessment.table import LengthTable
from fishsim.errors import InputError
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import Note, warning

LEAST_F_OVER_M, MOST_F_OVER_M = 0.001, 5.0
LATEST_SELECTIVITY = 0.85
FEW_FISH = 200
# Fitting three parameters needs more than three occupied bins.
LEAST_OCCUPIED_BINS = 4
MOST_BINS_TO_LINF = 5000
MANY_OVERSIZED = 0.01

_TOLERANCE, _REFIT_TOLERANCE = 1e-13, 1e-6
_STARTS = (0.0, 0.5, 1.0)
_DIFFERENCE_STEP = 0.001
_SMOOTHNESS, _FIRST_YEAR_WEIGHT = 10.0, 0.01


@dataclass(frozen=True, eq=False)
class LbsprFit:
    """LBSPR's estimates from one pooled sample.

    Judge status by `spr_fine`. `spr` is computed on the data's bins, as in the R package, and is biased high. The
    standard errors show sampling noise only, and are NaN where the fit has no clear optimum. `fitted` holds the
    expected count in each of the table's bins.
    """

    selectivity_50: float
    selectivity_95: float
    f_over_m: float
    spr: float
    spr_fine: float
    se_selectivity_50: float
    se_selectivity_95: float
    se_f_over_m: float
    se_spr: float
    se_spr_fine: float
    objective: float
    warnings: tuple[Note, ...]
    fitted: Numbers = field(repr=False)


def lbspr(
    table: LengthTable,
    *,
    linf: float,
    m_over_k: float,
    maturity_50: float,
    maturity_95: float,
    linf_cv: float = DEFAULT_LINF_CV,
    fecundity_exponent: float = DEFAULT_EXPONENT,
) -> LbsprFit:
    """Estimate selectivity, F/M and the spawning potential ratio of a steady stock (Hordyk et al. 2016).

    Args:
        table: Lengths of the catch. Its samples are pooled, so give one year at a time.
        linf: The mean asymptotic length, in the table's unit.
        m_over_k: Natural mortality over the growth rate K.
        maturity_50: The length at which half of the fish are mature.
        maturity_95: The length at which 95% are.
        linf_cv: The coefficient of variation of Linf among fish.
        fecundity_exponent: Eggs rise with length to this power.

    Returns:
        `selectivity_50`, `selectivity_95`, `f_over_m`, `spr` and `spr_fine`, each with a standard error such as
        `se_spr`, and `warnings`. Errors in `linf` and `m_over_k` matter far more than these: `assess` includes them.

    Raises:
        InputError: If maturity is not below Linf, or the lengths cannot be fitted with this Linf.

    Example:
        >>> counts = np.array([[4, 31, 118, 205, 198, 152, 108, 72, 45, 26, 13, 6, 2]], dtype=float).T
        >>> table = LengthTable(np.arange(26.0, 76, 4), counts, bin_width=4)
        >>> fit = lbspr(table, linf=80, m_over_k=1.5, maturity_50=42, maturity_95=50)
        >>> print(f"F/M {fit.f_over_m:.1f}, SPR {fit.spr_fine:.2f}")
        F/M 1.6, SPR 0.16
    """
    given = {
        "linf": linf,
        "m_over_k": m_over_k,
        "maturity_50": maturity_50,
        "maturity_95": maturity_95,
        "linf_cv": linf_cv,
        "fecundity_exponent": fecundity_exponent,
    }
    check_arguments(given)
    return fit_lbspr(table, Life(**{name: float(value) for name, value in given.items()}))


def fit_lbspr(table: LengthTable, life: Life) -> LbsprFit:
    """Fit LBSPR as `lbspr` does, with a life history that has already been validated."""
    counts, width = pooled_counts(table), float(table.bin_width)
    lowest_edge = float(table.mid_lengths[0]) - width / 2
    _check_fit_is_possible(table, counts, life)
    sample = core.prepare(counts, lowest_edge, width, life)
    searches = [core.minimise(core.starting_logs(sample, start), sample, _TOLERANCE) for start in _STARTS]
    logs, value = min(searches, key=lambda logs_and_value: logs_and_value[1])
    if not math.isfinite(value):
        raise InputError(f"LBSPR cannot fit these lengths with Linf {life.linf:.4g} and M/K {life.m_over_k:.3g}.")

    binned, fine = core.binned_spawners(life, lowest_edge, width), core.fine_spawners(life)

    def quantities(at: Numbers) -> Numbers:
        return np.array([*core.from_logs(at, life.linf), core.spr(at, binned), core.spr(at, fine)])

    estimates = quantities(logs)
    errors = _standard_errors(quantities, logs, sample)
    first = int(np.abs(sample.lower_edges - lowest_edge).argmin())
    shares = np.pad(core.predicted_shares(logs, sample), (0, len(counts)))
    names = ("selectivity_50", "selectivity_95", "f_over_m", "spr", "spr_fine")
    return LbsprFit(
        **dict(zip(names, estimates.tolist(), strict=True)),
        **{f"se_{name}": error for name, error in zip(names, errors.tolist(), strict=True)},
        objective=value,
        warnings=tuple(_warnings(table, counts, life, selectivity_50=estimates[0], f_over_m=estimates[2])),
        fitted=counts.sum() * shares[first : first + len(counts)],
    )


def refit_lbspr(table: LengthTable, life: Life, near: LbsprFit, stock: core.Spawners) -> tuple[float, ...]:
    """Return S50, S95, F/M and the SPR of `stock`, by one quick search that starts from `near`, a similar fit."""
    lowest_edge = float(table.mid_lengths[0] - table.bin_width / 2)
    sample = core.prepare(pooled_counts(table), lowest_edge, float(table.bin_width), life)
    # The objective is flat at knife-edge selectivity and at F = 0, so a search that started there would not move.
    spread = max(near.selectivity_95 - near.selectivity_50, table.bin_width)
    start = np.log([min(near.selectivity_50 / life.linf, 0.9), spread / life.linf, max(near.f_over_m, 0.5)])
    logs, value = core.minimise(start, sample, _REFIT_TOLERANCE)
    return (*core.from_logs(logs, life.linf), core.spr(logs, stock)) if math.isfinite(value) else (math.nan,) * 4


def smooth_years(estimates: ArrayLike, years: ArrayLike | None = None) -> Numbers:
    """Smooth yearly estimates as a random walk with observation error, as the R package LBSPR does.

    The walk continues through years without an estimate, so values that are far apart influence each other less.
    """
    values = np.asarray(estimates, dtype=float)
    seen = np.isfinite(values)
    gaps = np.ones(len(values) - 1) if years is None else np.diff(np.asarray(years, dtype=float))
    changes = np.diff(np.eye(len(values)), axis=0)
    weights = np.diag(seen.astype(float)) + _SMOOTHNESS * changes.T @ (changes / gaps[:, None])
    weights[0, 0] += _FIRST_YEAR_WEIGHT
    return np.where(seen, np.linalg.solve(weights, np.where(seen, values, 0)), np.nan)


def _check_fit_is_possible(table: LengthTable, counts: Numbers, life: Life) -> None:
    if (occupied := np.count_nonzero(counts)) < LEAST_OCCUPIED_BINS:
        raise InputError(
            f"LBSPR needs fish in at least {LEAST_OCCUPIED_BINS} bins, but they lie in {occupied}. Use narrower bins."
        )
    lengths = table.mid_lengths[counts > 0]
    if life.linf / table.bin_width > MOST_BINS_TO_LINF:
        raise InputError(
            f"Linf ({life.linf:.4g}) is over {MOST_BINS_TO_LINF:,} bins of width {table.bin_width:g}, too many for "
            "LBSPR. Check that it is in the unit of the lengths, or use wider bins."
        )
    if share_oversized(table, life.linf, life.linf_cv) > 0.5:
        raise InputError(
            f"most fish are longer than any can grow with Linf {life.linf:.4g}: they run from {lengths[0]:g} to "
            f"{lengths[-1]:g}. Check that Linf is in the unit of the lengths."
        )


def share_oversized(table: LengthTable, linf: float, linf_cv: float) -> float:
    """Return the share of fish that are longer than the Linf of LBSPR's largest growth-type group."""
    beyond = table.mid_lengths - table.bin_width / 2 >= linf * (1 + core.GROUP_SPAN * linf_cv)
    return float(table.counts[beyond].sum() / table.total)


def _standard_errors(quantities: Callable[[Numbers], Numbers], logs: Numbers, sample: Sample) -> Numbers:
    """Return standard errors by the delta method, with the inverse Hessian as the covariance of the log parameters."""
    steps = _DIFFERENCE_STEP * np.eye(3)

    def slopes(at: Numbers) -> Numbers:
        return np.array([core.objective(at + step, sample) - core.objective(at - step, sample) for step in steps])

    hessian = np.array([slopes(logs + step) - slopes(logs - step) for step in steps]) / (2 * _DIFFERENCE_STEP) ** 2
    if math.exp(logs[2]) < LEAST_F_OVER_M or not np.isfinite(hessian).all() or np.linalg.eigvalsh(hessian)[0] <= 0:
        return np.full(5, np.nan)
    gradients = np.array([quantities(logs + step) - quantities(logs - step) for step in steps]) / (2 * _DIFFERENCE_STEP)
    return np.asarray(np.sqrt((gradients * np.linalg.solve(hessian, gradients)).sum(axis=0)))


def _warnings(
    table: LengthTable, counts: Numbers, life: Life, selectivity_50: float, f_over_m: float
) -> Iterator[Note]:
    if f_over_m > MOST_F_OVER_M:
        yield (
            warning(
                "lbspr_f_over_m_high",
                f"LBSPR's F/M is {f_over_m:.3g}, which is implausibly high. Linf may be too large, or the gear may "
                "miss large fish, as gill nets and hooks do.",
            )
        )
    if f_over_m < LEAST_F_OVER_M:
        yield (
            warning(
                "lbspr_f_over_m_zero",
                "LBSPR's F/M is 0: there are at least as many large fish as an unfished stock would have. "
                "Linf may be too small, or M/K too high.",
            )
        )
    if selectivity_50 > LATEST_SELECTIVITY * life.linf:
        yield (
            warning(
                "lbspr_late_selectivity",
                f"LBSPR's selectivity_50 ({selectivity_50:.4g}) is above {LATEST_SELECTIVITY:.0%} of Linf, "
                "which leaves too few lengths to show mortality.",
            )
        )
    if (beyond := share_oversized(table, life.linf, life.linf_cv)) > MANY_OVERSIZED:
        yield warning(
            "lbspr_oversized_fish",
            f"{beyond:.0%} of the fish are longer than LBSPR lets any grow, and are ignored. Linf may be too small.",
        )
    if has_two_modes(counts):
        yield (
            warning(
                "lbspr_several_modes",
                "The lengths have more than one mode, where LBSPR expects one. Strong year classes or a mix of gears "
                "can cause that, and either biases SPR.",
            )
        )
    if counts.sum() < FEW_FISH:
        yield warning(
            "lbspr_too_few_fish", f"Too few fish for LBSPR: {counts.sum():,.6g}, where it needs at least {FEW_FISH}."
        )


def has_two_modes(counts: Numbers) -> bool:
    """Return whether the counts have a trough between two peaks, a quarter below the lower and too deep for chance."""
    occupied = np.flatnonzero(counts)
    merged = math.ceil((occupied[-1] - occupied[0] + 1) / 25)  # narrow bins are noisy, and heap at round numbers
    sums = np.convolve(counts, np.ones(merged))
    lower_peak = np.minimum(np.maximum.accumulate(sums), np.maximum.accumulate(sums[::-1])[::-1])
    depth = lower_peak - sums
    clear = (depth > lower_peak / 4) & (depth > 3.5 * np.sqrt(lower_peak + sums))
    return bool((clear & (lower_peak > sums.max() / 10)).any())

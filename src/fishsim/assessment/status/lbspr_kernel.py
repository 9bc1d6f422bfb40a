"""The compiled core of LBSPR with growth-type groups (Hordyk et al. 2016). Other kernels may call its kernels.

Nothing here checks its input. The bins follow the R package LBSPR 0.1.9, oddities included, so that fits agree with it.
A cell is one group of fish in one bin. Arrays of cells are flat, with a bin's groups side by side.
"""

import math
from typing import NamedTuple

import numpy as np

from fishsim.kernels.jit import inline, kernel, step
from fishsim.utils.arrays import Numbers

FIT_GROUPS = 13
FINE_GROUPS = 41
FINE_BINS_TO_LINF = 1000
# Groups lie within this many standard deviations of Linf.
GROUP_SPAN = 2.0

_LOG_19 = math.log(19)
_SHARE_FLOOR = 1e-6
_LEAST_MORTALITY = 1e-200
_BETA_5_001 = math.gamma(5) * math.gamma(0.01) / math.gamma(5.01)
_ROUNDING = 1e-9  # in bin widths
_FIRST_STEP = 0.25
_MOST_MOVES = 2000
_MOST_GROUPS = 2000


class Life(NamedTuple):
    """The life-history parameters that LBSPR needs. Every value is a float."""

    linf: float
    m_over_k: float
    maturity_50: float
    maturity_95: float
    linf_cv: float
    fecundity_exponent: float


class Sample(NamedTuple):
    """One sample's counts on the padded bins, with the parts of the objective that do not depend on the estimates.

    `lower_edges` and the arrays of cells end at the last bin that a fish can grow into.
    """

    linf: float
    m_over_k: float
    counts: Numbers
    log_observed: Numbers
    lower_edges: Numbers
    midpoints: Numbers
    recruits: Numbers
    log_gaps: Numbers
    ones: Numbers


class Spawners(NamedTuple):
    """The parts of the SPR calculation that do not depend on the estimates.

    `eggs` is the fecundity in each cell, as a share of the unfished stock's egg production.
    """

    linf: float
    m_over_k: float
    fished_lengths: Numbers
    recruits: Numbers
    log_gaps: Numbers
    eggs: Numbers


@inline
def _logistic(length: float, length_50: float, length_95: float) -> float:
    if length_95 <= length_50:
        return 1.0 if length >= length_50 else 0.0
    return 1 / (1 + math.exp(-_LOG_19 * (length - length_50) / (length_95 - length_50)))


@inline
def _expm1(x: float) -> float:
    """Return exp(x) - 1 for x up to 0, to rounding error. Unlike `math.expm1`, this compiles to vector instructions."""
    y = (x if x > -40 else -40.0) * (1 / 32)
    series = 1 / 720 + y * (1 / 5040 + y * (1 / 40320 + y * (1 / 362880 + y * (1 / 3628800))))
    result = y * (1 + y * (1 / 2 + y * (1 / 6 + y * (1 / 24 + y * (1 / 120 + y * series)))))
    # Each step doubles the argument. Where the series is rough, the result nears -1 and the error dies away.
    for _ in range(5):
        result *= result + 2
    return result


@step
def _padding(bins: int, lowest_edge: float, width: float, life: Life) -> tuple[int, int]:
    """Return how many bins to add below the data's, and how many bins in all, to span every possible length."""
    before = int(lowest_edge / width + _ROUNDING) if lowest_edge / width > 1 + _ROUNDING else 0
    to_top = math.ceil((life.linf * (1 + GROUP_SPAN * life.linf_cv) - lowest_edge) / width - _ROUNDING)
    return before, before + max(bins, to_top)


@step
def _groups(count: int, edges: Numbers, life: Life) -> tuple[Numbers, Numbers, Numbers]:
    """Return each growth-type group's Linf, its relative recruitment, and `log_gaps`.

    For each cell, `log_gaps` is log((Linf - upper edge) / (Linf - lower edge)), or -inf if the group never outgrows the
    bin.
    """
    linfs, recruits, log_gaps = np.empty(count), np.empty(count), np.empty(count * (len(edges) - 1))
    for group in range(count):
        z = GROUP_SPAN * (2 * group / (count - 1) - 1)
        linf = linfs[group] = life.linf * (1 + life.linf_cv * z)
        recruits[group] = math.exp(-z * z / 2)
        for i in range(len(edges) - 1):
            outgrows = edges[i + 1] < linf
            log_gaps[i * count + group] = math.log((linf - edges[i + 1]) / (linf - edges[i])) if outgrows else -math.inf
    return linfs, recruits, log_gaps


@step
def _abundance(recruits: Numbers, log_gaps: Numbers, z_over_k: Numbers, worth: Numbers) -> Numbers:
    """Return the equilibrium abundance in each bin (deaths there over Z/K), with each cell weighted by `worth`."""
    groups, bins = len(recruits), len(z_over_k)
    dying_shares, alive, abundance = np.empty(len(log_gaps)), np.empty(groups), np.empty(bins)
    for i in range(bins):
        for group in range(groups):
            dying_shares[np.uintp(i * groups + group)] = z_over_k[i] * log_gaps[np.uintp(i * groups + group)]
    for cell in range(len(dying_shares)):
        dying_shares[cell] = -_expm1(dying_shares[cell])
    for group in range(groups):
        alive[group] = recruits[group]
    for i in range(bins):
        total = 0.0
        for group in range(groups):
            at = np.uintp(i * groups + group)  # unsigned, so that numba omits its check for a negative index
            deaths = alive[group] * dying_shares[at]
            alive[group] -= deaths
            total += deaths * worth[at]
        abundance[i] = total / z_over_k[i]
    return abundance


@kernel
def prepare(counts: Numbers, lowest_edge: float, width: float, life: Life) -> Sample:
    """Build a `Sample` from counts in equal bins from `lowest_edge` upwards, padded to span every possible length."""
    before, bins = _padding(len(counts), lowest_edge, width, life)
    edges = np.empty(bins + 1)
    for i in range(bins + 1):
        edges[i] = i * width if i < before else lowest_edge + (i - before) * width
    padded, log_observed, midpoints = np.zeros(bins), np.empty(bins), np.empty(bins)
    total = 0.0
    for i in range(len(counts)):
        padded[before + i] = counts[i]
        total += counts[i]
    for i in range(bins):
        log_observed[i] = math.log(padded[i] / total + _SHARE_FLOOR)
        midpoints[i] = edges[i] + width / 2
    reached = max(_padding(0, lowest_edge, width, life)[1], 1)
    _, recruits, log_gaps = _groups(FIT_GROUPS, edges[: reached + 1], life)
    ones = np.ones(len(log_gaps))
    return Sample(life.linf, life.m_over_k, padded, log_observed, edges[:reached], midpoints, recruits, log_gaps, ones)


@kernel
def from_logs(logs: Numbers, linf: float) -> tuple[float, float, float]:
    """Return S50, S95 and F/M from the search's parameters: the logs of S50/Linf, (S95 - S50)/Linf and F/M."""
    selectivity_50 = linf * math.exp(logs[0])
    return selectivity_50, selectivity_50 + linf * math.exp(logs[1]), math.exp(logs[2])


@kernel
def predicted_shares(logs: Numbers, sample: Sample) -> Numbers:
    """Return the predicted share of the catch in each padded bin that a fish can grow into."""
    selectivity_50, selectivity_95, f_over_m = from_logs(logs, sample.linf)
    bins = len(sample.lower_edges)
    z_over_k = np.empty(bins)
    for i in range(bins):
        fishing = f_over_m * _logistic(sample.lower_edges[i], selectivity_50, selectivity_95)
        natural = 1.0 if i else 0.0  # the R package leaves M out of the first bin
        z_over_k[i] = max(sample.m_over_k * (natural + fishing), _LEAST_MORTALITY)
    shares, total = _abundance(sample.recruits, sample.log_gaps, z_over_k, sample.ones), 0.0
    for i in range(bins):
        shares[i] *= _logistic(sample.midpoints[i], selectivity_50, selectivity_95)
        total += shares[i]
    for i in range(bins):
        shares[i] /= total
    return shares


@kernel
def objective(logs: Numbers, sample: Sample) -> float:
    """Return the multinomial negative log likelihood, relative to a perfect fit, with a penalty as S50 nears Linf."""
    shares = predicted_shares(logs, sample)
    misfit = 0.0
    for i in range(len(sample.counts)):
        if sample.counts[i] > 0:
            share = shares[i] if i < len(shares) else 0.0
            misfit -= sample.counts[i] * (math.log(share + _SHARE_FLOOR) - sample.log_observed[i])
    x = math.exp(logs[0])
    penalty = x if x >= 1 else x**4 * (1 - x) ** -0.99 / _BETA_5_001
    value: float = misfit * (1 + penalty)
    return value if math.isfinite(value) else math.inf


@kernel
def starting_logs(sample: Sample, towards_smallest: float) -> Numbers:
    """Return starting log parameters, with S50 between the mode (`towards_smallest` 0) and the smallest fish (1)."""
    mode = smallest = 0
    for i in range(len(sample.counts) - 1, -1, -1):
        if sample.counts[i] > 0:
            smallest = i
        if sample.counts[i] >= sample.counts[mode]:
            mode = i
    modal_length = sample.midpoints[mode]
    selectivity_50 = modal_length + towards_smallest * (sample.midpoints[smallest] - modal_length)
    logs = np.empty(3)
    logs[0] = math.log(min(max(selectivity_50 / sample.linf, 1e-3), 0.9))
    logs[1] = math.log(max(modal_length / sample.linf, 1e-3) / 5)
    logs[2] = math.log(0.5)
    return logs


@step
def _move(simplex: Numbers, worst: int, factor: float, trial: Numbers) -> None:
    """Fill `trial` with the simplex's worst vertex, its offset from the centroid of the others scaled by `factor`."""
    for axis in range(3):
        corner = simplex[worst, axis]
        centre = (simplex[0, axis] + simplex[1, axis] + simplex[2, axis] + simplex[3, axis] - corner) / 3
        trial[axis] = centre + factor * (corner - centre)


@step
def _keep_if_better(simplex: Numbers, values: Numbers, worst: int, trial: Numbers, value: float) -> bool:
    if value >= values[worst]:
        return False
    values[worst] = value
    for axis in range(3):
        simplex[worst, axis] = trial[axis]
    return True


@step
def _rank(values: Numbers) -> tuple[int, int, int]:
    """Return the indices of the simplex's best, second worst and worst vertices."""
    best = worst = 0
    for corner in range(4):
        if values[corner] < values[best]:
            best = corner
        if values[corner] >= values[worst]:
            worst = corner
    second_worst = best
    for corner in range(4):
        if corner != worst and values[corner] > values[second_worst]:
            second_worst = corner
    return best, second_worst, worst


@kernel
def minimise(start: Numbers, sample: Sample, tolerance: float) -> tuple[Numbers, float]:
    """Minimise the objective by the Nelder-Mead method, and return the best log parameters and their value.

    The search stops when the simplex's values agree within the relative `tolerance`, or after `_MOST_MOVES` moves.
    """
    simplex, values, trial = np.empty((4, 3)), np.empty(4), np.empty(3)
    for corner in range(4):
        for axis in range(3):
            simplex[corner, axis] = start[axis] + (_FIRST_STEP if axis == corner else 0.0)
        values[corner] = objective(simplex[corner], sample)
    for _ in range(_MOST_MOVES):
        best, second_worst, worst = _rank(values)
        if values[worst] - values[best] <= tolerance * (abs(values[best]) + tolerance):
            break
        _move(simplex, worst, -1.0, trial)
        reflected = objective(trial, sample)
        _keep_if_better(simplex, values, worst, trial, reflected)
        if values[best] <= reflected < values[second_worst]:
            continue
        expanding = reflected < values[best]
        _move(simplex, worst, 2.0 if expanding else 0.5, trial)
        if not _keep_if_better(simplex, values, worst, trial, objective(trial, sample)) and not expanding:
            for corner in range(4):  # shrink towards the best
                for axis in range(3):
                    simplex[corner, axis] = (simplex[corner, axis] + simplex[best, axis]) / 2
                values[corner] = objective(simplex[corner], sample)
    best = _rank(values)[0]
    return simplex[best], values[best]


@kernel
def spawners(life: Life, lowest_edge: float, width: float, groups: int) -> Spawners:
    """Build `Spawners` with this many growth-type groups, on equal bins that extend both ways from `lowest_edge`."""
    before, bins = _padding(0, lowest_edge, width, life)
    edges, fished_lengths, z_over_k = np.empty(bins + 1), np.empty(bins), np.empty(bins)
    for i in range(bins + 1):
        edges[i] = lowest_edge + (i - before) * width
    linfs, recruits, log_gaps = _groups(groups, edges, life)
    eggs = np.empty(len(log_gaps))
    for i in range(bins):
        midpoint = edges[i] + width / 2
        fished_lengths[i] = midpoint - width  # as in the R package, F lags by a bin; it matters for wide bins
        z_over_k[i] = life.m_over_k
        fecundity = (max(midpoint, 0.0) / life.linf) ** life.fecundity_exponent
        for group in range(groups):
            scaled_length = midpoint * life.linf / linfs[group]
            eggs[i * groups + group] = fecundity * _logistic(scaled_length, life.maturity_50, life.maturity_95)
    unfished_eggs = _abundance(recruits, log_gaps, z_over_k, eggs).sum()
    for cell in range(len(eggs)):
        eggs[cell] /= unfished_eggs
    return Spawners(life.linf, life.m_over_k, fished_lengths, recruits, log_gaps, eggs)


@kernel
def binned_spawners(life: Life, lowest_edge: float, width: float) -> Spawners:
    """Build `Spawners` on the data's own bins, as the R package does. The wider the bins, the higher the SPR."""
    groups = max(FIT_GROUPS, math.ceil((2 * GROUP_SPAN * life.linf_cv * life.linf + 1) / width - _ROUNDING))
    return spawners(life, lowest_edge, width, min(groups, _MOST_GROUPS))


def fine_spawners(life: Life, groups: int = FINE_GROUPS) -> Spawners:
    """Build `Spawners` on bins so narrow that their width does not affect SPR."""
    return spawners(life, 0.0, life.linf / FINE_BINS_TO_LINF, groups)


@kernel
def spr(logs: Numbers, stock: Spawners) -> float:
    """Return the spawning potential ratio: the fished stock's egg production as a share of the unfished stock's."""
    selectivity_50, selectivity_95, f_over_m = from_logs(logs, stock.linf)
    z_over_k = np.empty(len(stock.fished_lengths))
    for i, length in enumerate(stock.fished_lengths):
        z_over_k[i] = stock.m_over_k * (1 + f_over_m * _logistic(length, selectivity_50, selectivity_95))
    total: float = _abundance(stock.recruits, stock.log_gaps, z_over_k, stock.eggs).sum()
    return total


@kernel
def quick_spr(counts: Numbers, lowest_edge: float, width: float, life: Life) -> float:
    """Return the SPR on one sample's own bins, fitted from one start to a tolerance of 1e-5, or NaN without fish."""
    logs, value = np.empty(3), math.inf
    sample = prepare(counts, lowest_edge, width, life)
    if not math.isnan(sample.log_observed[0]):
        logs, value = minimise(starting_logs(sample, 0.5), sample, 1e-5)
    return spr(logs, binned_spawners(life, lowest_edge, width)) if math.isfinite(value) else math.nan

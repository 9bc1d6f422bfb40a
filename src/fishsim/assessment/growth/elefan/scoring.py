"""ELEFAN's score: how much of the peaks in restructured samples a growth curve explains."""

import math
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from fishsim.assessment.growth.elefan.restructuring import restructure
from fishsim.assessment.growth.options import ElefanOptions
from fishsim.assessment.options import DEFAULT_WINDOW, LEAST_K, LEAST_LINF, MOST_K, MOST_LINF
from fishsim.assessment.table import LengthTable
from fishsim.errors import InputError
from fishsim.kernels.jit import inline, lean_kernel, step
from fishsim.utils.arrays import Numbers

# The parameters of a curve, in column order, each with its limits.
CURVE_LIMITS = {
    "linf": (LEAST_LINF, MOST_LINF),
    "k": (LEAST_K, MOST_K),
    "anchor": (0.0, 1.0),
    "amplitude": (0.0, 1.0),
    "winter_point": (0.0, 1.0),
}
LINF, K, ANCHOR, AMPLITUDE, WINTER_POINT = range(len(CURVE_LIMITS))
_LOG_20 = math.log(20)

# The last axis of `Peaks.bins`: the bin's score and, on a peak, the peak's top score and the first bin past it.
_SCORE, _PEAK_TOP, _PEAK_END = range(3)
# The columns of `Peaks.samples`: the time of year, and the sine and cosine of its angle.
_TIME, _SINE, _COSINE = range(3)


class NoPeaksError(InputError):
    """An error raised when the restructured samples have no peak for a growth curve to explain."""


class Peaks(NamedTuple):
    """Restructured samples, ready for scoring. They use few arrays, since compiled code counts references to each."""

    bins: Numbers  # by sample and bin
    samples: Numbers
    lowest_edge: float
    bin_width: float
    available: float  # the available sum of peaks (ASP): the sum of every peak's top score
    max_age: float  # 0 means that it is derived from K


@overload
def elefan_score(
    table: LengthTable,
    linf: float,
    k: float,
    anchor: float,
    amplitude: float = ...,
    winter_point: float = ...,
    window: int = ...,
    max_age: float | None = ...,
) -> float: ...
@overload
def elefan_score(
    table: LengthTable,
    linf: ArrayLike,
    k: ArrayLike,
    anchor: ArrayLike,
    amplitude: ArrayLike = ...,
    winter_point: ArrayLike = ...,
    window: int = ...,
    max_age: float | None = ...,
) -> Numbers: ...
def elefan_score(
    table: LengthTable,
    linf: ArrayLike,
    k: ArrayLike,
    anchor: ArrayLike,
    amplitude: ArrayLike = 0.0,
    winter_point: ArrayLike = 0.0,
    window: int = DEFAULT_WINDOW,
    max_age: float | None = None,
) -> float | Numbers:
    """Score how well a growth curve passes through the samples' peaks, as TropFishR does.

    Args:
        table: Dated lengths, from `read_lengths`.
        linf: The asymptotic length.
        k: The growth coefficient, per year.
        anchor: When each year's cohort is born, as a share of the year.
        amplitude: The yearly swing in growth, from 0 to 1.
        winter_point: When growth is slowest, as a share of the year.
        window: Bins in the moving average, an odd number.
        max_age: The oldest age that is scored; by default the age at 95% of Linf, rounded up.

    Returns:
        Rn, at most 1. Arrays of parameters give an array of scores, much faster than a loop.

    Example:
        >>> from fishsim.assessment import example_lengths
        >>> true, half_a_year_late = elefan_score(example_lengths(), linf=80, k=0.5, anchor=[0.25, 0.75])
        >>> bool(true > 3 * half_a_year_late)
        True
    """
    peaks = find_peaks(table, window, ElefanOptions.checked(max_age=max_age).max_age)
    curves = _checked_curves(linf, k, anchor, amplitude, winter_point)
    explained = np.empty(curves.shape[:-1])
    _explain_each(peaks, curves.reshape(-1, len(CURVE_LIMITS)), explained.reshape(-1))
    return to_rn(explained, peaks) if explained.ndim else float(to_rn(explained, peaks))


def to_rn(explained: Numbers, peaks: Peaks) -> Numbers:
    """Convert the explained sum of peaks (ESP) to ELEFAN's score, Rn = 10^(ESP/ASP) / 10."""
    return 10.0 ** (explained / peaks.available - 1)


def find_peaks(table: LengthTable, window: int, max_age: float | None) -> Peaks:
    """Restructure dated samples and locate their peaks. Raise `NoPeaksError` if there are none."""
    if not table.dates:
        raise InputError(
            "these samples have no dates, so ELEFAN cannot follow their cohorts. "
            "Give the growth parameters linf and k (--linf, --k) to fit a catch curve alone."
        )
    scores = np.ascontiguousarray(restructure(table, window).T)
    on_peak = scores > 0
    if not on_peak.any():
        raise NoPeaksError("no sample has a peak for ELEFAN to follow. It needs more fish, or narrower bins.")
    starts_peak = np.diff(on_peak, axis=1, prepend=False) & on_peak
    peak_of_bin = np.cumsum(starts_peak[on_peak]) - 1
    starts = np.flatnonzero(starts_peak[on_peak])
    tops = np.maximum.reduceat(scores[on_peak], starts)
    bins = np.zeros((*scores.shape, 3))
    bins[..., _SCORE] = scores
    bins[on_peak, _PEAK_TOP] = tops[peak_of_bin]
    bins[on_peak, _PEAK_END] = np.maximum.reduceat(np.nonzero(on_peak)[1] + 1, starts)[peak_of_bin]
    times = table.times % 1
    return Peaks(
        bins=bins,
        samples=np.column_stack([times, np.sin(math.tau * times), np.cos(math.tau * times)]),
        lowest_edge=float(table.mid_lengths[0] - table.bin_width / 2),
        bin_width=float(table.bin_width),
        available=float(tops.sum()),
        max_age=float(max_age or 0),
    )


def _checked_curves(*parameters: ArrayLike) -> Numbers:
    """Check the curve parameters against their limits, then broadcast them and stack them along a last axis."""
    for (name, (least, most)), given in zip(CURVE_LIMITS.items(), parameters, strict=True):
        values = np.asarray(given)
        wrong = values[~((values >= least) & (values <= most))] if values.dtype.kind in "fiu" else values.ravel()
        if wrong.size:
            raise InputError(f"{name} is {wrong.tolist()[0]!r}, but must be a number from {least:g} to {most:g}.")
    return np.ascontiguousarray(np.stack(np.broadcast_arrays(*parameters), axis=-1), dtype=float)


@lean_kernel
def _explain_each(peaks: Peaks, curves: Numbers, explained: Numbers) -> None:
    for row in range(len(curves)):
        linf, k, anchor = curves[row, LINF], curves[row, K], curves[row, ANCHOR]
        explained[row] = explained_sum(peaks, linf, k, anchor, curves[row, AMPLITUDE], curves[row, WINTER_POINT])


@step
def explained_sum(peaks: Peaks, linf: float, k: float, anchor: float, amplitude: float, winter_point: float) -> float:
    """Return the explained sum of peaks (ESP): the scores that the curves of all cohorts hit in all samples."""
    max_age = peaks.max_age if peaks.max_age > 0 else float(math.ceil(_LOG_20 / k))
    sine_weight = cosine_weight = lag_at_birth = 0.0
    if amplitude > 0:
        sine_weight = amplitude / math.tau * math.cos(math.tau * winter_point)
        cosine_weight = amplitude / math.tau * math.sin(math.tau * winter_point)
        lag_at_birth = amplitude / math.tau * math.sin(math.tau * (anchor - winter_point))
    # Lengths are counted in bins from here on.
    linf_in_bins = linf / peaks.bin_width
    limit = linf_in_bins - peaks.lowest_edge / peaks.bin_width
    yearly_shrink = math.exp(-k)
    total = 0.0
    for sample in range(len(peaks.samples)):
        youngest = peaks.samples[sample, _TIME] - anchor
        youngest += 1.0 - math.ceil(youngest)
        lag = sine_weight * peaks.samples[sample, _SINE] - cosine_weight * peaks.samples[sample, _COSINE]
        shortfall = linf_in_bins * math.exp(-k * (youngest - lag + lag_at_birth))
        cohorts = math.floor(max_age - youngest) + 1
        total += _collect(peaks.bins, sample, limit, shortfall, yearly_shrink, cohorts)
    return total


@inline
def _collect(bins: Numbers, sample: int, limit: float, shortfall: float, yearly_shrink: float, cohorts: int) -> float:
    """Return one sample's contribution to the explained sum of peaks (ESP).

    Cohorts are whole years apart and so share their seasonal lag: each one's `shortfall` from Linf is `yearly_shrink`
    times that of the next younger. They come in order of length, so all hits on one peak are consecutive. A peak that
    is hit more than once counts once, at its top score.
    """
    total = credit = peak_end = 0.0
    for _ in range(cohorts):
        position = limit - shortfall
        shortfall *= yearly_shrink
        if not position < bins.shape[1]:
            break
        if position < 0:
            continue
        length_bin = np.uint64(np.int64(position))  # unsigned, so that numba omits its check for a negative index
        # These conditional expressions compile without branches, which would be unpredictable here.
        score, top = bins[sample, length_bin, _SCORE], bins[sample, length_bin, _PEAK_TOP]
        same_peak = position < peak_end
        total += 0.0 if same_peak else credit
        credit = top if same_peak else score
        peak_end = bins[sample, length_bin, _PEAK_END]
    return total + credit

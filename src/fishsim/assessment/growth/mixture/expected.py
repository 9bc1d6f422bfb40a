"""The counts that a mixture of cohorts predicts in each sample, and their derivatives (`slopes`)."""

import math
from typing import NamedTuple

from fishsim.kernels.jit import inline, lean_kernel, step
from fishsim.utils.arrays import Numbers

# Indices of the parameters that all samples share. Lengths are in units of the 99th percentile of length.
(
    LOG_LINF,
    LOG_K,
    LOG_Z_OVER_K,
    ANCHOR,
    LOG_LINF_SPREAD,
    LOG_BIRTH_SPREAD,
    LOG_K_SPREAD,
    L50,
    LOG_SELECTION_SCALE,
    SEASON_SINE,
    SEASON_COSINE,
    PULSE_LAG,
    PULSE_LOG_WEIGHT,
) = range(13)
SHARED = 13

_OUTLIER_SHARE = 0.002
# A cohort may appear shortly before its birth, as long as K times its (negative) age is at least this.
_EARLIEST = -0.5
_HALF_WIDTH_IN_SDS = 7.0
_TINY = 1e-200
_LARGEST_EXPONENT = 300.0


class Samples(NamedTuple):
    """Length samples as the kernels take them: evenly spaced bins, and a row of `counts` for each sample."""

    times: Numbers
    counts: Numbers
    sizes: Numbers
    lengths: Numbers
    width: float


class _Stock(NamedTuple):
    linf: float
    k: float
    z: float
    linf_variance: float
    birth_variance: float
    k_variance: float


class _Mode(NamedTuple):
    """The normal component for one recruitment pulse of one cohort in one sample.

    `years` is the time for which it has grown, and `rate` its growth in length per year.
    """

    years: float
    mean: float
    rate: float
    variance: float
    shift: float
    weight: float
    weight_by_log_z: float


@lean_kernel
def predict(
    samples: Samples, shared: Numbers, youngest: Numbers, effects: Numbers, pulses: int, parts: Numbers, slopes: Numbers
) -> None:
    """Fill `parts` with the expected counts, by sample, cohort and bin.

    Each sample's last row is the sum of its cohorts plus a small uniform background of outliers. `youngest` is each
    sample's latest year class. A row of `effects` holds the log of each cohort's strength in that sample, then the log
    of the factor that shifts each one's mean length. Unless it is empty, `slopes` is filled with the derivatives of the
    sum, by sample, parameter and bin, with the shared parameters before the effects.
    """
    cohorts = effects.shape[1] // 2
    stock = _stock(shared)
    for sample in range(len(samples.times)):
        time = samples.times[sample]
        sine, cosine = math.sin(math.tau * time) / math.tau, math.cos(math.tau * time) / math.tau
        grown = time - youngest[sample] - shared[ANCHOR] + shared[SEASON_SINE] * sine + shared[SEASON_COSINE] * cosine
        own_parts, own_slopes = parts[sample], slopes[sample]
        _clear(own_parts)
        _clear(own_slopes)
        for age in range(cohorts):
            strength, shift = effects[sample, age], effects[sample, cohorts + age]
            for pulse in range(pulses):
                years = grown + age - pulse * shared[PULSE_LAG]
                if stock.k * years >= _EARLIEST:
                    log_weight = strength + pulse * shared[PULSE_LOG_WEIGHT]
                    mode = _mode(stock, samples.width, years, age - pulse / 2, age == cohorts - 1, log_weight, shift)
                    _add_mode(samples, stock, mode, age, pulse, own_parts, own_slopes)
        if len(own_slopes):
            for length_bin in range(len(samples.lengths)):
                own_slopes[SEASON_SINE, length_bin] = -sine * own_slopes[ANCHOR, length_bin]
                own_slopes[SEASON_COSINE, length_bin] = -cosine * own_slopes[ANCHOR, length_bin]
        _select(samples.lengths, shared, own_parts, own_slopes)
        _scale(samples.sizes[sample], own_parts, own_slopes)


@inline
def _stock(shared: Numbers) -> _Stock:
    return _Stock(
        math.exp(shared[LOG_LINF]),
        math.exp(shared[LOG_K]),
        math.exp(shared[LOG_K] + shared[LOG_Z_OVER_K]),
        math.exp(2 * shared[LOG_LINF_SPREAD]),
        math.exp(2 * shared[LOG_BIRTH_SPREAD]),
        math.exp(2 * shared[LOG_K_SPREAD]),
    )


@step
def _clear(rows: Numbers) -> None:
    for row in range(rows.shape[0]):
        for column in range(rows.shape[1]):
            rows[row, column] = 0.0


@inline
def _mode(
    stock: _Stock, width: float, years: float, age: float, is_plus_group: bool, log_weight: float, log_shift: float
) -> _Mode:
    """Return a component's mean, variance and weight.

    The variance comes from differences among fish in Linf, date of birth and K, and from binning.
    """
    mean = -stock.linf * math.expm1(-stock.k * years)
    rate = stock.k * (stock.linf - mean)
    variance = stock.linf_variance * mean**2 + (stock.birth_variance + stock.k_variance * years**2) * rate**2
    weight, by_log_z = math.exp(log_weight - stock.z * age), -stock.z * age
    if is_plus_group:
        weight /= -math.expm1(-stock.z)
        by_log_z -= stock.z / math.expm1(stock.z)
    return _Mode(years, mean, rate, variance + width**2 / 12, math.exp(log_shift), weight, by_log_z)


@inline
def _add_mode(
    samples: Samples, stock: _Stock, mode: _Mode, age: int, pulse: int, parts: Numbers, slopes: Numbers
) -> None:
    """Add a component's normal density to `parts`, and its derivatives to `slopes`.

    Each derivative follows from the chain rule through the component's weight, mean and variance.
    """
    centre, sd = mode.mean * mode.shift, math.sqrt(mode.variance)
    place, half_width = (centre - samples.lengths[0]) / samples.width, _HALF_WIDTH_IN_SDS * sd / samples.width
    bins, cohorts = len(samples.lengths), len(parts) - 1
    if not (place + half_width > 0 and place - half_width < bins):
        return
    of_linf = 2 * stock.linf_variance * mode.mean**2
    of_birth = 2 * stock.birth_variance * mode.rate**2
    of_k = 2 * stock.k_variance * (mode.years * mode.rate) ** 2
    through_mean = 2 * stock.linf_variance * mode.mean * mode.rate
    variance_by_years = through_mean - stock.k * (of_birth + of_k) + 2 * stock.k_variance * mode.years * mode.rate**2
    variance_by_log_k = through_mean * mode.years + (of_birth + of_k) * (1 - stock.k * mode.years)
    for length_bin in range(int(max(place - half_width, 0.0)), int(min(place + half_width + 1, bins))):
        distance = (samples.lengths[length_bin] - centre) / sd
        density = mode.weight / sd * math.exp(-0.5 * distance**2)
        parts[age, length_bin] += density
        if len(slopes):
            by_mean = density * distance / sd * mode.shift
            by_variance = density * (distance**2 - 1) / (2 * mode.variance)
            by_years = by_mean * mode.rate + by_variance * variance_by_years
            by_log_z = density * mode.weight_by_log_z
            slopes[LOG_LINF, length_bin] += by_mean * mode.mean + by_variance * (of_linf + of_birth + of_k)
            slopes[LOG_K, length_bin] += by_mean * mode.rate * mode.years + by_variance * variance_by_log_k + by_log_z
            slopes[LOG_Z_OVER_K, length_bin] += by_log_z
            slopes[ANCHOR, length_bin] -= by_years
            slopes[LOG_LINF_SPREAD, length_bin] += by_variance * of_linf
            slopes[LOG_BIRTH_SPREAD, length_bin] += by_variance * of_birth
            slopes[LOG_K_SPREAD, length_bin] += by_variance * of_k
            slopes[PULSE_LAG, length_bin] -= pulse * by_years
            slopes[PULSE_LOG_WEIGHT, length_bin] += pulse * density
            slopes[SHARED + age, length_bin] += density
            slopes[SHARED + cohorts + age, length_bin] += by_mean * mode.mean


@inline
def _select(lengths: Numbers, shared: Numbers, parts: Numbers, slopes: Numbers) -> None:
    """Apply logistic selectivity to `parts` and `slopes`, and put the sum of the cohorts in the last row of `parts`."""
    scale = math.exp(shared[LOG_SELECTION_SCALE])
    for length_bin in range(len(lengths)):
        shortfall = min((shared[L50] - lengths[length_bin]) / scale, _LARGEST_EXPONENT)
        retained = 1 / (1 + math.exp(shortfall))
        total = 0.0
        for age in range(len(parts) - 1):
            parts[age, length_bin] *= retained
            total += parts[age, length_bin]
        parts[-1, length_bin] = total
        if len(slopes):
            for row in range(len(slopes)):
                slopes[row, length_bin] *= retained
            slopes[L50, length_bin] = -total * (1 - retained) / scale
            slopes[LOG_SELECTION_SCALE, length_bin] = total * (1 - retained) * shortfall


@inline
def _scale(size: float, parts: Numbers, slopes: Numbers) -> None:
    """Scale the counts and their derivatives to the sample's size, and add the uniform background of outliers.

    If no cohort lies within the bins, the background makes up the whole sample.
    """
    bins = parts.shape[1]
    total = _row_sum(parts, len(parts) - 1) + _TINY
    factor = size * (1 - _OUTLIER_SHARE) / total
    for row in range(len(slopes)):
        relative_slope = _row_sum(slopes, row) / total
        for length_bin in range(bins):
            slopes[row, length_bin] = factor * (slopes[row, length_bin] - relative_slope * parts[-1, length_bin])
    for row in range(len(parts)):
        for length_bin in range(bins):
            parts[row, length_bin] *= factor
    for length_bin in range(bins):
        parts[-1, length_bin] += (size * _OUTLIER_SHARE + factor * _TINY) / bins


@step
def _row_sum(rows: Numbers, row: int) -> float:
    total = 0.0
    for column in range(rows.shape[1]):
        total += rows[row, column]
    return total

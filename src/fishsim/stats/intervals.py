"""Confidence intervals for means, probabilities, ratios and quantiles, at 95% unless another level is given."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from fishsim.lazy import np
from fishsim.stats.estimate import Estimate
from fishsim.utils.arrays import Numbers

LEVEL = 0.95
NORMAL_95 = 1.959963984540054


class Moments(NamedTuple):
    """A mean with its standard deviation, confidence interval and sample size, as scalars or as arrays."""

    mean: Any
    sd: Any
    ci_low: Any
    ci_high: Any
    n: Any


def z_critical(level: float = LEVEL) -> float:
    """Return the two-sided critical value of the standard normal distribution at this confidence level."""
    from scipy.special import ndtri

    return float(ndtri(0.5 + level / 2))


def t_critical(n: Any, level: float = LEVEL) -> Any:
    """Return the two-sided critical value of Student's t for a mean of `n` runs, or NaN for fewer than two."""
    from scipy.special import stdtrit

    sizes, where = np.unique(n, return_inverse=True)
    return stdtrit(np.where(sizes > 1, sizes - 1.0, np.nan), 0.5 + level / 2)[where].reshape(np.shape(n))[()]


def bonferroni_level(comparisons: int, sides: int = 2) -> float:
    """Return the Bonferroni-corrected confidence level at which all `comparisons` hold together at 95%.

    Pass `sides=1` if only one end of each interval matters. The result is never below 95%.
    """
    return max(LEVEL, 1 - (1 - LEVEL) * 2 / sides / max(comparisons, 1))


def moments(
    values: Numbers, axis: int = 0, *, binary: Any = False, exact: bool = False, level: float = LEVEL
) -> Moments:
    """Return the mean, standard deviation, confidence interval and count of the non-missing values along `axis`.

    The interval is Student's, or Wilson's where `binary` is true. With `exact` the model is deterministic, so one run
    is enough and the interval has no width.
    """
    present = ~np.isnan(values)
    n = present.sum(axis)
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        # Measured from the largest value, so that equal runs have exactly that mean and an sd of exactly 0.
        origin = np.fmax.reduce(values, axis, keepdims=True)
        offsets = np.where(present, values - origin, 0)
        mean_offset = offsets.sum(axis, keepdims=True) / np.expand_dims(n, axis)
        squares = np.where(present, (offsets - mean_offset) ** 2, 0).sum(axis)
        mean = np.squeeze(origin + mean_offset, axis)[()]
        if exact:
            return Moments(mean, mean * 0, mean, mean, n)
        sd = np.sqrt(squares / np.where(n > 1, n - 1, np.nan))
        half_width = t_critical(n, level) * sd / np.sqrt(n)
        low, high = wilson(mean, n, level) if np.any(binary) else (mean, mean)
    return Moments(
        mean, sd, np.where(binary, low, mean - half_width)[()], np.where(binary, high, mean + half_width)[()], n
    )


def wilson(share: Any, n: Any, level: float = LEVEL) -> tuple[Any, Any]:
    """Return the Wilson (1927) interval for a proportion. Unlike Student's, it keeps a width when all runs agree.

    After one or two events, its coverage of a small probability can be as low as 84%. There the end nearer to 0 (or to
    1) is a Poisson bound instead, as Brown, Cai & DasGupta (2001) advise.
    """
    from scipy.special import gammaincinv

    def lower(share: Any) -> Any:
        weight, events = z_critical(level) ** 2 / n, np.rint(share * n)
        end = (share + weight / 2 - np.sqrt(weight * share * (1 - share) + weight**2 / 4)) / (1 + weight)
        for count in (1, 2):
            end = np.where(events == count, np.minimum(end, gammaincinv(count, 1 - level) / n), end)
        return np.where(events == 0, 0, end)

    return lower(share), 1 - lower(1 - share)


def zero_event_bound(n: Any, level: float = LEVEL) -> Any:
    """Return the upper Wilson bound on the probability of an event that occurred in none of `n` runs."""
    return z_critical(level) ** 2 / (n + z_critical(level) ** 2)


def paired_proportions(differences: Numbers, level: float = LEVEL) -> Moments:
    """Return the difference of two paired proportions, with the interval of Bonett & Price (2012).

    `differences` holds each pair's difference (-1, 0 or 1) along its last axis.
    """
    plain = moments(differences, -1)
    size = plain.n + 2
    up, down = (((differences == sign).sum(-1) + 1) / size for sign in (1, -1))
    half_width = z_critical(level) * np.sqrt((up + down - (up - down) ** 2) / size)
    low = np.minimum(np.maximum(up - down - half_width, -1), plain.mean)
    return plain._replace(ci_low=low, ci_high=np.maximum(np.minimum(up - down + half_width, 1), plain.mean))


def ratio_of_means(top: Numbers, bottom: Numbers) -> Estimate:
    """Return the ratio of the means of paired values, with Fieller's (1954) interval.

    The interval is NaN if the mean of `bottom` cannot be distinguished from 0.
    """
    n, below = len(top), float(bottom.mean())
    if below == 0:
        return Estimate(math.nan, math.nan, math.nan)
    ratio = float(top.mean()) / below
    if n < 2:
        return Estimate(ratio, math.nan, math.nan)
    # The ends are ratio + x, for the two roots x of a quadratic.
    (rest, shared), (_, own) = np.cov(top - ratio * bottom, bottom) * t_critical(n, LEVEL) ** 2 / n
    leading_coefficient = below**2 - own
    if not leading_coefficient > 0:
        return Estimate(ratio, math.nan, math.nan)
    root = math.sqrt(shared**2 + leading_coefficient * rest)
    return Estimate(
        ratio, ratio + (-shared - root) / leading_coefficient, ratio + (-shared + root) / leading_coefficient
    )


def ratio_of_proportions(top: Numbers, bottom: Numbers) -> Estimate:
    """Return the ratio of two proportions from paired values of 0 or 1, with its interval.

    The interval combines the two Wilson intervals on a log scale (Zou & Donner 2008).
    """
    n, one, other = len(top), float(top.mean()), float(bottom.mean())
    if other == 0:
        return Estimate(math.nan, math.nan, math.nan)
    (one_low, one_high), (other_low, other_high) = (map(float, wilson(share, n)) for share in (one, other))
    if one == 0:
        return Estimate(0, 0, one_high / other_low)
    spread = math.sqrt(one * (1 - one) * other * (1 - other))
    covariance = float((top * bottom).mean()) - one * other
    # Shrunk, as by Newcombe (1998), so that pairs which all agree do not pass for a perfect correlation.
    correlation = (covariance if covariance < 0 else max(covariance - 0.5 / n, 0)) / spread if spread else 0

    def error_factor(first: float, second: float) -> float:
        a, b = math.log(first), math.log(second)
        return math.exp(math.sqrt(max(a**2 + b**2 - 2 * correlation * a * b, 0)))

    ratio = one / other
    return Estimate(
        ratio,
        ratio / error_factor(one / one_low, other_high / other),
        ratio * error_factor(one_high / one, other / other_low),
    )


def quantile_interval(values: Numbers, share: float) -> tuple[Numbers, Numbers]:
    """Return a distribution-free 95% interval for each row's `share` quantile, from its order statistics.

    An end is NaN if there are too few runs to bound the quantile on that side.
    """
    from scipy.special import bdtr

    ordered, sizes = np.sort(values, axis=1), (~np.isnan(values)).sum(axis=1)
    low, high = np.full((2, len(values)), np.nan)
    for n in np.unique(sizes[sizes > 0]):
        rows = sizes == n
        below = bdtr(np.arange(n), n, share)
        first, last = (below <= (1 - LEVEL) / 2).sum() - 1, (below < (1 + LEVEL) / 2).sum()
        low[rows] = ordered[rows, first] if first >= 0 else np.nan
        high[rows] = ordered[rows, last] if last < n else np.nan
    # Tied runs can make the two ends equal, so widen them to the next values that occurred.
    for row in np.flatnonzero(low == high):
        runs, middle = ordered[row], low[row]
        low[row] = runs[runs < middle].max(initial=-np.inf) if (runs < middle).any() else middle
        high[row] = runs[runs > middle].min(initial=np.inf) if (runs > middle).any() else middle
    return low, high


def runs_for_quantile(share: float) -> int:
    """Return the fewest runs for which `quantile_interval` gives both ends."""
    return math.ceil(math.log((1 - LEVEL) / 2) / math.log(max(share, 1 - share)))


def runs_needed(n: float, half_width: float, wanted: float) -> str:
    """Say roughly how many runs would narrow a half-width of `half_width`, from `n` runs, to `wanted`.

    The result is a phrase: "about 400", "more" or "far more".
    """
    if n < 2:
        return "more"
    if not (wanted > 0 and math.isfinite(half_width)) or (needed := n * (half_width / wanted) ** 2) > 1e7:
        return "far more"
    return f"about {float(f'{max(needed, 1.5 * n):.2g}'):,.0f}"


def standard_error(estimate: Any, low: Any, high: Any, n: Any) -> Any:
    """Return the standard error implied by the longer side of a 95% interval from `n` runs.

    An interval of no width gives 0, even for one run.
    """
    half_width = np.maximum(high - estimate, estimate - low)
    return np.where(half_width == 0, 0, half_width / t_critical(n))[()]

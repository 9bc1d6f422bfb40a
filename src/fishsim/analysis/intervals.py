"""Intervals for means, chances, ratios and quantiles. Each is at 95% unless it is given another level."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from fishsim.lazy import np

if TYPE_CHECKING:
    from numpy.typing import NDArray

Numbers: TypeAlias = "NDArray[np.float64]"
LEVEL = 0.95
NORMAL_95 = 1.959963984540054


class Moments(NamedTuple):
    mean: Any
    sd: Any
    ci_low: Any
    ci_high: Any
    n: Any


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


def normal(level: float = LEVEL) -> float:
    """The two-sided quantile of the normal distribution."""
    from scipy.special import ndtri

    return float(ndtri(0.5 + level / 2))


def student(n: Any, level: float = LEVEL) -> Any:
    """The two-sided quantile of Student's t for the mean of `n` runs; missing for fewer than two."""
    from scipy.special import stdtrit

    sizes, where = np.unique(n, return_inverse=True)
    return stdtrit(np.where(sizes > 1, sizes - 1.0, np.nan), 0.5 + level / 2)[where].reshape(np.shape(n))[()]


def level_among(comparisons: int, sides: int = 2) -> float:
    """The level at which so many intervals all hold, by Bonferroni's bound. With one side, only one end matters."""
    return max(LEVEL, 1 - (1 - LEVEL) * 2 / sides / max(comparisons, 1))


def moments(
    values: Numbers, axis: int = 0, *, binary: Any = False, exact: bool = False, level: float = LEVEL
) -> Moments:
    """Statistics of the values that are not missing. With `exact` there is no noise, so one run is enough."""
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
        reach = student(n, level) * sd / np.sqrt(n)
        low, high = wilson(mean, n, level) if np.any(binary) else (mean, mean)
    return Moments(mean, sd, np.where(binary, low, mean - reach)[()], np.where(binary, high, mean + reach)[()], n)


def wilson(share: Any, n: Any, level: float = LEVEL) -> tuple[Any, Any]:
    """Wilson (1927): unlike Student's, it does not shrink to nothing when every run agrees.

    After one or two events it holds a small chance as seldom as 84 times in 100, so there its near end is Poisson's,
    as Brown, Cai & DasGupta (2001) advise.
    """
    from scipy.special import gammaincinv

    def lower(share: Any) -> Any:
        weight, events = normal(level) ** 2 / n, np.rint(share * n)
        end = (share + weight / 2 - np.sqrt(weight * share * (1 - share) + weight**2 / 4)) / (1 + weight)
        for count in (1, 2):
            end = np.where(events == count, np.minimum(end, gammaincinv(count, 1 - level) / n), end)
        return np.where(events == 0, 0, end)

    return lower(share), 1 - lower(1 - share)


def unseen_share(n: Any, level: float = LEVEL) -> Any:
    """How common something may be that none of `n` runs showed: the upper end of Wilson's interval."""
    return normal(level) ** 2 / (n + normal(level) ** 2)


def paired_chances(differences: Numbers, level: float = LEVEL) -> Moments:
    """From pairs' differences of -1, 0 or 1, along the last axis. The interval is Bonett & Price's (2012)."""
    plain = moments(differences, -1)
    size = plain.n + 2
    up, down = (((differences == sign).sum(-1) + 1) / size for sign in (1, -1))
    reach = normal(level) * np.sqrt((up + down - (up - down) ** 2) / size)
    low = np.minimum(np.maximum(up - down - reach, -1), plain.mean)
    return plain._replace(ci_low=low, ci_high=np.maximum(np.minimum(up - down + reach, 1), plain.mean))


def ratio_of_means(top: Numbers, bottom: Numbers) -> Estimate:
    """Fieller's (1954) interval for paired values. It is missing where the mean of `bottom` may be 0."""
    n, below = len(top), float(bottom.mean())
    if below == 0:
        return Estimate(math.nan, math.nan, math.nan)
    ratio = float(top.mean()) / below
    if n < 2:
        return Estimate(ratio, math.nan, math.nan)
    # The ends are ratio + x, for the two roots x of a quadratic.
    (rest, shared), (_, own) = np.cov(top - ratio * bottom, bottom) * student(n, LEVEL) ** 2 / n
    room = below**2 - own
    if not room > 0:
        return Estimate(ratio, math.nan, math.nan)
    reach = math.sqrt(shared**2 + room * rest)
    return Estimate(ratio, ratio + (-shared - reach) / room, ratio + (-shared + reach) / room)


def ratio_of_chances(top: Numbers, bottom: Numbers) -> Estimate:
    """For paired values of 0 or 1: the two Wilson intervals, joined on a log scale (Zou & Donner 2008)."""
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

    def reach(first: float, second: float) -> float:
        a, b = math.log(first), math.log(second)
        return math.exp(math.sqrt(max(a**2 + b**2 - 2 * correlation * a * b, 0)))

    ratio = one / other
    return Estimate(
        ratio, ratio / reach(one / one_low, other_high / other), ratio * reach(one_high / one, other / other_low)
    )


def quantile_interval(values: Numbers, share: float) -> tuple[Numbers, Numbers]:
    """For each row, two of its runs that enclose the quantile, whatever their distribution.

    An end is missing where there are too few runs for any to be sure to lie beyond the quantile.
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
    # Where many runs are equal the two ends meet, and move out to the next values that occurred.
    for row in np.flatnonzero(low == high):
        runs, middle = ordered[row], low[row]
        low[row] = runs[runs < middle].max(initial=-np.inf) if (runs < middle).any() else middle
        high[row] = runs[runs > middle].min(initial=np.inf) if (runs > middle).any() else middle
    return low, high


def runs_for_quantile(share: float) -> int:
    """The fewest runs at which `quantile_interval` has both its ends."""
    return math.ceil(math.log((1 - LEVEL) / 2) / math.log(max(share, 1 - share)))


def runs_needed(n: float, reach: float, wanted: float) -> str:
    """About how many runs would narrow an interval from `reach` to `wanted`, in words."""
    if n < 2:
        return "more"
    if not (wanted > 0 and math.isfinite(reach)) or (needed := n * (reach / wanted) ** 2) > 1e7:
        return "far more"
    return f"about {float(f'{max(needed, 1.5 * n):.2g}'):,.0f}"


def standard_error(estimate: Any, low: Any, high: Any, n: Any) -> Any:
    """What a 95% interval implies, from its longer side. An interval of no width is exact, even for one run."""
    reach = np.maximum(high - estimate, estimate - low)
    return np.where(reach == 0, 0, reach / student(n))[()]

"""Confidence intervals for one outcome, with the method chosen to suit how its runs vary."""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any

from fishsim.lazy import np
from fishsim.stats.estimate import Estimate
from fishsim.stats.intervals import (
    LEVEL,
    Moments,
    moments,
    paired_proportions,
    ratio_of_means,
    ratio_of_proportions,
    z_critical,
    zero_event_bound,
)
from fishsim.utils.arrays import Numbers

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Cochran's rule: Student's interval needs more than 25 runs for each unit of squared skewness.
_RUNS_PER_SQUARED_SKEW = 25
# A small sample of a skewed, non-negative outcome seldom looks skewed, but its coefficient of variation is large.
_RUNS_PER_SQUARED_CV = 40
# A relative difference this small, as between 3 * 0.1 and 0.3, is floating-point error.
_ROUNDING = 1e-14


class Noise:
    """One outcome's runs, with methods that give its means, differences and ratios with confidence intervals.

    `values` is points x replicates. `binary` declares that the outcome is 0 or 1, and `exact` that the model is
    deterministic.
    """

    def __init__(self, values: Numbers, *, binary: bool = False, exact: bool = False) -> None:
        self.values, self.exact = values, exact
        self._least, self._greatest = np.fmin.reduce(values, axis=1), np.fmax.reduce(values, axis=1)
        self.varies = bool((self._greatest > self._least).any())
        self._ends = float(np.fmin.reduce(self._least)), float(np.fmax.reduce(self._greatest))
        self.is_chance = binary or (self._ends == (0, 1) and not (values % 1 > 0).any())
        # An outcome that is always 0, or always 1, may count a rare event of unknown size, so it gets no interval.
        self.is_unseen = not (exact or self.is_chance) and self._ends in ((0, 0), (1, 1))

    @cached_property
    def _unseen_deviations(self) -> Numbers:
        """Return, for each point, how far a run that has not been observed yet might lie from the observed ones.

        For a point whose runs vary, this is their range. If its runs all agree on a value that varying points also
        give, such as no fish left, that may be chance, so it gets the widest range of any point. If they agree on any
        other value, it is taken to have no noise, as in a case that turns noise off.
        """
        spans = np.nan_to_num(self._greatest - self._least)
        if not (is_steady := self._greatest == self._least).any():
            return spans
        is_shared = np.isin(self._least[is_steady], self.values[spans > 0])
        spans[is_steady] = np.where(is_shared, spans.max(), 0)
        return spans

    def without_noise(self, points: Any) -> NDArray[np.bool_]:
        """Return a mask of the points that are taken to have no noise, because their runs all agree."""
        has_runs = (~np.isnan(self.values[points])).sum(axis=-1) > 1
        return has_runs & (self._unseen_deviations[points] == 0) & (not self.is_chance)

    def mean(self, points: Any, level: float = LEVEL) -> Moments:
        """Return the mean at these points, with an interval that allows for rare events where all runs agree."""
        found = moments(self.values[points], -1, binary=self.is_chance, exact=self.exact, level=level)
        if self.is_unseen:
            return found._replace(ci_low=found.mean * np.nan, ci_high=found.mean * np.nan)
        if self.is_chance or not self.varies:
            return found
        half_width = np.where(found.sd == 0, zero_event_bound(found.n, level) * self._unseen_deviations[points], np.nan)
        low, high = (
            np.maximum(found.mean - half_width, self._ends[0]),
            np.minimum(found.mean + half_width, self._ends[1]),
        )
        return found._replace(
            ci_low=np.where(found.sd == 0, low, found.ci_low)[()],
            ci_high=np.where(found.sd == 0, high, found.ci_high)[()],
        )

    def difference(self, ones: Any, others: Any, level: float = LEVEL) -> Moments:
        """Return the mean paired difference, `ones` minus `others`. Each may be one point or several."""
        differences = self.values[ones] - self.values[others]
        differences[np.abs(differences) <= _ROUNDING * np.abs(self.values[ones])] = 0
        if self.is_chance and not self.exact:
            return paired_proportions(differences, level)
        found = moments(differences, -1, exact=self.exact, level=level)
        if self.is_unseen:
            return found._replace(ci_low=found.mean * np.nan, ci_high=found.mean * np.nan)
        if not self.varies:
            return found
        # A constant difference between varying runs shows that common random numbers cancel the noise. A difference of
        # 0, or one between constant runs, does not, so allow for a rare event.
        uninformative = (found.sd == 0) & ((found.mean == 0) | (self._least[ones] == self._greatest[ones]))
        deviation = np.maximum(self._unseen_deviations[ones], self._unseen_deviations[others])
        widening = np.where(uninformative, zero_event_bound(found.n, level) * deviation, 0)
        return found._replace(ci_low=(found.ci_low - widening)[()], ci_high=(found.ci_high + widening)[()])

    def ratio(self, one: int, other: int) -> Estimate:
        """Return the ratio of two points' means, with its interval, over the replicates in which both have a value."""
        both = ~np.isnan(self.values[one] + self.values[other])
        top, bottom = self.values[one][both], self.values[other][both]
        if not both.any():
            return Estimate(math.nan, math.nan, math.nan)
        found = ratio_of_proportions(top, bottom) if self.is_chance else ratio_of_means(top, bottom)
        if self.exact:
            return Estimate(found.value, found.value, found.value)
        if found.low == found.high and (np.ptp(top) == 0 or found.value == 1):
            gap = self.difference(one, other)
            low, high = np.sort(1 + np.array([gap.ci_low, gap.ci_high]) / bottom.mean())
            return Estimate(found.value, float(low), float(high))
        return found

    def runs_needed_for_skew(self, points: Any) -> Numbers:
        """Return, for each point, roughly how many runs its skewness calls for, or 0 if it has enough."""
        values = self.values[points]
        return np.zeros(len(values)) if self.is_chance or not self.varies else runs_for_skew(values)


def row_means(values: Numbers, exact: bool) -> Moments:
    """Return the mean and interval of each row of a series, given as replicates x rows.

    Rows before the runs first diverge are treated as a fixed initial state, so their intervals have no width, unless
    the series is binary.
    """
    if exact or not values.size:
        return moments(values, exact=exact)
    noise = Noise(values.T)
    if not noise.varies:
        return moments(values)
    found = noise.mean(slice(None))
    is_start = np.cumsum(found.sd > 0) == 0
    ends = [
        np.where(is_start & (found.sd == 0) & (not noise.is_chance), found.mean, end)
        for end in (found.ci_low, found.ci_high)
    ]
    return found._replace(ci_low=ends[0], ci_high=ends[1])


def runs_for_skew(values: Numbers) -> Numbers:
    """Return, for each row, roughly how many runs its skewness needs for Student's interval, or 0 if it has enough."""
    mean, sd, _, _, n = moments(values, -1)
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        scores = (values - mean[:, None]) / sd[:, None]
        skew = np.nansum(scores * scores * scores, axis=1) / n * (n / (n - 1)) ** 1.5
        # The sample skewness that a normal outcome could show by chance, corrected for the number of rows.
        by_chance = z_critical(1 - 0.02 / max(len(values), 1)) * np.sqrt(6 * (n - 2) / ((n + 1.0) * (n + 3)))
        needed = np.where(np.abs(skew) > by_chance, _RUNS_PER_SQUARED_SKEW * skew**2, 0)
        is_amount = (np.fmin.reduce(values, axis=1) >= 0) & (skew > 0)
        needed = np.maximum(needed, np.where(is_amount, _RUNS_PER_SQUARED_CV * (sd / mean) ** 2, 0))
    return np.where(needed > n, needed, 0)

"""The stock's equilibrium under a constant F and the historical gear, and its MSY reference points."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishsim.models.stock.schedules import Schedules
from fishsim.utils.arrays import Numbers

_SHARES_OF_MAX_F = np.append(0, np.geomspace(1e-4, 1, 48))
_SUBDIVISIONS = np.linspace(0, 1, 25)
_REFINEMENTS = 2
_IMAGINARY_STEP = 1e-30


class ReferencePoints(NamedTuple):
    """Unfished spawning biomass and the MSY reference points, with weights for an R0 of 1.

    If the yield curve has no peak, `has_peak` is False and `f_msy` is `max_f`.
    """

    ssb0: float
    f_msy: float
    msy: float
    ssb_msy: float
    has_peak: bool


class Equilibrium:
    """Equilibrium calculations for an R0 of 1. F is an array, and may be complex for complex-step differentiation."""

    def __init__(self, schedules: Schedules) -> None:
        self.schedules = schedules
        self.unfished_numbers: Numbers = self._survivorship(np.zeros(1))[0]
        self.ssb0 = float(self.unfished_numbers @ schedules.spawning_weight)

    def ssb_and_removals(self, f: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """Return the equilibrium SSB and yearly removals at each F. Both are negative if that F crashes the stock."""
        schedules, steepness = self.schedules, self.schedules.parameters.steepness
        survivorship = self._survivorship(f)
        # The tiny term avoids dividing by zero where no fish survives to spawn.
        spr = (survivorship * schedules.spawning_weight).sum(axis=1) / self.ssb0 + 1e-100
        recruits = (4 * steepness - (1 - steepness) / spr) / (5 * steepness - 1)
        caught = share_caught(schedules, f[:, None] * schedules.historical_gear.dead)
        removals = (survivorship * schedules.catch_weight * caught).sum(axis=1) / schedules.step
        return recruits * spr * self.ssb0, recruits * removals

    def reference_points(self) -> ReferencePoints:
        max_f = self.schedules.parameters.max_f
        grid = _SHARES_OF_MAX_F * max_f
        slopes = self._slope(grid)
        peaks = np.array(
            [self._root(grid[i], grid[i + 1]) for i in np.flatnonzero((slopes[:-1] > 0) & (slopes[1:] <= 0))]
        )
        candidates = peaks if len(peaks) else np.array([max_f])
        ssb, removals = self.ssb_and_removals(candidates)
        best = removals.argmax()
        return ReferencePoints(
            self.ssb0, float(candidates[best]), float(removals[best]), float(ssb[best]), len(peaks) > 0
        )

    def _survivorship(self, f: NDArray[Any]) -> NDArray[Any]:
        schedules = self.schedules
        hazard = (schedules.parameters.natural_mortality + f[:, None] * schedules.historical_gear.dead) * schedules.step
        survivorship: NDArray[Any] = schedules.step * np.exp(hazard - hazard.cumsum(axis=1))
        survivorship[:, -1] /= 1 - np.exp(-hazard[:, -1])
        return survivorship

    def _slope(self, f: Numbers) -> Numbers:
        """Return the derivative of removals with respect to F, by a complex step, which avoids cancellation error."""
        return np.asarray(self.ssb_and_removals(f + 1j * _IMAGINARY_STEP)[1].imag / _IMAGINARY_STEP)

    def _root(self, low: float, high: float) -> float:
        """Return the F between `low` and `high` at which yield peaks, by refining a grid and then interpolating."""
        for _ in range(_REFINEMENTS):
            grid = low + (high - low) * _SUBDIVISIONS
            slopes = self._slope(grid)
            last_rising = min(int((slopes > 0).sum()), len(grid) - 1) - 1
            low, high = grid[last_rising : last_rising + 2]
        rising, falling = slopes[last_rising : last_rising + 2]
        return float(low + (high - low) * rising / (rising - falling))


def share_caught(schedules: Schedules, f_at_age: NDArray[Any]) -> NDArray[Any]:
    """Return the share of each age's fish that is caught in one time step, by the Baranov equation."""
    z = schedules.parameters.natural_mortality + f_at_age
    return np.asarray(f_at_age / z * (1 - np.exp(-z * schedules.step)))

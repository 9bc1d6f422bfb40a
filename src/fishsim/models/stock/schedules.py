"""Size, maturity and selection at each age."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fishsim.models import SimulationError
from fishsim.models.stock.parameters import LONGEST_OVER_LINF, StockParameters
from fishsim.utils.arrays import Numbers

BINS = 60
SAMPLING_TIMES = np.array([1, 3, 5, 7]) / 8
_LEAST_SELECTION = 1e-6


class Gear(NamedTuple):
    """The selectivity of a gear under a size limit.

    `dead` and `retained` are the multiples of F that kill fish, and that land them, at each age. `landed_at_length` is
    the selectivity of the landings in each length bin.
    """

    dead: Numbers
    retained: Numbers
    landed_at_length: Numbers


class Schedules:
    """The stock's life-history and selectivity schedules.

    `ages`, `length`, `weight`, `catch_weight` and `maturity` are arrays by age, and `midpoints` by length bin.
    """

    def __init__(self, parameters: StockParameters) -> None:
        self.parameters = parameters
        self.step = 1 / parameters.steps
        self.ages: Numbers = np.arange(parameters.max_age * parameters.steps + 1, dtype=np.float64) * self.step
        self.bin_width = LONGEST_OVER_LINF * parameters.linf / BINS
        self.midpoints: Numbers = (np.arange(BINS, dtype=np.float64) + 0.5) * self.bin_width

        self.length = self._length_at(self.ages)
        caught_length = self._length_at(self.ages + parameters.fishing_time * self.step)
        self.weight = parameters.weight_scale * self.length**parameters.weight_exponent
        self.catch_weight = parameters.weight_scale * caught_length**parameters.weight_exponent
        self.maturity = _logistic(self.ages, self._age_at(parameters.maturity_50), self._age_at(parameters.maturity_95))
        self.maturity[0] = 0
        self.spawning_weight = self.weight * self.maturity
        if self.maturity[-1] < _LEAST_SELECTION:
            raise SimulationError(f"no fish matures by max_age ({parameters.max_age}). Raise it, or check k.")

        self._caught_key = self._age_length_key(caught_length)
        self._selection = self._selection_at_length()
        self.peak_selection = float(self._unscaled_gear(parameters.size_limit).dead.max())
        if self.peak_selection < _LEAST_SELECTION:
            raise SimulationError(
                "the gear catches no fish of any age. Check that selection and size_limit have the unit of linf."
            )
        self.historical_gear = self.gear(parameters.size_limit)

    def gear(self, size_limit: float) -> Gear:
        """Return the selectivity under a size limit.

        It is always scaled by the peak of the historical gear, so that a unit of effort means the same under any limit.
        """
        dead, retained, landed_at_length = self._unscaled_gear(size_limit)
        return Gear(dead / self.peak_selection, retained / self.peak_selection, landed_at_length)

    @cached_property
    def sampling_keys(self) -> Numbers:
        """The age-length key at each of the `SAMPLING_TIMES` in a step, with a row for each time and age."""
        return self._age_length_key(self._length_at((self.ages + SAMPLING_TIMES[:, None] * self.step).ravel()))

    def _unscaled_gear(self, size_limit: float) -> Gear:
        legal = np.clip((self.midpoints - size_limit) / self.bin_width + 0.5, 0, 1)
        retained = self._caught_key @ (self._selection * legal)
        discarded = self._caught_key @ (self._selection * (1 - legal))
        return Gear(retained + self.parameters.discard_mortality * discarded, retained, self._selection * legal)

    def _length_at(self, ages: Numbers) -> Numbers:
        grown = -np.expm1(-self.parameters.k * (ages - self.parameters.t0))
        return self.parameters.linf * np.maximum(grown, 1e-9)

    def _age_at(self, length: float) -> float:
        return self.parameters.t0 - float(np.log1p(-length / self.parameters.linf)) / self.parameters.k

    def _age_length_key(self, mean_lengths: Numbers) -> Numbers:
        """Return an age-length key: for each mean length, a normal distribution over the length bins."""
        log_density = -0.5 * ((self.midpoints / mean_lengths[:, None] - 1) / self.parameters.length_cv) ** 2
        # Without the shift, fish far smaller than a bin would underflow in every bin.
        density: Numbers = np.exp(log_density - log_density.max(axis=1, keepdims=True))
        density /= density.sum(axis=1, keepdims=True)
        return density

    def _selection_at_length(self) -> Numbers:
        parameters = self.parameters
        start, peak, at_linf = parameters.dome_5, parameters.dome_peak, parameters.dome_at_linf
        if start is None or peak is None or at_linf is None:
            return _logistic(self.midpoints, parameters.selectivity_50, parameters.selectivity_95)
        rising = 0.05 ** (((self.midpoints - peak) / (peak - start)) ** 2)
        falling = at_linf ** (((self.midpoints - peak) / (parameters.linf - peak)) ** 2)
        return np.where(self.midpoints < peak, rising, falling)


def _logistic(x: Numbers, at_50: float, at_95: float) -> Numbers:
    return np.asarray(1 / (1 + 19.0 ** np.minimum((at_50 - x) / (at_95 - at_50), 200)))

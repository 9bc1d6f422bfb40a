"""The observation model: the data that a management procedure sees."""

from functools import cached_property
from typing import Any

import numpy as np

from fishsim.models.stock.draws import Draws, StreamKeys
from fishsim.models.stock.population import Population
from fishsim.models.stock.reference_points import share_caught
from fishsim.utils.arrays import Numbers


class Data:
    """The data available to a management procedure at the start of a year.

    Arrays of data have a row per replicate, and are computed when first used. `year` is 1 at the first advice.
    `previous` is the last advice's catch, effort or F, and None at first. `memory` is a dict that persists from one
    advice to the next. `parameters` and `f_msy` are the operating model's true values.
    """

    def __init__(
        self,
        population: Population,
        draws: Draws,
        stream_keys: StreamKeys,
        previous: Numbers | None,
        memory: dict[str, Any],
    ) -> None:
        self._population, self._draws, self._stream_keys = population, draws, stream_keys
        self.parameters = population.stock.parameters
        self.history_years = self.parameters.past_years
        self.year = population.year - self.history_years + 1
        self.previous = previous
        self.memory = memory
        self.midpoints = population.stock.schedules.midpoints.copy()
        self.f_msy = population.stock.points.f_msy

    @cached_property
    def catch(self) -> Numbers:
        """The observed removals, with a column per year from the first historical year to last year."""
        years = self._population.year
        return self._population.record.removals[:, :years] * self._draws.catch[:, :years]

    @cached_property
    def index(self) -> Numbers:
        """The index of total biomass, for the same years as `catch`. It is positive, so logs and ratios are defined."""
        years = self._population.year
        expected = self._population.record.biomass[:, :years] ** self.parameters.index_exponent
        return np.maximum(expected * self._draws.index[:, :years], 1e-300)

    @cached_property
    def lengths(self) -> Numbers:
        """A length sample of last year's landings, as counts in the bins of `midpoints`; all 0 without landings."""
        from fishsim.models.stock.length_samples import sample_lengths  # compiled only for rules that ask

        # Each year has its own stream, so that a sample does not depend on which earlier ones were requested.
        return sample_lengths(self._population, self._stream_keys(f"lengths in year {self.year}"))

    @cached_property
    def assessed_numbers(self) -> Numbers:
        """This year's numbers at age from an imitated assessment: the truth times one error common to all ages."""
        return self._population.state.numbers * self._draws.assessment[:, self.year - 1, None]

    @cached_property
    def assessed_depletion(self) -> Numbers:
        """The spawning biomass of the assessed numbers, as a share of the true unfished spawning biomass."""
        spawning_weight = self._population.stock.schedules.spawning_weight
        return np.asarray((self.assessed_numbers * spawning_weight).sum(axis=1) / self._population.ssb0)

    def assessed_catch(self, f: Numbers | float) -> Numbers:
        """Return the yearly removals that the assessed numbers would give at fishing mortality `f`."""
        schedules = self._population.stock.schedules
        caught = share_caught(schedules, np.reshape(f, (-1, 1)) * self._population.state.dead)
        return np.asarray((self.assessed_numbers * schedules.catch_weight * caught).sum(axis=1) / schedules.step)

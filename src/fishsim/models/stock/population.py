"""The operating model's true population in each replicate, and its record so far."""

import numpy as np
from numpy.typing import NDArray

from fishsim.models.stock.parameters import StockParameters
from fishsim.models.stock.reference_points import Equilibrium
from fishsim.models.stock.schedules import Schedules
from fishsim.models.stock.stepping import Biology, Record, State, fish_years
from fishsim.utils.arrays import Numbers


class Stock:
    """The parts of the operating model that all replicates share: the schedules at age and the reference points."""

    def __init__(self, parameters: StockParameters) -> None:
        self.parameters = parameters
        self.schedules = Schedules(parameters)
        self.equilibrium = Equilibrium(self.schedules)
        self.points = self.equilibrium.reference_points()
        self.biology = Biology(
            self.schedules.weight,
            self.schedules.catch_weight,
            self.schedules.spawning_weight,
            float(parameters.natural_mortality),
            float(parameters.steepness),
            self.points.ssb0,
            float(parameters.max_f),
            parameters.steps,
        )


class Population:
    """The true state and yearly record of every replicate in a batch.

    `year` is the number of years simulated so far, and therefore the next year's column in `record`.
    """

    def __init__(self, stock: Stock, recruitment: Numbers, unfished_recruits: Numbers) -> None:
        parameters, gear, runs = stock.parameters, stock.schedules.historical_gear, len(recruitment)
        self.stock = stock
        self.year = 0
        years_since_birth = -(-np.arange(len(gear.dead)) // parameters.steps)
        cohorts = recruitment[:, parameters.max_age - years_since_birth]
        self._first_numbers_per_recruit = np.ascontiguousarray(cohorts * stock.equilibrium.unfished_numbers)
        # The extra column is for the recruits of the last step, which belong to a year that is never simulated.
        self._deviations = np.ones((runs, parameters.past_years + parameters.years + 1))
        self._deviations[:, :-1] = recruitment[:, parameters.max_age :]
        self.state = State(np.empty(runs), *np.zeros((4, runs, len(gear.dead))))
        self.state.dead[:], self.state.retained[:] = gear.dead, gear.retained
        self.landed_at_length = np.tile(gear.landed_at_length, (runs, 1))
        self.size_limits = np.full(runs, float(parameters.size_limit))
        self.record = Record(*np.zeros((len(Record._fields), runs, parameters.past_years + parameters.years)))
        self.restart(unfished_recruits)

    @property
    def ssb0(self) -> Numbers:
        return self.state.unfished_recruits * self.stock.points.ssb0

    def restart(self, unfished_recruits: Numbers) -> None:
        """Reset every replicate to its unfished state in year 0, with the given R0."""
        self.year = 0
        self.state.unfished_recruits[:] = unfished_recruits
        np.multiply(self._first_numbers_per_recruit, self.state.unfished_recruits[:, None], out=self.state.numbers)

    def fish(self, amounts: Numbers, *, are_limits: bool) -> None:
        """Simulate a year for each column of `amounts`.

        These are catch limits if `are_limits`, and otherwise values of F on the scale of the historical gear.
        """
        amounts = np.ascontiguousarray(amounts)
        fish_years(self.stock.biology, self.state, self.record, self._deviations, self.year, amounts, are_limits)
        self.year += amounts.shape[1]

    def keep_only(self, runs: NDArray[np.bool_]) -> None:
        """Drop every replicate for which the mask `runs` is False."""
        self.state = State(*(array[runs] for array in self.state))
        self.record = Record(*(array[runs] for array in self.record))
        self.landed_at_length, self.size_limits = self.landed_at_length[runs], self.size_limits[runs]
        self._deviations, self._first_numbers_per_recruit = (
            self._deviations[runs],
            self._first_numbers_per_recruit[runs],
        )

    def set_size_limits(self, limits: Numbers) -> None:
        if limits is self.size_limits:
            return
        for limit in set(limits[limits != self.size_limits].tolist()):
            runs = limits == limit
            self.state.dead[runs], self.state.retained[runs], self.landed_at_length[runs] = self.stock.schedules.gear(
                limit
            )
        self.size_limits = limits

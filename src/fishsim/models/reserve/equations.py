"""The reserve model's differential equations, in plain Python that numba can compile, so all solvers share them."""

from typing import NamedTuple, Self

from fishsim.models.reserve.parameters import ReserveParameters
from fishsim.utils.arrays import Numbers

# The variables: the populations, the integral of each over time, and the catch so far.
POPULATIONS = ("reserve_stock", "open_stock", "predators")
RESERVE, OPEN, PREDATORS, RESERVE_INTEGRAL, OPEN_INTEGRAL, PREDATOR_INTEGRAL, CATCH = range(7)
VARIABLES = 7


class Fishery(NamedTuple):
    """The coefficients of the equations, with defaults filled in and the sign of migration applied."""

    reserve_growth: float
    open_growth: float
    reserve_crowding: float
    open_crowding: float
    reserve_competition: float
    open_competition: float
    leaving_reserve: float
    leaving_open: float
    reserve_predation: float
    open_predation: float
    fishing: float
    predator_growth: float
    predator_ratio: float
    least_prey: float

    @classmethod
    def of(cls, parameters: ReserveParameters) -> Self:
        def own_or_common(rate: float | None) -> float:
            return parameters.growth_rate if rate is None else rate

        sign = -1 if parameters.migration == "printed" else 1
        return cls(
            reserve_growth=own_or_common(parameters.reserve_growth),
            open_growth=own_or_common(parameters.open_growth),
            reserve_crowding=own_or_common(parameters.reserve_crowding),
            open_crowding=own_or_common(parameters.open_crowding),
            reserve_competition=own_or_common(parameters.reserve_competition),
            open_competition=own_or_common(parameters.open_competition),
            leaving_reserve=parameters.mobility / parameters.reserve_share,
            leaving_open=sign * parameters.mobility / (1 - parameters.reserve_share),
            reserve_predation=parameters.reserve_predation,
            open_predation=parameters.open_predation,
            fishing=parameters.catchability * parameters.effort,
            predator_growth=parameters.predator_growth,
            predator_ratio=parameters.predator_ratio,
            # The predators' equation divides by the prey, which below `atol` is zero or numerical noise.
            least_prey=parameters.atol,
        )


def derivatives(time: float, state: Numbers, fishery: Fishery, slope: Numbers) -> None:
    reserve, open_stock, predators = state[RESERVE], state[OPEN], state[PREDATORS]
    flow = fishery.leaving_reserve * reserve - fishery.leaving_open * open_stock
    catch = fishery.fishing * open_stock
    reserve_mortality = (
        fishery.reserve_crowding * reserve
        + fishery.reserve_competition * open_stock
        + fishery.reserve_predation * predators
    )
    open_mortality = (
        fishery.open_crowding * open_stock + fishery.open_competition * reserve + fishery.open_predation * predators
    )
    prey = max(reserve + open_stock, fishery.least_prey)

    slope[RESERVE] = (fishery.reserve_growth - reserve_mortality) * reserve - flow
    slope[OPEN] = (fishery.open_growth - open_mortality) * open_stock + flow - catch
    slope[PREDATORS] = fishery.predator_growth * predators * (1 - fishery.predator_ratio * predators / prey)
    slope[RESERVE_INTEGRAL] = reserve
    slope[OPEN_INTEGRAL] = open_stock
    slope[PREDATOR_INTEGRAL] = predators
    slope[CATCH] = catch

"""The yearly loop that couples the stock, the household and the manager."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import lean_kernel
from fishsim.models import Batch, SimulationError, StreamBatch
from fishsim.models.household.draws import standard_normals
from fishsim.models.household.harvest_rate import choose_rate, rates_tried
from fishsim.models.household.household import Household, build_household
from fishsim.models.household.labour import OVERFLOW, Decision, choose_labour
from fishsim.models.household.measures import History, measure
from fishsim.models.household.monitoring import EXPECTED_FINE, SHARE, SURVEY_CV, Manager, build_manager, choose_split
from fishsim.models.household.parameters import HouseholdParameters
from fishsim.models.household.screen import Screen, build_screen
from fishsim.models.household.stock import Stock, build_stock, class_draws, landed, next_year, scaled, total
from fishsim.utils.notes import Note, warning

_OVERFLOW_MESSAGE = (
    "the stock passes 1e100, since crowding does not stop its growth. "
    "Lower birth_rate or years, or raise its mortality."
)


class Draws(NamedTuple):
    """The standard normal draws of each source of error, with a row per replicate."""

    perception: NDArray[np.float64]
    process: NDArray[np.float64]
    survey: NDArray[np.float64]


def draw(parameters: HouseholdParameters, streams: StreamBatch) -> Draws:
    decisions, noise = parameters.years - 1, parameters.noise
    return Draws(
        standard_normals(streams.keys("perception"), decisions, noise),
        standard_normals(streams.keys("process"), decisions * build_stock(parameters).draws_per_year, noise),
        standard_normals(streams.keys("survey"), decisions, noise),
    )


def simulate_batch(parameters: HouseholdParameters, streams: StreamBatch) -> Batch:
    rate: float | None = parameters.harvest_rate
    if parameters.rate_rule != "fixed":
        rate = choose_rate(parameters, streams.common_key("projection"))
    household, manager = build_household(parameters), build_manager(parameters, rate or 0.0)
    history = History(*np.full((len(History._fields), len(streams), parameters.years), np.nan))
    _run(build_stock(parameters), household, build_screen(household), manager, draw(parameters, streams), history)
    outcomes, series = measure(parameters, history)
    outcomes["chosen_harvest_rate"] = np.full(len(streams), manager.harvest_rate)
    return Batch(outcomes, series, notes=list(_notes(parameters, rate, history)))


def _notes(parameters: HouseholdParameters, rate: float | None, history: History) -> Iterator[Note]:
    if rate is None:
        rates = rates_tried(parameters)
        yield warning(
            "no_safe_harvest_rate",
            f"No harvest rate from {rates[0]} to {rates[-1]} keeps the share of years below the stock limit under "
            f"{parameters.risk_limit:g}, so the manager sets a rate of 0.",
        )
    if parameters.rate_replaces_mortality and parameters.adult_mortality > 0:
        yield warning(
            "ineffective_parameter",
            f"`adult_mortality` has no effect under reading '{parameters.reading}', which uses `harvest_rate` in its "
            "place, as the thesis's code does.",
        )
    if parameters.initial_classes and parameters.stock == "single":
        yield warning(
            "ineffective_parameter",
            "initial_classes has no effect on the single stock, which starts at initial_population.",
        )
    population = history.population
    if ((population > parameters.carrying_capacity) & (history.actual_harvest > population)).any():
        yield warning(
            "catch_exceeds_stock",
            "In some years the catch is more than the whole of a stock above carrying capacity, which can inflate the "
            f"mean harvest. Reading '{parameters.reading}' bounds neither the hunting exponent nor the catch; "
            "'corrected' bounds both.",
        )


@lean_kernel
def _run(stock: Stock, household: Household, screen: Screen, manager: Manager, draws: Draws, history: History) -> None:
    """Simulate every replicate year by year, and fill in `history`."""
    replicates, years = history.population.shape
    first_split = choose_split(manager, stock, household, screen, stock.start)
    for run in range(replicates):
        classes, split = stock.start, first_split
        population = estimate = total(classes)
        history.population[run, 0] = history.estimate[run, 0] = population
        for year in range(years - 1):
            if manager.adaptive and year > 0:
                believed = scaled(classes, estimate / population) if population > 0 else classes
                split = choose_split(manager, stock, household, screen, believed)
            quota = manager.harvest_rate * estimate
            decision = Decision(quota, math.nan, math.nan)
            if household.decides:
                perceived = population + household.perception_sd * draws.perception[run, year]
                decision = choose_labour(household, screen, perceived, quota, manager.splits[split, EXPECTED_FINE])
            catch = landed(stock, decision.catch, population)
            classes = next_year(stock, classes, catch, class_draws(stock, draws.process, run, year))
            population = total(classes)
            if population > OVERFLOW:
                raise SimulationError(_OVERFLOW_MESSAGE)
            estimate = population * max(1 + manager.splits[split, SURVEY_CV] * draws.survey[run, year], 0.0)

            history.legal_harvest[run, year] = quota
            history.actual_harvest[run, year] = catch
            history.utility[run, year] = decision.utility
            history.labour[run, year] = decision.labour
            history.yearly_monitoring_share[run, year] = manager.splits[split, SHARE]
            history.population[run, year + 1] = population
            history.estimate[run, year + 1] = estimate

"""The manager's choice of a harvest rate, made once from projections of the stock."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import lean_kernel
from fishsim.models import SimulationError
from fishsim.models.household.draws import standard_normals
from fishsim.models.household.household import Household, build_household
from fishsim.models.household.labour import OVERFLOW, choose_labour
from fishsim.models.household.monitoring import expected_fine
from fishsim.models.household.parameters import HouseholdParameters
from fishsim.models.household.screen import Screen, build_screen
from fishsim.models.household.stock import Stock, build_stock, class_draws, next_year, total

_OVERFLOW_MESSAGE = "the manager's projected stock passes 1e100. Lower birth_rate or projection_years."
# At the defaults, a rate of 0.08 exceeds the risk limit by only 0.01: five standard errors with this many projections.
_PROJECTIONS = 10_000
# Utility is far slower to compute, and common random numbers cancel most of its noise between rates.
_UTILITY_PROJECTIONS = 1_000
# These do not affect the choice. Fixing them lets design points that differ only in them share one cached result.
_IRRELEVANT = {"years": 2, "monitoring_rule": "fixed", "foresee_household": True}


def rates_tried(parameters: HouseholdParameters) -> list[float]:
    # Rounded, so that 7 steps of 20 up to 0.2 are 0.07 to the last digit.
    steps = parameters.rate_steps
    return [float(f"{parameters.max_rate * step / steps:.12g}") for step in range(1, steps + 1)]


def choose_rate(parameters: HouseholdParameters, key: int) -> float | None:
    """Return the safe harvest rate with the highest yield or utility, or None if no rate is safe.

    A rate is safe if its risk is below `risk_limit`. A tie goes to the lower rate.
    """
    return _choose_rate(parameters.model_copy(update=_IRRELEVANT), key)


@lru_cache(maxsize=256)
def _choose_rate(parameters: HouseholdParameters, key: int) -> float | None:
    draws = projection_draws(parameters, key, _PROJECTIONS if parameters.noise else 1)
    scores = {}
    for rate in rates_tried(parameters):
        risk, mean_yield = risk_and_yield(parameters, rate, draws)
        if risk < parameters.risk_limit:
            for_yield = parameters.rate_rule == "yield"
            scores[rate] = mean_yield if for_yield else mean_utility(parameters, rate, draws[:_UTILITY_PROJECTIONS])
    return max(scores, key=scores.__getitem__, default=None)


def projection_draws(parameters: HouseholdParameters, key: int, projections: int) -> NDArray[np.float64]:
    """Return the standard normal draws for the process error, with a row per projection."""
    count = projections * (parameters.projection_years - 1) * build_stock(parameters).draws_per_year
    return standard_normals(np.array([key], dtype=np.uint64), count, parameters.noise).reshape(projections, -1)


def risk_and_yield(parameters: HouseholdParameters, rate: float, draws: NDArray[np.float64]) -> tuple[float, float]:
    """Return the share of scored years with the stock below its limit, and the mean number removed per scored year."""
    left, removed = _scored_years(parameters, rate, draws)
    below = np.count_nonzero(left < parameters.stock_limit * parameters.carrying_capacity)
    return float(below / left.size), removed / left.size


def mean_utility(parameters: HouseholdParameters, rate: float, draws: NDArray[np.float64]) -> float:
    """Return the household's mean utility over the scored years of the projections at a harvest rate.

    The household may exceed its quota here, although the projection removes only the given rate.
    """
    household, fine = build_household(parameters), expected_fine(parameters, parameters.monitoring_share)
    left = _scored_years(parameters, rate, draws)[0].ravel()
    return _total_utility(household, build_screen(household), left, rate, fine) / len(left)


def _scored_years(
    parameters: HouseholdParameters, rate: float, draws: NDArray[np.float64]
) -> tuple[NDArray[np.float64], float]:
    """Project the stock, and return its size after harvest in each scored year, and those years' total removals."""
    left = np.empty((len(draws), parameters.projection_years - parameters.unscored_years))
    young_rate = rate if parameters.projection_takes == "all" else 0.0
    return left, _project(build_stock(parameters), young_rate, rate, parameters.unscored_years, draws, left)


@lean_kernel
def _project(
    stock: Stock, young_rate: float, rate: float, unscored: int, draws: NDArray[np.float64], left: NDArray[np.float64]
) -> float:
    """Fill `left` with the stock after harvest in each scored year, and return those years' total removals."""
    removed = 0.0
    for run in range(len(draws)):
        classes = stock.start
        for year in range(2, unscored + left.shape[1] + 1):
            juveniles, young, adults = next_year(stock, classes, 0.0, class_draws(stock, draws, run, year - 2))
            classes = juveniles * (1 - young_rate), young * (1 - young_rate), adults * (1 - rate)
            if total(classes) > OVERFLOW:
                raise SimulationError(_OVERFLOW_MESSAGE)
            if year > unscored:
                left[run, year - unscored - 1] = total(classes)
                removed += young_rate * (juveniles + young) + rate * adults
    return removed


@lean_kernel
def _total_utility(
    household: Household, screen: Screen, stocks: NDArray[np.float64], rate: float, fine: float
) -> float:
    utility = 0.0
    for population in stocks:
        utility += choose_labour(household, screen, population, rate * population, fine).utility
    return utility

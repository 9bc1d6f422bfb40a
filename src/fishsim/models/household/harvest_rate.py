"""The manager's choice of a harvest rate, made once from projections of the stock."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import lean_kernel
from fishsim.models.household.draws import standard_normals
from fishsim.models.household.household import Household, build_household
from fishsim.models.household.labour import choose_labour
from fishsim.models.household.monitoring import expected_fine
from fishsim.models.household.parameters import HouseholdParameters
from fishsim.models.household.screen import Screen, build_screen
from fishsim.models.household.stock import Stock, build_stock, class_draws, next_year, scaled, total

RATES = tuple(hundredths / 100 for hundredths in range(1, 21))
_LAST_YEAR, _FIRST_SCORED_YEAR = 50, 21
# At the defaults the risk at 0.08 is only 0.01 above the limit, which this many projections make five standard errors.
_PROJECTIONS = 10_000
# Utility costs far more to score, and the shared draws cancel most of its noise between rates.
_UTILITY_PROJECTIONS = 1_000
# Set alike before the cache is asked, so that the points of a design that differ only in these share one choice.
_IRRELEVANT = {"years": 2, "monitoring_rule": "fixed", "foresee_household": True}


def choose_rate(parameters: HouseholdParameters, key: int) -> float | None:
    """The safe rate with the most yield or utility, the lower of two equals; or None if no rate is safe."""
    return _choose_rate(parameters.model_copy(update=_IRRELEVANT), key)


@lru_cache(maxsize=256)
def _choose_rate(parameters: HouseholdParameters, key: int) -> float | None:
    draws = projection_draws(parameters, key, _PROJECTIONS if parameters.noise else 1)
    scores = {}
    for rate in RATES:
        risk, mean_yield = risk_and_yield(parameters, rate, draws)
        if risk < parameters.risk_limit:
            for_yield = parameters.rate_rule == "yield"
            scores[rate] = mean_yield if for_yield else mean_utility(parameters, rate, draws[:_UTILITY_PROJECTIONS])
    return max(scores, key=scores.__getitem__, default=None)


def projection_draws(parameters: HouseholdParameters, key: int, projections: int) -> NDArray[np.float64]:
    """A row for each projection."""
    count = projections * (_LAST_YEAR - 1) * build_stock(parameters).draws_per_year
    return standard_normals(np.array([key], dtype=np.uint64), count, parameters.noise).reshape(projections, -1)


def risk_and_yield(parameters: HouseholdParameters, rate: float, draws: NDArray[np.float64]) -> tuple[float, float]:
    """The share of scored years below the stock limit, and the mean number removed in them."""
    left = _scored_stocks(parameters, rate, draws)
    below = np.count_nonzero(left < parameters.stock_limit * parameters.carrying_capacity)
    return float(below / left.size), float(left.mean()) * rate / (1 - rate)


def mean_utility(parameters: HouseholdParameters, rate: float, draws: NDArray[np.float64]) -> float:
    """The household may exceed its quota here, though the projection removes only the rate."""
    household, fine = build_household(parameters), expected_fine(parameters, parameters.monitoring_share)
    left = _scored_stocks(parameters, rate, draws).ravel()
    return _total_utility(household, build_screen(household), left, rate, fine) / len(left)


def _scored_stocks(parameters: HouseholdParameters, rate: float, draws: NDArray[np.float64]) -> NDArray[np.float64]:
    left = np.empty((len(draws), _LAST_YEAR - _FIRST_SCORED_YEAR + 1))
    _project(build_stock(parameters), rate, draws, left)
    return left


@lean_kernel
def _project(stock: Stock, rate: float, draws: NDArray[np.float64], left: NDArray[np.float64]) -> None:
    for run in range(len(draws)):
        classes = stock.start
        for year in range(2, _LAST_YEAR + 1):
            grown = next_year(stock, classes, 0.0, class_draws(stock, draws, run, year - 2))
            classes = scaled(grown, 1 - rate)
            if year >= _FIRST_SCORED_YEAR:
                left[run, year - _FIRST_SCORED_YEAR] = total(classes)


@lean_kernel
def _total_utility(
    household: Household, screen: Screen, stocks: NDArray[np.float64], rate: float, fine: float
) -> float:
    utility = 0.0
    for population in stocks:
        utility += choose_labour(household, screen, population, rate * population, fine).utility
    return utility

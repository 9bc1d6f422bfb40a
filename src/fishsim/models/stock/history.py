"""The historical period: each replicate is fished from an unfished state to the requested depletion or F."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishsim.models.stock.population import Population, Stock
from fishsim.utils.arrays import Numbers

_BISECTIONS_FOR_F = 9
# Under fixed catches a slightly smaller stock collapses, so depletion is far steeper in R0 than in F.
_BISECTIONS_FOR_RECRUITS = 26
_INTERPOLATIONS = 4
_TOLERANCE = 0.01
_TOO_FEW_FISH = "the depletion cannot be reached: poor recruitment leaves fewer fish even unfished. Lower it"


class History(NamedTuple):
    """The population at the end of the historical period, and the replicates that could not be fitted.

    `failures` maps each reason for leaving replicates out to a mask of the replicates that it applies to.
    """

    population: Population
    failures: dict[str, NDArray[np.bool_]]


def fit_history(stock: Stock, recruitment: Numbers) -> History:
    """Simulate the historical period of every replicate.

    To reach `depletion`, solve for the scale of F or, given a `catch_history`, for R0. With `current_f` there is
    nothing to solve for.
    """
    parameters, runs = stock.parameters, len(recruitment)
    years, wanted = parameters.past_years, parameters.depletion
    given_recruits = np.full(runs, float(parameters.unfished_recruits))
    population = Population(stock, recruitment, given_recruits)
    effort = np.tile(np.minimum(1, 2 * np.arange(1, years + 1) / years), (runs, 1))

    def depletion_at_f(full_f: Numbers) -> Numbers:
        population.restart(given_recruits)
        population.fish(full_f.reshape(-1, 1) * effort, are_limits=False)
        return population.record.ssb[:, years - 1] / population.ssb0

    if wanted is None:
        depletion_at_f(np.full(runs, parameters.current_f, dtype=float))
        return History(population, {})

    if parameters.catch_history is None:
        reached = _solve(depletion_at_f, wanted, parameters.max_f, 1e-9, _BISECTIONS_FOR_F)
        too_many = "the depletion cannot be reached: even max_f leaves more fish. Raise either"
        failures: dict[str, NDArray[np.bool_]] = {}
    else:
        catches = np.tile(np.array(parameters.catch_history, dtype=float), (runs, 1))

        def depletion_at_recruits(unfished_recruits: Numbers) -> Numbers:
            population.restart(unfished_recruits)
            population.fish(catches, are_limits=True)
            return population.record.ssb[:, years - 1] / population.ssb0

        enough = catches.max() / stock.points.msy  # the R0 that could supply the largest catch for ever
        reached = _solve(depletion_at_recruits, wanted, enough * 1e-5, enough * 1e6, _BISECTIONS_FOR_RECRUITS)
        too_many = "the depletion cannot be reached: catch_history leaves more fish at any stock size. Raise it"
        short = np.asarray((population.record.removals[:, :years] < (1 - _TOLERANCE) * catches).any(axis=1))
        failures = {"a stock that ends at this depletion cannot supply catch_history. Raise depletion or max_f": short}
    failures[too_many] = reached > wanted * (1 + _TOLERANCE)
    failures[_TOO_FEW_FISH] = reached < wanted * (1 - _TOLERANCE)
    return History(population, {reason: failed for reason, failed in failures.items() if failed.any()})


def _solve(
    depletion_at: Callable[[Numbers], Numbers], wanted: float, harsh: float, mild: float, bisections: int
) -> Numbers:
    """Solve `depletion_at(x) = wanted` in all replicates at once, and return the depletion reached.

    `harsh` and `mild` bracket x: they should leave too few fish and too many. The search bisects on the log
    scale and then interpolates. The population is left in the state of the last trial.
    """
    log_harsh, log_mild, at_harsh, at_mild = map(np.asarray, (np.log(harsh), np.log(mild), 0.0, 2 * wanted))
    for trial in range(bisections + _INTERPOLATIONS):
        share = 0.5 if trial < bisections else (wanted - at_harsh) / (at_mild - at_harsh)
        between = log_harsh + share * (log_mild - log_harsh)
        reached = depletion_at(np.exp(between))
        too_harsh = reached < wanted
        log_harsh, at_harsh = np.where(too_harsh, between, log_harsh), np.where(too_harsh, reached, at_harsh)
        log_mild, at_mild = np.where(too_harsh, log_mild, between), np.where(too_harsh, at_mild, reached)
    return reached

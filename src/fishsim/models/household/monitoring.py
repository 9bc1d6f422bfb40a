"""How the manager splits the budget between surveys and patrols."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import inline, step
from fishsim.models.household.household import Household
from fishsim.models.household.labour import choose_labour
from fishsim.models.household.parameters import HouseholdParameters
from fishsim.models.household.screen import Screen
from fishsim.models.household.stock import Classes, Stock, landed, next_year, total

_LARGEST_EXPONENT = 700  # beyond it exp overflows, and the CV is 0 to every digit

# The columns of `Manager.splits`, which has a row for each split that the manager may choose, the preferred first.
SHARE, EXPECTED_FINE, SURVEY_CV = range(3)


class Manager(NamedTuple):
    """The manager's policy: a harvest rate, the budget splits to choose from, and the settings of that choice."""

    harvest_rate: float
    splits: NDArray[np.float64]
    adaptive: bool
    tolerated_excess: float
    forecast_decisions: int


def expected_fine(parameters: HouseholdParameters, share: float) -> float:
    """Return the expected fine per animal above the quota, if `share` of the budget goes to surveys.

    It is the probability of being caught by a patrol, times the penalty.
    """
    return (1 - (1 - parameters.detection) ** ((1 - share) * parameters.budget)) * parameters.penalty


def survey_cv(parameters: HouseholdParameters, share: float) -> float:
    exponent = parameters.survey_intercept + parameters.survey_slope * share * parameters.budget
    return 1 / (1 + math.exp(min(exponent, _LARGEST_EXPONENT)))


def build_manager(parameters: HouseholdParameters, harvest_rate: float) -> Manager:
    shares = tuple(steps / parameters.share_steps for steps in reversed(range(parameters.share_steps)))
    if parameters.monitoring_rule == "fixed":
        shares = (parameters.monitoring_share,)
    elif not (parameters.foresee_household and parameters.household_decides):
        shares = shares[:1]  # a forecast that assumes compliance always accepts the first share
    splits = np.array([(share, expected_fine(parameters, share), survey_cv(parameters, share)) for share in shares])
    adaptive = parameters.monitoring_rule == "adaptive"
    return Manager(harvest_rate, splits, adaptive, parameters.tolerated_excess, parameters.forecast_years - 1)


@step
def choose_split(manager: Manager, stock: Stock, household: Household, screen: Screen, classes: Classes) -> int:
    """Return the index of the first budget split whose patrols deter poaching, or of the last if none does."""
    last = len(manager.splits) - 1
    for split in range(last):
        if _deters(manager, stock, household, screen, classes, manager.splits[split, EXPECTED_FINE]):
            return split
    return last


@inline
def _deters(
    manager: Manager, stock: Stock, household: Household, screen: Screen, classes: Classes, fine: float
) -> bool:
    """Return whether a noise-free forecast under this fine keeps the total catch within the tolerance above quota."""
    catches = quotas = 0.0
    for _ in range(manager.forecast_decisions):
        population = total(classes)
        quota = manager.harvest_rate * population
        catch = landed(stock, choose_labour(household, screen, population, quota, fine).catch, population)
        classes = next_year(stock, classes, catch, (0.0, 0.0, 0.0))
        catches += catch
        quotas += quota
    return catches <= (1 + manager.tolerated_excess) * quotas

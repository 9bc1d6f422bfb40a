"""Ranks all labour steps at once, with no power or logarithm.

Utility rises with a step's score: its income times a weight that stands for the farm produce eaten. The screen puts
a ceiling on each score, a little above the true one. A step whose true score is above every other ceiling is the best.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import inline
from fishsim.models.household.household import FARMED, LABOUR, Household, Prospect

# labour ** exponent is the nearest tabulated power times five terms of the exponential series. With up to 1,000
# steps, that is off by less than 1.4e-7 of its value.
_LOWEST_EXPONENT, _HIGHEST_EXPONENT, _POWERS_PER_UNIT = -4, 8, 32
_RELATIVE_MARGIN = 2e-7
# With these two floors, the ceiling of a step that has a utility cannot underflow to 0.
_ABSOLUTE_MARGIN, _LEAST_WEIGHT = 1e-100, 1e-150
# Below this, rounding can give clearly different scores the same utility.
_LEAST_ELASTICITY = 0.01

# The rows of `Screen.steps`, which has a column a step.
_LOG_LABOUR, _OTHER_INCOME, WEIGHT = range(3)


class Screen(NamedTuple):
    reliable: bool
    steps: NDArray[np.float64]
    powers: NDArray[np.float64]
    ceilings: NDArray[np.float64]  # working space, which each choice overwrites


def build_screen(household: Household) -> Screen:
    labour, farmed = household.steps[LABOUR], household.steps[FARMED]
    sales, costs = household.farm_price * farmed, household.hunting_cost * labour
    other_income = sales - costs + _RELATIVE_MARGIN * (sales + costs) + _ABSOLUTE_MARGIN
    weight, reliable = np.ones_like(labour), household.elasticity >= _LEAST_ELASTICITY
    if reliable and not household.sells:
        fed = farmed > household.floor
        weight[~fed] = 0
        weight[fed] = (farmed[fed] / farmed[0]) ** (1 / household.elasticity - 1)
        reliable = bool((weight[fed] > _LEAST_WEIGHT).all())
    steps = np.array([np.log(labour), other_income, weight])
    return Screen(reliable, steps, _powers(len(labour)), np.zeros_like(labour))


@lru_cache(maxsize=8)
def _powers(steps: int) -> NDArray[np.float64]:
    exponents = np.arange(_LOWEST_EXPONENT * _POWERS_PER_UNIT, _HIGHEST_EXPONENT * _POWERS_PER_UNIT + 1)
    return (np.arange(1, steps + 1) / steps) ** (exponents[:, None] / _POWERS_PER_UNIT)


@inline
def covers(screen: Screen, prospect: Prospect) -> bool:
    return screen.reliable and _LOWEST_EXPONENT <= prospect.exponent <= _HIGHEST_EXPONENT


@inline
def set_ceilings(screen: Screen, household: Household, prospect: Prospect) -> None:
    """A ceiling is 0 only where the step surely has no utility. The loop has no branch, so that it is vectorised."""
    row = int((prospect.exponent - _LOWEST_EXPONENT) * _POWERS_PER_UNIT + 0.5)
    remainder = prospect.exponent - (_LOWEST_EXPONENT + row / _POWERS_PER_UNIT)
    margin = _RELATIVE_MARGIN * (household.hunted_price + prospect.expected_fine)
    least_income = household.floor * household.goods_price
    for step in range(len(screen.ceilings)):
        x = remainder * screen.steps[_LOG_LABOUR, step]
        power = screen.powers[row, step] * (1 + x + x * x * (1 / 2 + x * (1 / 6 + x * (1 / 24))))
        hunted = prospect.full_time_catch * power
        fines = prospect.expected_fine * max(hunted - prospect.quota, 0.0)
        income = household.hunted_price * hunted - fines + margin * abs(hunted) + screen.steps[_OTHER_INCOME, step]
        screen.ceilings[step] = screen.steps[WEIGHT, step] * (income if income > least_income else 0.0)


@inline
def leader(screen: Screen) -> tuple[int, float]:
    """The step with the highest ceiling, and the highest ceiling among the others."""
    best, highest, runner_up = 0, 0.0, 0.0
    for step in range(len(screen.ceilings)):
        ceiling = screen.ceilings[step]
        runner_up = max(runner_up, min(ceiling, highest))
        best = step if ceiling > highest else best
        highest = max(highest, ceiling)
    return best, runner_up

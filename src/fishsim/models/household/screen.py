"""A fast screen that ranks all labour steps without computing a power or a logarithm.

Utility increases with a step's score: its income, times a weight that represents the farm produce eaten. The screen
computes a ceiling for each score, which is a tight upper bound. A step whose true score is above every other step's
ceiling is the best.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import inline
from fishsim.models.household.household import FARMED, LABOUR, Household, Prospect

# labour ** exponent is approximated by the nearest tabulated power times five terms of the exponential series. With
# up to 1,000 steps, the relative error is below 1.4e-7.
_LOWEST_EXPONENT, _HIGHEST_EXPONENT, _POWERS_PER_UNIT = -4, 8, 32
_RELATIVE_MARGIN = 2e-7
# With these two floors, the ceiling of a step that has a utility cannot underflow to 0.
_ABSOLUTE_MARGIN, _LEAST_WEIGHT = 1e-100, 1e-150
# Below this, rounding can give clearly different scores the same utility.
_LEAST_ELASTICITY = 0.01

# The rows of `Screen.steps`, which has a column per labour step.
_LOG_LABOUR, _OTHER_INCOME, WEIGHT = range(3)


class Screen(NamedTuple):
    """The screen's lookup tables and working space. `reliable` is False if rounding or underflow could mislead it."""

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
    """Return whether the screen can be used: it is reliable, and the hunting exponent is within its table."""
    return screen.reliable and _LOWEST_EXPONENT <= prospect.exponent <= _HIGHEST_EXPONENT


@inline
def set_ceilings(screen: Screen, household: Household, prospect: Prospect) -> None:
    """Fill `screen.ceilings` with an upper bound on each labour step's score.

    A ceiling is 0 only if the step certainly has no utility. The loop has no branches, so that it is vectorised.
    """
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
    """Return the labour step with the highest ceiling, and the highest ceiling among the other steps."""
    best, highest, runner_up = 0, 0.0, 0.0
    for step in range(len(screen.ceilings)):
        ceiling = screen.ceilings[step]
        runner_up = max(runner_up, min(ceiling, highest))
        best = step if ceiling > highest else best
        highest = max(highest, ceiling)
    return best, runner_up

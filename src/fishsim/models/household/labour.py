"""The household's choice of how much labour to spend hunting.

`_scan` defines the choice by exhaustive search. `_search` usually finds the same answer faster.
"""

import math
from typing import NamedTuple

from fishsim.kernels.jit import inline, step
from fishsim.models import SimulationError
from fishsim.models.household.household import (
    LABOUR,
    Household,
    Prospect,
    goods_at,
    has_utility,
    hunted_at,
    hunting_exponent,
    utility_at,
)
from fishsim.models.household.screen import WEIGHT, Screen, covers, leader, set_ceilings

# Far beyond any real number of animals, yet safe to square and to multiply by a price.
OVERFLOW = 1e100
_OVERFLOW_MESSAGE = (
    "the catch passes 1e100, since the perceived stock is so far outside 0 to carrying_capacity that the hunting "
    "exponent is far below zero. Raise carrying_capacity, lower the stock or its noise, or use reading corrected."
)
# The best score must exceed the runner-up by this factor, so that rounding in the utilities cannot reverse them.
_CLEAR_LEAD = 1 + 1e-9


class Decision(NamedTuple):
    catch: float
    utility: float
    labour: float


@step
def choose_labour(
    household: Household, screen: Screen, perceived: float, quota: float, expected_fine: float
) -> Decision:
    """Return the share of labour that maximises the household's utility, with its catch and that utility."""
    prospect = Prospect(
        household.catchability * perceived, hunting_exponent(household, perceived), quota, expected_fine
    )
    settled, best = False, Decision(0.0, 0.0, 0.0)
    if covers(screen, prospect):
        settled, best = _search(household, screen, prospect)
    if not settled:
        best = _scan(household, prospect)
    if household.idle_utility > best.utility:
        best = Decision(0.0, household.idle_utility, 0.0)
    return Decision(max(best.catch, 0.0), max(best.utility, 0.0), best.labour)


@inline
def _scan(household: Household, prospect: Prospect) -> Decision:
    """Evaluate every labour step, and return the one with the highest utility. A tie goes to the later step."""
    best = Decision(0.0, -math.inf, 0.0)
    utility = 0.0
    for index in range(household.steps.shape[1]):
        hunted = hunted_at(household, prospect, index)
        if prospect.exponent < 0 and not abs(hunted) <= OVERFLOW:
            raise SimulationError(_OVERFLOW_MESSAGE)
        goods = goods_at(household, prospect, index, hunted)
        if has_utility(household, index, goods):
            utility = utility_at(household, index, goods)
        elif household.clean_maximum:
            continue
        # Otherwise, as in the thesis's code, a step with no utility of its own keeps that of the step before.
        if utility >= best.utility:
            best = Decision(hunted, utility, household.steps[LABOUR, index])
    return best


@inline
def _search(household: Household, screen: Screen, prospect: Prospect) -> tuple[bool, Decision]:
    """Evaluate only the labour step that the screen ranks first, and return (settled, decision).

    `settled` is False if the ranking is too close to call, and the decision must then be ignored.
    """
    set_ceilings(screen, household, prospect)
    index, runner_up = leader(screen)
    last = household.steps.shape[1] - 1
    if screen.ceilings[index] == 0:  # no step has a utility
        if household.clean_maximum:
            return True, Decision(0.0, -math.inf, 0.0)
        return True, Decision(hunted_at(household, prospect, last), 0.0, 1.0)
    hunted = hunted_at(household, prospect, index)
    goods = goods_at(household, prospect, index, hunted)
    score = goods * household.goods_price * screen.steps[WEIGHT, index]
    if not (has_utility(household, index, goods) and score > runner_up * _CLEAR_LEAD):
        return False, Decision(0.0, 0.0, 0.0)
    utility = utility_at(household, index, goods)
    chosen = index
    while not household.clean_maximum and chosen < last and _inherits_utility(household, screen, prospect, chosen + 1):
        chosen += 1
    if chosen != index:
        hunted = hunted_at(household, prospect, chosen)
    return True, Decision(hunted, utility, household.steps[LABOUR, chosen])


@inline
def _inherits_utility(household: Household, screen: Screen, prospect: Prospect, index: int) -> bool:
    """Return whether a labour step has no utility of its own, so that it takes that of the step before."""
    if screen.ceilings[index] == 0:
        return True
    goods = goods_at(household, prospect, index, hunted_at(household, prospect, index))
    return not has_utility(household, index, goods)

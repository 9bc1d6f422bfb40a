"""The household's economy: the catch, goods and utility that result from each share of labour spent hunting."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import inline
from fishsim.models.household.parameters import HouseholdParameters

# The rows of `Household.steps`. It has a column per labour step, that is, per share of labour that may go to hunting.
LABOUR, FARMED, FARM_UTILITY = range(3)


class Household(NamedTuple):
    """The household's parameters as the kernels use them, with a table of what depends on the labour share alone."""

    steps: NDArray[np.float64]
    decides: bool
    sells: bool
    clean_maximum: bool  # see `Reading`
    floor: float  # goods, and produce that is eaten, must be above this for a step to have a utility
    idle_utility: float  # the utility of not hunting; -inf if that is not an option
    perception_sd: float
    catchability: float
    goods_price: float
    farm_price: float  # 0 when the produce is eaten
    hunted_price: float
    hunting_cost: float
    elasticity: float
    carrying_capacity: float
    min_exponent: float
    max_exponent: float
    exponent_rises_with_stock: bool
    exponent_held_in_range: bool


class Prospect(NamedTuple):
    """The conditions under which the household chooses its labour in one year, as it perceives them."""

    full_time_catch: float
    exponent: float
    quota: float
    expected_fine: float  # for each animal above the quota


def build_household(parameters: HouseholdParameters) -> Household:
    switches, sells = parameters.switches, parameters.farm_produce == "sell"
    constant = parameters.hunting_exponent_rule == "constant"
    labour = [step / parameters.labour_steps for step in range(1, parameters.labour_steps + 1)]
    # Avoid NumPy's power and logarithm, whose last digit depends on the processor's vector instructions.
    farmed = [parameters.land * (1 - share) ** parameters.farm_exponent for share in labour]
    weight = 0.0 if sells else 1 - parameters.elasticity
    farm_utility = [weight * math.log(produce) if produce > 0 else 0.0 for produce in farmed]
    idle_goods = parameters.farm_price * parameters.land / parameters.goods_price
    may_idle = sells and switches.clean_maximum and idle_goods > 0
    return Household(
        steps=np.array([labour, farmed, farm_utility]),
        decides=parameters.household_decides,
        sells=sells,
        clean_maximum=switches.clean_maximum,
        floor=0.0 if switches.clean_maximum else 1.0,
        idle_utility=parameters.elasticity * math.log(idle_goods) if may_idle else -math.inf,
        perception_sd=parameters.perception_sd,
        catchability=parameters.catchability,
        goods_price=parameters.goods_price,
        farm_price=parameters.farm_price if sells else 0.0,
        hunted_price=parameters.hunted_price,
        hunting_cost=parameters.hunting_cost,
        elasticity=parameters.elasticity,
        carrying_capacity=parameters.carrying_capacity,
        min_exponent=parameters.hunting_exponent if constant else parameters.min_hunting_exponent,
        max_exponent=parameters.hunting_exponent if constant else parameters.max_hunting_exponent,
        exponent_rises_with_stock=switches.exponent_rises_with_stock and not constant,
        exponent_held_in_range=switches.exponent_held_in_range,
    )


@inline
def hunting_exponent(household: Household, perceived: float) -> float:
    """Return beta, the exponent of labour in the catch equation, for the perceived stock size."""
    least, most = household.min_exponent, household.max_exponent
    if household.exponent_rises_with_stock:
        return most * perceived / ((most - least) * household.carrying_capacity)
    exponent = most - (most - least) * perceived / household.carrying_capacity
    return min(max(exponent, least), most) if household.exponent_held_in_range else exponent


@inline
def hunted_at(household: Household, prospect: Prospect, step: int) -> float:
    return prospect.full_time_catch * household.steps[LABOUR, step] ** prospect.exponent


@inline
def goods_at(household: Household, prospect: Prospect, step: int, hunted: float) -> float:
    """Return the goods that the household can buy at a labour step, after hunting costs and expected fines."""
    income = household.hunted_price * hunted - household.hunting_cost * household.steps[LABOUR, step]
    fines = prospect.expected_fine * max(hunted - prospect.quota, 0.0)
    return (income - fines + household.farm_price * household.steps[FARMED, step]) / household.goods_price


@inline
def has_utility(household: Household, step: int, goods: float) -> bool:
    return goods > household.floor and (household.sells or household.steps[FARMED, step] > household.floor)


@inline
def utility_at(household: Household, step: int, goods: float) -> float:
    return household.elasticity * math.log(goods) + household.steps[FARM_UTILITY, step]

"""The pest model's differential equations under both readings of the paper, and their adjoint equations.

The compiled functions can be called only from kernels.
"""

from typing import NamedTuple, Self

import numpy as np

from fishsim.kernels.jit import inline, step
from fishsim.models.pests.parameters import PestParameters
from fishsim.utils.arrays import Numbers

POPULATIONS = ("mites", "mealybugs", "mite_enemies", "mealybug_enemies")
MITES, MEALYBUGS, MITE_ENEMIES, MEALYBUG_ENEMIES = range(4)
# The forward state vector holds the four populations, then each pest's integral over time.
BURDEN, FORWARD_VARIABLES = 4, 6
# The backward one holds the populations, their adjoints, then the cost's gradient with respect to each control at the
# interval's start and at its end.
ADJOINTS, START_GRADIENT, END_GRADIENT, BACKWARD_VARIABLES = 4, 8, 10, 12


class Crop(NamedTuple):
    """The coefficients of the equations and of the cost. Each pair is (mite, mealybug).

    The two readings differ in the sign of `release`, and in the `loss_to_other_*` terms that couple the species.
    """

    growth: tuple[float, float]
    predation: tuple[float, float]
    enemy_death: tuple[float, float]
    enemy_growth: tuple[float, float]
    release: tuple[float, float]
    loss_to_other_pest: tuple[float, float]
    loss_to_other_enemy: tuple[float, float]
    pest_cost: float
    control_cost: float

    @classmethod
    def of(cls, parameters: PestParameters) -> Self:
        growth = parameters.mite_growth, parameters.mealybug_growth
        enemy_growth = parameters.mite_enemy_growth, parameters.mealybug_enemy_growth
        printed = parameters.reading == "printed"
        return cls(
            growth=growth,
            predation=(parameters.mite_predation, parameters.mealybug_predation),
            enemy_death=(parameters.mite_enemy_death, parameters.mealybug_enemy_death),
            enemy_growth=enemy_growth,
            release=(-growth[0], -growth[1]) if printed else growth,
            loss_to_other_pest=(growth[1], growth[0]) if printed else (0.0, 0.0),
            loss_to_other_enemy=(enemy_growth[1], enemy_growth[0]) if printed else (0.0, 0.0),
            pest_cost=parameters.pest_cost,
            control_cost=parameters.control_cost,
        )


class Interval(NamedTuple):
    """A stretch of time over which the controls are linear."""

    crop: Crop
    length: float
    start_controls: tuple[float, float]
    end_controls: tuple[float, float]


def change(crop: Crop, state: Numbers, control: float, pair: int) -> tuple[float, float]:
    """Return the rates of change of one pair's pests and enemies. `pair` is 0 for mites and 1 for mealybugs.

    This is plain Python; kernels call its compiled copy, `_change`.
    """
    pests, enemies = state[MITES + pair], state[MITE_ENEMIES + pair]
    other_pests, other_enemies = state[MEALYBUGS - pair], state[MEALYBUG_ENEMIES - pair]
    return (
        (crop.growth[pair] - crop.predation[pair] * enemies) * pests - crop.loss_to_other_pest[pair] * other_pests,
        (crop.enemy_growth[pair] * pests - crop.enemy_death[pair]) * enemies
        - crop.loss_to_other_enemy[pair] * other_enemies
        + crop.release[pair] * control,
    )


_change = inline(change)


def jacobian(crop: Crop, state: Numbers) -> Numbers:
    matrix = np.zeros((4, 4))
    for pair in range(2):
        pest, enemy = MITES + pair, MITE_ENEMIES + pair
        matrix[pest, pest] = crop.growth[pair] - crop.predation[pair] * state[enemy]
        matrix[pest, enemy] -= crop.predation[pair] * state[pest]
        matrix[pest, MEALYBUGS - pair] -= crop.loss_to_other_pest[pair]
        matrix[enemy, pest] = crop.enemy_growth[pair] * state[enemy]
        matrix[enemy, enemy] = crop.enemy_growth[pair] * state[pest] - crop.enemy_death[pair]
        matrix[enemy, MEALYBUG_ENEMIES - pair] -= crop.loss_to_other_enemy[pair]
    return matrix


@step
def forward_derivatives(elapsed: float, state: Numbers, interval: Interval, slope: Numbers) -> None:
    share = elapsed / interval.length
    for pair in range(2):
        control = (1 - share) * interval.start_controls[pair] + share * interval.end_controls[pair]
        slope[MITES + pair], slope[MITE_ENEMIES + pair] = _change(interval.crop, state, control, pair)
        slope[BURDEN + pair] = state[MITES + pair]


@step
def backward_derivatives(remaining: float, state: Numbers, interval: Interval, slope: Numbers) -> None:
    """Fill `slope` with the derivatives of Pontryagin's system, with time running back from the interval's end.

    The Hamiltonian is H = w (M1 + M2) + A (u1^2 + u2^2) + adjoints . change. In reversed time, each adjoint's rate is
    the derivative of H with respect to its population, and the cost's gradient accumulates the derivative of H with
    respect to the control.
    """
    crop, share = interval.crop, 1 - remaining / interval.length
    for pair in range(2):
        pest, enemy, other = MITES + pair, MITE_ENEMIES + pair, 1 - pair
        control = (1 - share) * interval.start_controls[pair] + share * interval.end_controls[pair]
        pest_change, enemy_change = _change(crop, state, control, pair)
        slope[pest], slope[enemy] = -pest_change, -enemy_change

        pest_adjoint, enemy_adjoint = state[ADJOINTS + pest], state[ADJOINTS + enemy]
        slope[ADJOINTS + pest] = (
            crop.pest_cost
            + pest_adjoint * (crop.growth[pair] - crop.predation[pair] * state[enemy])
            + enemy_adjoint * crop.enemy_growth[pair] * state[enemy]
            - state[ADJOINTS + MITES + other] * crop.loss_to_other_pest[other]
        )
        slope[ADJOINTS + enemy] = (
            enemy_adjoint * (crop.enemy_growth[pair] * state[pest] - crop.enemy_death[pair])
            - pest_adjoint * crop.predation[pair] * state[pest]
            - state[ADJOINTS + MITE_ENEMIES + other] * crop.loss_to_other_enemy[other]
        )

        marginal_cost = 2 * crop.control_cost * control + enemy_adjoint * crop.release[pair]
        slope[START_GRADIENT + pair] = (1 - share) * marginal_cost
        slope[END_GRADIENT + pair] = share * marginal_cost

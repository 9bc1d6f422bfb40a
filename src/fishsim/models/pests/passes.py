"""The two passes of a forward-backward sweep: the populations forward in time, and their adjoints backward.

The controls have a row for each of a grid of evenly spaced times, and are linear in between. The solver takes as many
steps as it needs within an interval, but never steps across a grid time, where the control has a kink.
"""

from dataclasses import dataclass

import numpy as np

from fishsim.kernels import ode
from fishsim.kernels.jit import inline, lean_kernel
from fishsim.kernels.ode import Ending, Solver
from fishsim.models import SimulationError
from fishsim.models.pests import equations
from fishsim.models.pests.equations import ADJOINTS, BURDEN, END_GRADIENT, POPULATIONS, START_GRADIENT, Crop, Interval
from fishsim.models.pests.parameters import PestParameters, as_pair
from fishsim.utils.arrays import Numbers

RTOL = 1e-10
# Pests can come back from very few, so a population is held to the relative tolerance however small it is.
POPULATION_ATOL = 1e-200
OTHER_ATOL = 1e-12
MOST_STEPS = 300_000

_integrate_forward = ode.dormand_prince(equations.forward_derivatives)
_integrate_backward = ode.dormand_prince(equations.backward_derivatives)


@dataclass(frozen=True)
class Trajectory:
    """The populations over time, and the cost, that result from given controls.

    If the integration ends early, the later populations are NaN, and so are `burden` and `cost`.
    """

    controls: Numbers
    populations: Numbers
    ending: Ending
    burden: Numbers  # the integral of each pest
    effort: Numbers  # the integral of each control's square
    cost: float

    @property
    def finished(self) -> bool:
        return self.ending.status == ode.FINISHED


@dataclass(frozen=True)
class Sensitivity:
    """The cost's derivatives at each grid time, with respect to the populations (`adjoints`) and the controls."""

    adjoints: Numbers
    gradient: Numbers
    steps: int


def forward(parameters: PestParameters, controls: Numbers) -> Trajectory:
    """Integrate the populations forward under the given controls, and compute the cost."""
    length = parameters.horizon / (len(controls) - 1)
    states = np.full((len(controls), equations.FORWARD_VARIABLES), np.nan)
    states[0] = *as_pair(parameters.initial_pests), *as_pair(parameters.initial_enemies), 0, 0
    solver = _solver(len(POPULATIONS), equations.FORWARD_VARIABLES)
    ending = _forward(Crop.of(parameters), controls, np.array([0, length]), states, solver)
    start, end = controls[:-1], controls[1:]
    burden = states[-1, BURDEN:].clip(min=0) if ending.status == ode.FINISHED else np.full(2, np.nan)
    effort = length / 3 * (start * start + start * end + end * end).sum(axis=0)
    cost = parameters.pest_cost * burden.sum() + parameters.control_cost * effort.sum()
    return Trajectory(controls, states[:, :BURDEN], ending, burden, effort, cost)


def backward(parameters: PestParameters, trajectory: Trajectory) -> Sensitivity | None:
    """Integrate the adjoints backward along a trajectory. Return None if they overflow or are too stiff."""
    intervals = len(trajectory.controls) - 1
    # `legs` holds each interval's variables at its end, then at its start. Populations are unstable backward in
    # time, so each interval restarts them from the forward pass.
    legs = np.zeros((intervals, 2, equations.BACKWARD_VARIABLES))
    legs[:, 0, :ADJOINTS] = trajectory.populations[1:]
    span = np.array([0, parameters.horizon / intervals])
    ending = _backward(Crop.of(parameters), trajectory.controls, span, legs, _solver(0, equations.BACKWARD_VARIABLES))
    starts = legs[:, 1]
    drift = np.abs(starts[:, :ADJOINTS] - trajectory.populations[:-1])
    if ending.status != ode.FINISHED or drift.max() > 1e-5 * trajectory.populations.max() + OTHER_ATOL:
        return None
    adjoints, gradient = np.zeros_like(trajectory.populations), np.zeros_like(trajectory.controls)
    adjoints[:-1] = starts[:, ADJOINTS:START_GRADIENT]
    gradient[:-1] += starts[:, START_GRADIENT:END_GRADIENT]
    gradient[1:] += starts[:, END_GRADIENT:]
    return Sensitivity(adjoints, gradient, ending.steps)


def check_solved(ending: Ending) -> None:
    """Raise `SimulationError` unless a forward pass reached the horizon, or stopped because a population hit zero."""
    if ending.status == ode.EXPLODED:
        raise SimulationError(
            f"the populations explode, passing {ode.LARGEST_VALUE:g} at time {ending.time:.4g}. Shorten the horizon, "
            "lower the growth rates, or give the pests enemies with initial_enemies or a release."
        )
    if ending.status == ode.TOO_STIFF:
        raise SimulationError(
            f"the equations are too stiff: from time {ending.time:.4g} the enemies are so many, or so effective, that "
            f"{MOST_STEPS:,} steps do not reach the horizon. Shorten the horizon, or lower initial_pests, "
            "initial_enemies or the rates of growth and predation."
        )


def _solver(populations: int, variables: int) -> Solver:
    atol = np.full(variables, OTHER_ATOL)
    atol[: len(POPULATIONS)] = POPULATION_ATOL
    return ode.new_solver(populations, RTOL, atol)


@lean_kernel
def _forward(crop: Crop, controls: Numbers, span: Numbers, states: Numbers, solver: Solver) -> Ending:
    length, steps = span[1], 0
    for index in range(len(controls) - 1):
        interval = _interval(crop, controls, index, length)
        ending = _integrate_forward(interval, span, states[index : index + 2], solver, length, MOST_STEPS - steps)
        steps += ending.steps
        if ending.status != ode.FINISHED:
            return Ending(ending.status, index * length + ending.time, ending.variable, steps)
    return Ending(ode.FINISHED, (len(controls) - 1) * length, 0, steps)


@lean_kernel
def _backward(crop: Crop, controls: Numbers, span: Numbers, legs: Numbers, solver: Solver) -> Ending:
    length, steps = span[1], 0
    for index in range(len(legs) - 1, -1, -1):
        # The adjoints are zero at the horizon, and otherwise carry on from the later interval.
        if index + 1 < len(legs):
            for adjoint in range(ADJOINTS, START_GRADIENT):
                legs[index, 0, adjoint] = legs[index + 1, 1, adjoint]
        interval = _interval(crop, controls, index, length)
        ending = _integrate_backward(interval, span, legs[index], solver, length, MOST_STEPS - steps)
        steps += ending.steps
        if ending.status != ode.FINISHED:
            return Ending(ending.status, (index + 1) * length - ending.time, ending.variable, steps)
    return Ending(ode.FINISHED, 0.0, 0, steps)


@inline
def _interval(crop: Crop, controls: Numbers, index: int, length: float) -> Interval:
    start, end = controls[index], controls[index + 1]
    return Interval(crop, length, (start[0], start[1]), (end[0], end[1]))

"""Optimal control by a damped forward-backward sweep.

Pontryagin's principle requires u = -release * (the enemy's adjoint) / 2A, clipped to [0, 1], where A is `control_cost`.
Each sweep moves the controls a fraction of the way there. No fixed fraction suits both cheap and expensive control, so
it is set from the curvature seen in the last sweep (Barzilai and Borwein's rule), and a move that costs too much is
halved.
"""

from collections import deque

import numpy as np

from fishsim.kernels import ode
from fishsim.models import SimulationError
from fishsim.models.pests.equations import POPULATIONS
from fishsim.models.pests.parameters import PestParameters
from fishsim.models.pests.passes import Trajectory, backward, check_solved, forward
from fishsim.utils.arrays import Numbers

# Converged when an undamped move promises to save less than this share of the cost.
TOLERANCE = 1e-10
FIRST_GUESSES = (0.0, 0.1, 1.0)
# A move must beat the worst of this many recent costs. Asking it to beat the last one takes many more sweeps.
MEMORY = 10
MOST_CUTS = 60
MOST_SWEEPS = 3000
MOST_TOTAL_STEPS = 3_000_000


def optimise(parameters: PestParameters) -> Trajectory:
    """Return the trajectory under the controls that minimise the total cost."""
    trajectory = _first_guess(parameters)
    # Each control time's trapezoid weight, times the second derivative (2A) of the cost of control.
    weights = np.full(
        (len(trajectory.controls), 1), 2 * parameters.control_cost * parameters.horizon / parameters.intervals
    )
    weights[[0, -1]] /= 2
    recent_costs: deque[float] = deque(maxlen=MEMORY)
    damping, steps = 0.5, 0
    last_move = last_gradient = np.zeros_like(trajectory.controls)
    for _ in range(MOST_SWEEPS):
        sensitivity = backward(parameters, trajectory)
        if sensitivity is None:
            raise SimulationError(
                "the optimal control cannot be found: its adjoint equations overflow or are too stiff. Shorten the "
                "horizon, or lower initial_pests, initial_enemies or the rates of growth and predation."
            )
        controls, gradient = trajectory.controls, sensitivity.gradient
        pull = -gradient / weights
        if np.vdot(gradient, controls - (controls + pull).clip(0, 1)) <= TOLERANCE * trajectory.cost:
            return trajectory
        if last_move.any():
            curvature = float(np.vdot(last_move, gradient - last_gradient))
            damping = min(1.0, float(np.vdot(last_move, weights * last_move)) / curvature) if curvature > 0 else 1.0
        recent_costs.append(trajectory.cost)
        move = (controls + damping * pull).clip(0, 1) - controls
        trajectory, steps = _descend(parameters, controls, move, gradient, max(recent_costs), steps + sensitivity.steps)
        last_move, last_gradient = trajectory.controls - controls, gradient
    raise _not_converged(parameters)


def _first_guess(parameters: PestParameters) -> Trajectory:
    """Return the trajectory of the cheapest of a few constant controls, on which the result can then only improve."""
    trajectories = [forward(parameters, np.full((parameters.intervals + 1, 2), level)) for level in FIRST_GUESSES]
    if finished := [trajectory for trajectory in trajectories if trajectory.finished]:
        return min(finished, key=lambda trajectory: trajectory.cost)
    uncontrolled = trajectories[0].ending
    check_solved(uncontrolled)
    raise SimulationError(
        f"the system does not survive the horizon of {parameters.horizon:g}, so there is nothing to optimise: without "
        f"control the {POPULATIONS[uncontrolled.variable].replace('_', ' ')} reach zero at time "
        f"{uncontrolled.time:.4g}. Choose a shorter horizon, reading=release, or control=none or constant."
    )


def _descend(
    parameters: PestParameters, controls: Numbers, move: Numbers, gradient: Numbers, cost_to_beat: float, steps: int
) -> tuple[Trajectory, int]:
    """Halve the move until it beats `cost_to_beat` by enough (Armijo's rule).

    Return the new trajectory, and `steps` plus the solver steps that this took.
    """
    blocked = False
    for _ in range(MOST_CUTS):
        if steps > MOST_TOTAL_STEPS:
            break
        trajectory = forward(parameters, (controls + move).clip(0, 1))
        steps += trajectory.ending.steps
        if trajectory.finished and trajectory.cost < cost_to_beat + 1e-4 * np.vdot(gradient, move):
            return trajectory, steps
        blocked |= trajectory.ending.status == ode.LEFT_DOMAIN
        move = move / 2
    if blocked:
        raise SimulationError(
            f"the system does not survive the horizon of {parameters.horizon:g} under the controls that would lower "
            "the cost: they drive a population through zero. Choose a shorter horizon, or reading=release."
        )
    raise _not_converged(parameters)


def _not_converged(parameters: PestParameters) -> SimulationError:
    return SimulationError(
        f"the forward-backward sweep did not converge with control_cost {parameters.control_cost:g}, pest_cost "
        f"{parameters.pest_cost:g} and horizon {parameters.horizon:g}. Raise control_cost against pest_cost, shorten "
        "the horizon, or lower the starting populations."
    )

"""Solvers for the reserve model: RK45 in compiled code, and any other method through SciPy."""

import warnings

import numpy as np

from fishsim.kernels import ode
from fishsim.kernels.jit import inline, lean_kernel
from fishsim.kernels.ode import Ending, Solver
from fishsim.models.reserve.equations import OPEN, POPULATIONS, RESERVE, VARIABLES, Fishery, derivatives
from fishsim.models.reserve.parameters import ReserveParameters
from fishsim.utils.arrays import Numbers

FIRST_STEP = 0.01
# Far above the few hundred steps that the defaults take, yet low enough for a hopeless run to end quickly.
MOST_COMPILED_STEPS = 300_000
MOST_SCIPY_EVALUATIONS = 40_000

_integrate = ode.dormand_prince(inline(derivatives))


def solve(parameters: ReserveParameters, times: Numbers, samples: Numbers) -> Ending:
    """Integrate from `samples[0]`, filling a row of `samples` for each of `times` that is reached."""
    fishery = Fishery.of(parameters)
    if parameters.method != "RK45":
        return _solve_with_scipy(fishery, parameters, times, samples)
    solver = ode.new_solver(len(POPULATIONS), parameters.rtol, np.full(VARIABLES, parameters.atol))
    return _solve_compiled(fishery, times, samples, solver, MOST_COMPILED_STEPS)


@lean_kernel
def _solve_compiled(fishery: Fishery, times: Numbers, samples: Numbers, solver: Solver, most_steps: int) -> Ending:
    return _integrate(fishery, times, samples, solver, FIRST_STEP, most_steps)


class _CutShortError(Exception):
    """The signal that SciPy has used too many evaluations. Only an exception can stop it in the middle of a step."""


def _solve_with_scipy(fishery: Fishery, parameters: ReserveParameters, times: Numbers, samples: Numbers) -> Ending:
    from scipy.integrate import solve_ivp

    evaluations, latest = 0, 0.0

    def slope_at(time: float, state: Numbers) -> Numbers:
        nonlocal evaluations, latest
        evaluations, latest = evaluations + 1, time
        if evaluations > MOST_SCIPY_EVALUATIONS:
            raise _CutShortError
        slope = np.empty(VARIABLES)
        # A dying population can overshoot zero by the tolerance, and would then grow the wrong way.
        derivatives(time, np.maximum(state, 0), fishery, slope)
        return slope

    def reserve_left(time: float, state: Numbers) -> float:
        """Return the reserve stock, as a stopping event, if the open stock is draining it; otherwise return 1.

        Only the paper's printed sign of migration can push a population through zero in this way.
        """
        drained = fishery.leaving_open < 0 and state[OPEN] >= ode.NOISE * parameters.atol
        return state[RESERVE] if drained else 1.0

    def room_left(time: float, state: Numbers) -> float:
        return ode.LARGEST_VALUE - state.max()

    for event in (reserve_left, room_left):
        vars(event).update(terminal=True, direction=-1)
    options = {"method": parameters.method, "rtol": parameters.rtol, "atol": parameters.atol}
    try:
        # A failing solver warns of overflow and of singular matrices, which the error that follows explains better.
        with warnings.catch_warnings(action="ignore"):
            solution = solve_ivp(
                slope_at, (0, times[-1]), samples[0].copy(), t_eval=times, events=(reserve_left, room_left), **options
            )
    except (_CutShortError, ValueError):  # the implicit methods refuse a Jacobian that has overflowed
        return Ending(ode.TOO_STIFF, latest, 0, evaluations)
    if not solution.success or not np.isfinite(solution.y).all():
        return Ending(ode.TOO_STIFF, latest, 0, evaluations)
    samples[1 : len(solution.t)] = np.maximum(np.reshape(solution.y, (VARIABLES, -1)).T[1:], 0)
    emptied, exploded = solution.t_events
    if len(emptied):
        return Ending(ode.LEFT_DOMAIN, emptied[0], RESERVE, evaluations)
    if len(exploded):
        return Ending(ode.EXPLODED, exploded[0], solution.y_events[1][0].argmax(), evaluations)
    return Ending(ode.FINISHED, times[-1], 0, evaluations)

"""A compiled Dormand-Prince 5(4) solver for populations, which cannot be negative.

Its steps and dense output are those of SciPy's RK45 and, in kind, of MATLAB's ode45. See Hairer, Norsett & Wanner
(1993), Solving Ordinary Differential Equations I, sections II.4 to II.6.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from fishsim.kernels.jit import inline, step
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import Note, warning

System = TypeVar("System")

FINISHED, LEFT_DOMAIN, EXPLODED, TOO_STIFF = range(4)
LARGEST_VALUE = 1e100
# A population below this many times its absolute tolerance cannot be told from the solver's own error.
NOISE = 10.0

_STAGES = 7
_NODES = np.array([0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1])
# The last row gives the new state, so a step's last slope is the next step's first.
_WEIGHTS = np.array(
    [
        [0, 0, 0, 0, 0, 0],
        [1 / 5, 0, 0, 0, 0, 0],
        [3 / 40, 9 / 40, 0, 0, 0, 0],
        [44 / 45, -56 / 15, 32 / 9, 0, 0, 0],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    ]
)
_ERROR_WEIGHTS = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
_DENSE_WEIGHTS = np.array(
    [
        -12715105075 / 11282082432,
        0,
        87487479700 / 32700410799,
        -10690763975 / 1880347072,
        701980252875 / 199316789632,
        -1453857185 / 822651844,
        69997945 / 29380423,
    ]
)


class Solver(NamedTuple):
    """The solver's settings and working arrays. The first `populations` variables cannot be negative; the rest can."""

    populations: int
    rtol: float
    atol: Numbers
    state: Numbers
    proposal: Numbers
    probe: Numbers
    slopes: Numbers  # a row for each stage, and one for the probe


class Ending(NamedTuple):
    """The status and time at which an integration ended. `variable` is the one that left the domain or exploded."""

    status: int
    time: float
    variable: int
    steps: int


def new_solver(populations: int, rtol: float, atol: Numbers) -> Solver:
    """Allocate a solver for as many variables as `atol` has absolute tolerances."""
    size = len(atol)
    return Solver(
        populations, rtol, atol, np.empty(size), np.empty(size), np.empty(size), np.empty((_STAGES + 1, size))
    )


def stop_note(population: str) -> Note:
    """Return the note for a run that stopped because a population reached zero.

    It omits the time, so that all runs stopped by the same population share one note.
    """
    return warning(
        "population_reached_zero",
        f"The {population.replace('_', ' ')} reached zero and would have turned negative, so the run stopped there "
        "(see `stopped_at`). Outcomes that need the whole run are missing.",
    )


def dormand_prince(
    derivatives: Callable[[float, Numbers, System, Numbers], None],
) -> Callable[[System, Numbers, Numbers, Solver, float, int], Ending]:
    """Build an integrator for a compiled `derivatives(time, state, system, slope)`, to be called from a kernel.

    Numba cannot cache a kernel that is passed a function, so each model builds its own solver around its equations.
    """

    @step
    def integrate(
        system: System, times: Numbers, samples: Numbers, solver: Solver, width: float, most_steps: int
    ) -> Ending:
        """Integrate from `samples[0]`, filling a row of `samples` for each of `times` that is reached.

        `width` is the first step size to try.
        """
        state, proposal, probe, slopes = solver.state, solver.proposal, solver.probe, solver.slopes
        time, end, filled, most_growth = times[0], times[-1], 1, 10.0
        _copy(samples[0], state)
        derivatives(time, state, system, slopes[0])
        for steps in range(1, most_steps + 1):
            reached = min(time + width, end)
            width = reached - time
            if width <= 0:
                return Ending(TOO_STIFF, time, 0, steps)
            for stage in range(1, _STAGES):
                _propose(state, slopes, stage, width, proposal)
                derivatives(time + _NODES[stage] * width, proposal, system, slopes[stage])
            error = _error(solver, width)
            if not error < 1:
                width *= 0.2 if math.isnan(error) else max(0.2, 0.9 * error**-0.2)
                most_growth = 1.0
                continue

            # A negative population has left the domain only if its derivative at zero is negative. Otherwise it
            # is merely dying out, and the overshoot is numerical error.
            leaver, overshot = -1, False
            for population in range(solver.populations):
                if proposal[population] < 0:
                    overshot = True
                    crossing = time + width * _probe_crossing(solver, population, width)
                    derivatives(crossing, probe, system, slopes[_STAGES])
                    if slopes[_STAGES, population] < 0 and crossing <= reached:
                        leaver, reached = population, crossing
            while filled < len(times) and times[filled] <= reached:
                _sample(solver, width, (times[filled] - time) / width, samples[filled])
                filled += 1
            if leaver >= 0:
                return Ending(LEFT_DOMAIN, reached, leaver, steps)

            time = reached
            for variable in range(len(state)):
                if abs(proposal[variable]) > LARGEST_VALUE:
                    return Ending(EXPLODED, time, variable, steps)
                state[variable] = max(proposal[variable], 0.0) if variable < solver.populations else proposal[variable]
                slopes[0, variable] = slopes[_STAGES - 1, variable]
            if time == end:
                return Ending(FINISHED, time, 0, steps)
            if overshot:
                derivatives(time, state, system, slopes[0])
            width *= min(most_growth, 0.9 * error**-0.2)
            most_growth = 10.0
        return Ending(TOO_STIFF, time, 0, most_steps)

    return integrate


@inline
def _copy(source: Numbers, target: Numbers) -> None:
    for variable in range(len(target)):
        target[variable] = source[variable]


@inline
def _propose(state: Numbers, slopes: Numbers, stage: int, width: float, proposal: Numbers) -> None:
    for variable in range(len(state)):
        slope = 0.0
        for earlier in range(stage):
            slope += _WEIGHTS[stage, earlier] * slopes[earlier, variable]
        proposal[variable] = state[variable] + width * slope


@step
def _error(solver: Solver, width: float) -> float:
    """Return the step's estimated error, as the root mean square of each variable's error over its tolerance."""
    total = 0.0
    for variable in range(len(solver.state)):
        slope = 0.0
        for stage in range(_STAGES):
            slope += _ERROR_WEIGHTS[stage] * solver.slopes[stage, variable]
        size = max(abs(solver.state[variable]), abs(solver.proposal[variable]))
        ratio = width * slope / (solver.atol[variable] + solver.rtol * size)
        total += ratio * ratio
    return math.sqrt(total / len(solver.state))


@step
def _interpolate(solver: Solver, variable: int, width: float, share: float) -> float:
    """Interpolate a variable, to fourth order, at the fraction `share` of the way through the step."""
    rise = solver.proposal[variable] - solver.state[variable]
    first_bend = width * solver.slopes[0, variable] - rise
    last_bend = rise - width * solver.slopes[_STAGES - 1, variable] - first_bend
    quartic = 0.0
    for stage in range(_STAGES):
        quartic += width * _DENSE_WEIGHTS[stage] * solver.slopes[stage, variable]
    rest = 1 - share
    return solver.state[variable] + share * (rise + rest * (first_bend + share * (last_bend + rest * quartic)))


@step
def _sample(solver: Solver, width: float, share: float, sample: Numbers) -> None:
    for variable in range(len(sample)):
        value = solver.proposal[variable] if share == 1 else _interpolate(solver, variable, width, share)
        sample[variable] = max(value, 0.0) if variable < solver.populations else value


@step
def _probe_crossing(solver: Solver, population: int, width: float) -> float:
    """Return the fraction of the step at which a population reaches zero, found by bisection.

    Also store the state at that time in `solver.probe`, with any population at the level of numerical noise set to 0.
    """
    before, after = 0.0, 1.0
    for _ in range(52):
        middle = (before + after) / 2
        if _interpolate(solver, population, width, middle) < 0:
            after = middle
        else:
            before = middle
    _sample(solver, width, before, solver.probe)
    for other in range(solver.populations):
        if other == population or solver.probe[other] < NOISE * solver.atol[other]:
            solver.probe[other] = 0.0
    return before

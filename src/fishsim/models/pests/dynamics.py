"""One run of the pest model: choose the controls, integrate the populations, and compute the outcomes."""

import numpy as np

from fishsim.kernels import ode
from fishsim.models import Run
from fishsim.models.pests import stability
from fishsim.models.pests.control import optimise
from fishsim.models.pests.equations import MEALYBUGS, MITES, POPULATIONS, Crop
from fishsim.models.pests.parameters import SERIES_INTERVALS, PestParameters
from fishsim.models.pests.passes import Trajectory, backward, check_solved, forward
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import info

CONTROLS = ("mite_control", "mealybug_control")
ADJOINTS = ("mite_adjoint", "mealybug_adjoint", "mite_enemy_adjoint", "mealybug_enemy_adjoint")
# The peak and the crossings of the injury level fall between the control's times, so they get a finer grid.
FINE_INTERVALS_PER_INTERVAL = 8
NO_ADJOINTS_NOTE = info(
    "adjoints_missing", "The adjoints overflow or are too stiff to compute, so their series are missing."
)


def run(parameters: PestParameters) -> Run:
    if parameters.control == "optimal":
        trajectory = optimise(parameters)
        analysis = Run(outcomes=dict.fromkeys(stability.OUTCOMES))
    else:
        trajectory = forward(parameters, np.tile(parameters.constant_controls, (parameters.intervals + 1, 1)))
        check_solved(trajectory.ending)
        analysis = stability.analyse(parameters)

    notes = list(analysis.notes)
    adjoints = np.full_like(trajectory.populations, np.nan)
    if not trajectory.finished:
        notes.append(ode.stop_note(POPULATIONS[trajectory.ending.variable]))
    elif sensitivity := backward(parameters, trajectory):
        adjoints = sensitivity.adjoints
    else:
        notes.append(NO_ADJOINTS_NOTE)

    controls = np.where(np.isnan(trajectory.populations[:, :1]), np.nan, trajectory.controls)
    columns = np.hstack([trajectory.populations, controls, adjoints])[:: parameters.intervals // SERIES_INTERVALS].T
    times = (parameters.horizon * np.arange(SERIES_INTERVALS + 1) / SERIES_INTERVALS).round(12)
    totals = _totals(parameters, trajectory)
    return Run(
        outcomes={
            **(totals if trajectory.finished else dict.fromkeys(totals)),
            "stopped_at": None if trajectory.finished else trajectory.ending.time,
            **analysis.outcomes,
        },
        series={"time": times, **dict(zip(POPULATIONS + CONTROLS + ADJOINTS, columns, strict=True))},
        tables=analysis.tables,
        notes=notes,
    )


def _totals(parameters: PestParameters, trajectory: Trajectory) -> dict[str, float]:
    """Return the outcomes that are defined only if the run reaches the horizon."""
    pair_costs = parameters.pest_cost * trajectory.burden + parameters.control_cost * trajectory.effort
    released = np.trapezoid(
        trajectory.controls @ Crop.of(parameters).growth, dx=parameters.horizon / parameters.intervals
    )
    pests = _pests_on_fine_grid(parameters, trajectory)
    return {
        "cost": trajectory.cost,
        "pest_burden": trajectory.burden.sum(),
        "release_effort": trajectory.effort.sum(),
        "cost_of_pests": parameters.pest_cost * trajectory.burden.sum(),
        "cost_of_control": parameters.control_cost * trajectory.effort.sum(),
        "mite_pair_cost": pair_costs[0],
        "mealybug_pair_cost": pair_costs[1],
        "peak_pests": pests.max(),
        "final_pests": trajectory.populations[-1, MITES] + trajectory.populations[-1, MEALYBUGS],
        "enemies_released": float(released),
        "time_above_injury": parameters.horizon * _share_positive(pests - parameters.injury_level),
    }


def _pests_on_fine_grid(parameters: PestParameters, trajectory: Trajectory) -> Numbers:
    rows = np.arange(len(trajectory.controls))
    fine_rows = np.linspace(0, rows[-1], rows[-1] * FINE_INTERVALS_PER_INTERVAL + 1)
    fine = forward(
        parameters, np.column_stack([np.interp(fine_rows, rows, column) for column in trajectory.controls.T])
    )
    check_solved(fine.ending)
    return fine.populations[:, MITES] + fine.populations[:, MEALYBUGS]


def _share_positive(values: Numbers) -> float:
    """Return the fraction of the time for which evenly spaced values, linearly interpolated, are above zero."""
    start, end = values[:-1], values[1:]
    above, size = np.maximum(start, 0) + np.maximum(end, 0), np.abs(start) + np.abs(end)
    return np.divide(above, size, out=np.zeros_like(size), where=size > 0).mean()

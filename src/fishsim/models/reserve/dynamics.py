"""One run of the reserve model: its sampled trajectory, its outcomes, and the messages for a run that ends early."""

import math

import numpy as np

from fishsim.kernels import ode
from fishsim.kernels.ode import Ending
from fishsim.models import Run, SimulationError
from fishsim.models.reserve import equations
from fishsim.models.reserve.equations import POPULATIONS
from fishsim.models.reserve.parameters import ReserveParameters
from fishsim.models.reserve.solvers import solve
from fishsim.utils.arrays import Numbers

_STIFF_METHODS = ("Radau", "BDF", "LSODA")


def run(parameters: ReserveParameters) -> Run:
    times = sample_times(parameters.weeks, parameters.sample_step)
    # After an early stop the later rows stay NaN, and so do the outcomes, which come from the last row.
    samples = np.full((len(times), equations.VARIABLES), np.nan)
    samples[0] = 0
    samples[0, : len(POPULATIONS)] = (
        parameters.initial_reserve_stock,
        parameters.initial_open_stock,
        parameters.initial_predators,
    )
    ending = solve(parameters, times, samples)
    if ending.status in (ode.EXPLODED, ode.TOO_STIFF):
        raise SimulationError(_explain(ending, parameters))

    stopped = ending.status == ode.LEFT_DOMAIN
    final = samples[-1].clip(min=0)  # the integral of a vanishing stock can be below zero by the tolerance
    mean = final / parameters.weeks
    return Run(
        outcomes={
            "total_catch": final[equations.CATCH],
            "mean_stock": mean[equations.RESERVE_INTEGRAL] + mean[equations.OPEN_INTEGRAL],
            "final_reserve_stock": final[equations.RESERVE],
            "final_open_stock": final[equations.OPEN],
            "final_predators": final[equations.PREDATORS],
            "mean_reserve_stock": mean[equations.RESERVE_INTEGRAL],
            "mean_open_stock": mean[equations.OPEN_INTEGRAL],
            "mean_predators": mean[equations.PREDATOR_INTEGRAL],
            "stopped_at": ending.time if stopped else None,
        },
        series={"time": times} | {name: samples[:, column] for column, name in enumerate(POPULATIONS)},
        notes=[ode.stop_note(POPULATIONS[ending.variable])] if stopped else [],
    )


def sample_times(weeks: float, sample_step: float) -> Numbers:
    """Return the multiples of `sample_step` from 0, then `weeks`. They are rounded, so that 3 x 0.1 is 0.3."""
    steps = (np.arange(math.ceil(weeks / sample_step)) * sample_step).round(10)
    return np.append(steps[steps < weeks * (1 - 1e-9)], weeks)


def _explain(ending: Ending, parameters: ReserveParameters) -> str:
    """Return the error message for a run that exploded or was too stiff."""
    if ending.status == ode.EXPLODED:
        return (
            f"the populations explode, passing {ode.LARGEST_VALUE:g} in week {ending.time:.4g}. Lower the growth "
            "rates or weeks, or raise reserve_crowding, open_crowding or predator_ratio, which hold them back."
        )
    other_method = "" if parameters.method in _STIFF_METHODS else "set method to LSODA or Radau, "
    return (
        f"the equations are too stiff for {parameters.method}, which gave up in week {ending.time:.4g} of "
        f"{parameters.weeks:g}: some rate is very fast for so long a run. To mend it, {other_method}lower the largest "
        "rates, stocks or weeks, keep reserve_share further from 0 and 1, or loosen rtol and atol."
    )

"""The lognormal multipliers for process, observation and implementation error.

Each has a mean of 1 and its own stream, so all management procedures are tested on common random numbers.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import lean_kernel
from fishsim.kernels.random import normal
from fishsim.models import StreamBatch
from fishsim.models.stock.parameters import StockParameters
from fishsim.utils.arrays import Numbers

# A function from a stream's name to its key in each replicate.
StreamKeys = Callable[[str], NDArray[np.uint64]]


@dataclass(frozen=True)
class Draws:
    """The multipliers of a batch. Each array has a row per replicate and a column per year.

    `recruitment` starts `max_age` years before the historical period, `catch` and `index` start in its first year, and
    the others start in the first projected year.
    """

    recruitment: Numbers
    catch: Numbers
    index: Numbers
    assessment: Numbers
    implementation: Numbers


def draw(parameters: StockParameters, streams: StreamBatch) -> Draws:
    def multipliers(name: str, years: int, sd: float, autocorrelation: float = 0) -> Numbers:
        series = np.empty((len(streams), years))
        _fill_with_normals(series, streams.keys(name), float(autocorrelation))
        return np.exp(sd * series - sd**2 / 2)

    all_years = parameters.past_years + parameters.years
    return Draws(
        multipliers(
            "recruitment",
            parameters.max_age + all_years,
            parameters.recruitment_sd,
            parameters.recruitment_autocorrelation,
        ),
        multipliers("catch", all_years, _log_sd(parameters.catch_cv)),
        multipliers("index", all_years, _log_sd(parameters.index_cv)),
        multipliers(
            "assessment", parameters.years, _log_sd(parameters.assessment_cv), parameters.assessment_autocorrelation
        ),
        multipliers("implementation", parameters.years, _log_sd(parameters.implementation_cv)),
    )


def _log_sd(cv: float) -> float:
    """Return the standard deviation of the logarithm of a lognormal variable with this CV."""
    return math.sqrt(math.log1p(cv**2))


@lean_kernel
def _fill_with_normals(series: Numbers, keys: NDArray[np.uint64], autocorrelation: float) -> None:
    """Fill each row with a stationary AR(1) series, whose every value is standard normal."""
    innovation_sd = math.sqrt(1 - autocorrelation * autocorrelation)
    for run in range(len(keys)):
        state = keys[run : run + 1]
        series[run, 0] = normal(state)
        for year in range(1, series.shape[1]):
            series[run, year] = autocorrelation * series[run, year - 1] + innovation_sd * normal(state)

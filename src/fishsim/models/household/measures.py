"""The household model's series and outcomes, computed from the yearly history."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fishsim.kernels.jit import lean_kernel
from fishsim.models.household.parameters import HouseholdParameters
from fishsim.utils.arrays import Numbers


class History(NamedTuple):
    """The yearly record of a batch. Each array has a row per replicate and a column per year.

    Nothing is decided in the last year, so its column stays NaN in all but `population` and `estimate`.
    """

    population: Numbers
    estimate: Numbers
    actual_harvest: Numbers
    legal_harvest: Numbers
    utility: Numbers
    labour: Numbers
    yearly_monitoring_share: Numbers


def measure(parameters: HouseholdParameters, history: History) -> tuple[dict[str, ArrayLike], dict[str, ArrayLike]]:
    """Return the outcomes and the series of a batch."""
    years, decisions = parameters.years, parameters.years - 1
    population, catch, utility = history.population, history.actual_harvest, history.utility
    illegal = np.maximum(catch - history.legal_harvest, 0)
    change = np.abs(np.diff(catch, prepend=np.nan))
    extinct = population == 0
    stock_is_above = population > parameters.stock_limit * parameters.carrying_capacity
    # Unlike a comparison, the step function keeps a missing utility missing.
    utility_is_above = np.heaviside(utility - parameters.utility_limit * utility[:, :-1].max(axis=1, keepdims=True), 0)
    outcomes: dict[str, ArrayLike] = {
        "extinct": extinct[:, -1],
        "final_population": population[:, -1],
        "illegal_harvest": _mean_and_cv(illegal, 0, decisions)[0],
        "harvest_change": _mean_and_cv(change, 1, decisions)[0],
        "years_above_stock_limit": stock_is_above.sum(axis=1) / years,
        "years_above_utility_limit": _mean_and_cv(utility_is_above, 0, decisions)[0],
    }
    for name, values, start, stop in (
        ("population", population, int(parameters.switches.first_year_left_out), years),
        ("actual_harvest", catch, 0, decisions),
        ("legal_harvest", history.legal_harvest, 0, decisions),
        ("utility", utility, 0, decisions),
        ("labour", history.labour, 0, decisions),
        ("mean_monitoring_share", history.yearly_monitoring_share, 0, decisions),
    ):
        outcomes[name], outcomes[f"{name}_cv"] = _mean_and_cv(values, start, stop)
    series = history._asdict() | {
        "time": np.arange(1, years + 1),
        "extinct": extinct,
        "illegal_harvest": illegal,
        "above_stock_limit": stock_is_above,
        "above_utility_limit": utility_is_above,
        "harvest_change": change,
    }
    return outcomes, series


def _mean_and_cv(values: Numbers, start: int, stop: int) -> tuple[Numbers, Numbers]:
    """Return each row's mean and CV over columns start..stop-1.

    The CV is in percent. It is NaN if there is only one value, or if the mean is 0.
    """
    means, cvs = np.full((2, len(values)), np.nan)
    if stop > start:
        _fill_means_and_cvs(values, start, stop, means, cvs)
    return means, cvs


@lean_kernel
def _fill_means_and_cvs(values: Numbers, start: int, stop: int, means: Numbers, cvs: Numbers) -> None:
    count = stop - start
    for run in range(len(values)):
        # Offsets from the first value keep the sums small, and give a constant row its exact mean and a CV of 0.
        offsets = squares = 0.0
        for year in range(start, stop):
            offset = values[run, year] - values[run, start]
            offsets += offset
            squares += offset * offset
        means[run] = values[run, start] + offsets / count
        if count > 1 and means[run] > 0:
            cvs[run] = 100 * math.sqrt(max(squares - offsets * offsets / count, 0.0) / (count - 1)) / means[run]

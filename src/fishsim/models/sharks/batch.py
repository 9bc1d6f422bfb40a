"""Runs a batch of replicates, and turns the kernel's logbook into outcomes, series and tables."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fishsim.models import Batch, StreamBatch
from fishsim.models.sharks.dynamics import run_all
from fishsim.models.sharks.growth import length
from fishsim.models.sharks.parameters import OPEN_ACCESS_QUOTA, SharkParameters
from fishsim.models.sharks.state import Logbook, Luck, make_fleet, make_logbook, make_rules, make_sea


def simulate_batch(parameters: SharkParameters, streams: StreamBatch) -> Batch:
    # Every January, and the last step if it is not one.
    times = np.minimum(np.arange(0, parameters.months + 11, 12), parameters.months - 1)
    logbook = make_logbook(len(streams), parameters.months, len(times))
    luck = Luck(*(streams.keys(name).reshape(-1, 1) for name in Luck._fields))
    run_all(make_rules(parameters), make_sea(parameters), make_fleet(parameters), luck, logbook)
    censuses, litters = logbook.censuses, logbook.litters
    return Batch(
        outcomes=_outcomes(parameters, logbook),
        series={
            "time": times,
            "sharks": censuses["sharks"],
            "living_planet_index": censuses["sharks"] / parameters.founders,
            "occupied_patches": censuses["occupied_patches"],
            "return": censuses["catch"] / parameters.fishers,
            "sustainability": censuses["sustainability"],
        },
        tables={
            "litters": {
                "month": np.arange(1, 13),
                "litters": litters,
                "litter_share": _ratio(litters, litters.sum(axis=1, keepdims=True)),
            },
            "growth": _growth(parameters),
        },
        notes=_notes(parameters),
    )


def _outcomes(parameters: SharkParameters, logbook: Logbook) -> dict[str, ArrayLike]:
    last = logbook.censuses[:, -1]
    years_begun = logbook.yearly_catch.shape[1]
    whole_years = logbook.yearly_catch[:, : parameters.months // 12]
    changes = np.abs(whole_years[:, 1:] - whole_years[:, :-1])
    return {
        "sustainability": last["sustainability"],
        "final_sharks": last["sharks"],
        "catch_per_fisher": logbook.yearly_catch.sum(axis=1) / parameters.fishers,
        "extinct": last["sharks"] == 0,
        "share_remaining": last["sharks"] / parameters.founders,
        "january_return": logbook.censuses["catch"][:, :years_begun].sum(axis=1) / (years_begun * parameters.fishers),
        "occupied_patches": last["occupied_patches"],
        "months_run": logbook.totals["months_run"],
        "catch_variability": _ratio(changes.sum(axis=1), whole_years[:, 1:].sum(axis=1)),
        "peak_share": logbook.totals["peak"] / parameters.founders,
    }


def _growth(parameters: SharkParameters) -> dict[str, ArrayLike]:
    ages = list(range(int(parameters.lifespan_months) // 12 + 1))
    return {
        "sex": ["female"] * len(ages) + ["male"] * len(ages),
        "age": ages * 2,
        "length": [length(parameters, 12 * age, female) for female in (True, False) for age in ages],
    }


def _notes(parameters: SharkParameters) -> list[str]:
    if parameters.communication and parameters.monthly_quota != OPEN_ACCESS_QUOTA:
        return ["monthly_quota has no effect under communication."]
    if not parameters.communication and parameters.cooperator_share > 0:
        return ["cooperator_share has no effect without communication."]
    return []


def _ratio(numerator: NDArray[np.int64], denominator: NDArray[np.int64]) -> NDArray[np.float64]:
    """Missing where the denominator is 0."""
    return numerator / np.where(denominator > 0, denominator, np.nan)

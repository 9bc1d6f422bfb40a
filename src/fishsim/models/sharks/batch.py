"""A batch of shark replicates: run the kernel, and turn its logbook into outcomes, series and tables."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fishsim.models import Batch, StreamBatch
from fishsim.models.sharks.dynamics import run_all
from fishsim.models.sharks.growth import length
from fishsim.models.sharks.parameters import OPEN_ACCESS_QUOTA, SharkParameters
from fishsim.models.sharks.state import Logbook, StreamStates, make_fleet, make_logbook, make_rules, make_sea
from fishsim.utils.notes import Note, warning


def simulate_batch(parameters: SharkParameters, streams: StreamBatch) -> Batch:
    # The series has a row for every January, and one for the last step if that is not a January.
    times = np.minimum(np.arange(0, parameters.months + 11, 12), parameters.months - 1)
    logbook = make_logbook(len(streams), parameters.months, len(times))
    run_all(
        make_rules(parameters), make_sea(parameters), make_fleet(parameters), _stream_keys(parameters, streams), logbook
    )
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


def _stream_keys(parameters: SharkParameters, streams: StreamBatch) -> StreamStates:
    """Return each process's stream keys. Keys take time to derive, so a process that is switched off gets zeros."""
    switches = {
        "predators": parameters.predation_rate,
        "lengths": parameters.length_cv,
        "strays": parameters.stray_chance,
        "lapses": parameters.cooperator_cheat_chance,
    }
    unused = np.zeros(len(streams), np.uint64)
    return StreamStates(
        *((streams.keys(name) if switches.get(name, True) else unused).reshape(-1, 1) for name in StreamStates._fields)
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


def _notes(parameters: SharkParameters) -> list[Note]:
    """Return a warning for each parameter that is set but has no effect under the other settings."""
    communicates, has_quota = parameters.communication, parameters.monthly_quota != OPEN_ACCESS_QUOTA
    follows_stock = parameters.quota_share is not None
    ineffective = {
        "monthly_quota has no effect under communication.": communicates and has_quota,
        "quota_share has no effect under communication.": communicates and follows_stock,
        "monthly_quota has no effect, since quota_share replaces it.": not communicates and has_quota and follows_stock,
        "cooperator_share has no effect without communication.": not communicates and parameters.cooperator_share > 0,
        "cooperator_cheat_chance has no effect without communication.": (
            not communicates and parameters.cooperator_cheat_chance > 0
        ),
        "stray_chance has no effect without local harvesting.": (
            parameters.stray_chance > 0 and not parameters.local_harvesting
        ),
        "length_cv has no effect without a length limit.": parameters.length_cv > 0 and not parameters.min_length,
    }
    return [warning("ineffective_parameter", text) for text, applies in ineffective.items() if applies]


def _ratio(numerator: NDArray[np.int64], denominator: NDArray[np.int64]) -> NDArray[np.float64]:
    """Divide elementwise, giving NaN where the denominator is 0."""
    return numerator / np.where(denominator > 0, denominator, np.nan)

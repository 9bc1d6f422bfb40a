"""A household replicate, beside the plain Python version that the tests keep."""

from functools import partial
from itertools import count
from types import SimpleNamespace

import numpy as np
import pandas as pd

import fishsim
from benchmarks.timing import Measurement, timed
from fishsim.models import StreamBatch
from fishsim.models.household import MODEL
from fishsim.models.household.dynamics import draw
from tests.models.household import plain_household as plain

REPLICATES = 20_000
PLAIN_REPLICATES = 200
SETTINGS = {"single stock": MODEL.cases["single_consume"], "age stock, selling": MODEL.cases["age_sell"]}


def measure() -> list[Measurement]:
    return [_measure(label, dict(settings)) for label, settings in SETTINGS.items()]


def _measure(label: str, settings: dict) -> Measurement:
    simulate = partial(fishsim.simulate, "household", series_replicates=0, **settings)
    compiled = simulate(replicates=PLAIN_REPLICATES, seed=0)
    # A new seed each time, so that the time includes making the streams' keys, which are cached.
    seeds = count(1)
    seconds, _ = timed(lambda: simulate(replicates=REPLICATES, seed=next(seeds)), repeats=5)

    # The baseline is handed its random draws, so its time leaves them out.
    parameters = SimpleNamespace(**compiled.parameters.model_dump())
    rate = parameters.harvest_rate
    draws = np.stack(draw(compiled.parameters, StreamBatch(0, range(PLAIN_REPLICATES))), axis=1).tolist()
    plain_seconds, rows = timed(
        lambda: [plain.outcomes(parameters, rate, plain.run(parameters, rate, *map(iter, row))) for row in draws],
        repeats=5,
    )
    expected = pd.DataFrame(rows)
    return Measurement(
        work=f"A household replicate ({label})",
        seconds=seconds / REPLICATES,
        baseline="plain Python",
        baseline_seconds=plain_seconds / PLAIN_REPLICATES,
        least_speedup=50,
        agreement=f"every outcome of {PLAIN_REPLICATES} replicates on the same draws, to 1e-9",
        agrees=np.allclose(compiled.runs[expected.columns], expected, rtol=1e-9, atol=1e-9, equal_nan=True),
    )

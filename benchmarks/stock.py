"""Every procedure on the default stock, with shared parameters and with each replicate's own."""

import numpy as np

from benchmarks.timing import Measurement, timed
from fishsim.models.stock import MODEL
from fishsim.running.runner import run_point
from fishsim.utils.validation import validate

REPLICATES = 200
UNCERTAIN = {"natural_mortality": (0.2, 0.3), "steepness": (0.6, 0.9), "linf": (72, 88), "depletion": (0.2, 0.4)}


def measure() -> list[Measurement]:
    _run({}, range(1))  # compiles
    shared_seconds, shared = timed(lambda: _run({}, range(REPLICATES)))
    generator = np.random.default_rng(0)
    drawn = [{name: generator.uniform(*ends) for name, ends in UNCERTAIN.items()} for _ in range(REPLICATES)]
    own_seconds, own = timed(lambda: [_run(settings, range(run, run + 1)) for run, settings in enumerate(drawn)])
    start = np.concatenate(own, axis=1)[:, :, list(MODEL.outcomes).index("starting_depletion")]
    work = f"{len(MODEL.cases)} procedures by {REPLICATES} replicates by 50 years"
    return [
        Measurement(
            work=work,
            seconds=shared_seconds,
            most_seconds=6,
            agreement="a replicate run alone, exactly",
            agrees=np.array_equal(shared[:, -1:], _run({}, range(REPLICATES - 1, REPLICATES)), equal_nan=True),
        ),
        Measurement(
            work=f"{work}, each replicate with its own parameters",
            seconds=own_seconds,
            most_seconds=20,
            agreement="each starts at its own depletion, to 1e-4",
            agrees=np.allclose(start, [settings["depletion"] for settings in drawn], rtol=1e-4),
        ),
    ]


def _run(settings: dict, replicates: range) -> np.ndarray:
    """Outcomes by procedure, replicate and name."""
    cases = [validate(MODEL.parameters, settings | dict(case)) for case in MODEL.cases.values()]
    return np.array([run_point(MODEL, parameters, 0, replicates, 0).outcomes for parameters in cases])

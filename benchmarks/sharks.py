"""A 600-month shark run, beside the same model in Mesa with an agent for each shark."""

from functools import partial

import pandas as pd

import fishsim
from benchmarks import sharks_mesa
from benchmarks.timing import Measurement, timed

REPLICATES = 400
MOST_STANDARD_ERRORS = 4


def measure() -> list[Measurement]:
    fishsim.simulate("sharks")  # compiles
    return [
        _compare("A shark run at length 170", {"min_length": 170}, mesa_runs=2, least_speedup=2_000),
        _compare("A shark run under open access", {}, mesa_runs=12, least_speedup=600),
    ]


def _compare(work: str, parameters: dict[str, float], mesa_runs: int, least_speedup: float) -> Measurement:
    seconds, ours = timed(partial(fishsim.simulate, "sharks", REPLICATES, **parameters), repeats=3)
    mesa_seconds, results = timed(lambda: [sharks_mesa.run(seed, **parameters) for seed in range(mesa_runs)])
    theirs = pd.DataFrame(results)
    runs = ours.runs[theirs.columns]
    # Our many runs give the spread. An outcome that never varies must be equal.
    standard_error = runs.std() * (1 / mesa_runs + 1 / REPLICATES) ** 0.5
    return Measurement(
        work,
        seconds / REPLICATES,
        baseline="Mesa, an agent a shark",
        baseline_seconds=mesa_seconds / mesa_runs,
        least_speedup=least_speedup,
        agreement=f"means of {len(theirs.columns)} outcomes within {MOST_STANDARD_ERRORS} standard errors",
        agrees=bool(((theirs.mean() - runs.mean()).abs() <= MOST_STANDARD_ERRORS * standard_error).all()),
    )

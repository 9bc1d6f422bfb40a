"""A 600-month shark run, beside the same model in Mesa with an agent for each shark."""

from functools import partial

import pandas as pd

import fishsim
from benchmarks import sharks_mesa
from benchmarks.timing import Measurement, timed

REPLICATES = 250
MOST_STANDARD_ERRORS = 4


def measure() -> list[Measurement]:
    fishsim.simulate("sharks")  # compiles
    return [
        _compare("A shark run at length 170", {"min_length": 170}, rounds=2, least_speedup=2_000),
        _compare("A shark run under open access", {}, rounds=10, least_speedup=600),
    ]


def _compare(work: str, parameters: dict[str, float], rounds: int, least_speedup: float) -> Measurement:
    seconds = mesa_seconds = 0.0
    ours, results = [], []
    # By turns, so that both meet the same load on the machine.
    for seed in range(rounds):
        elapsed, simulation = timed(partial(fishsim.simulate, "sharks", REPLICATES, seed, **parameters), repeats=2)
        seconds += elapsed
        ours.append(simulation.runs)
        elapsed, result = timed(partial(sharks_mesa.run, seed, **parameters))
        mesa_seconds += elapsed
        results.append(result)
    theirs = pd.DataFrame(results)
    runs = pd.concat(ours)[theirs.columns]
    # Our many runs give the spread. An outcome that never varies must be equal.
    standard_error = runs.std() * (1 / rounds + 1 / len(runs)) ** 0.5
    return Measurement(
        work,
        seconds / len(runs),
        baseline="Mesa, an agent a shark",
        baseline_seconds=mesa_seconds / rounds,
        least_speedup=least_speedup,
        agreement=f"means of {len(theirs.columns)} outcomes within {MOST_STANDARD_ERRORS} standard errors",
        agrees=bool(((theirs.mean() - runs.mean()).abs() <= MOST_STANDARD_ERRORS * standard_error).all()),
    )

"""The engine's own cost: a function that does next to nothing, on one core, beside EMA Workbench."""

import logging
import warnings

import numpy as np

import fishsim
from benchmarks.timing import Measurement, timed
from fishsim.models import Model

RUNS = 100_000
RANGES = {"a": {"low": 0, "high": 1}, "b": {"low": 0, "high": 1}}


def trivial(a=0.5, b=0.5):
    return {"y": a + b}


def _ours(runs: int, as_points: bool) -> np.ndarray:
    """From the description to the summary: planning, running and gathering."""
    design = {"design": {"kind": "latin_hypercube", "samples": runs, "ranges": RANGES}}
    study = {"question": "What is the sum?", "model": Model.from_function(trivial, outcomes=["y"])}
    results = fishsim.run_experiment(study | (design if as_points else {"replicates": runs, "uncertainty": RANGES}))
    return results.runs[["a", "b", "y"]].to_numpy()


def _theirs(runs: int) -> np.ndarray:
    with warnings.catch_warnings(action="ignore"):  # of optional packages that it lacks
        import ema_workbench as ema
    logging.getLogger("EMA").setLevel(logging.ERROR)
    model = ema.Model("trivial", function=trivial)
    model.uncertainties = [ema.RealParameter(name, ends["low"], ends["high"]) for name, ends in RANGES.items()]
    model.outcomes = [ema.ScalarOutcome("y")]
    experiments, outcomes = ema.perform_experiments(model, runs, log_progress=True)
    return np.column_stack([experiments["a"], experiments["b"], outcomes["y"]])


def _is_right(runs: np.ndarray) -> bool:
    a, b, y = runs.T
    return len(y) == RUNS and bool(np.allclose(y, a + b)) and abs(y.mean() - 1) < 0.006 and abs(y.var() - 1 / 6) < 0.003


def measure() -> list[Measurement]:
    _theirs(10), _ours(10, as_points=True), _ours(10, as_points=False)  # leaves out imports
    baseline_seconds, theirs = timed(lambda: _theirs(RUNS), repeats=3)
    lines = []
    for as_points, words in ((False, "as draws"), (True, "as design points")):
        seconds, ours = timed(lambda as_points=as_points: _ours(RUNS, as_points), repeats=3)
        lines.append(
            Measurement(
                f"{RUNS:,} runs of a trivial function, {words}",
                seconds,
                "EMA Workbench",
                baseline_seconds,
                least_speedup=3,
                agreement="each run's sum, and their mean and variance",
                agrees=_is_right(ours) and _is_right(theirs),
            )
        )
    return lines

"""Measures how often a kind is right, by running one experiment on a toy under many seeds."""

import importlib
import pkgutil
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fishsim.aggregation.analysing import analyse
from fishsim.config.loading import load_config
from fishsim.config.project import Project
from fishsim.models.registry import origin_of
from fishsim.planning.planner import plan_experiment
from fishsim.trials.choosing import run_plan

# Notes that tell the reader not to trust an interval. One that only names a tie is no excuse for a wrong verdict.
EXCUSES = {
    *("skewed_runs", "too_few_design_samples", "few_draws_accepted", "no_noise_seen"),
    *("sensitivity_too_noisy", "open_quantile_interval", "reference_may_be_zero"),
}
LEAST_RIGHT = 0.9


class Outcome(NamedTuple):
    """One trial: whether it was right and, for an interval, its estimate's error and its width."""

    right: bool
    error: float = np.nan
    width: float = np.nan


def interval(row, truth, column, prefix=""):
    """A missing end is open, and so cannot exclude the truth."""
    low, high = row[f"{prefix}ci_low"], row[f"{prefix}ci_high"]
    return Outcome(not (truth < low - 1e-9 or truth > high + 1e-9), row[column] - truth, high - low)


@dataclass(frozen=True)
class Check:
    """`experiment` is a mapping with a `Model`, or a function from the seed to one. `judge` takes the results.

    An interval may be `widest` times as wide as one that holds 95% of the estimates' real errors.
    """

    kind: str
    what: str
    toy: str
    experiment: dict | Callable
    judge: Callable
    quick: bool = False
    widest: float = 2
    # Its number of trials, as a multiple of the usual one.
    effort: float = 1

    @property
    def name(self):
        return f"{self.kind}: {self.what}, {self.toy}"


class Rates(NamedTuple):
    trials: int
    right: float
    warned: float
    right_or_warned: float
    width: float
    reference: float


def all_checks():
    from tests.calibration import checks

    names = [module.name for module in pkgutil.iter_modules(checks.__path__)]
    return [check for name in names for check in importlib.import_module(f"{checks.__name__}.{name}").CHECKS]


def results_by_seed(experiment, seeds):
    """As `run_experiment`, but reading the config only when the experiment changes."""
    with tempfile.TemporaryDirectory() as folder:
        config = None
        for seed in seeds:
            if config is None or callable(experiment):
                given = experiment(seed) if callable(experiment) else experiment
                model = given["model"]
                mapping = {"question": "?", "default_figures": False} | given | {"model": model.name}
                options = {"experiments": {"toy": mapping}, "origins": {model.name: origin_of(model)}}
                config = load_config(Project(Path(folder)), [], ["toy"], **options)
            config.root = config.root.model_copy(update={"seed": seed})
            yield analyse(*run_plan(plan_experiment(config, "toy")))


def measure(check, trials):
    trials = max(round(trials * check.effort), 5)
    found, warned = [], []
    for results in results_by_seed(check.experiment, range(trials)):
        found.append(check.judge(results))
        warned.append(any(note.code in EXCUSES for note in results.notes))
    right, errors, widths = np.array(found, dtype=float).T
    errors, widths = errors[np.isfinite(errors)], widths[np.isfinite(widths)]
    width = np.median(widths) if len(widths) else np.nan
    reference = np.ptp(np.quantile(errors, [0.025, 0.975])) if len(errors) and len(widths) else np.nan
    return Rates(trials, right.mean(), np.mean(warned), np.maximum(right, warned).mean(), width, reference)


def faults(check, rates):
    found = [f"right or warned in {rates.right_or_warned:.0%}"] * bool(rates.right_or_warned < LEAST_RIGHT)
    # An estimate that is exact leaves nothing to compare a width with.
    if rates.reference > 1e-9 and rates.width > check.widest * rates.reference:
        found.append(f"{rates.width / rates.reference:.1f} times as wide as it need be")
    return found

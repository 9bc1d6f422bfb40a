"""The multi-start search for the mixture's optima, and for the best fit of a null model without modes."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import product

import numpy as np

from fishsim.assessment.growth.mixture.descent import MOST_STEPS, Optimum, descend
from fishsim.assessment.growth.mixture.expected import ANCHOR, LOG_BIRTH_SPREAD, LOG_K, LOG_LINF
from fishsim.assessment.growth.mixture.model import MixtureModel, MixtureProblem
from fishsim.utils.arrays import Numbers

_START_KS = np.geomspace(0.1, 3, 9)
_START_LINFS = (1.0, 1.3)
_START_ANCHORS = np.arange(8) / 8
_FIRST_STEPS = 6
_RESTARTED, _GIVEN_A_SECOND_PULSE = 8, 2
# A step along the ridge on which Linf and K trade off.
_RIDGE = {LOG_LINF: -0.1, LOG_K: 0.17}
# If the sampling times of year have a mean resultant length below this, they span the seasons
# well enough to tell two recruitment pulses from one.
_SPANS_SEASONS = 0.7
_SECOND_PULSE_PENALTY = 2.0
_OVERDISPERSED = 1.2
_SAME_LOG_GAIN, _SAME_ANCHOR = 0.08, 0.12
# Each is (K, anchor).
_NULL_STARTS = ((0.2, 0.5), (0.6, 0.5))
_MORE_NULL_STARTS = tuple(product((0.12, 0.3, 1.0), (0.0, 0.25, 0.5, 0.75)))
_CLEAR_MARGIN = 200.0
_NULL_LINF = 1.1


def find_optima(problem: MixtureProblem) -> list[Optimum]:
    """Search from many starting points, and return the distinct optima, best first."""
    # Where Linf or K is known, several starts are the same.
    starts = np.unique([_start(problem, linf, k) for k in _START_KS for linf in _START_LINFS], axis=0)
    rough = _distinct(_fit(problem, _with_best_anchor(problem, start), steps=_FIRST_STEPS) for start in starts)
    optima = _distinct(_fit(problem, optimum.shared) for optimum in rough[:_RESTARTED])
    for sign in (1, -1):
        along_ridge = _moved(optima[0].shared, {index: sign * step for index, step in _RIDGE.items()})
        optima = _distinct([*optima, _fit(problem, along_ridge)])
    if abs(np.exp(1j * math.tau * problem.samples.times).mean()) < _SPANS_SEASONS:
        optima = _distinct([*optima, *_with_second_pulse(problem, optima[:_GIVEN_A_SECOND_PULSE])])
    if (dispersion := optima[0].overdispersion()) > _OVERDISPERSED:
        optima = _distinct(_with_pulse_penalty(descend(optimum.model, optimum.point, dispersion)) for optimum in optima)
    return optima


def log_bayes_factor(best: Optimum, thorough: bool = True) -> float:
    """Return the evidence for cohorts: the log marginal likelihood of `best`, less that of the best null fit.

    In the null model, births are so spread out that cohorts leave no modes. Missing its best fit would
    inflate the margin, so with `thorough`, a margin that is positive but not decisive is checked from more starts.
    """
    problem = best.model.problem

    def margin_from(starts: Iterable[Numbers]) -> float:
        models = (MixtureModel.starting_at(problem, start, pulses=1, null=True) for start in starts)
        return best.evidence - max(descend(model, point, best.dispersion).evidence for model, point in models)

    margin = margin_from([best.shared, *_null_starts(problem, _NULL_STARTS)])
    if thorough and 0 < margin < _CLEAR_MARGIN:
        return min(margin, margin_from(_null_starts(problem, _MORE_NULL_STARTS)))
    return margin


def _null_starts(problem: MixtureProblem, starts: Iterable[tuple[float, float]]) -> Numbers:
    return np.unique([_moved(_start(problem, _NULL_LINF, k), {ANCHOR: anchor}) for k, anchor in starts], axis=0)


def _start(problem: MixtureProblem, linf: float, k: float) -> Numbers:
    start = problem.centres.copy()
    start[[LOG_LINF, LOG_K]] = math.log(linf), math.log(k)
    return np.where(problem.sds > 0, start, problem.centres)


def _moved(shared: Numbers, steps: dict[int, float]) -> Numbers:
    moved = shared.copy()
    moved[list(steps)] += list(steps.values())
    return moved


def _with_best_anchor(problem: MixtureProblem, start: Numbers) -> Numbers:
    def cost(shared: Numbers) -> float:
        model, point = MixtureModel.starting_at(problem, shared, pulses=1)
        return model.cost(point, dispersion=1)

    return min((_moved(start, {ANCHOR: anchor}) for anchor in _START_ANCHORS), key=cost)


def _with_second_pulse(problem: MixtureProblem, optima: list[Optimum]) -> Iterable[Optimum]:
    """Refit each optimum with two recruitment pulses a year.

    The pulse already found may be either of the two, so both are tried. It may also have widened to cover both, so the
    spread of birth dates is reset.
    """
    for optimum, earlier in product(optima, (0.0, 0.5)):
        start = _moved(optimum.shared, {ANCHOR: -earlier})
        start[LOG_BIRTH_SPREAD] = problem.centres[LOG_BIRTH_SPREAD]
        yield _fit(problem, start, pulses=2)


def _fit(problem: MixtureProblem, start: Numbers, pulses: int = 1, steps: int = MOST_STEPS) -> Optimum:
    return _with_pulse_penalty(descend(*MixtureModel.starting_at(problem, start, pulses), dispersion=1, steps=steps))


def _with_pulse_penalty(optimum: Optimum) -> Optimum:
    return replace(optimum, evidence=optimum.evidence - _SECOND_PULSE_PENALTY * (optimum.model.pulses - 1))


def _distinct(optima: Iterable[Optimum]) -> list[Optimum]:
    kept: list[Optimum] = []
    for optimum in sorted(optima, key=lambda each: -each.evidence):
        if not any(_alike(optimum, better) for better in kept):
            kept.append(optimum)
    return kept


def _alike(one: Optimum, other: Optimum) -> bool:
    anchors_apart = abs((one.shared[ANCHOR] - other.shared[ANCHOR] + 0.5) % 1 - 0.5)
    return bool(
        one.model.pulses == other.model.pulses
        and abs(one.log_gain - other.log_gain) < _SAME_LOG_GAIN
        and anchors_apart < _SAME_ANCHOR
    )

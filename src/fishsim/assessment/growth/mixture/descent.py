"""Damped Fisher scoring from one start to one optimum, and the Laplace approximation of its marginal likelihood."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishsim.assessment.growth.mixture.elimination import eliminate, substitute
from fishsim.assessment.growth.mixture.expected import LOG_K, LOG_LINF, SHARED
from fishsim.assessment.growth.mixture.model import MixtureModel, MixturePoint
from fishsim.assessment.growth.von_bertalanffy import yearly_gain
from fishsim.utils.arrays import Numbers

MOST_STEPS = 30
_FIRST_DAMPING = 3.0
_MOST_RETRIES = 10
_LONGEST_MOVE = 3.0
_SMALL_IMPROVEMENT = 0.02
_LEAST_GAIN = 1e-9


class Information:
    """The Fisher information and the cost's negative gradient at a point, in units of prior SDs."""

    def __init__(self, model: MixtureModel, point: MixturePoint, dispersion: float) -> None:
        parts, slopes = model.predict(point, with_slopes=True)
        self.expected = parts[:, -1]
        self._model, self._point = model, point
        # Appending the residuals as a row makes the gradient the last column of the products.
        rows = np.concatenate([slopes, (model.problem.samples.counts - self.expected)[:, None]], axis=1)
        self._products = (rows / (dispersion * self.expected)[:, None]) @ rows.swapaxes(1, 2)

    def move(self, damping: float) -> MixturePoint:
        """Return the damped Fisher scoring step, as a change in each parameter."""
        equations, reduced, _ = self._eliminate(damping)
        common: Numbers = np.linalg.solve(reduced[:, :-1], reduced[:, -1]).astype(float)
        own = np.empty_like(self._point.own)
        substitute(equations, self._model.places, common, own)
        return MixturePoint(common, own)

    def own_blocks(self) -> Numbers:
        sds = self._model.effect_sds
        return self._products[:, SHARED:-1, SHARED:-1] * np.outer(sds, sds) + np.eye(len(sds))

    def common_block(self) -> Numbers:
        """Return the information matrix of the common parameters, after eliminating each sample's own effects."""
        return self._eliminate(0.0)[1][:, :-1]

    def log_determinant(self) -> float:
        _, reduced, of_own_blocks = self._eliminate(0.0)
        return of_own_blocks + float(np.linalg.slogdet(reduced[:, :-1])[1])

    def _eliminate(self, damping: float) -> tuple[Numbers, Numbers, float]:
        (sources, sds), point, diagonal = self._model.unknowns, self._point, 1.0 + damping
        equations = np.empty((len(point.own), len(sources), len(sources)))
        reduced = diagonal * np.eye(len(point.common), len(point.common) + 1)
        reduced[:, -1] = -point.common
        places = self._model.places
        return (
            equations,
            reduced,
            eliminate(self._products, sources, sds, point.own, places, diagonal, equations, reduced),
        )


@dataclass(frozen=True, eq=False)
class Optimum:
    """A local optimum of the mixture's posterior density.

    `evidence` is the log marginal likelihood, up to a constant. It penalises every extra cohort.
    """

    model: MixtureModel
    point: MixturePoint
    dispersion: float
    evidence: float

    @cached_property
    def shared(self) -> Numbers:
        return self.model.shared(self.point)

    @cached_property
    def log_gain(self) -> float:
        return log_gain(self.shared, self.model.problem.usual_lengths)

    def covariance(self) -> Numbers:
        """Return the covariance matrix of the shared parameters, in their own units rather than in prior SDs."""
        inverse = np.linalg.inv(Information(self.model, self.point, self.dispersion).common_block())
        return inverse[:SHARED, :SHARED] * np.outer(self.model.sds, self.model.sds)

    def overdispersion(self) -> float:
        """Return Pearson's chi-square per degree of freedom, over the bins with an expected count of at least 1."""
        information = Information(self.model, self.point, self.dispersion)
        expected, counts = information.expected, self.model.problem.samples.counts
        filled = expected >= 1
        parameters = sum(
            float((1 - np.linalg.inv(block).diagonal(axis1=-2, axis2=-1)).sum())
            for block in (information.common_block(), information.own_blocks())
        )
        freedom = max(filled.sum() - len(counts) - parameters, filled.sum() / 4)
        return float(((counts - expected) ** 2 / expected)[filled].sum() / freedom) if freedom else 1.0


def log_gain(shared: Numbers, lengths: Numbers) -> float:
    """Return the log of the mean annual growth increment at these lengths, under the shared parameters."""
    return math.log(max(float(yearly_gain(math.exp(shared[LOG_LINF]), math.exp(shared[LOG_K]), lengths)), _LEAST_GAIN))


def descend(model: MixtureModel, point: MixturePoint, dispersion: float, steps: int = MOST_STEPS) -> Optimum:
    """Minimise the model's cost from `point` by damped Fisher scoring, in at most `steps` steps."""
    cost, damping = model.cost(point, dispersion), _FIRST_DAMPING
    information = Information(model, point, dispersion)
    for _ in range(steps):
        for _ in range(_MOST_RETRIES):
            move = information.move(damping)
            trial = MixturePoint(point.common + move.common, point.own + move.own)
            if np.abs(move.common).max() <= _LONGEST_MOVE and (trial_cost := model.cost(trial, dispersion)) < cost:
                break
            damping = max(6 * damping, 1)
        else:
            break
        improvement, point, cost, damping = cost - trial_cost, trial, trial_cost, damping / 4
        information = Information(model, point, dispersion)
        if improvement < _SMALL_IMPROVEMENT:
            break
    return Optimum(model, point, dispersion, -cost - information.log_determinant() / 2)

"""The uncertainty in a mixture's estimates, from sampling error, competing optima and model error."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from fishsim.assessment.growth.mixture.descent import Optimum, log_gain
from fishsim.assessment.growth.mixture.expected import LOG_K, LOG_LINF, LOG_Z_OVER_K
from fishsim.utils.arrays import Numbers

# Each is handled as its natural log. `performance` is K Linf^2, whose log to base 10 is phi'.
QUANTITIES = ("linf", "k", "z", "gain", "performance")
LINF, K, Z, GAIN, PERFORMANCE = range(len(QUANTITIES))
_DRAWN = slice(LINF, Z + 1)

_NORMAL_95 = 1.96
# Optima whose log marginal likelihood is within this of the best also widen the intervals.
_RIVAL_WITHIN = 4.0
# Model error, as an SD of the log of each quantity, since real fish depart from the model.
_MODEL_SDS = np.array([0.12, 0.25, 0.25, 0.15, 0.15])
# Correlations of the model errors in Linf, K and Z. They give annual growth (`gain`) its smaller SD, and make the error
# in Z correlate with that in annual growth.
_MODEL_CORRELATIONS = np.array([[1, -0.8, 0.3], [-0.8, 1, 0], [0.3, 0, 1]])
_STEP = 1e-5


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The uncertainty in a mixture's estimates, on the log scale and in the order of `QUANTITIES`.

    `centres` are the estimates. `sampling` and `reported` are 95% intervals without and with model error, each a row of
    lower ends and a row of upper ends. `correlations` is the correlation matrix of the errors in Linf, K and Z.
    """

    centres: Numbers
    sampling: Numbers
    reported: Numbers
    correlations: Numbers

    @classmethod
    def of(cls, optima: list[Optimum], known: list[int]) -> Self:
        """Compute the uncertainty from the optima, best first. The quantities indexed by `known` have no error."""
        rivals = [_normal(optimum) for optimum in optima if optimum.evidence >= optima[0].evidence - _RIVAL_WITHIN]
        ends = [
            centres + sign * _NORMAL_95 * np.sqrt(covariance.diagonal().clip(0))
            for centres, covariance in rivals
            for sign in (-1, 1)
        ]
        sampling = np.array([np.min(ends, axis=0), np.max(ends, axis=0)])
        centres, covariance = rivals[0]
        model_sds = _MODEL_SDS.copy()
        model_sds[known] = 0
        reported = centres + np.array([[-1], [1]]) * np.hypot(sampling - centres, _NORMAL_95 * model_sds)
        joint = covariance[_DRAWN, _DRAWN] + _MODEL_CORRELATIONS * np.outer(model_sds[_DRAWN], model_sds[_DRAWN])
        joint[known, known] = 1
        sds = np.sqrt(joint.diagonal())
        return cls(centres, sampling, reported, joint / np.outer(sds, sds))

    def draws(self, count: int, random: np.random.Generator) -> Numbers:
        """Draw rows of correlated Linf, K and Z. Each value lies in its reported interval with probability 0.95."""
        normals = random.standard_normal((count, len(self.correlations))) @ np.linalg.cholesky(self.correlations).T
        below, above = np.abs(self.reported - self.centres)[:, _DRAWN] / _NORMAL_95
        return np.exp(self.centres[_DRAWN] + normals * np.where(normals < 0, below, above))


def _normal(optimum: Optimum) -> tuple[Numbers, Numbers]:
    """Return the logs of `QUANTITIES` at an optimum, and their covariance by the delta method."""
    problem = optimum.model.problem

    def logs(shared: Numbers) -> Numbers:
        linf, k = shared[LOG_LINF] + math.log(problem.scale), shared[LOG_K]
        gain = log_gain(shared, problem.usual_lengths) + math.log(problem.scale)
        return np.array([linf, k, k + shared[LOG_Z_OVER_K], gain, k + 2 * linf])

    steps = _STEP * np.eye(len(optimum.shared))
    slopes = np.array([logs(optimum.shared + step) - logs(optimum.shared - step) for step in steps]) / (2 * _STEP)
    return logs(optimum.shared), slopes.T @ optimum.covariance() @ slopes

"""The mixture's data and priors, and its cost function: the negative log posterior density."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fishsim.assessment.growth.mixture import expected as p
from fishsim.assessment.growth.mixture.expected import SHARED, Samples, predict
from fishsim.assessment.growth.monthly_samples import MonthlySamples
from fishsim.utils.arrays import Numbers

_MOST_BINS = 60
# The mean and SD of each normal prior. Later, the anchor's mean is set to its starting value,
# and L50's to the 5th percentile of length.
_PRIORS = {
    p.LOG_LINF: (0.05, 0.15),
    p.LOG_K: (math.log(0.5), 1.2),
    p.LOG_Z_OVER_K: (math.log(2.2), 0.7),
    p.ANCHOR: (0.0, 1.0),
    p.LOG_LINF_SPREAD: (math.log(0.06), 0.4),
    p.LOG_BIRTH_SPREAD: (math.log(0.1), 0.6),
    p.LOG_K_SPREAD: (math.log(0.1), 0.5),
    p.L50: (0.0, 0.07),
    p.LOG_SELECTION_SCALE: (math.log(0.03), 0.3),
    p.SEASON_SINE: (0.0, 0.4),
    p.SEASON_COSINE: (0.0, 0.4),
    p.PULSE_LAG: (0.5, 0.1),
    p.PULSE_LOG_WEIGHT: (-0.7, 0.8),
}
_YEAR_CLASS_SD = 0.8
# The SDs between samples of the log of a cohort's strength and of the log of its mean length.
_STRENGTH_SD, _SHIFT_SD = 0.5, 0.03
# In the null model, birth dates have an SD of half a year, which leaves no modes.
_NULL_BIRTH_SPREAD = 0.5
_FEWEST_COHORTS, _MOST_COHORTS = 4, 16
# A cohort joins the samples this long before its anchor, in years.
_HEAD_START = 0.3


@dataclass(frozen=True, eq=False)
class MixtureProblem:
    """The data and priors of a mixture fit, with lengths in units of `scale`. A prior SD of 0 fixes a known value."""

    samples: Samples
    scale: float
    usual_lengths: Numbers
    centres: Numbers
    sds: Numbers

    @classmethod
    def of(cls, monthly: MonthlySamples, linf: float | None = None, k: float | None = None) -> Self:
        scale = float(monthly.percentile(99))
        counts, lengths, width = _coarse_bins(monthly)
        times = monthly.times - math.floor(monthly.times.min())
        samples = Samples(times, counts, counts.sum(axis=1), lengths / scale, width / scale)
        centres, sds = np.array([_PRIORS[index] for index in range(SHARED)]).T.copy()
        centres[p.L50] = monthly.percentile(5) / scale
        for index, known in ((p.LOG_LINF, linf and linf / scale), (p.LOG_K, k)):
            if known:
                centres[index], sds[index] = math.log(known), 0
        return cls(samples, scale, monthly.usual_lengths / scale, centres, sds)

    @cached_property
    def best_log_likelihood(self) -> float:
        counts = self.samples.counts[self.samples.counts > 0]
        return float(counts @ np.log(counts))


def _coarse_bins(monthly: MonthlySamples) -> tuple[Numbers, Numbers, float]:
    """Merge the occupied range of lengths into at most 60 bins, and return the counts, midpoints and bin width.

    Empty bins are appended, because the absence of longer fish is evidence too.
    """
    occupied = np.flatnonzero(monthly.counts.any(axis=0))
    counts = monthly.counts[:, occupied[0] : occupied[-1] + 1]
    merged = math.ceil(counts.shape[1] / _MOST_BINS)
    counts = np.add.reduceat(counts, np.arange(0, counts.shape[1], merged), axis=1)
    counts = np.ascontiguousarray(np.pad(counts, [(0, 0), (0, max(counts.shape[1] // 8, 2))]))
    width, lowest_edge = merged * monthly.bin_width, monthly.mid_lengths[occupied[0]] - monthly.bin_width / 2
    return counts, lowest_edge + width * (np.arange(counts.shape[1]) + 0.5), float(width)


@dataclass(frozen=True, eq=False)
class MixturePoint:
    """A point in parameter space, measured in prior SDs from the prior means.

    `common` holds the shared parameters, then each year class's strength. `own` has a row of effects for each sample.
    """

    common: Numbers
    own: Numbers


@dataclass(frozen=True, eq=False)
class MixtureModel:
    """The structure of a mixture, fixed during one descent: the cohorts in each sample, and their priors.

    `places` gives each sample's indices in `MixturePoint.common`: of the shared parameters, and of its year classes.
    """

    problem: MixtureProblem
    pulses: int
    centres: Numbers
    sds: Numbers
    youngest: Numbers
    places: NDArray[np.int64]
    effect_sds: Numbers

    @classmethod
    def starting_at(
        cls, problem: MixtureProblem, start: Numbers, pulses: int, null: bool = False
    ) -> tuple[Self, MixturePoint]:
        """Return the model implied by the shared parameters `start`, and a point with cohorts of average strength."""
        centres, sds = problem.centres.copy(), problem.sds.copy()
        start = np.where(sds > 0, start, centres)
        centres[p.ANCHOR] = start[p.ANCHOR] = start[p.ANCHOR] % 1
        if null:
            centres[p.LOG_BIRTH_SPREAD], sds[p.LOG_BIRTH_SPREAD] = math.log(_NULL_BIRTH_SPREAD), 0
        if pulses == 1:
            sds[[p.PULSE_LAG, p.PULSE_LOG_WEIGHT]] = 0
        cohorts = min(max(math.ceil(3 / math.exp(start[p.LOG_K])) + 2, _FEWEST_COHORTS), _MOST_COHORTS)
        youngest = np.floor(problem.samples.times - start[p.ANCHOR] + _HEAD_START)
        classes, class_of = np.unique(youngest[:, None] - np.arange(cohorts), return_inverse=True)
        places = np.hstack([np.tile(np.arange(SHARED), (len(youngest), 1)), SHARED + class_of.reshape(-1, cohorts)])
        common = np.zeros(SHARED + len(classes))
        np.divide(start - centres, sds, out=common[:SHARED], where=sds > 0)
        model = cls(problem, pulses, centres, sds, youngest, places, np.repeat([_STRENGTH_SD, _SHIFT_SD], cohorts))
        return model, MixturePoint(common, np.zeros((len(youngest), 2 * cohorts)))

    @property
    def cohorts(self) -> int:
        return len(self.effect_sds) // 2

    @cached_property
    def unknowns(self) -> tuple[NDArray[np.int64], Numbers]:
        """Return each unknown's row of `slopes` and its prior SD, in the order of a sample's equations.

        A last entry stands for the residuals. A year class's strength has the same derivatives as its cohort's strength
        in the sample, but a different prior.
        """
        rows = np.arange(SHARED + 2 * self.cohorts + 1)
        sources = np.concatenate([rows[SHARED:-1], rows[: SHARED + self.cohorts], rows[-1:]])
        return sources, np.concatenate([self.effect_sds, self.sds, np.full(self.cohorts, _YEAR_CLASS_SD), [1.0]])

    def shared(self, point: MixturePoint) -> Numbers:
        return self.centres + self.sds * point.common[:SHARED]

    def predict(self, point: MixturePoint, with_slopes: bool = False) -> tuple[Numbers, Numbers]:
        """Return the expected counts and their derivatives: the `parts` and `slopes` of `expected.predict`."""
        samples, bins = self.problem.samples.counts.shape
        effects = point.own * self.effect_sds
        effects[:, : self.cohorts] += _YEAR_CLASS_SD * point.common[self.places[:, SHARED:]]
        parts = np.empty((samples, self.cohorts + 1, bins))
        slopes = np.empty((samples, (SHARED + 2 * self.cohorts) * with_slopes, bins))
        predict(self.problem.samples, self.shared(point), self.youngest, effects, self.pulses, parts, slopes)
        return parts, slopes

    def cost(self, point: MixturePoint, dispersion: float) -> float:
        """Return the negative log posterior density, up to a constant."""
        expected = self.predict(point)[0][:, -1]
        misfit = self.problem.best_log_likelihood - np.vdot(self.problem.samples.counts, np.log(expected))
        return float(misfit / dispersion + (np.vdot(point.common, point.common) + np.vdot(point.own, point.own)) / 2)

"""The Fisher scoring step and the marginal likelihood."""

import numpy as np
import pytest

from fishsim.assessment.growth.mixture.descent import Information
from fishsim.assessment.growth.mixture.model import MixturePoint


def test_a_step_and_the_evidence_match_dense_algebra_on_numerical_slopes(somewhere):
    model, point = somewhere
    flat, dispersion, damping = np.concatenate([point.common, point.own.ravel()]), 1.7, 0.5

    def counts(values):
        common, own = np.split(values, [len(point.common)])
        return model.predict(MixturePoint(common, own.reshape(point.own.shape)))[0][:, -1].ravel()

    slopes = np.array([counts(flat + step) - counts(flat - step) for step in 1e-5 * np.eye(len(flat))]) / 2e-5
    weighted = slopes / (dispersion * counts(flat))
    dense = np.eye(len(flat)) + weighted @ slopes.T
    pull = weighted @ (model.problem.samples.counts.ravel() - counts(flat)) - flat
    information = Information(model, point, dispersion)
    move = information.move(damping)
    expected = np.linalg.solve(dense + damping * np.eye(len(flat)), pull)
    np.testing.assert_allclose(np.concatenate([move.common, move.own.ravel()]), expected, atol=1e-4)
    assert information.log_determinant() == pytest.approx(np.linalg.slogdet(dense)[1], abs=1e-4)

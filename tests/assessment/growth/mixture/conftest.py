"""A mixture at an arbitrary point of its parameters."""

import numpy as np
import pytest

from fishsim.assessment import example_lengths
from fishsim.assessment.growth.mixture.model import MixtureModel, MixturePoint, MixtureProblem
from fishsim.assessment.growth.monthly_samples import by_month


@pytest.fixture(scope="module")
def somewhere():
    """A model with two pulses, and a point at which no parameter is at its centre."""
    problem = MixtureProblem.of(by_month(example_lengths()))
    model, start = MixtureModel.starting_at(problem, problem.centres, pulses=2)
    random = np.random.default_rng(1)
    return model, MixturePoint(random.normal(0, 0.5, start.common.shape), random.normal(0, 0.5, start.own.shape))

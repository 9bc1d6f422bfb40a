"""Each distribution against SciPy's."""

import numpy as np
import pytest
from scipy import stats

from fishsim.schema.uncertainty import Distribution
from fishsim.utils.validation import validate

SHARES = np.linspace(0.001, 0.999, 99)
SIGMA = np.sqrt(np.log(1 + 0.5**2))


@pytest.mark.parametrize(
    ("written", "reference"),
    [
        ({"low": 2, "high": 5}, stats.uniform(2, 3)),
        ({"distribution": "log_uniform", "low": 2, "high": 50}, stats.loguniform(2, 50)),
        ({"distribution": "triangular", "low": 1, "mode": 2, "high": 5}, stats.triang(0.25, 1, 4)),
        ({"distribution": "normal", "mean": -4, "cv": 0.5}, stats.norm(-4, 2)),
        ({"distribution": "normal", "mean": 1, "sd": 2, "low": 0, "high": 7}, stats.truncnorm(-0.5, 3, 1, 2)),
        ({"distribution": "lognormal", "median": 3, "cv": 0.5}, stats.lognorm(SIGMA, scale=3)),
        ({"distribution": "lognormal", "mean": 4, "sd": 2}, stats.lognorm(SIGMA, scale=4 / np.sqrt(1.25))),
        ({"distribution": "beta", "mean": 0.4, "sd": 0.2}, stats.beta(2, 3)),
        ({"distribution": "beta", "alpha": 1, "beta": 1, "low": 0.2}, stats.uniform(0.2, 0.8)),
        ({"low": 1, "high": 7, "whole": True}, stats.randint(1, 8)),
        ({"choices": [0, 1], "weights": [3, 1]}, stats.bernoulli(0.25)),
    ],
)
def test_a_distribution_is_scipys(written, reference):
    assert validate(Distribution, written).quantiles(SHARES).astype(float) == pytest.approx(reference.ppf(SHARES))

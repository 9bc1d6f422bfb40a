"""ELEFAN's bootstrap intervals."""

import numpy as np

from fishsim.assessment import assess
from tests.assessment.tables import simulated


def test_an_interval_on_a_time_of_year_may_cross_new_year():
    table = simulated(sample_size=1000, sample_every=2, monthly_recruitment=[1] + [0] * 11)
    result = assess(table, method="elefan", linf=80, k_range=(0.3, 1), window=9, bootstrap=30)
    assert np.ptp(result.tables["bootstrap"]["anchor"]) > 0.9
    assert 0 < result.estimates["ci_high"]["anchor"] - result.estimates["ci_low"]["anchor"] < 0.3

"""Samples whose cohorts ELEFAN can follow."""

import pytest

from tests.assessment.tables import simulated


@pytest.fixture(scope="module")
def clear_cohorts():
    return simulated(sample_size=2000, linf_sd=1, k_sd=0.01, monthly_recruitment=[0, 0, 0, 1] + [0] * 8)

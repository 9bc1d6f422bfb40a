"""The empirical estimators of natural mortality."""

import pytest

from fishsim.assessment import (
    natural_mortality,
)
from tests.assessment.references import assert_matches, pick, rows


def test_estimators_take_linf_in_centimetres():
    given = {"k": 0.5, "temperature": 20}
    in_millimetres = natural_mortality(linf=800, unit="mm", **given).estimates
    assert in_millimetres == pytest.approx(natural_mortality(linf=80, **given).estimates)
    assert set(natural_mortality(linf=80, unit=None, **given).estimates) == {"hamel_cope_growth", "jensen"}


def test_natural_mortality():
    for row in rows("natural_mortality"):
        result = natural_mortality(**pick(row, ["linf", "k", "max_age", "temperature"]))
        assert len(result.estimates) == 6
        assert_matches(result, row, result.estimates, 1e-12)

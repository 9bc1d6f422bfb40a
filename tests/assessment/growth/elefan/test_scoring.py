"""ELEFAN's score of a curve."""

import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from fishsim import InputError
from fishsim.assessment import elefan_score, restructure
from tests.assessment.growth.elefan import plain_elefan as plain
from tests.assessment.growth.elefan.strategies import SAMPLES
from tests.assessment.tables import table_of


def test_scores_worked_by_hand():
    table = table_of([9, 1, 1, 1, 6, 8, 1, 1, 1])
    scores = restructure(table, 3)[:, 0]
    assert (scores > 0).nonzero()[0].tolist() == [0, 4, 5, 8]
    assert scores[4] < scores[5]

    def explained(linf, max_age):
        # With K = ln 2, fish of ages 1, 2, 3 and 4 have 1/2, 3/4, 7/8 and 15/16 of Linf.
        rn = elefan_score(table, linf, math.log(2), anchor=0, window=3, max_age=max_age)
        return math.log10(10 * rn) * (scores[0] + scores[5] + scores[8])

    # A trough counts against the curve, though the table's very first bin is a peak.
    assert explained(5.5, max_age=1) == pytest.approx(scores[2])
    assert explained(5.5, max_age=2) == pytest.approx(scores[2] + scores[4])
    # A peak that is hit twice counts once, at its top, even if both hits miss the top.
    assert explained(5.5, max_age=3) == pytest.approx(scores[2] + scores[5])
    assert explained(3.9, max_age=4) == pytest.approx(scores[1] + scores[2] + 2 * scores[3])
    assert explained(18.1, max_age=4) == pytest.approx(0)


@given(SAMPLES, st.sampled_from([None, 0.5, 3]), st.integers(0, 1000))
def test_the_score_agrees_with_the_plain_rules(samples, max_age, seed):
    table = table_of(*samples, width=0.3, lowest=0.9)
    scores = plain.restructure_all(table, 3)
    assume(np.max(scores) > 0)
    curves = np.random.default_rng(seed).uniform([0.5, 0.05, 0, -0.5, 0], [8, 3, 1, 1, 1], (20, 5)).clip(min=0)
    expected = [plain.rn(table, scores, *curve, max_age) for curve in curves]
    np.testing.assert_allclose(elefan_score(table, *curves.T, window=3, max_age=max_age), expected, rtol=1e-9)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"k": 0}, "k is 0, but must be a number from 0.001 to 100"),
        ({"linf": [10, math.nan]}, "linf is nan"),
        ({"linf": "10"}, "linf is '10'"),
        ({"amplitude": 1.5}, "amplitude is 1.5"),
        ({"window": 6}, "6 is even"),
        ({"max_age": 0}, "max_age is 0"),
    ],
)
def test_a_bad_curve_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        elefan_score(table_of([1, 5, 1]), **{"linf": 10, "k": 1, "anchor": 0} | arguments)

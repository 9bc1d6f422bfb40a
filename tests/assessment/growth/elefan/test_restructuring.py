"""ELEFAN's restructuring of counts."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishsim.assessment import restructure
from tests.assessment.growth.elefan import plain_elefan as plain
from tests.assessment.growth.elefan.strategies import SAMPLES
from tests.assessment.tables import table_of


def test_restructuring_worked_by_hand():
    # Ratios 1, 2, 0, 2, 1 have the mean 1.2, so the scores start as -1/6, 2/3, -1, 2/3, -1/6. Each peak has an empty
    # neighbour and is halved, and the last score becomes 0. Pos is then 2/3 and Neg 7/6.
    scores = restructure(table_of([0, 1, 2, 0, 2, 1, 0]), window=3)
    assert scores[:, 0] == pytest.approx([0, -1 / 6 * 4 / 7, 1 / 3, 0, 1 / 3, 0, 0])


def test_an_empty_bin_just_before_the_last_is_halved_and_so_keeps_a_penalty():
    # Ratios 3, 0, 3 give 1/2, -1, 1/2; the peaks are quartered. Pos is 1/4 and Neg 1/2.
    assert restructure(table_of([4, 0, 7]), window=3)[:, 0] == pytest.approx([1 / 8, -1 / 4, 1 / 8])


@given(SAMPLES, st.sampled_from([3, 5, 9, 99]))
def test_restructuring_agrees_with_the_plain_rules(samples, window):
    table = table_of(*samples)
    np.testing.assert_allclose(restructure(table, window).T, plain.restructure_all(table, window), atol=1e-11)

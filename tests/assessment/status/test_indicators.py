"""The length indicators, worked by hand and against the ICES application."""

import pytest

from fishsim.assessment import length_indicators
from tests.assessment.references import assert_matches, pick, rows, table_of_row
from tests.assessment.tables import table_of


def test_a_bin_on_a_boundary_is_counted_once():
    """Lopt is 50, so the bin at 55 holds mega-spawners."""
    found = length_indicators(table_of([10, 30, 40, 20], width=10.0, lowest=20.0), linf=75, m_over_k=1.5)
    assert (found.share_optimal, found.share_mega) == pytest.approx((0.4, 0.2))
    assert [check.met for check in found.checks[:2]] == [None, None]


def test_indicators(shared):
    for row in rows("indicators", shared):
        result = length_indicators(table_of_row(shared, row), **pick(row, ["linf", "m_over_k", "maturity_50"]))
        assert_matches(result, row, list(row)[5:], 1e-4)


def test_each_check_worked_by_hand():
    # Lc is 35, and the fish from there up average 4,170 / 90. The longest five are three of 55 and two of 65.
    table = table_of([10, 20, 40, 28, 2], width=10.0, lowest=20.0)
    found = length_indicators(table, linf=75, m_over_k=1.5, maturity_50=40)
    mean_length, optimal_length = 4170 / 90, 50
    expected = {
        "first_capture / maturity_50": (35 / 40, False),
        "length_25 / maturity_50": (35 / 40, False),
        "largest_5_percent / linf": (59 / 75, False),
        "length_95 / linf": (55 / 75, False),
        "share_mega": (0.3, False),
        "mean_length / optimal_length": (mean_length / optimal_length, True),
        "max_yield_length / optimal_length": (55 / optimal_length, True),
        "mean_length / length_at_f_equal_m": (mean_length / 45, True),
    }
    assert {check.indicator: (check.value, check.met) for check in found.checks} == {
        name: (pytest.approx(value), met) for name, (value, met) in expected.items()
    }

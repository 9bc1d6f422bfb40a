"""The digits that a page shows."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishsim.report.rounding import cell_number, estimate_and_interval


@pytest.mark.parametrize(
    ("numbers", "shown"),
    [
        ("4.1523 3.7311 4.5735", "4.2 (3.7 to 4.6)"),
        ("4.1523 4.0211 4.2835", "4.15 (4.02 to 4.28)"),
        ("15234.5 14411 16058", "15,200 (14,400 to 16,100)"),
        ("0.004 0.0002 0.9", "0.004 (0.0002 to 0.9)"),
        ("0.996 0.93 0.9999", "0.996 (0.93 to 0.9999)"),
        ("1.234567 1.234567 1.234567", "1.235"),
        ("2.5  3.14159", "2.5 (at most 3.14)"),
    ],
)
def test_a_number_keeps_the_digits_that_its_noise_supports(numbers, shown):
    assert " ".join(estimate_and_interval(*numbers.split(" "), digits=4)).strip() == shown


@given(st.floats() | st.floats(-1e7, 1e7), st.integers(1, 10))
def test_a_cell_has_commas_between_its_thousands_and_keeps_its_whole_digits(value, digits):
    is_whole = 10**digits - 0.5 <= abs(value) < 1e12
    assert cell_number(repr(value), digits) == (f"{value:,.0f}" if is_whole else f"{value + 0:,.{digits}g}")

"""The period and the effective sample size that status rests on."""

import numpy as np
import pytest

from fishsim.assessment.status.pooled_catch import by_year, effective_fish, latest
from fishsim.assessment.table import LengthTable
from tests.assessment.known_stock import survey


@pytest.mark.parametrize(("count", "fish"), [(13.0, 52), (12.9999, 52), (0.25, 200), (1e5 + 0.5, 200), (1e5, 1000)])
def test_fractions_do_not_make_a_small_sample_larger(count, fish):
    assert effective_fish(LengthTable(np.arange(4.0), np.full((4, 1), count), bin_width=1)) == fish


def test_twelve_months_across_new_year_are_one_period():
    table = survey(0.3, seed=0, sample_months=tuple(range(7, 19)), sample_size=10)
    assert latest(table)[0] == "Jul 2000 to Jun 2001"
    assert not by_year(table)

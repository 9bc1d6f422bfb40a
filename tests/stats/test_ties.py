"""The leader's lead and the points that are tied with it, on cases worked by hand."""

from math import nan, sqrt

import numpy as np
import pandas as pd
import pytest

from fishsim.stats.noise import Noise
from fishsim.stats.ties import Lead, lead_over, mark_best_and_ties


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("rivals", "t"), [(1, 4.30265), (2, 4.30265), (5, 6.96456), (10, 9.92484)])
def test_the_least_lead_is_a_one_sided_bound_corrected_for_the_number_of_rivals(sign, rivals, t):
    """Each rival trails by 4, 5 and 6. `t` is the table's at 5% / rivals, or 2.5% at most, on 2 degrees of freedom."""
    runs = sign * np.array([[6.0, 15, 24]] * rivals + [[10, 20, 30]])
    lead = lead_over(pd.RangeIndex(rivals + 1), rivals, Noise(runs), sign)
    assert lead.mean.tolist() == [5] * rivals + [0]
    assert lead.least[:rivals] == pytest.approx(5 - t / sqrt(3), abs=1e-5)
    assert lead.n.tolist() == [3] * (rivals + 1)


def marked(least, has_value):
    """Return the labels of the best rows, of the tied ones and of the unbeaten rivals, where row "a" is the winner."""
    table = pd.DataFrame(index=list("abcde"[: len(least)]))
    lead = Lead(np.ones(len(least)), np.array(least), np.full(len(least), 3))
    unbeaten = mark_best_and_ties(table, "a", lead, pd.Series(has_value, table.index))
    return ["".join(table.index[mask]) for mask in (table["best"], table["tie"], unbeaten)]


def test_a_point_is_tied_unless_the_lead_over_it_is_shown_to_be_above_zero():
    assert marked([0, 0.1, 0, -0.1, nan], has_value=True) == ["a", "acde", "cde"]


def test_a_clear_winner_is_tied_neither_with_itself_nor_with_a_point_that_has_no_value():
    assert marked([0, 0.1, nan], has_value=[True, True, False]) == ["a", "", ""]

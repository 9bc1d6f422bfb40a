"""PRIM's peeling and its test of each side, on samples small enough to work by hand."""

import numpy as np
import pytest

from fishsim.analyses.scenario_discovery.prim import Prim, Sample, Side


def sample_of(of_interest, **parameters):
    """Return a sample of independent runs."""
    values = {name: np.array(each) for name, each in parameters.items()}
    return Sample(values, np.array(of_interest), np.arange(len(of_interest)))


def best_box(sample):
    prim = Prim(sample)
    return prim.choose(prim.peel())


@pytest.mark.parametrize(("sign", "end"), [(1, "low"), (-1, "high")])
def test_each_peel_cuts_midway_between_two_runs(sign, end):
    """A quarter of 20 runs is 5, and of the 15 that are left it is 3. The other 12 are all of interest."""
    x = np.arange(1.0, 21)
    path = Prim(sample_of(x > 8, x=sign * x), patience=0.25).peel()
    assert path == [{}, {Side("x", end): sign * 5.5}, {Side("x", end): sign * 8.5}]


def test_pasting_puts_each_side_midway_between_the_runs_of_interest_and_the_others():
    x = np.arange(100.0)
    assert best_box(sample_of((x > 32) & (x < 62), x=x)) == {Side("x", "low"): 32.5, Side("x", "high"): 61.5}


# Fisher's exact test gives a box that holds just these five runs of nine a p-value of 1 / C(9, 5) = 1 / 126. That is
# below 5% after a correction for 6 tests, but not for 7.
FIVE_OF_NINE = [True] * 5 + [False] * 4


def test_fishers_exact_test_is_one_sided():
    sample = sample_of(FIVE_OF_NINE)
    assert sample.fisher_p_value(sample.of_interest) == pytest.approx(1 / 126)
    assert sample.fisher_p_value(np.arange(9) < 3) == pytest.approx(10 / 84)


def test_a_choice_is_corrected_for_every_proper_subset_of_the_choices():
    """Three choices have 6 subsets that are neither empty nor whole, and four have 14."""
    assert best_box(sample_of(FIVE_OF_NINE, gear=list("aaaaabbcc"))) == {Side("gear", "choices"): ("a",)}
    assert best_box(sample_of(FIVE_OF_NINE, gear=list("aaaaabbcd"))) == {}


def test_a_limit_is_corrected_for_both_sides_of_every_cut():
    """Four levels have 3 cuts and so 6 sides, and five have 8."""
    assert best_box(sample_of(FIVE_OF_NINE, x=[1.0] * 5 + [2, 3, 4, 4])) == {Side("x", "high"): 1.5}
    assert best_box(sample_of(FIVE_OF_NINE, x=[1.0] * 5 + [2, 3, 4, 5])) == {}


def test_a_side_is_corrected_for_the_number_of_parameters():
    assert best_box(sample_of(FIVE_OF_NINE, gear=list("aaaaabbcc"), x=[1.0] * 9)) == {}

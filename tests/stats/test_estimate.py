"""An estimate's percentile interval and wording, on cases worked by hand."""

from math import isnan, nan

import pytest

from fishsim.stats.estimate import Estimate


def test_the_interval_holds_the_middle_95_percent_of_the_draws_that_have_a_value():
    assert Estimate.from_draws(90, [nan, *range(200, -1, -1)]) == pytest.approx((90, 5, 195, 201))


def test_an_interval_takes_two_draws():
    assert Estimate.from_draws(3, [0, 40]) == pytest.approx((3, 1, 39, 2))
    assert Estimate.from_draws(3, [4, nan]) == pytest.approx((3, nan, nan, 1), nan_ok=True)
    assert Estimate.from_draws(3, []) == pytest.approx((3, nan, nan, 0), nan_ok=True)


def test_an_unknown_value_has_no_interval_whatever_its_draws():
    assert Estimate.from_draws(nan, [1, 2, 3]) == pytest.approx((nan, nan, nan, 0), nan_ok=True)


def test_an_estimate_is_unknown_until_it_has_a_value():
    assert Estimate().known is False
    assert all(map(isnan, Estimate().value_and_ends))
    assert Estimate().n == 0
    assert Estimate(0).known is True
    assert Estimate(2, 1, 3, 50).value_and_ends == (2, 1, 3)


def test_the_words_give_an_interval_only_if_it_has_a_width():
    assert Estimate(0.5, 0.31234, 0.8).in_words("per year") == "0.5 per year (95% interval 0.312 to 0.8)"
    assert Estimate(0.5, 0.5, 0.5).in_words() == "0.5"
    assert Estimate(0.5).in_words("cm") == "0.5 cm"

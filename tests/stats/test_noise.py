"""The choice of interval for an outcome's means, differences and ratios, on cases worked by hand."""

from math import nan, sqrt
from statistics import NormalDist

import numpy as np
import pytest

from fishsim.stats.intervals import ratio_of_means, ratio_of_proportions
from fishsim.stats.noise import Noise, row_means, runs_for_skew
from tests.stats.test_intervals import FIRST_DRUG, SECOND_DRUG, T2, Z, close_to, pairs

# Wilson's upper bound on the probability of an event that none of three runs showed.
RARE = Z**2 / (3 + Z**2)
ALL = slice(None)


def noise_of(*points, **declared):
    return Noise(np.array(points, dtype=float), **declared)


def with_ends(found):
    return np.transpose([found.mean, found.ci_low, found.ci_high])


def around(middle, half_width):
    return middle, middle - half_width, middle + half_width


@pytest.mark.parametrize(
    ("runs", "declared", "is_chance", "is_unseen"),
    [
        ([0, 1, nan], {}, True, False),
        ([0, 0.5, 1], {}, False, False),
        ([0, 1, 2], {}, False, False),
        ([-1, 0, 1], {}, False, False),
        ([0, 0, 0], {}, False, True),
        ([1, 1, 1], {}, False, True),
        ([2, 2, 2], {}, False, False),
        ([0, 0, 0], {"binary": True}, True, False),
        ([0, 0, 0], {"exact": True}, False, False),
    ],
)
def test_the_kind_of_outcome_is_told_from_its_runs(runs, declared, is_chance, is_unseen):
    noise = noise_of(runs, **declared)
    assert (noise.is_chance, noise.is_unseen) == (is_chance, is_unseen)


def test_a_mean_of_varying_runs_has_students_interval_even_beyond_the_values_seen():
    assert with_ends(noise_of([2, 4, 9]).mean(0)) == close_to(around(5, T2 * sqrt(13 / 3)))
    assert with_ends(noise_of([1, 2, 3]).mean(0, 0.9)) == close_to(around(2, 2.919986 / sqrt(3)))


def test_a_probability_has_wilsons_interval():
    assert with_ends(noise_of([0, 0, 0], [1, 1, 1]).mean(ALL)) == close_to([(0, 0, RARE), (1, 1 - RARE, 1)])


def test_an_outcome_that_is_always_zero_has_no_interval():
    noise = noise_of([0, 0, 0], [0, 0, 0])
    assert with_ends(noise.mean(0)) == close_to([0, nan, nan])
    assert with_ends(noise.difference(0, 1)) == close_to([0, nan, nan])


def test_an_outcome_that_never_varies_at_any_point_has_no_noise():
    noise = noise_of([2, 2, 2], [6, 6, 6])
    assert not noise.varies
    assert with_ends(noise.mean(ALL)).tolist() == [[2, 2, 2], [6, 6, 6]]
    assert with_ends(noise.difference(0, 1)).tolist() == [-4, -4, -4]
    assert noise.ratio(1, 0).value_and_ends == (3, 3, 3)


def test_runs_that_agree_on_a_value_that_varying_points_give_may_hide_a_rare_event():
    """The event may be as large as the widest range of any point, 10, but no end lies beyond the values seen."""
    noise = noise_of([2, 2, 2], [12, 12, 12], [22, 22, 22], [7, 7, 7], [2, 3, 12], [21, 22, 21.5], [7, nan, nan])
    expected = [(2, 2, 2 + 10 * RARE), around(12, 10 * RARE), (22, 22 - 10 * RARE, 22), (7, 7, 7), (7, nan, nan)]
    assert with_ends(noise.mean([0, 1, 2, 3, 6])) == close_to(expected)
    assert noise.without_noise(ALL).tolist() == [False, False, False, True, False, False, False]


def test_a_narrow_range_also_counts_as_varying():
    assert with_ends(noise_of([2, 2, 2], [2, 2.5, 2]).mean(0)) == close_to([2, 2, 2 + 0.5 * RARE])


def test_two_runs_that_agree_have_no_noise_unless_they_are_a_probability():
    assert noise_of([3, 3], [4, 5]).without_noise(ALL).tolist() == [True, False]
    assert noise_of([3, 3], [4, 5]).without_noise(0)
    assert not noise_of([0, 0], [1, 1]).without_noise(ALL).any()


def test_a_difference_is_paired_as_in_students_sleep_data():
    found = noise_of(FIRST_DRUG, SECOND_DRUG).difference(1, 0)
    assert with_ends(found) == close_to([1.58, 0.7001142, 2.4598858])


def test_a_difference_of_probabilities_has_bonett_and_prices_interval():
    assert with_ends(noise_of(*pairs(6, 26, 4, 12)).difference(0, 1)) == close_to([22 / 48, 0.2548067, 0.6251933])


def test_a_deterministic_model_has_intervals_of_no_width():
    assert with_ends(noise_of([1], [0], exact=True).difference(0, 1)).tolist() == [1, 1, 1]
    noise = noise_of([6], [4], exact=True)
    assert with_ends(noise.mean(0)).tolist() == [6, 6, 6]
    assert noise.ratio(0, 1).value_and_ends == (1.5, 1.5, 1.5)


def test_floating_point_error_is_no_difference_at_any_scale():
    for scale in (2.0**-70, 2.0**70):
        noise = noise_of([3 * 0.1 * scale], [0.3 * scale], [0.3000000001 * scale], exact=True)
        assert np.sign(noise.difference(0, [1, 2]).mean).tolist() == [0, -1]


def test_a_constant_difference_is_certain_only_if_it_shows_that_shared_noise_cancels():
    noise = noise_of([2, 3, 12], [4, 5, 14], [2, 3, 12], [2, 2, 2], [7, 7, 7])
    assert with_ends(noise.difference(0, [1, 2])) == close_to([(-2, -2, -2), around(0, 10 * RARE)])
    assert with_ends(noise.difference([4, 3], [3, 4])) == close_to([around(5, 10 * RARE), around(-5, 10 * RARE)])


def test_a_ratio_uses_the_replicates_in_which_both_points_have_a_value():
    noise = noise_of([*FIRST_DRUG, nan, 50], [*SECOND_DRUG, 50, nan])
    assert noise.ratio(0, 1) == ratio_of_means(FIRST_DRUG, SECOND_DRUG)
    assert noise_of([2, nan], [nan, 3]).ratio(0, 1).value_and_ends == close_to([nan] * 3)


def test_a_ratio_of_probabilities_has_its_own_interval():
    assert noise_of(*pairs(20, 12, 4, 14)).ratio(0, 1) == ratio_of_proportions(*pairs(20, 12, 4, 14))


def test_a_constant_ratio_is_certain_only_if_it_shows_that_shared_noise_cancels():
    noise = noise_of([20, 22, 30], [10, 11, 15], [20, 22, 30], [20, 20, 20], [80, 80, 80])
    assert noise.ratio(0, 1).value_and_ends == (2, 2, 2)
    assert noise.ratio(0, 2).value_and_ends == close_to(around(1, 10 * RARE / 24))
    assert noise.ratio(3, 4).value_and_ends == close_to(around(0.25, 10 * RARE / 80))


def test_a_series_is_certain_until_its_runs_first_diverge():
    series = np.array([[2.0, 2, 2], [2, 2.5, 3], [2, 2, 2]]).T
    expected = [(2, 2, 2), around(2.5, T2 / 2 / sqrt(3)), (2, 2, 2 + RARE)]
    assert with_ends(row_means(series, exact=False)) == close_to(expected)


def test_a_binary_series_is_uncertain_from_its_start():
    assert with_ends(row_means(np.array([[0.0, 0, 0], [0, 1, 1]]).T, exact=False))[0] == close_to([0, 0, RARE])


def test_a_series_without_noise_has_intervals_of_no_width():
    assert with_ends(row_means(np.array([[3.0, 4]]), exact=True)).tolist() == [[3, 3, 3], [4, 4, 4]]
    assert with_ends(row_means(np.zeros((3, 1)), exact=False)).tolist() == [[0, 0, 0]]
    assert row_means(np.empty((3, 0)), exact=False).mean.size == 0


def two_values(events, n, usual, rare):
    return np.where(np.arange(n) < events, float(rare), usual)


def skewness(events, n):
    """Return the skewness of `n` runs, of which `events` have the higher of two values: that of a Bernoulli trial."""
    share = events / n
    return (1 - 2 * share) / sqrt(share * (1 - share))


def test_a_skewed_outcome_needs_25_runs_for_each_unit_of_squared_skewness():
    """This is Cochran's rule. It holds for a skew in either direction, and a missing run plays no part."""
    runs = [[*two_values(2, 20, usual, rare), nan] for usual, rare in [(100, 103), (100, 97), (-1, 30), (30, 0)]]
    assert runs_for_skew(np.array(runs)) == close_to([25 * skewness(2, 20) ** 2] * 4)


def test_a_skewed_amount_needs_40_runs_for_each_unit_of_squared_coefficient_of_variation():
    """These runs have a mean of 2 and a variance of 12, and are too few to show their skew."""
    assert runs_for_skew(np.array([[0.0, 0, 6], [-1, -1, 8], [0, 6, 6], [0, 3, 6]])) == close_to([120, 0, 0, 0])


def test_a_skew_that_normal_runs_could_show_by_chance_needs_no_more_runs():
    """The test is at 2% over all the rows, with the exact variance of a normal sample's skewness (Fisher 1930)."""
    for n, events in [(8, 1), (13, 2), (16, 3), (20, 4), (30, 7)]:
        standard_error = sqrt(6 * (n - 2) / ((n + 1) * (n + 3)))
        most_rows = int(0.01 / NormalDist().cdf(-skewness(events, n) / standard_error))
        runs = two_values(events, n, 100, 103)
        assert runs_for_skew(np.tile(runs, (most_rows, 1))).all()
        assert not runs_for_skew(np.tile(runs, (most_rows + 1, 1))).any()


def test_enough_runs_need_no_more():
    assert runs_for_skew(two_values(20, 200, 100, 103)[None]).tolist() == [0]
    assert runs_for_skew(np.empty((0, 5))).size == 0


def test_only_students_interval_suffers_from_skew():
    runs = two_values(2, 20, 0, 1)
    assert noise_of(runs).runs_needed_for_skew([0]).tolist() == [0]
    assert noise_of(runs, 100 + runs).runs_needed_for_skew([1]) == pytest.approx([25 * skewness(2, 20) ** 2])

"""Confidence intervals, against printed tables, closed forms, published examples and SciPy's own intervals."""

from math import exp, inf, log, nan, sqrt
from statistics import NormalDist

import numpy as np
import pytest

from fishsim.stats import intervals

Z = NormalDist().inv_cdf(0.975)
# Student's t at 97.5% for 1, 2, 4 and 9 degrees of freedom, from any printed table.
T1, T2, T4, T9 = 12.7062, 4.30265, 2.77645, 2.26216
# Student's sleep data: the extra hours of sleep of ten patients under each of two drugs (Student 1908, Biometrika 6).
FIRST_DRUG = np.array([0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0])
SECOND_DRUG = np.array([1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4])


def close_to(expected, **tolerance):
    return pytest.approx(np.array(expected), nan_ok=True, **(tolerance or {"rel": 1e-5}))


def pairs(both, first_only, second_only, neither):
    """Return two paired arrays of 0 and 1, from the counts of their 2 x 2 table."""
    counts = [both, first_only, second_only, neither]
    return np.repeat([1.0, 1, 0, 0], counts), np.repeat([1.0, 0, 1, 0], counts)


def test_critical_values_are_those_of_the_tables():
    assert (intervals.z_critical(), intervals.NORMAL_95) == close_to([Z, Z], rel=1e-12)
    assert intervals.z_critical(0.99) == close_to(2.57583)
    assert intervals.t_critical(np.array([[10, 2, 1], [0, 5, 10]])) == close_to([[T9, T1, nan], [nan, T4, T9]])
    assert intervals.t_critical(10, 0.99) == close_to(3.24984)


@pytest.mark.parametrize(
    ("comparisons", "sides", "level"), [(0, 2, 0.95), (1, 2, 0.95), (5, 2, 0.99), (1, 1, 0.95), (5, 1, 0.98)]
)
def test_bonferroni_shares_five_percent_among_the_comparisons(comparisons, sides, level):
    assert intervals.bonferroni_level(comparisons, sides) == close_to(level)


def test_bonferroni_is_two_sided_by_default():
    assert intervals.bonferroni_level(10) == close_to(0.995)


def test_a_mean_has_students_interval_over_the_runs_that_have_a_value():
    runs = np.array([[2, nan, 4, 9], [1, 3, nan, nan], [nan, 7, nan, nan], [nan] * 4])
    expected = [
        (5, sqrt(13), 5 - T2 * sqrt(13 / 3), 5 + T2 * sqrt(13 / 3), 3),
        (2, sqrt(2), 2 - T1, 2 + T1, 2),
        (7, nan, nan, nan, 1),
        (nan, nan, nan, nan, 0),
    ]
    assert np.transpose(intervals.moments(runs, 1)) == close_to(expected)
    assert np.transpose(intervals.moments(runs.T)) == close_to(expected)


def test_equal_runs_have_exactly_their_value_as_mean():
    assert intervals.moments(np.full(3, 0.1)) == (0.1, 0, 0.1, 0.1, 3)


def test_one_run_of_a_deterministic_model_is_exact():
    assert intervals.moments(np.array([4.0]), exact=True) == (4, 0, 4, 4, 1)


def test_only_the_binary_columns_get_wilsons_interval():
    runs = np.repeat([[1.0, 1], [0, 0]], 5, axis=0)
    found = intervals.moments(runs, binary=np.array([True, False]))
    half_widths = np.array([Z / 2 / sqrt(10 + Z**2), T9 / 6])
    assert (found.ci_low, found.ci_high) == close_to([0.5 - half_widths, 0.5 + half_widths])


@pytest.mark.parametrize(
    ("events", "n", "ends"), [(81, 263, (0.2553, 0.3662)), (15, 148, (0.0624, 0.1605)), (0, 20, (0, 0.1611))]
)
def test_wilsons_interval_gives_newcombes_examples(events, n, ends):
    """The values are those of the score method in Newcombe (1998), Statistics in Medicine 17, 857-872."""
    assert intervals.wilson(events / n, n) == close_to(ends, abs=5e-5)


@pytest.mark.parametrize(("events", "chi_squared"), [(1, 0.102587), (2, 0.710723)])
def test_after_one_or_two_events_the_nearer_end_is_a_poisson_bound(events, chi_squared):
    """The bound is half the 5% point of chi-squared with 2 x events degrees of freedom (Brown et al. 2001)."""
    assert intervals.wilson(events / 29, 29)[0] == close_to(chi_squared / 2 / 29)
    assert 1 - intervals.wilson(1 - events / 29, 29)[1] == close_to(chi_squared / 2 / 29)


def test_an_event_that_never_occurred_has_wilsons_upper_bound():
    assert intervals.zero_event_bound(20) == close_to(0.1611, abs=5e-5)
    assert intervals.zero_event_bound(20, 0.99) == close_to(intervals.wilson(0.0, 20, 0.99)[1])


def test_runs_that_all_agree_give_an_end_of_exactly_zero_or_one():
    sizes = np.arange(1, 200)
    assert (intervals.wilson(0.0, sizes)[0] == 0).all()
    assert (intervals.wilson(1.0, sizes)[1] == 1).all()


def test_less_than_half_an_event_at_an_effective_sample_size_counts_as_none():
    assert intervals.wilson(0.04, 10.5)[0] == 0


def test_paired_proportions_give_bonetts_example():
    """The ends are those that the manual of Bonett's R package, statpsych, gives for `ci.prop.ps`."""
    first, second = pairs(6, 26, 4, 12)
    found = intervals.paired_proportions(np.array([[*(first - second), nan], [nan, *(second - first)]]))
    assert (found.mean, found.n) == close_to([[22 / 48, -22 / 48], [48, 48]])
    assert (found.ci_low, found.ci_high) == close_to([[0.2548067, -0.6251933], [0.6251933, -0.2548067]])
    assert intervals.paired_proportions(first - second).ci_low == close_to(0.2548067)


def test_a_difference_of_proportions_lies_within_its_interval_and_that_within_one_of_zero():
    differences = np.array([[1.0] * 8, [-1.0] * 8])
    for level in (0.95, 0.2):
        found = intervals.paired_proportions(differences, level)
        far_end = 0.8 - NormalDist().inv_cdf(0.5 + level / 2) * sqrt(0.36 / 10)
        assert (found.ci_low, found.ci_high) == close_to([[far_end, -1], [1, -far_end]])


def test_fiellers_ends_are_the_ratios_that_a_paired_t_test_just_rejects():
    found = intervals.ratio_of_means(FIRST_DRUG, SECOND_DRUG)
    assert found.value == close_to(0.75 / 2.33)
    for end, t in ((found.low, T9), (found.high, -T9)):
        residuals = FIRST_DRUG - end * SECOND_DRUG
        assert residuals.mean() / (residuals.std(ddof=1) / sqrt(10)) == close_to(t)


def test_a_ratio_to_a_constant_has_students_interval():
    found = intervals.ratio_of_means(np.array([1.0, 3]), np.array([0.5, 0.5]))
    assert found.value_and_ends == close_to([4, 4 - 2 * T1, 4 + 2 * T1])


def test_a_ratio_has_no_interval_unless_the_denominator_is_known_to_differ_from_zero():
    assert intervals.ratio_of_means(SECOND_DRUG, FIRST_DRUG).value_and_ends == close_to([2.33 / 0.75, nan, nan])
    assert intervals.ratio_of_means(np.array([3.0]), np.array([2.0])).value_and_ends == close_to([1.5, nan, nan])
    assert intervals.ratio_of_means(np.ones(2), np.array([1.0, -1])).value_and_ends == close_to([nan] * 3)


@pytest.mark.parametrize(
    ("table", "correlation"),
    [
        ((20, 12, 4, 14), (20 * 14 - 12 * 4 - 25) / sqrt(32 * 18 * 24 * 26)),
        ((4, 20, 14, 12), (4 * 12 - 20 * 14) / sqrt(24 * 26 * 18 * 32)),
        ((10, 11, 14, 16), 0),
        ((10, 0, 0, 10), 0.9),
        ((12, 8, 0, 0), 0),
    ],
    ids=["positive", "negative", "slight", "all agree", "always"],
)
def test_a_ratio_of_proportions_recovers_its_variance_from_the_two_wilson_intervals(table, correlation):
    """This is the formula of Zou & Donner (2008) on a log scale, with Newcombe's (1998) corrected phi coefficient."""
    top, bottom = pairs(*table)
    p1, p2 = log(top.mean()), log(bottom.mean())
    (l1, u1), (l2, u2) = (np.log(intervals.wilson(each.mean(), len(each))) for each in (top, bottom))
    low = p1 - p2 - sqrt((p1 - l1) ** 2 + (u2 - p2) ** 2 - 2 * correlation * (p1 - l1) * (u2 - p2))
    high = p1 - p2 + sqrt((u1 - p1) ** 2 + (p2 - l2) ** 2 - 2 * correlation * (u1 - p1) * (p2 - l2))
    assert intervals.ratio_of_proportions(top, bottom).value_and_ends == close_to([exp(p1 - p2), exp(low), exp(high)])


def test_a_ratio_of_proportions_without_events():
    highest = Z**2 / (20 + Z**2) / (0.5 - Z / 2 / sqrt(20 + Z**2))
    assert intervals.ratio_of_proportions(*pairs(0, 0, 10, 10)).value_and_ends == close_to([0, 0, highest])
    assert intervals.ratio_of_proportions(*pairs(0, 10, 0, 10)).value_and_ends == close_to([nan] * 3)


def test_a_medians_interval_has_the_ranks_of_the_sign_tests_table():
    ranks = {100: (40, 61), 20: (6, 15), 10: (2, 9), 6: (1, 6), 5: (nan, nan), 0: (nan, nan)}
    runs = np.array([[nan] * (100 - n) + list(range(n, 0, -1)) for n in ranks])
    assert np.transpose(intervals.quantile_interval(runs, 0.5)) == close_to(list(ranks.values()))


def test_one_run_bounds_an_extreme_quantile_on_one_side():
    """A run lies above the 1% quantile with a probability of 99%."""
    assert np.ravel(intervals.quantile_interval(np.array([[7.0]]), 0.01)) == close_to([nan, 7])


def test_ends_that_are_tied_widen_to_the_next_values_that_occurred():
    runs = np.array([[1, 2, *[5] * 16, 7, 9], [*[5] * 18, 7, 9], [1, 2, *[5] * 18], [5] * 20], dtype=float)
    assert np.transpose(intervals.quantile_interval(runs, 0.5)).tolist() == [[2, 7], [5, 7], [2, 5], [5, 5]]


@pytest.mark.parametrize(("share", "runs"), [(0.5, 6), (0.9, 36), (0.1, 36), (0.95, 72)])
def test_a_quantile_is_bounded_once_the_extreme_run_is_beyond_it_with_97_5_percent(share, runs):
    assert intervals.runs_for_quantile(share) == runs
    assert not np.isnan(intervals.quantile_interval(np.arange(runs + 0.0)[None], share)).any()
    assert np.isnan(intervals.quantile_interval(np.arange(runs - 1.0)[None], share)).any()


@pytest.mark.parametrize(
    ("n", "half_width", "wanted", "phrase"),
    [
        (100, 0.6, 0.2, "about 900"),
        (137, 3, 1, "about 1,200"),
        (2, 4, 1, "about 32"),
        (100, 1.01, 1, "about 150"),
        (10, 1000, 1, "about 10,000,000"),
        (11, 1000, 1, "far more"),
        (100, 1, 0, "far more"),
        (100, inf, 1, "far more"),
        (100, nan, 1, "far more"),
        (1, 2, 1, "more"),
    ],
)
def test_the_runs_needed_grow_with_the_square_of_the_narrowing(n, half_width, wanted, phrase):
    assert intervals.runs_needed(n, half_width, wanted) == phrase


def test_the_standard_error_comes_from_the_longer_side():
    low, high = np.array([5 - 2 * T9, 4, 5]), np.array([6, 5 + 3 * T4, 5])
    assert intervals.standard_error(5, low, high, np.array([10, 5, 1])) == close_to([2, 3, 0])


def test_scipy_gives_the_same_intervals():
    from scipy import stats  # It is slow to import, so this test comes last.

    runs = np.random.default_rng(1).lognormal(size=83)
    for level in (0.9, 0.95, 0.99):
        found = intervals.moments(runs, level=level)
        assert (found.ci_low, found.ci_high) == close_to(stats.ttest_1samp(runs, 0).confidence_interval(level))
        for events in (0, 3, 17, 37, 40):
            found = intervals.moments(1.0 * (np.arange(40) < events), binary=True, level=level)
            assert (found.ci_low, found.ci_high) == close_to(stats.binomtest(events, 40).proportion_ci(level, "wilson"))
    for share in (0.02, 0.25, 0.5, 0.9, 0.98):
        expected = stats.quantile_test(runs, p=share).confidence_interval()
        assert np.ravel(intervals.quantile_interval(runs[None], share)) == close_to(expected)

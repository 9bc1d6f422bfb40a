"""Restructuring, the score, the fit and the surface."""

import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from fishsim import InputError
from fishsim.assessment import elefan_score, fit_growth, phi_prime, restructure, score_surface
from tests.assessment import plain_elefan as plain
from tests.assessment.tables import simulated, table_of

SAMPLES = st.integers(1, 15).flatmap(
    lambda bins: st.lists(
        st.lists(st.just(0) | st.integers(0, 60), min_size=bins, max_size=bins), min_size=1, max_size=6
    )
)


@pytest.fixture(scope="module")
def clear_cohorts():
    return simulated(sample_size=2000, linf_sd=1, k_sd=0.01, monthly_recruitment=[0, 0, 0, 1] + [0] * 8)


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


def test_the_fit_recovers_clear_cohorts(clear_cohorts):
    fit = fit_growth(clear_cohorts, window=7, seed=1)
    assert fit.linf == pytest.approx(80, rel=0.05)
    assert fit.k == pytest.approx(0.5, rel=0.1)
    assert fit.anchor == pytest.approx(0.25, abs=0.06)
    assert fit.rn >= elefan_score(clear_cohorts, 80, 0.5, 0.25, window=7)
    assert fit.rn == pytest.approx(elefan_score(clear_cohorts, fit.linf, fit.k, fit.anchor, window=7))
    assert (fit.amplitude, fit.at_bounds) == (0, {})
    assert fit == fit_growth(clear_cohorts, window=7, seed=1) != fit_growth(clear_cohorts, window=7, seed=2)


def test_the_search_is_not_drawn_from_a_narrow_top_to_slow_curves(clear_cohorts):
    at_truth = elefan_score(clear_cohorts, 80, 0.5, 0.25, window=7)
    assert all(fit_growth(clear_cohorts, window=7, seed=seed).rn >= at_truth for seed in range(20))


def test_the_seasonal_fit_recovers_the_swing():
    table = simulated(sample_size=2000, linf_sd=1, k_sd=0.01, amplitude=0.8, winter_point=0.6)
    fit = fit_growth(table, window=7, seasonal=True)
    assert fit.amplitude == pytest.approx(0.8, abs=0.2)
    assert fit.winter_point == pytest.approx(0.6, abs=0.06)
    assert fit.phi_prime == pytest.approx(phi_prime(80, 0.5), abs=0.04)
    assert fit.rn == pytest.approx(elefan_score(table, fit.linf, fit.k, fit.anchor, fit.amplitude, fit.winter_point, 7))
    assert fit.rn > fit_growth(table, window=7).rn


def test_the_fit_keeps_to_its_ranges_and_knows_a_bound(clear_cohorts):
    fit = fit_growth(clear_cohorts, window=7, linf_range=(80, 80), k_range=(0.35, 0.49))
    assert fit.linf == 80
    assert fit.k <= 0.49
    assert fit.at_bounds == {"k": 0.49}


def test_the_surface_peaks_near_the_truth_and_below_the_fit(clear_cohorts):
    ranges = {"linf_range": (60, 110), "k_range": (0.2, 2)}
    surface = score_surface(clear_cohorts, 7, **ranges)
    row, column = np.unravel_index(surface.rn.argmax(), surface.rn.shape)
    assert (surface.linf[row], surface.k[column]) == pytest.approx((80, 0.5), rel=0.1)
    assert 0.85 < surface.rn.max() / fit_growth(clear_cohorts, 7, **ranges).rn <= 1


def test_phi_prime():
    assert phi_prime(100, 0.1) == pytest.approx(3)
    with pytest.raises(InputError, match="above 0"):
        phi_prime(100, 0)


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


def test_samples_without_a_peak_cannot_be_fitted():
    with pytest.raises(InputError, match="no sample has a peak"):
        fit_growth(table_of([0, 5, 0], [3, 3, 0]))

"""ELEFAN's search for the best curve."""

import pytest

from fishsim import InputError
from fishsim.assessment import elefan_score, fit_growth, phi_prime
from tests.assessment.tables import simulated, table_of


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


def test_samples_without_a_peak_cannot_be_fitted():
    with pytest.raises(InputError, match="no sample has a peak"):
        fit_growth(table_of([0, 5, 0], [3, 3, 0]))

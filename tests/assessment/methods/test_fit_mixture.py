"""An assessment by the mixture of cohorts: its estimates, intervals and warnings."""

from dataclasses import replace

import numpy as np
import pytest

from fishsim.assessment import assess, example_lengths, length_at_age, read_lengths
from fishsim.assessment.growth.mixture.model import MixturePoint
from tests.assessment.notes import says
from tests.assessment.references import MADE_UP


@pytest.fixture(scope="module")
def result():
    return assess(example_lengths(), natural_mortality=0.4, reference_linf=80, reference_k=0.5)


def test_the_default_finds_the_truth_and_leads_with_a_verdict(result):
    for name, truth in {"linf": 80, "k": 0.5, "z": 1, "z_catch_curve": 1, "f": 0.6}.items():
        row = result.estimates.loc[name]
        assert row["estimate"] == pytest.approx(truth, rel=0.06)
        assert row["ci_low"] < truth < row["ci_high"]
    assert result.answer.startswith("The samples show cohorts, with about Linf ")
    assert next(iter(result.figures)) == "cohorts"
    assert result.growth.anchor == pytest.approx(0.25, abs=0.03)
    assert (result.growth.linf, result.growth.k) == tuple(result.estimates.loc[["linf", "k"], "estimate"])
    assert result.tables["growth_methods"]["source"].tolist() == ["Mixture of cohorts", "ELEFAN", "Reference"]


def test_the_fitted_cohorts_add_up_to_each_sample(result):
    samples = result.tables["fitted_samples"].groupby("month")[["count", "fitted"]].sum()
    np.testing.assert_allclose(samples["count"], example_lengths().counts.sum(axis=0))
    np.testing.assert_allclose(samples["fitted"], samples["count"])
    cohorts = result.tables["fitted_cohorts"]
    np.testing.assert_allclose(cohorts.groupby("month")["fitted"].sum(), samples["count"], rtol=0.01)
    yearlings = cohorts.query("month == '2024-04' and cohort == 2023")
    assert np.average(yearlings["mid_length"], weights=yearlings["fitted"]) == pytest.approx(32.5, abs=1)


def test_the_reported_curve_is_the_mixtures_own(result):
    best = result.results["mixture"].best
    point = MixturePoint(best.point.common.copy(), best.point.own)
    point.common[[9, 10]] = 1.2, -1.0  # a strong season
    best = replace(best, point=point)
    anchor, amplitude, winter_point = replace(result.results["mixture"], best=best).timing()
    times, (b, u, v) = np.linspace(1, 3, 9), best.shared[[3, 9, 10]]
    tau = times - b + (u * np.sin(2 * np.pi * times) + v * np.cos(2 * np.pi * times)) / (2 * np.pi)
    lengths = length_at_age(times - anchor, 80, 0.5, anchor, amplitude, winter_point)
    np.testing.assert_allclose(lengths, 80 * (1 - np.exp(-0.5 * tau)), rtol=1e-5)


def test_intervals_add_the_models_error_and_the_draws_follow_them(result):
    fit = result.results["mixture"]
    draws = fit.doubt.draws(20_000, np.random.default_rng(0))
    for column, (name, model_sd) in enumerate({"linf": 0.12, "k": 0.25, "z": 0.25}.items()):
        value, low, high, _ = fit.estimates[name]
        noise = np.log(fit.sampling_intervals[name][1] / value)
        assert np.log(high / value) == pytest.approx(np.hypot(noise, 1.96 * model_sd))
        assert np.quantile(draws[:, column], [0.025, 0.975]) == pytest.approx([low, high], rel=0.03)
    gain = result.estimates.loc["gain"]
    assert 0.9 < result.tables["bootstrap"]["gain"].between(gain["ci_low"], gain["ci_high"]).mean() < 0.99


def test_methods_that_disagree_get_a_warning(result):
    assert result.results["elefan"].linf > result.estimates.loc["linf", "ci_high"]
    assert says(result.warnings[:1], "growth_methods_disagree", "on Linf and K")
    held = assess(example_lengths(), linf=80, bootstrap=0)
    assert "ELEFAN agrees" in held.answer
    assert held.warnings == []
    assert held.growth.linf == 80
    assert held.growth.k == pytest.approx(0.5, rel=0.04)


def test_a_range_and_the_catch_curves_bins_bind_the_default_too():
    bound = assess(example_lengths(), k_range=(0.1, 0.4), first=31, bootstrap=20)
    assert bound.growth.at_bounds == {"k": 0.4}
    assert bound.estimates.loc["k", "ci_high"] == bound.tables["bootstrap"]["k"].max() == 0.4
    assert bound.growth.linf > 83
    assert says(bound.warnings[:1], "at_search_bound", "bound 0.4")
    assert bound.estimates.loc["z", "estimate"] == bound.catch_curve.z


@pytest.mark.long
def test_k_does_not_collapse():
    estimates = assess(read_lengths(MADE_UP / "k_collapses.csv")).estimates["estimate"]
    assert estimates[["linf", "k", "z"]].tolist() == pytest.approx([22, 0.5, 0.9], rel=0.15)

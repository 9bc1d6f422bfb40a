"""The mixture of cohorts: its counts and slopes, its evidence, its answers and its refusals."""

import datetime
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from scipy.stats import norm

from fishsim import InputError
from fishsim.assessment import assess, example_lengths, fit_cohorts, length_at_age, read_lengths
from fishsim.assessment.growth.heaping import without_heaps
from fishsim.assessment.growth.mixture import fitting
from fishsim.assessment.growth.mixture.descent import Information
from fishsim.assessment.growth.mixture.model import MixtureModel, MixturePoint, MixtureProblem
from fishsim.assessment.growth.mixture.multistart import log_bayes_factor
from fishsim.assessment.growth.mixture.uncertainty import Uncertainty
from fishsim.assessment.growth.monthly_samples import by_month
from fishsim.assessment.growth.von_bertalanffy import gain_error
from tests.assessment.tables import simulated, table_of


@pytest.fixture(scope="module")
def result():
    return assess(example_lengths(), natural_mortality=0.4, reference_linf=80, reference_k=0.5)


@pytest.fixture(scope="module")
def somewhere():
    """A model with two pulses, and a point at which no parameter is at its centre."""
    problem = MixtureProblem.of(by_month(example_lengths()))
    model, start = MixtureModel.starting_at(problem, problem.centres, pulses=2)
    random = np.random.default_rng(1)
    return model, MixturePoint(random.normal(0, 0.5, start.common.shape), random.normal(0, 0.5, start.own.shape))


def plain_counts(model, point):
    """The formulas of docs/estimators.md, as they are written."""
    log_linf, log_k, log_z_over_k, b, c, s, c_k, l50, scale, u, v, lag, log_weight = model.shared(point)
    linf, k, z, c, s, c_k, scale = np.exp([log_linf, log_k, log_k + log_z_over_k, c, s, c_k, scale])
    samples, cohorts, expected = model.problem.samples, model.cohorts, []
    classes = sorted({int(last) - age for last in model.youngest for age in range(cohorts)})
    for t, last, own, size in zip(samples.times, model.youngest, point.own, samples.sizes, strict=True):
        density = 0
        for age, pulse in np.ndindex(cohorts, 2):
            tau = t - (last - age) - b + (u * np.sin(2 * np.pi * t) + v * np.cos(2 * np.pi * t)) / (2 * np.pi)
            tau -= pulse * lag
            mean = linf * (1 - np.exp(-k * tau))
            rate = k * (linf - mean)
            sd = np.sqrt((c * mean) ** 2 + (s * rate) ** 2 + (c_k * tau * rate) ** 2 + samples.width**2 / 12)
            strength = 0.8 * point.common[13 + classes.index(last - age)] + 0.5 * own[age]
            weight = np.exp(-z * age + strength + pulse * (log_weight + z / 2))
            weight /= 1 - np.exp(-z) if age == cohorts - 1 else 1
            density += (
                (k * tau >= -0.5) * weight * norm.pdf(samples.lengths, mean * np.exp(0.03 * own[cohorts + age]), sd)
            )
        caught = density * expit((samples.lengths - l50) / scale)
        expected.append(size * (0.998 * caught / caught.sum() + 0.002 / len(caught)))
    return np.array(expected)


def test_the_kernel_gives_the_plain_formulas_counts(somewhere):
    model, point = somewhere
    np.testing.assert_allclose(model.predict(point)[0][:, -1], plain_counts(model, point), rtol=1e-6)


def test_a_step_and_the_evidence_match_dense_algebra_on_numerical_slopes(somewhere):
    model, point = somewhere
    flat, dispersion, damping = np.concatenate([point.common, point.own.ravel()]), 1.7, 0.5

    def counts(values):
        common, own = np.split(values, [len(point.common)])
        return model.predict(MixturePoint(common, own.reshape(point.own.shape)))[0][:, -1].ravel()

    slopes = np.array([counts(flat + step) - counts(flat - step) for step in 1e-5 * np.eye(len(flat))]) / 2e-5
    weighted = slopes / (dispersion * counts(flat))
    dense = np.eye(len(flat)) + weighted @ slopes.T
    pull = weighted @ (model.problem.samples.counts.ravel() - counts(flat)) - flat
    information = Information(model, point, dispersion)
    move = information.move(damping)
    expected = np.linalg.solve(dense + damping * np.eye(len(flat)), pull)
    np.testing.assert_allclose(np.concatenate([move.common, move.own.ravel()]), expected, atol=1e-4)
    assert information.log_determinant() == pytest.approx(np.linalg.slogdet(dense)[1], abs=1e-4)


def test_samples_are_pooled_by_month_and_capped():
    dates = [datetime.date(2001, month, day) for month, day in [(1, 1), (1, 21), (2, 1), (3, 1)]]
    table = replace(table_of([100, 200], [900, 0], [0, 0], [10, 30]), dates=tuple(dates))
    samples = by_month(table)
    assert samples.names == ["2001-01", "2001-03"]
    assert samples.times[0] == pytest.approx(2001 + 15 / 365, abs=1e-9)
    np.testing.assert_allclose(samples.counts, [[500 * 10 / 12, 500 * 2 / 12], [10, 30]])
    assert by_month(replace(table, counts=table.counts / 7)).counts.sum(axis=1) == pytest.approx([500, 500])
    assert by_month(table_of([10, 0, 30])).percentile([12.5, 62.5]) == pytest.approx([0.5, 2.5])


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
    assert "two methods disagree on Linf and K" in result.warnings[0]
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
    assert "held at the search bound 0.4" in bound.warnings[0]
    assert bound.estimates.loc["z", "estimate"] == bound.catch_curve.z


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: replace(example_lengths(), dates=None), "no dates"),
        (lambda: simulated(sample_months=[3]), "one month"),
        (lambda: table_of([50, 90, 20], [30, 80, 40]), "fewer than 5 bins"),
        (lambda: simulated(monthly_recruitment=[1] * 12, sample_every=4), "no cohorts stand out"),
    ],
)
def test_data_that_cannot_tell_give_no_estimate_but_a_reason(make, reason):
    table = make()
    withheld = assess(table, natural_mortality=0.5)
    assert withheld.estimates.loc[["gain", "linf", "k", "phi_prime", "z", "f"], "estimate"].isna().all()
    assert np.isnan([withheld.growth.k, withheld.growth.phi_prime, withheld.catch_curve.z]).all()
    assert "cannot tell" in withheld.answer
    assert reason in withheld.answer
    assert "--linf, --k" in withheld.warnings[0]
    assert withheld.tables["frequencies"]["count"].sum() == table.total
    assert withheld.tables["growth_curves"].empty
    assert "histograms" in withheld.figures


def partly_rounded(table, step, share):
    moved = np.random.default_rng(0).binomial(table.counts.astype(int), share)
    counts, edges = table.counts - moved, table.mid_lengths - 0.5
    np.add.at(counts, ((edges / step).round() * step - edges[0]).astype(int).clip(0, len(edges) - 1), moved)
    return replace(table, counts=counts)


@pytest.mark.parametrize(("step", "share"), [(5, 0.5), (5, 0.1), (10, 0.2)])
def test_bins_are_merged_about_heaps_at_round_lengths(step, share):
    table = simulated(sample_size=500, bin_width=1)
    assert without_heaps(by_month(table)).bin_width == 1
    merged = without_heaps(by_month(partly_rounded(table, step, share)))
    assert merged.bin_width == step
    assert merged.counts.sum() == table.total
    assert np.average(merged.mid_lengths, weights=merged.counts.sum(axis=0)) == pytest.approx(
        np.average(table.mid_lengths, weights=table.counts.sum(axis=1)), abs=0.3
    )
    assert np.abs(merged.mid_lengths - (merged.mid_lengths / step).round() * step).max() <= 0.5


def test_heaps_are_not_taken_for_cohorts():
    table = simulated(monthly_recruitment=[1] * 12, sample_every=4, sample_size=500, bin_width=1)
    heaped = assess(partly_rounded(table, 5, 0.5))
    assert "no cohorts stand out" in heaped.answer
    assert "pile up at multiples of 5" in " ".join(heaped.warnings)


def test_elefan_says_when_the_mixture_sees_no_cohorts():
    chosen = assess(simulated(monthly_recruitment=[1] * 12, sample_every=4), method="elefan", bootstrap=0)
    assert chosen.answer.startswith("Do not rely on this growth")
    assert chosen.growth == chosen.results["elefan"]


@pytest.mark.parametrize(
    ("margin", "gain_ratio", "z_over_k", "reason"),
    [(9.9, 1.9, 19, "no cohorts"), (10.1, 2.1, 19, "twice as fast"), (10.1, 1.9, 21, "vanish"), (10.1, 1.9, 19, None)],
)
def test_each_refusal_has_its_threshold(margin, gain_ratio, z_over_k, reason):
    sampling = np.log([[1] * 5, [1, 1, 1, gain_ratio, 1]])
    found = fitting._reason_to_withhold(
        margin, Uncertainty(np.log([80, 0.5, 0.5 * z_over_k, 10, 1]), sampling, sampling, np.eye(3))
    )
    assert reason in found[0] if reason else found is None


def test_a_bad_argument_is_named():
    with pytest.raises(InputError, match="k is -1"):
        fit_cohorts(example_lengths(), k=-1)


# Linf, K, gain, margin, dispersion and pulses, on which two other implementations agree.
OTHER_IMPLEMENTATIONS = {
    "pinfish": (257.0, 0.343, 35.1, 20.5, 2.30, 1),
    "lingcod": (97.4, 0.208, 8.86, 790.4, 1, 1),
    "cabezon": (75.7, 0.103, 2.02, 0.1, 1, 1),
    "walleye_mille_lacs": (638.9, 0.273, 53.6, 46.1, 1, 1),
    "north_sea_cod_1991": (114.4, 0.205, 14.8, 127.9, 1, 1),
    "north_sea_whiting_1991": (31.3, 0.850, 6.70, 31.0, 1, 1),
    "norway_pout_1991": (17.7, 1.527, 4.07, 50.4, 1.44, 2),
    "north_sea_herring_2005": (32.7, 0.116, 1.49, -3.4, 1.34, 1),
    "baltic_flounder_2009": (42.4, 1.361, 11.8, -3.1, 1, 1),
}


@pytest.mark.long
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_real_surveys_match_other_implementations_and_aged_fish(shared):
    errors = []
    for aged in pd.read_csv(shared / "lengths/aged/truth.csv").itertuples():
        fit = fit_cohorts(read_lengths(shared / "lengths/aged" / aged.file))
        *growth, margin, dispersion, pulses = OTHER_IMPLEMENTATIONS[aged.file.removesuffix(".csv")]
        best, scale = fit.best, fit.best.model.problem.scale
        found = np.exp([*best.shared[:2], best.log_gain]) * [scale, 1, scale]
        assert [*found, best.dispersion, best.model.pulses] == pytest.approx([*growth, dispersion, pulses], rel=0.01)
        assert log_bayes_factor(best, thorough=False) == pytest.approx(margin, rel=0.05, abs=1)
        assert bool(fit.problem) == (margin < 10)
        if aged.file.startswith(("pinfish", "north_sea_whiting")):
            assert fit.margin < 0.75 * margin  # more starts find a better blurred fit
        if not fit.problem:
            lengths = np.linspace(aged.length_from, aged.length_to, 20)
            errors.append(gain_error(found[:2], (aged.linf, aged.k), lengths))
    assert sum(error <= 0.25 for error in errors) >= 5
    assert max(errors) < 0.5


@pytest.mark.long
def test_k_does_not_collapse(shared):
    estimates = assess(read_lengths(shared / "cases/lengths/k_collapses.csv")).estimates["estimate"]
    assert estimates[["linf", "k", "z"]].tolist() == pytest.approx([22, 0.5, 0.9], rel=0.15)

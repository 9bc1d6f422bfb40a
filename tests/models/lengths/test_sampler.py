"""The fast sampler draws from the distribution that the rules state."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import fishsim
from fishsim.assessment import length_at_age
from fishsim.models import Streams
from fishsim.models.lengths import MODEL
from fishsim.models.lengths.envelope import make_envelope, make_gear
from fishsim.models.lengths.parameters import LengthParameters
from fishsim.models.lengths.sampler import LEAST_BEFORE, MOST_BEFORE, MOST_RETAINED
from fishsim.models.lengths.survey import draw_catch, year_class_strengths
from tests.models.lengths import plain_lengths as plain
from tests.scratch import DATA

QUADRATURE = DATA / "lengths_bins.csv"
SIGNIFICANCE = 0.001


def fast_sample(parameters):
    streams = Streams(seed=0, replicate=0)
    catch = draw_catch(parameters, year_class_strengths(parameters, streams), streams)
    return catch.lengths[0], catch.months_old[0]


def chi_square(counts, probabilities):
    """The p-value, with the rare classes pooled."""
    expected = probabilities / probabilities.sum() * counts.sum()
    rare = expected < 10
    classes = np.where(rare, expected.argmax() if expected[rare].sum() < 10 else rare.argmax(), np.arange(len(rare)))
    pooled = pd.DataFrame({"counts": counts, "expected": expected}).groupby(classes).sum()
    return stats.chisquare(pooled["counts"], pooled["expected"]).pvalue


def test_the_growth_curve_gives_the_worked_values():
    lengths = length_at_age([0.25, 1.5], 80, 0.5, birth=0.25, amplitude=0.75, winter_point=0)
    assert lengths == pytest.approx([13.4905840405, 46.4626270531], abs=1e-9)


@pytest.mark.parametrize("case", ["moderate", "high_Z"])
def test_bins_pass_a_chi_square_test_against_quadrature(case):
    expected = pd.read_csv(QUADRATURE).query("case == @case").set_index("lower")["probability"]
    series = fishsim.simulate("lengths", sample_months=[7], sample_size=300_000, **MODEL.cases[case]).series
    counts = series.set_index("lower")["count"].reindex(expected.index, fill_value=0)
    assert counts.sum() == 300_000
    assert chi_square(counts.to_numpy(), expected.to_numpy()) > SIGNIFICANCE


def test_mean_age_under_full_selection_is_the_analytic_one():
    settings = {"l50": 0, "l75": 0, "monthly_recruitment": [1] * 12, "natural_mortality": 0.7}
    runs = fishsim.simulate("lengths", sample_size=30_000, **settings).runs
    assert runs["mean_age"][0] == pytest.approx(0.83397, abs=4 * 0.83 / np.sqrt(360_000))


@pytest.mark.parametrize(
    "settings",
    [
        {"natural_mortality": [2, 0.2, 0.9], "fishing_mortality": 4},
        {"year_class_strength": [1, 5, 0, 20], "sample_months": [15], "winter_point": 0.3, **MODEL.cases["gill_net"]},
    ],
)
def test_fish_that_grow_alike_match_the_finite_sum(settings):
    alike = {"linf_sd": 0, "k_sd": 0, "max_age": 3, "sample_months": [7], "sample_size": 200_000}
    parameters = LengthParameters(**alike | settings)
    cohort_lengths, shares = plain.exact_cohorts(parameters, parameters.months[0])
    lengths, months_old = fast_sample(parameters)
    np.testing.assert_allclose(lengths, cohort_lengths[months_old], rtol=1e-12)
    assert (shares[months_old] > 0).all()
    assert chi_square(np.bincount(months_old, minlength=36), shares) > SIGNIFICANCE


WIDE = {"linf_sd": 12, "k_sd": 0.1, "fishing_mortality": 2}
DOME = {"l50": 25, "l75": 28, "r50": 36, "r75": 38}
HARD_CASES = {
    "high mortality": {"natural_mortality": 1, "fishing_mortality": 5, "l50": 30, "l75": 32},
    "a dome narrower than a cohort": WIDE | DOME,
    "a knife edge": WIDE | {"l50": 30, "l75": 30},
    "two knife edges": WIDE | {"l50": 25, "l75": 25, "r50": 40, "r75": 40},
    "varied seasons": {"amplitude_sd": 0.4, "winter_point_sd": 0.2, "winter_point": 0.9, "fishing_mortality": 3},
    "one uniform": WIDE | DOME | {"uniforms_per_normal": 1, "amplitude_sd": 0.3, "winter_point_sd": 0.1},
    "twelve uniforms": WIDE | {"uniforms_per_normal": 12, "winter_point_sd": 0.05},
    "year classes": {"year_class_strength": [1, 4, 0.5, 9], "natural_mortality": [1.5, 0.3, 0.8]},
}


@pytest.mark.parametrize("name", HARD_CASES)
def test_the_sampler_agrees_with_plain_rejection(name):
    parameters = LengthParameters(max_age=3, sample_months=[14], sample_size=80_000, **HARD_CASES[name])
    lengths, months_old = fast_sample(parameters)
    plain_lengths, plain_ages = plain.sample(parameters, 14, 20_000, np.random.default_rng(1))
    assert stats.ks_2samp(lengths, plain_lengths).pvalue > SIGNIFICANCE
    assert stats.ttest_ind(lengths, plain_lengths).pvalue > SIGNIFICANCE
    assert stats.ttest_ind((months_old + 0.5) / 12, plain_ages).pvalue > SIGNIFICANCE


@given(
    st.fixed_dictionaries(
        {
            "linf_sd": st.sampled_from([0, 1, 19]),
            "k_sd": st.sampled_from([0, 0.01, 0.12]),
            "amplitude": st.floats(0, 1),
            "amplitude_sd": st.sampled_from([0, 0.05, 1]),
            "winter_point": st.floats(0, 1),
            "winter_point_sd": st.sampled_from([0, 0.02, 0.3]),
            "uniforms_per_normal": st.sampled_from([None, 1, 2, 12]),
        }
    ),
    st.sampled_from([{}, DOME, {"l75": 20}, {"r50": 30, "r75": 30}]),
    st.integers(0, 11),
)
def test_the_envelope_holds_for_every_fish(growth, gear, birth_month):
    parameters = LengthParameters(max_age=2, **growth, **gear)
    fish = plain.draw_growth(parameters, 1000, np.random.default_rng(0))
    quarters = 2 * (fish[0] > parameters.linf) + (fish[1] > parameters.k)
    bounds = make_envelope(parameters, make_gear(parameters))[birth_month][:, quarters]
    retained = plain.selection(parameters, plain.length((np.arange(24)[:, None] + 0.5) / 12, birth_month / 12, *fish))
    hazard_before = parameters.fishing_mortality / 12 * (retained.cumsum(axis=0) - retained)
    assert (retained <= bounds[..., MOST_RETAINED] + 1e-12).all()
    assert (bounds[..., LEAST_BEFORE] - 1e-12 <= hazard_before).all()
    assert (hazard_before <= bounds[..., MOST_BEFORE] + 1e-12).all()

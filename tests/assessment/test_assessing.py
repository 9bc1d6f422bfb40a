"""A whole assessment by ELEFAN: its intervals, tables and warnings."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fishsim import InputError, assessment
from fishsim.assessment import assess, catch_curve, example_lengths, fit_growth, length_at_age
from tests.assessment.notes import says
from tests.assessment.tables import simulated, table_of

SEARCH = {"method": "elefan", "window": 9, "linf_range": (60, 110), "k_range": (0.1, 2), "first": 27}
COLUMNS = {
    "estimates": ["quantity", "estimate", "ci_low", "ci_high", "n"],
    "frequencies": ["date", "time", "mid_length", "count", "score"],
    "growth_curves": ["cohort", "time", "length"],
    "score_surface": ["linf", "k", "rn"],
    "catch_curve": ["mid_length", "relative_age", "log_rate", "used", "fitted"],
}


@pytest.fixture(scope="module")
def table():
    return simulated(sample_size=400, sample_every=2)


@pytest.fixture(scope="module")
def result(table):
    return assess(table, natural_mortality=0.5, bootstrap=100, **SEARCH)


def test_intervals_hold_the_truth(result):
    truth = {"linf": 80, "k": 0.5, "phi_prime": np.log10(3200), "z": 1, "f": 0.5, "exploitation_rate": 0.5}
    for name, value in truth.items():
        row = result.estimates.loc[name]
        assert row["ci_low"] < value < row["ci_high"]
        assert row["n"] == 100
        assert result.tables["bootstrap"][name].between(row["ci_low"], row["ci_high"]).mean() == pytest.approx(0.94)


def test_the_estimates_are_those_of_the_single_estimators(table, result):
    fit = fit_growth(table, 9, linf_range=(60, 110), k_range=(0.1, 2), max_age=8)
    assert result.growth == fit
    assert result.estimates["estimate"]["z"] == catch_curve(table, fit.linf, fit.k, first=27).z


def test_the_tables(table, result):
    tables, fit = result.tables, result.growth
    assert {name: list(tables[name]) for name in COLUMNS} == COLUMNS
    wide = tables["frequencies"].pivot_table("count", "mid_length", "time")
    np.testing.assert_array_equal(wide, table.counts)
    curves = tables["growth_curves"]
    ages = curves["time"] - curves["cohort"] - fit.anchor
    assert (ages.min(), ages.max()) == pytest.approx((0, 8), abs=0.03)
    np.testing.assert_allclose(curves["length"], length_at_age(ages, fit.linf, fit.k), atol=1e-9)
    assert 0.85 * fit.rn < tables["score_surface"]["rn"].max() < 1.05 * fit.rn
    assert tables["catch_curve"]["fitted"].notna().equals(tables["catch_curve"]["used"])
    assert repr(result).startswith("6 dated samples, 2,400 fish")


def test_more_refits_leave_the_earlier_ones_unchanged(table, result):
    fewer = assess(table, natural_mortality=0.5, bootstrap=3, **SEARCH)
    pd.testing.assert_frame_equal(fewer.tables["bootstrap"], result.tables["bootstrap"][:3])


def test_undated_samples_need_known_growth(table):
    undated = replace(table, dates=None)
    assert "cannot tell" in assess(undated, linf=80).answer
    result = assess(undated, linf=80, k=0.5, first=27)
    assert result.growth is None
    assert result.estimates["n"].to_dict() == {"linf": 0, "k": 0, "phi_prime": 0, "z": 200}
    assert {name: list(result.tables[name]) for name in COLUMNS} == COLUMNS
    assert result.tables["growth_curves"].empty
    assert result.tables["score_surface"].empty
    assert result.warnings == []


def test_a_known_linf_is_held_while_k_is_searched(table):
    result = assess(table, method="elefan", linf=80, window=9, bootstrap=5)
    assert set(result.tables["bootstrap"]["linf"]) == set(result.tables["score_surface"]["linf"]) == {80}
    assert result.estimates["n"][["linf", "k"]].tolist() == [0, 5]
    assert result.growth.k == pytest.approx(0.5, rel=0.2)


def test_good_data_get_no_warning():
    assert assess(simulated(sample_size=3000, linf_sd=1, k_sd=0.01), bootstrap=0, **SEARCH).warnings == []


@pytest.mark.parametrize(
    ("survey", "options", "code", "words"),
    [
        ({"sample_months": [7], "max_age": 1}, {}, "flat_score_surface", "Linf from"),
        ({}, {"linf": 80, "k_range": (0.35, 0.47), "window": 9}, "at_search_bound", "bound 0.47"),
        ({"sample_months": [1, 7]}, {}, "too_few_samples", ": 2"),
        ({"sample_months": [1, 2, 3, 4]}, {}, "short_sampling_period", "3.0 months"),
        ({"sample_size": 20}, {}, "too_few_fish", "80 in all"),
        ({"sample_size": 20}, {}, "small_samples", "4 of 4 samples (2000-01-15"),
        ({"bin_width": 20}, {}, "too_few_bins", ""),
        ({}, {"linf": 80, "k": 0.5, "first": 41, "last": 47}, "too_few_catch_curve_points", "rests on 4"),
        ({}, {"linf": 80, "k": 0.5, "first": 0, "last": 21}, "no_catch_curve", "does not fall"),
        ({}, {"linf": 80, "k": 0.5, "natural_mortality": 3}, "negative_f", ""),
        ({}, {"linf": 80, "k": 0.5, "bootstrap": 10}, "too_few_refits", ""),
    ],
)
def test_warnings(survey, options, code, words):
    table = simulated(**{"sample_months": [1, 4, 7, 10], "sample_size": 1000} | survey)
    warnings = assess(table, **{"bootstrap": 0, "method": "elefan"} | options).warnings
    assert says(warnings, code, words)
    assert not any(note[0].islower() for note in warnings)


def test_counts_that_are_not_whole_get_a_warning(table):
    assert assess(replace(table, counts=table.counts * 1.5), linf=80, k=0.5).warnings[0].code == "fractional_counts"


def test_a_path_is_not_a_table():
    with pytest.raises(InputError, match="read_lengths"):
        assess("lengths.csv")


@pytest.mark.long
@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=25)
@given(
    st.lists(st.lists(st.sampled_from([0, 1, 2, 0.01, 1e12]), min_size=6, max_size=6), min_size=1, max_size=3),
    st.sampled_from([1e-3, 1, 1e5]),
    st.sampled_from([{"max_age": 3}, {"k": 100, "seasonal": True}, {"linf": 1e9, "k": 0.001}, {"linf": 1e-6, "k": 9}]),
)
def test_degenerate_data_give_tables_or_a_cause(samples, width, options):
    table = table_of(*samples, width=width)
    if "linf" not in options and not (assessment.restructure(table) > 0).any():
        assert "cannot tell" in assess(table, **options).answer
        return
    result = assess(table, bootstrap=2, natural_mortality=1, **options)
    assert result.warnings
    assert not any(np.isinf(frame.select_dtypes("number")).any(axis=None) for frame in result.tables.values())


def test_the_tables_own_warnings_come_first():
    table = replace(example_lengths(), warnings=("Two species are pooled.",))
    first = assess(table, linf=800, k=0.5, bootstrap=0).warnings[0]
    assert (first, first.code, first.severity) == ("Two species are pooled.", "table_warning", "warning")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"windwo": 5}, "unknown option 'windwo'. Did you mean 'window'"),
        ({"window": 1}, "window is 1, but must be a whole number from 3 to 99"),
        ({"linf_range": [90, 60]}, r"linf_range: the ends of \[90, 60\] cross"),
        ({"k_range": [0, 1]}, "k_range.0 is 0, but must be a number from 0.001 to 100"),
        ({"k_range": [1]}, "k_range"),
        ({"linf": 80, "linf_range": [60, 90]}, "not both"),
        ({"k": 1, "k_range": [1, 2]}, "not both"),
        ({"k": float("inf")}, "finite"),
        ({"bootstrap": -1}, "bootstrap is -1"),
    ],
)
def test_bad_options_are_refused(table, options, message):
    with pytest.raises(InputError, match=message):
        assess(table, **options)

"""The household model against known numbers, and against its plain version."""

import json
import math
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import fishsim
from fishsim.models import StreamBatch
from fishsim.models.household import MODEL
from fishsim.models.household.dynamics import draw
from fishsim.models.household.monitoring import expected_fine, survey_cv
from fishsim.models.household.readings import READINGS
from fishsim.running.runner import run_point
from tests.models.helpers import note_codes
from tests.models.household import plain_household as plain
from tests.scratch import DATA

CASES = MODEL.cases


def runs(replicates, **settings):
    return fishsim.simulate(MODEL, replicates, seed=1, series_replicates=0, **settings).runs


def assert_matches_plain(replicates, **settings):
    result = fishsim.simulate(MODEL, replicates, seed=3, **settings)
    parameters = result.parameters
    draws = draw(parameters, StreamBatch(3, range(replicates)))
    for replicate, outcomes in result.runs.set_index("replicate").iterrows():
        rate = parameters.harvest_rate if parameters.rate_rule == "fixed" else outcomes["chosen_harvest_rate"]
        years = plain.run(parameters, rate, *(iter(stream[replicate].tolist()) for stream in draws))
        series = result.series[result.series.replicate == replicate]
        for name, values in years.items():
            np.testing.assert_array_equal(series[name].to_numpy()[: len(values)], values, err_msg=name)
        assert outcomes.to_dict() == pytest.approx(plain.outcomes(parameters, rate, years), abs=1e-9, nan_ok=True)


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("single_consume", [0.26, 58.343078, 441.656922, 402.430471, 256.242547, 282.358858, 28.216909, 19.802429]),
        ("juvenile_10", [0.26, 57.859755, 431.176245, 395.566388, 9.112649, 111.888522, 11.244814, 7.979019]),
    ],
)
def test_the_noise_free_run_holds_to_six_decimals(case, expected):
    result = fishsim.simulate(MODEL, noise=False, **CASES[case])
    year = result.series.set_index("time")
    means = result.runs.loc[0, ["population", "actual_harvest", "legal_harvest"]]
    found = [year.labour[1], year.actual_harvest[1], *year.population[[2, 3, 50]], *means]
    assert found == pytest.approx(expected, abs=5e-7)


def test_the_default_split_gives_the_known_detection_and_survey_error():
    assert expected_fine(MODEL.parameters(), 0.5) == pytest.approx(0.781935, abs=5e-7)
    assert survey_cv(MODEL.parameters(), 0.5) == pytest.approx(0.197816, abs=5e-7)


@pytest.mark.parametrize("reading", READINGS)
def test_means_and_spreads_match_an_independent_implementation(reading):
    expected = pd.read_csv(DATA / "household_expected.csv")
    expected = expected[expected.parameters.str.contains(reading)]
    assert len(expected) == 72
    for settings, rows in expected.groupby("parameters"):
        found = runs(1500, **json.loads(settings))
        for row in rows.itertuples():
            values = found[row.outcome]
            error = row.sd * math.sqrt(1 / len(values) + 1 / row.replicates)
            assert values.mean() == pytest.approx(row.mean, abs=4 * error), (settings, row.outcome)
            error_of_sd = error * math.sqrt(values.kurt() + 2) / 2
            assert values.std() == pytest.approx(row.sd, abs=4 * error_of_sd), (settings, row.outcome)


@pytest.mark.parametrize("reading", READINGS)
def test_only_the_published_reading_gives_the_thesis_numbers(reading):
    misses = []
    for case, rows in pd.read_csv(DATA / "household_published.csv").groupby("case"):
        found = runs(2000, reading=reading, **CASES[case])
        for row in rows.itertuples():
            # The thesis ran 100 replicates, and cut off the decimals.
            error = found[row.outcome].std() * math.sqrt(1 / 100 + 1 / len(found))
            misses.append(abs(found[row.outcome].mean() - (row.value + 0.5)) / error)
    assert (max(misses) < 3) == (reading == "published")


@pytest.mark.parametrize("case", ["age_consume", "age_sell", "juvenile_10", "juvenile_50"])
def test_most_published_age_stocks_die_out(case):
    assert 0.60 < runs(2000, **CASES[case]).extinct.mean() < 0.84


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("reading", READINGS)
def test_each_reading_and_case_matches_the_plain_version(reading, case):
    for penalty in (1, 5):
        assert_matches_plain(3, reading=reading, penalty=penalty, **CASES[case])


@pytest.mark.parametrize("reading", READINGS)
@pytest.mark.parametrize(
    "settings",
    [
        {"household_decides": False, "harvest_rate": 0.9, "monitoring_rule": "adaptive"},
        {"hunting_exponent_rule": "constant", "goods_price": 3, "elasticity": 0.3},
        {"process_sd": 200},
        {"process_sd": 200, "stock": "age"},
        {"years": 2},
        {"monitoring_rule": "prior", "penalty": 3},
        {"monitoring_rule": "prior", "penalty": 3, "foresee_household": False},
        {"monitoring_rule": "adaptive", "penalty": 3, "years": 12},
        {"monitoring_rule": "adaptive", "penalty": 2, "years": 12, "process_sd": 150, **CASES["age_sell"]},
        {"monitoring_rule": "adaptive", "foresee_household": False},
        {"survey_intercept": -1, "survey_slope": 0.04},
        {"stock": "age", "initial_classes": (50, 150.5, 400), "crowded_birth_share": 0.1},
        {"monitoring_rule": "adaptive", "penalty": 3, "years": 12, "share_steps": 7, "forecast_years": 3},
        {"rate_rule": "yield"},
        {"rate_rule": "utility", "monitoring_rule": "prior"},
    ],
    ids=lambda settings: "-".join(f"{key}={value}" for key, value in settings.items()),
)
def test_each_option_matches_the_plain_version(reading, settings):
    assert_matches_plain(2, reading=reading, **settings)


def test_an_unhunted_stock_follows_the_logistic_curve():
    series = fishsim.simulate(MODEL, noise=False, catchability=0, initial_population=20).series
    np.testing.assert_allclose(series.population, 500 / (1 + 24 * np.exp(-0.2 * (series.time - 1))))


def test_series_run_by_year_and_average_to_the_outcomes():
    result = fishsim.simulate(MODEL, 20, stock="age")
    assert result.series.time.tolist() == list(range(1, 51)) * 20
    last = result.series[result.series.time == 50].set_index("replicate")
    present = {name for name in last if last[name].notna().any()}
    assert present == {"time", "population", "estimate", "extinct", "above_stock_limit"}
    np.testing.assert_array_equal(last.extinct, result.runs.extinct)
    means = result.series.groupby("replicate").mean()
    for series, outcome in {
        "illegal_harvest": "illegal_harvest",
        "harvest_change": "harvest_change",
        "above_stock_limit": "years_above_stock_limit",
        "above_utility_limit": "years_above_utility_limit",
    }.items():
        np.testing.assert_allclose(means[series], result.runs[outcome])


def test_undefined_outcomes_are_missing():
    def missing(**settings):
        return set(runs(1, **settings).isna().loc[0].loc[lambda flags: flags].index)

    assert missing() == set()
    assert missing(household_decides=False) == {
        "utility",
        "utility_cv",
        "labour",
        "labour_cv",
        "years_above_utility_limit",
    }
    assert missing(harvest_rate=0) == {"legal_harvest_cv"}


def test_a_replicate_does_not_depend_on_its_batch():
    parameters = MODEL.parameters(
        reading="corrected", stock="age", monitoring_rule="adaptive", rate_rule="yield", years=8
    )
    together = run_point(MODEL, parameters, 5, range(260), 0).outcomes
    for replicates in (range(259, 260), range(7, 9), range(1)):
        alone = run_point(MODEL, parameters, 5, replicates, 0).outcomes
        np.testing.assert_array_equal(alone, together[replicates])
    assert len(set(together[:, 0])) == 260


def test_policies_share_their_luck():
    lenient, strict = (fishsim.simulate(MODEL, 3, penalty=penalty).series for penalty in (3, 5))
    assert not lenient.population.equals(strict.population)
    np.testing.assert_allclose(lenient.estimate / lenient.population, strict.estimate / strict.population)


def test_an_ignored_adult_mortality_is_noted():
    (note,) = fishsim.simulate(MODEL, **CASES["juvenile_10"]).notes
    assert note.code == "ineffective_parameter"
    assert "adult_mortality" in note
    assert fishsim.simulate(MODEL, reading="corrected", **CASES["juvenile_10"]).notes == []


def test_a_catch_beyond_a_large_stock_is_noted():
    assert note_codes(fishsim.simulate(MODEL, initial_population=1200)) == ["catch_exceeds_stock"]
    assert fishsim.simulate(MODEL, initial_population=1200, reading="corrected").notes == []


def test_declaring_the_model_imports_nothing_heavy():
    code = "import sys, fishsim.models.household; print({'numpy', 'numba', 'pandas', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"

"""Status in an assessment: its words, what it does without an input, and its recovery of a known truth."""

import datetime
from dataclasses import replace

import numpy as np
import pytest

from fishsim import InputError
from fishsim.assessment import assess
from fishsim.assessment.table import LengthTable
from tests.assessment.known_stock import MATURITY, life_history, survey
from tests.assessment.notes import codes, says

QUICK = {"bootstrap": 40}
GROWTH = {"linf": 80, "k": 0.5}


def undated(table):
    return replace(table, counts=table.counts.sum(axis=1, keepdims=True), dates=None)


@pytest.fixture(scope="module")
def heavy():
    return undated(survey(0.07, seed=1))


@pytest.fixture(scope="module")
def light():
    return undated(survey(0.8, seed=2))


def test_a_heavily_fished_stock_opens_the_answer(heavy):
    found = assess(heavy, **life_history(), **QUICK)
    assert found.answer.startswith("If the gear takes the largest fish, the stock is fished too hard")
    assert found.results["status"].spr.value == pytest.approx(0.07, abs=0.02)
    assert "which is above F0.1, F40% and F30%" in found.answer
    assert "disagree" not in found.answer
    assert next(iter(found.figures)) == "spr_by_year"


def test_linf_and_m_over_k_suffice_without_dates(light):
    found = assess(light, linf=80, m_over_k=1.4, **MATURITY, **QUICK)
    assert found.results["status"].against_limit == "above"
    assert "they need --k" in found.answer


def test_the_range_carries_the_doubt_in_each_input():
    table = undated(survey(0.3, seed=3))

    def status(**doubts):
        return assess(table, linf=80, m_over_k=1.4, **MATURITY, **QUICK, **doubts)

    usual, certain = status(), status(linf_doubt=0, mortality_doubt=0)
    assert usual.answer.startswith("These data cannot tell")
    assert certain.answer.startswith("If the gear takes the largest fish, the stock's spawning potential is above")
    assert "above the limit of 0.2, but below the target" in certain.answer
    noise, *with_one = (
        np.ptp(each.results["status"].spr[1:3]) for each in (certain, status(linf_doubt=0), status(mortality_doubt=0))
    )
    assert min(with_one) > 2 * noise
    sprs = usual.tables["spr_sensitivity"].set_index("change")["spr_fine"]
    assert sprs["Linf +10%"] < sprs["none"] < sprs["Linf -10%"]
    assert sprs["M/K -20%"] < sprs["none"] < sprs["M/K +20%"]


def test_without_draws_there_is_no_verdict(heavy):
    found = assess(heavy, **life_history(), bootstrap=0)
    assert "--bootstrap" in found.answer
    assert set(found.tables["status"]["verdict"]) == {"cannot tell"}


def test_without_maturity_it_gives_the_rest(heavy):
    found = assess(heavy, **GROWTH, max_age=8, **QUICK)
    assert "give --maturity-50 and --maturity-95" in found.answer
    assert found.results["reference_points"].ratios["f_01"].value > 2
    assert list(found.tables["reference_points"]["f_is"][2:]) == ["needs maturity"] * 2
    assert found.tables["natural_mortality"].query("in_use")["natural_mortality"].item() == 5.4 / 8
    assert set(found.tables["indicators"]["result"][:2]) == {"needs --maturity-50"}


def test_an_estimator_never_guesses_the_unit(heavy):
    table = replace(heavy, unit=None)
    found = assess(table, **GROWTH, **MATURITY, bootstrap=0)
    assert "--length-unit" in found.answer
    assert not found.results["status"].spr.known
    assert set(found.tables["natural_mortality"].dropna()["estimator"]) == {"hamel_cope_growth", "jensen"}
    with pytest.raises(InputError, match="then_growth needs --length-unit"):
        assess(table, **GROWTH, natural_mortality="then_growth", bootstrap=0)


def test_millimetres_give_the_same_status(heavy):
    in_mm = replace(heavy, mid_lengths=10 * heavy.mid_lengths, bin_width=10 * heavy.bin_width, unit="mm")
    found = assess(in_mm, linf=800, k=0.5, maturity_50=420, maturity_95=500, bootstrap=0).results["status"]
    expected = assess(heavy, **GROWTH, **MATURITY, bootstrap=0).results["status"]
    assert found.spr.value == pytest.approx(expected.spr.value, rel=1e-5)


def test_a_point_that_does_not_exist_is_said_so(heavy):
    found = assess(heavy, **life_history(), selectivity_50=68, selectivity_95=72, bootstrap=0)
    assert "there is no Fmax, F40% or F30%" in found.answer
    assert found.tables["reference_points"]["f_at_point"].isna().sum() == 3
    assert "The methods disagree" in found.answer


def test_a_linf_that_the_fish_outgrow_gives_no_status(light):
    found = assess(light, linf=55, m_over_k=1.4, **MATURITY, bootstrap=0)
    assert found.answer.startswith("These data cannot tell")
    assert not found.results["status"].spr.known


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"linf": 800, "maturity_50": 420, "maturity_95": 500}, "under half of Linf"),
        ({"maturity_50": 4.2, "maturity_95": 5}, "only 5% of Linf"),
        ({"natural_mortality": 7}, "more large fish than even an unfished stock"),
    ],
)
def test_a_life_history_in_another_unit_gives_no_status(heavy, changes, words):
    found = assess(heavy, **life_history() | changes, **QUICK)
    assert found.answer.startswith("These data cannot tell")
    assert words in found.answer
    assert found.tables["status"].empty


def test_maturity_in_inches_is_questioned(heavy):
    found = assess(heavy, **life_history() | {"maturity_50": 16.5, "maturity_95": 19.7}, bootstrap=0)
    assert "early_maturity" in codes(found.warnings)


def test_an_unfished_stock_under_a_gill_net_is_not_called_overfished():
    lengths = np.arange(1.0, 80, 2)
    shares = (1 - lengths / 80) ** 0.4 * np.exp(-(((lengths - 38) / 8) ** 2) / 2)  # unfished, with M/K 1.4
    counts = np.random.default_rng(0).multinomial(2000, shares / shares.sum())
    table = LengthTable(lengths, counts[:, None].astype(float), bin_width=2)
    found = assess(table, **life_history(), **QUICK)
    assert found.answer.startswith("These data cannot tell whether the stock is fished too hard, or the gear")
    assert says(found.warnings[:1], "dome_selectivity_suspected", "bell-shaped")
    assert {*found.tables["status"]["verdict"], *found.tables["reference_points"]["f_is"]} == {"cannot tell"}
    assert assess(table, **life_history(), **QUICK, takes_large_fish=True).results["status"].against_limit == "below"


def test_a_gill_net_that_the_file_names_withholds_only_bad_news(heavy, light):
    def status(table):
        return assess(replace(table, dome_gears=("gill net",)), **life_history(), **QUICK).results["status"]

    assert (status(heavy).against_target, status(light).against_limit) == ("cannot tell", "above")


def test_raised_counts_do_not_narrow_an_interval_to_nothing(heavy):
    found = assess(replace(heavy, counts=heavy.counts * 100_000), **GROWTH, **QUICK)
    z = found.estimates.loc["z"]
    assert z["ci_high"] - z["ci_low"] > 0.05 * z["estimate"]
    assert "counts_may_be_raised" in codes(found.warnings)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"linf": 80, "maturity_50": 80}, "maturity_50 is 80, but must be below linf"),
        ({"natural_mortality": 0.5, "m_over_k": 1.5}, "not both"),
        ({"selectivity_50": 20}, "both selectivity_50 and selectivity_95"),
        ({"natural_mortality": "jenson"}, "Did you mean 'jensen'"),
    ],
)
def test_bad_options_are_refused(heavy, options, words):
    with pytest.raises(InputError, match=words):
        assess(heavy, **options)


def test_years_are_fitted_apart_and_the_last_is_judged():
    counts = np.zeros((70, 2))
    for column, table in enumerate([undated(survey(0.8, seed=2)), undated(survey(0.07, seed=1))]):
        counts[(table.mid_lengths // 2).astype(int), column] = table.counts[:, 0]
    dates = datetime.date(2020, 7, 1), datetime.date(2021, 7, 1)
    found = assess(
        replace(table, mid_lengths=np.arange(1.0, 140, 2), counts=counts, dates=dates), **life_history(), **QUICK
    )
    yearly = found.tables["spr_by_year"].set_index("year")
    assert yearly["ci_high"][2021] < 0.2 < yearly["ci_low"][2020]
    assert found.results["status"].spr.value == yearly["spr_fine"][2021]
    assert "from 2021" in found.answer


@pytest.mark.release
@pytest.mark.parametrize("growth_is_known", [True, False])
def test_the_range_holds_the_truth_and_tells_heavy_from_light(growth_is_known):
    options = life_history() if growth_is_known else MATURITY | {"natural_mortality": 0.7}
    found = {
        truth: [assess(survey(truth, seed), **options).results["status"] for seed in range(5)] for truth in (0.1, 0.6)
    }
    assert sum(each.spr.low <= truth <= each.spr.high for truth in found for each in found[truth]) >= 9
    assert max(each.spr.value for each in found[0.1]) < 0.2 < min(each.spr.value for each in found[0.6])
    if growth_is_known:
        assert max(each.spr.high for each in found[0.1]) < 0.4
        # Heavy fishing can look like a gear that misses large fish, and the verdict is then withheld.
        verdicts = [each.against_target for each in found[0.1]]
        assert (verdicts.count("below") >= 4, "above" in verdicts) == (True, False)
        assert {each.against_limit for each in found[0.6]} == {"above"}

"""The shark model against answers that can be worked out by hand, and its promises to the engine."""

import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pydantic import ValidationError
from scipy import stats

import fishsim
from fishsim.models import StreamBatch
from fishsim.models.sharks import MODEL
from fishsim.models.sharks.state import make_fleet, make_sea
from tests.models.helpers import note_codes

# One patch for one month, on which nothing is born and nothing dies of old age.
POND = {"rows": 1, "columns": 1, "months": 1, "patch_capacity": 0, "lifespan_months": 600}


def simulate(runs, first=0, **parameters):
    return MODEL.simulate_batch(MODEL.parameters(**parameters), StreamBatch(3, range(first, first + runs)))


def assert_follows(sample, distribution):
    """A chi-square test of whole numbers, in bins that are about equally likely."""
    edges = np.unique(distribution.ppf(np.linspace(0.02, 0.98, 25)))
    observed = np.bincount(np.searchsorted(edges, sample), minlength=len(edges) + 1)
    expected = np.diff([0, *distribution.cdf(edges), 1]) * len(sample)
    assert stats.chisquare(observed, expected).pvalue > 1e-4


def length(months):
    return 325.4 * (1 - math.exp(-0.075 * (months / 12 + 3.342)))


def test_a_months_catch_is_binomial():
    left = simulate(20_000, **POND, fishers=4, capture_chance=0.1).outcomes["final_sharks"]
    assert_follows(left, stats.binom(100, 0.9**4))


def test_cheats_take_undersized_sharks_at_their_own_rate():
    pond = POND | {"fishers": 5, "capture_chance": 0.2, "min_length": 1_000, "compliance": 0.4}
    left = simulate(20_000, **pond).outcomes["final_sharks"]
    cheats = np.arange(6)
    chances = stats.binom.pmf(np.arange(101)[:, None], 100, 0.8**cheats) @ stats.binom.pmf(cheats, 5, 0.6)
    assert_follows(left, stats.rv_discrete(values=(np.arange(101), chances)))


def test_each_fisher_has_the_same_chance_of_a_shark():
    # Over two steps, a fisher's mean step is 1 or 1/2 if it catches at step 1, as it missed or caught at step 0.
    pond = POND | {"months": 2, "fishers": 3, "capture_chance": 0.01}
    caught = 1 - 0.99**3
    mine_first, mine_second = caught / 3, (1 - caught) * caught / 3
    none_first, none_second, neither = ((1 - p) ** 100 for p in (mine_first, mine_second, mine_first + mine_second))
    expected = (1 - none_second) / 2 + (none_first - neither) / 2
    assert simulate(40_000, **pond).outcomes["sustainability"].mean() == pytest.approx(expected, abs=0.004)


@pytest.mark.parametrize(
    ("rules", "caught"),
    [
        ({}, 100),
        ({"capture_chance": 0}, 0),
        ({"monthly_quota": 0}, 0),
        ({"monthly_quota": 3}, 12),
        ({"monthly_quota": 3.01}, 16),
        ({"monthly_quota": 3, "compliance": 0, "min_length": 1_000}, 100),
        ({"monthly_quota": 3, "communication": True}, 100),
        ({"communication": True, "cooperator_share": 1}, 72),
        ({"communication": True, "cooperator_share": 1, "compliance": 0}, 72),
        ({"communication": True, "cooperator_share": 1, "protected_sharks": 99.9}, 4),
        ({"communication": True, "cooperator_share": 1, "protected_sharks": 100}, 0),
    ],
)
def test_limits_are_rounded_up(rules, caught):
    outcomes = simulate(5, **POND | {"fishers": 4, "capture_chance": 1} | rules).outcomes
    assert (outcomes["final_sharks"] == 100 - caught).all()
    assert (outcomes["catch_per_fisher"] == caught / 4).all()


def test_a_cooperator_trusts_the_count_that_it_saw():
    pond = POND | {"fishers": 1, "capture_chance": 1, "communication": True, "cooperator_share": 1, "sensing_cv": 0.1}
    caught = simulate(10_000, **pond, protected_sharks=50).outcomes["catch_per_fisher"]
    assert_follows(caught, stats.rv_discrete(values=(range(101), np.diff(stats.norm.cdf(range(-1, 101), 50, 10)))))


@pytest.mark.parametrize(("limit", "legal_ages"), [(length(61), 11), (length(61) - 1e-9, 12)])
def test_a_legal_shark_is_longer_than_the_limit(limit, legal_ages):
    pond = POND | {"capture_chance": 1, "min_length": limit, "female_length_offset": 0}
    assert_follows(100 - simulate(2_000, **pond).outcomes["final_sharks"], stats.binom(100, legal_ages / 16))


@pytest.mark.parametrize(("lifespan", "months_run"), [(0, 1), (12, 1), (13, 2), (13.9, 2), (192, 181)])
def test_the_youngest_founders_die_once_past_the_lifespan(lifespan, months_run):
    outcomes = simulate(3, patch_capacity=0, capture_chance=0, lifespan_months=lifespan).outcomes
    assert (outcomes["months_run"] == months_run).all()
    assert outcomes["extinct"].all()


def test_first_litters_come_from_mature_founders_that_are_due():
    pond = POND | {"patch_capacity": 1_001, "sharks_per_patch": 1_000, "capture_chance": 0}
    batch = simulate(3_000, **pond, litter_min=3, litter_max=3)
    mature = np.mean([age >= threshold for age in range(1, 17) for threshold in range(6, 10)])
    litters = batch.tables["litters"]["litters"][:, 0]
    assert_follows(litters, stats.binom(1_000, 0.5 * mature * 7 / 25 * (0.1 + 1 / 11.11)))
    # The capacity is tested once, so every litter appears in full.
    assert (batch.outcomes["final_sharks"] == 1_000 + 3 * litters).all()
    assert not simulate(50, **pond | {"patch_capacity": 1_000}).tables["litters"]["litters"].any()


@pytest.mark.parametrize("min_length", [0, 170])  # under the limit, young sharks are only counts
def test_predators_leave_a_binomial_number(min_length):
    pond = POND | {"months": 6, "columns": 2, "capture_chance": 0, "predation_rate": 0.8, "min_length": min_length}
    assert_follows(simulate(10_000, **pond).outcomes["final_sharks"], stats.binom(200, math.exp(-0.4)))


@pytest.mark.parametrize(("limit", "cv"), [(100, 0.1), (9, 2)])  # a factor of 0.1 still passes the second
def test_the_legal_share_follows_the_spread_of_lengths(limit, cv):
    pond = POND | {"capture_chance": 1, "min_length": limit, "length_cv": cv, "oldest_founder_years": 1}
    caught = 100 - simulate(3_000, **pond, female_share=0.25).outcomes["final_sharks"]
    male, female = (
        1 if limit < 0.1 * mean else stats.norm.sf(limit / mean, 1, cv) for mean in (length(13), length(13) + 10)
    )
    assert caught.mean() == pytest.approx(75 * male + 25 * female, abs=0.4)


def test_a_quota_that_follows_the_stock_holds_until_its_review():
    pond = POND | {"months": 5, "fishers": 2, "capture_chance": 1, "quota_share": 0.125, "quota_review_months": 3}
    # 7 sharks each for three months; then 58 are left, so 4 each.
    assert (simulate(3, **pond).outcomes["final_sharks"] == 100 - 3 * 14 - 2 * 8).all()


def test_shifts_move_both_bounds():
    moved = simulate(2, litter_min=1, litter_max=9, maturity_min_years=8, maturity_max_years=11, months=100)
    np.testing.assert_equal(simulate(2, litter_shift=-1, maturity_shift_years=2, months=100).outcomes, moved.outcomes)


def test_those_who_always_lapse_are_defectors_and_those_who_always_stray_are_not_local():
    talk = {"communication": True, "months": 100}
    lapsing = simulate(3, **talk, cooperator_share=1, cooperator_cheat_chance=1)
    np.testing.assert_equal(lapsing.outcomes, simulate(3, **talk).outcomes)
    np.testing.assert_equal(simulate(3, local_harvesting=True, stray_chance=1).outcomes, simulate(3).outcomes)


def test_even_home_rows_leave_no_row_unfished():
    sea = POND | {"rows": 3, "fishers": 3, "capture_chance": 1, "local_harvesting": True}
    assert simulate(100, **sea, even_home_rows=True).outcomes["extinct"].all()
    assert simulate(5_000, **sea).outcomes["extinct"].mean() == pytest.approx(6 / 27, abs=0.02)


def test_a_steady_catch_has_known_outcomes():
    batch = simulate(1, **POND | {"months": 50, "fishers": 2, "capture_chance": 1, "monthly_quota": 1.5})
    # Four sharks a month empty the patch at step 24: the yearly catches are 48, 48, 4 and 0.
    assert {name: values[0] for name, values in batch.outcomes.items()} == pytest.approx(
        {
            "sustainability": 12,
            "final_sharks": 0,
            "catch_per_fisher": 50,
            "extinct": 1,
            "share_remaining": 0,
            "january_return": 6 / 5,
            "occupied_patches": 0,
            "months_run": 25,
            "catch_variability": 48 / 52,
            "peak_share": 0.96,
        }
    )
    assert batch.series["time"].tolist() == [0, 12, 24, 36, 48, 49]
    assert batch.series["sharks"][0].tolist() == [96, 48, 0, 0, 0, 0]
    assert batch.series["return"][0].tolist() == [2, 2, 2, 0, 0, 0]
    assert batch.series["sustainability"][0].tolist() == [0, 6, 12, 12, 12, 12]


@pytest.mark.parametrize("parameters", [{"months": 23}, {"months": 48, "capture_chance": 0}])
def test_catch_variability_needs_two_years_and_a_catch(parameters):
    assert np.isnan(simulate(2, **parameters).outcomes["catch_variability"]).all()


def test_the_reports_calibration_and_breeding_season():
    assert simulate(300, months=120).outcomes["share_remaining"].mean() == pytest.approx(0.302, abs=0.006)
    shares = simulate(300).tables["litters"]["litter_share"].mean(axis=0)
    assert shares[3:6] == pytest.approx([0.131, 0.135, 0.128], abs=0.003)


def test_the_public_interface_gives_series_and_tables():
    result = fishsim.simulate("sharks", replicates=2, communication=True, monthly_quota=3)
    assert result.series["time"].tolist() == [*range(0, 600, 12), 599] * 2
    assert result.tables["litters"].groupby("replicate")["litter_share"].sum().tolist() == pytest.approx([1, 1])
    growth = result.tables["growth"].groupby(["sex", "age"])["length"].mean()
    assert (growth["male", 0], growth["female", 16]) == pytest.approx((72.14, 259.12), abs=0.01)
    assert note_codes(result) == ["ineffective_parameter"]
    assert "monthly_quota" in result.notes[0]


@pytest.mark.parametrize("rules", [*MODEL.cases.values(), {"communication": True, "sensing_cv": 1, "compliance": 0.5}])
def test_a_replicate_does_not_depend_on_its_batch(rules):
    together, alone = simulate(4, **rules), simulate(1, first=3, **rules)
    np.testing.assert_equal({name: values[3:] for name, values in together.outcomes.items()}, alone.outcomes)
    np.testing.assert_equal(together.series["sharks"][3:], alone.series["sharks"])
    np.testing.assert_equal(together.tables["litters"]["litters"][3:], alone.tables["litters"]["litters"])
    assert len(set(together.outcomes["sustainability"])) == 4


@pytest.mark.parametrize(
    "rules",
    [
        {"sensing_cv": 0.5, "even_home_rows": True},
        {"compliance": 0, "monthly_quota": 2},
        {"cooperator_share": 1, "cooperator_cheat_chance": 0.5},
        {"stray_chance": 0.5, "length_cv": 0.2, "quota_review_months": 1},
    ],
)
def test_rules_that_do_not_apply_leave_open_access_as_it_is(rules):
    np.testing.assert_equal(simulate(3, **rules).outcomes, simulate(3).outcomes)


def test_policies_share_their_founders():
    unfished = {"capture_chance": 0, "months": 200, "patch_capacity": 0}
    np.testing.assert_equal(simulate(3, **unfished, min_length=170).series, simulate(3, **unfished).series)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"litter_min": 11}, r"litter_min is 11, but must be at most litter_max \(10\)"),
        ({"maturity_max_years": 5}, r"maturity_min_years is 6, but must be at most maturity_max_years \(5\)"),
        ({"litter_shift": -3}, "litter_shift is -3, which gives a range of -1 to 7"),
        ({"patch_capacity": 1e6}, "patch_capacity 1,000,000 .* 231,000,000 sharks; the limit is 20,000,000"),
        ({"patch_capacity": 5e4, "months": 2_000}, "months is 2,000, but must be at most 1,731"),
        ({"communication": True, "sensing_cv": 1, "fishers": 10_000, "months": 12_000}, "sensing_cv .* the limit is"),
        ({"capture_chance": 1.5}, "capture_chance is 1.5, but must be a number from 0 to 1"),
    ],
)
def test_bad_parameters_are_refused(parameters, message):
    with pytest.raises(fishsim.InputError, match=message):
        fishsim.simulate("sharks", **parameters)


def test_the_largest_world_fits_in_a_job_and_says_so():
    parameters = MODEL.parameters(rows=50, columns=50, sharks_per_patch=8_000, fishers=10_000, lifespan_months=6_000)
    allocated = sum(array.nbytes for array in (*make_sea(parameters), *make_fleet(parameters))) / 1e6
    assert allocated <= MODEL.megabytes(parameters) < 500


def test_planning_imports_nothing_heavy():
    code = "import sys; from fishsim.models.sharks import MODEL as m; m.seconds(m.parameters()); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "fishsim.models.sharks" in loaded
    assert not {"numpy", "numba", "scipy", "pandas"} & set(loaded)


def any_value(field):
    """Anything within a parameter's bounds: often an end, and often near the default, where the sharks live on."""
    if field.annotation is bool:
        return st.booleans()
    bounds = {
        name: getattr(bound, name) for bound in field.metadata for name in ("ge", "gt", "le") if hasattr(bound, name)
    }
    low, high = bounds.get("ge", 5e-324), bounds["le"]
    numbers = st.integers if field.annotation is int else st.floats
    return (
        st.sampled_from([low, high])
        | numbers(low, high)
        | numbers(max(low, -2), min(high, 2 * (field.default or 0) + 1))
    )


@pytest.mark.long
@settings(max_examples=200)
@given(st.fixed_dictionaries({}, optional={n: any_value(field) for n, field in MODEL.parameters.model_fields.items()}))
def test_no_allowed_parameters_break_the_kernel(values):
    for low, high in (("litter_min", "litter_max"), ("maturity_min_years", "maturity_max_years")):
        pair = [values.get(name, MODEL.parameters.model_fields[name].default) for name in (low, high)]
        values[low], values[high] = sorted(pair)
    for shift, low in (("litter_shift", "litter_min"), ("maturity_shift_years", "maturity_min_years")):
        values[shift] = max(values.get(shift, 0), -values[low])
    try:
        parameters = MODEL.parameters(**values)
    except ValidationError:
        assume(False)
    # Large worlds are run for fewer months, to keep the test quick.
    a_month = parameters.patches * (parameters.most_on_a_patch + parameters.fishers * parameters.senses_with_error)
    assume(parameters.founders < 3_000_000)
    months = min(parameters.months, 2 + 20_000_000 // (a_month + 10 * parameters.fishers))
    batch = simulate(1, **values | {"months": months})

    outcomes = {name: values[0] for name, values in batch.outcomes.items()}
    assert all(0 <= value < math.inf for name, value in outcomes.items() if name != "catch_variability")
    assert 1 <= outcomes["months_run"] <= months
    assert outcomes["extinct"] or outcomes["months_run"] == months
    assert outcomes["sustainability"] < outcomes["months_run"]
    assert outcomes["occupied_patches"] <= min(parameters.patches, outcomes["final_sharks"])
    assert (
        outcomes["share_remaining"]
        <= outcomes["peak_share"]
        <= parameters.most_on_a_patch / parameters.sharks_per_patch
    )
    ever_lived = parameters.founders + parameters.litter_range[1] * batch.tables["litters"]["litters"].sum()
    assert outcomes["final_sharks"] + round(outcomes["catch_per_fisher"] * parameters.fishers) <= ever_lived
    assert (batch.series["sharks"] >= 0).all()
    assert 0 < MODEL.seconds(parameters) < math.inf

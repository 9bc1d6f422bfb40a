"""The verdicts on published claims."""

import shutil

import pandas as pd
import pytest
from scipy import stats

import fishsim
from fishsim.config.loading import load_config
from fishsim.config.project import Project
from tests.line_studies import EXACT, GRID
from tests.misleading_toys import run
from tests.scratch import DATA, ROOT


@pytest.mark.parametrize("sign", [1, -1])
def test_a_relative_tolerance_is_a_share_of_the_published_number(scratch, sign):
    claim = "{kind: value, claim: c, where: {outcome: y}, value: %s, relative_tolerance: 0.03}"
    claims = ", ".join(claim % (sign * value) for value in (101, 103.05, 103.2, 97.05))
    results = scratch.run(f"replicates: 2\nset: {{shared_sd: 0, x: {50 * sign}}}\npublished: [{claims}]")
    assert results.claims["verdict"].tolist() == ["reproduced", "reproduced", "differs", "differs"]


@pytest.mark.parametrize(
    ("override", "verdict"),
    [
        ("derived.twice.formula='3 * y'", "not_comparable"),
        ("analyses.best.goal=lower", "not_comparable"),
        ("design.axes.x=[1, 3]", "not_comparable"),
        ("derived.thrice.formula='3 * y'", "reproduced"),
        ("analyses.more={kind: risk}", "reproduced"),
    ],
)
def test_claims_are_not_judged_after_an_override_changes_what_is_computed(scratch, override, verdict):
    text = EXACT + GRID % "[1, 2]" + "derived: {twice: {formula: 2 * y}}\n"
    text += "analyses: {best: {kind: best_level, outcome: y}}\n"
    text += "published: [{kind: value, claim: c, where: {outcome: twice, x: 1}, value: 4}]"
    assert scratch.run(text, [f"experiment.study.{override}"]).claims["verdict"].tolist() == [verdict]


def test_of_two_published_numbers_for_one_cell_the_first_is_shown():
    claims = [{"kind": "value", "claim": str(value), "value": value} for value in (3, 4)]
    assert run(published=claims, replicates=2).summary["published"].tolist() == [3]


def verdicts(scratch, settings, claims, overrides=()):
    listed = "".join(f"  - {{claim: c, {claim}}}\n" for claim in claims)
    return list(scratch.run(f"{settings}\npublished:\n{listed}", overrides).claims["verdict"])


def test_an_exact_number_must_agree_to_its_precision(scratch):
    claims = [f"kind: value, where: {{outcome: y}}, value: {value}, tolerance: 0.05" for value in (2.04, 2.06)]
    assert verdicts(scratch, "set: {shared_sd: 0}", claims) == ["reproduced", "differs"]


def test_a_noisy_number_is_judged_by_the_noise_of_both_estimates(scratch):
    claim = "kind: value, where: {outcome: y}, value: %s, replicates: %s"
    # With sd 1, the paper's 4 runs may stray by 1.3, but its 400 by only 0.18.
    claims = [claim % (21, 4), claim % (21, 400), claim % (23, 4)]
    assert verdicts(scratch, "replicates: 400\nset: {x: 10}", claims) == ["reproduced", "differs", "differs"]
    assert verdicts(scratch, "replicates: 400\nset: {x: 0}", [claim % (0.5, 4)]) == ["inconclusive"]
    assert verdicts(scratch, "replicates: 1\nset: {x: 10}", claims[:1]) == ["inconclusive"]


def test_chance_fails_as_many_true_numbers_as_is_stated(scratch):
    """The paper's numbers are simulated too, as means of 5 runs."""
    published = stats.norm.rvs(range(1000, 1600), 5**-0.5, random_state=1)
    scratch.write(
        "config/experiment/paper.csv",
        "intercept,value\n" + "".join(f"{1000 + n},{value}\n" for n, value in enumerate(published)),
    )
    claims = scratch.run("""
        replicates: 10
        series_replicates: 0
        set: {x: 0, shared_sd: 0, own_sd: 1}
        design: {kind: grid, axes: {intercept: {start: 1000, stop: 1599, step: 1}}}
        published: [{kind: value, claim: c, where: {outcome: y}, value: paper.csv, replicates: 5}]
    """).claims
    assert claims["miss_chance"].sum() == pytest.approx(6)
    assert stats.binomtest(int((claims["verdict"] == "differs").sum()), 600, 0.01).pvalue > 0.01


def test_orders_bounds_and_labels(scratch):
    settings = "set: {own_sd: 1}\ndesign: {kind: grid, axes: {x: [1, 5, 5.001]}}\n"
    settings += "analyses: {best: {kind: best_level, outcome: y}}"
    claims = {
        "kind: order, where: {outcome: y}, higher: {x: 5}, lower: {x: 1}": "reproduced",
        "kind: order, where: {outcome: y}, higher: {x: 1}, lower: {x: {other_than: 1}}": "differs",
        "kind: order, where: {outcome: y}, higher: {x: 5.001}, lower: {x: [1, 5]}": "inconclusive",
        "kind: order, where: {outcome: y}, higher: {x: 1}, lower: {x: 1}": "not_comparable",
        "kind: bound, where: {outcome: y}, at_least: 0": "reproduced",
        "kind: bound, where: {outcome: y}, at_most: 5": "differs",
        "kind: bound, where: {outcome: y, x: 5}, at_most: 10": "inconclusive",
        "kind: label, table: best, column: x, equals: 5": "inconclusive",
        "kind: label, table: best, column: x, equals: 5.001": "inconclusive",
        "kind: label, table: best, column: x, equals: 1": "differs",
    }
    assert dict(zip(claims, verdicts(scratch, settings, claims), strict=True)) == claims


@pytest.mark.filterwarnings("ignore:study sets")
@pytest.mark.parametrize(
    ("override", "verdict"),
    [
        ("seed=7", "reproduced"),
        ("size=precise", "reproduced"),
        ("experiment.study.replicates=5", "reproduced"),
        ("model.line.slope=2", "reproduced"),
        ("model.line.shared_sd=9", "reproduced"),
        ("model.sharks.fishers=9", "reproduced"),
        ("size=smoke", "not_comparable"),
        ("model.line.slope=3", "not_comparable"),
        ("experiment.study.set.count=3", "not_comparable"),
    ],
)
def test_only_overrides_that_change_the_runs_make_a_claim_not_comparable(scratch, override, verdict):
    assert verdicts(scratch, "set: {shared_sd: 0}", ["kind: value, where: {outcome: y}, value: 2"], [override]) == [
        verdict
    ]


def test_the_growth_sweep_gives_the_papers_seven_columns_and_misses_only_the_texts_two_slips():
    results = fishsim.run_experiment("reserve_growth_sweep")
    distance = results.tables["distance"].query("published > 0")
    gaps = (distance["distance"] - distance["published"]).abs().groupby(distance["norm"] == "norm_2")
    assert gaps.size().tolist() == [114, 19]
    assert gaps.max().max() < 0.001
    assert set(results.tables["distance_minimum"]["growth_rate"]) == {0.303}
    claims = results.claims
    assert claims.loc[claims["verdict"] != "reproduced", "published"].tolist() == [3.33, 75.5]
    counted = claims[(claims["not_counted"] == "") & (claims["verdict"] == "reproduced")]
    assert counted["basis"].value_counts().to_dict() == {"fitted": 114, "independent": 19}


def test_a_parameter_changed_behind_the_scoreboards_back_turns_verdicts_to_differs(scratch, monkeypatch):
    monkeypatch.setattr("fishsim.config.checked_config.Config.changes", lambda *_: [])
    scratch.write("config/model/reserve.yaml", "predator_ratio: 2.9")
    scratch.write("config/model/household.yaml", "growth_rate: 0.3")
    reserve = fishsim.run_experiment("reserve_growth_sweep", project=scratch.folder).claims
    assert (reserve["verdict"] == "differs").sum() > 130
    household = [
        fishsim.run_experiment("household_farm_produce", project=folder).claims for folder in (ROOT, scratch.folder)
    ]
    assert [claims.loc[0, "verdict"] for claims in household] == ["reproduced", "differs"]


def test_the_calibration_finds_the_papers_parameters_by_itself():
    best = fishsim.run_experiment("reserve_calibration").tables["fit_best"].iloc[0]
    assert (best["reserve_share"], best["predator_ratio"]) == (0.95, 3)


@pytest.mark.release
@pytest.mark.parametrize(
    ("experiment", "words"),
    [("pest_stability", "unique"), ("pest_stability", "is stable"), ("shark_strategies", "6 times")],
)
def test_known_misses_show_as_misses_with_a_note(experiment, words):
    claims = fishsim.run_experiment(experiment).claims
    (row,) = claims[claims["claim"].str.contains(words)].to_dict("records")
    assert row["verdict"] == "differs"
    assert row["note"]


@pytest.mark.release
def test_the_cooperation_needed_lies_between_a_half_and_seven_tenths():
    levels = "experiment.shark_cooperation_needed.design.axes.cooperator_share=[0.4, 0.5, 0.6, 0.7, 0.8]"
    assert 0.5 < fishsim.run_experiment("shark_cooperation_needed", [levels]).tables["needed"].loc[0, "needed"] < 0.7


def test_a_file_that_replaces_a_shipped_experiment_drops_its_claims(scratch):
    scratch.write("config/experiment/.keep", "")
    shutil.copy(ROOT / "config/experiment/household_farm_produce.yaml", scratch.folder / "config/experiment")
    scratch.edit("config/experiment/household_farm_produce.yaml", "question: ", "question: Mine. ")
    with pytest.warns(UserWarning, match="takes the place of the shipped experiment"):
        assert fishsim.run_experiment("household_farm_produce", project=scratch.folder).claims.empty


# The numbers that the papers print, transcribed apart from the claims in config/published/.
PRINTED = (
    "household_published.csv",  # Daish (2011), Uncertainty in models for decision making in conservation, MSc thesis
    "reserve_tables.csv",  # Nwachukwu, Ekaka-a & Atsu (2018), IJAEMS 4(1), doi 10.22161/ijaems.4.1.7
    "sharks_figure2c.csv",  # Choi & Yuan (2024), COMP90083 Project 2 report, Figure 2c
    "sharks_table3.csv",  # the same report, Table 3
)


def test_every_published_number_is_claimed():
    papers = load_config(Project(ROOT), [], only=[]).papers.values()
    claims = [
        claim for paper in papers for listed in paper.claims.values() for claim in listed if claim.kind == "value"
    ]
    ours = {(frozenset(where.items()), value) for claim in claims for where, value in claim.rows()}
    for file in PRINTED:
        table = pd.read_csv(DATA / file)
        table = table.melt("growth_rate", var_name="norm") if "norm_1" in table else table
        for *labels, value in table.itertuples(index=False):
            assert (frozenset(zip(table.columns, labels, strict=False)), value) in ours


def test_no_effect_is_not_a_rise_and_a_noisy_result_without_an_interval_cannot_differ(scratch):
    at_limit = [f"kind: bound, where: {{outcome: y}}, at_least: 2, strict: {strict}" for strict in ("false", "true")]
    assert verdicts(scratch, "set: {shared_sd: 0}", at_limit) == ["reproduced", "differs"]
    assert verdicts(scratch, "", ["kind: value, where: {outcome: y}, column: sd, value: 1"]) == ["inconclusive"]


def test_a_tie_among_many_levels_of_two_axes(scratch):
    settings = "design: {kind: grid, axes: {x: [1, 2], count: [1, 2, 3, 4, 5, 6, 7, 8, 9]}}\n"
    settings += "analyses: {best: {kind: best_level, outcome: y}}"
    claims = ["kind: label, table: best, column: level, equals: 'x=2, count=9'"]
    claims += ["kind: label, table: best, column: x, equals: 1"]
    assert verdicts(scratch, settings, claims) == ["inconclusive", "differs"]


@pytest.mark.parametrize(
    ("formula", "direction", "verdict"),
    [
        ("y + 5 * x", "rises", "reproduced"),
        ("y + 5 * x", "falls", "differs"),
        ("y - 5 * (x > 1)", "falls", "reproduced"),  # it levels off
        ("y + 5 * x - 9 * (x == 3)", "rises", "differs"),  # the ends agree, but a step does not
        ("y + 0.001 * x", "rises", "inconclusive"),
    ],
)
def test_a_trend_needs_its_ends_apart_and_no_step_the_wrong_way(scratch, formula, direction, verdict):
    settings = (
        f"set: {{slope: 0}}\ndesign: {{kind: grid, axes: {{x: [1, 2, 3, 4]}}}}\nderived: {{z: {{formula: {formula}}}}}"
    )
    claim = f"kind: trend, where: {{outcome: z}}, along: x, direction: {direction}"
    assert verdicts(scratch, settings, [claim]) == [verdict]

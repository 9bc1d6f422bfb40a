"""Odd but fair input gets a true answer, or one that says what it cannot tell."""

import math
from typing import Any

import pytest

import fishsim
from fishsim import InputError
from fishsim.models import Model, Outcome
from fishsim.utils.formatting import with_interval


def toy(rng, a=1.0, b=0.0, gear: Any = None, form="shift"):
    shared, own = rng.normal(), rng.normal(size=64)[int(a) % 64]
    if form == "fails" and shared > 1:
        raise ValueError("capsized")
    y = {
        "none": None,
        "low_only": a + shared if a < 2 else None,
        "own": own,
        "bet": (a - 1) * b + own,
        "slope": a * (1 + b),
    }.get(form, a + shared)
    return {"y": y, "cost": a, "flat": 10 + rng.normal(size=20), "rising": [10 + t + shared for t in range(20)]}


def exact(a=1.0, gear: Any = None):
    return {"y": a * 0.1 / a}


OUTCOMES = {"y": Outcome("Y", better="higher"), "cost": Outcome("Cost", better="lower")}
TOY = Model.from_function(toy, outcomes=OUTCOMES, series=["flat", "rising"])
EXACT = Model.from_function(exact, outcomes={"y": OUTCOMES["y"]})


def run(analysis, axes=None, form=None, seed=1, **keys):
    experiment = {"question": "?", "model": TOY, "replicates": 20, "analyses": {"it": analysis}}
    experiment |= {"design": {"kind": "grid", "axes": axes}} if axes else {}
    experiment |= {"set": {"form": form}} if form else {}
    return fishsim.run_experiment(experiment | keys, [f"seed={seed}"])


@pytest.mark.parametrize(
    ("levels", "wanted", "rows"),
    [
        ([1.0, "net", 2.5], 1, 1),
        ([1.0, "net", 2.5], {"other_than": 1}, 2),
        ([1, None, 2], "none", 1),
        ([1, None, 2], "1", 1),
        (["net", None], {"other_than": "none"}, 1),
        ([True, False], "true", 1),
        ([True, "net"], True, 1),
        ([0.1 + 0.2, "net"], 0.3, 1),
        (["007", "7"], 7, 1),
    ],
)
def test_a_where_that_the_planner_accepts_selects_those_points(levels, wanted, rows):
    results = run({"kind": "risk", "where": {"gear": wanted}}, {"gear": levels}, model=EXACT, replicates=1)
    assert len(results.tables["it"]) == rows


def fit(*cases):
    target = [{"case": case, "value": 1} for case in cases]
    analysis = {"kind": "calibration", "outcome": "y", "target": target}
    return run(analysis, {"a": [1, 2]}, cases={"north": {}, "south": {}})


def test_a_target_may_cover_more_than_is_run_and_the_answer_says_so():
    results = fit("north", "south", "west")
    assert "2 of the 3 targets" in results.answer
    assert any("the other 1: west." in note for note in results.notes)


@pytest.mark.parametrize(("cases", "message"), [(("north", "suoth"), "Did you mean 'south'"), (("x",), "unknown case")])
def test_a_target_that_misspells_a_case_or_misses_all_is_refused(cases, message):
    with pytest.raises(InputError, match=f"target.*{message}"):
        fit(*cases)


def claimed(objective):
    claim = {"claim": "So", "kind": "value", "table": "it_detail", "where": {"objective": objective}, "value": 1}
    return run({"kind": "objectives", "require": {"enough": {"outcome": "y", "at_least": 0}}}, published=[claim])


def test_a_claim_that_misspells_a_tables_own_key_is_refused_and_keeps_the_runs():
    with pytest.raises(InputError, match="Did you mean 'enough'") as caught:
        claimed("enuogh")
    assert len(caught.value.results.runs) == 20
    assert "no row has objective safety" in claimed("safety").claims["note"].iloc[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"replicates": 1}, "noise leaves it open"),
        ({"form": "none"}, "not known"),
        ({"form": "low_only"}, "has a value"),
    ],
)
def test_no_level_is_said_to_fall_short_on_runs_that_cannot_show_it(keys, words):
    analysis = {"kind": "level_needed", "parameter": "a", "objective": {"outcome": "y", "at_least": 9}}
    assert words in run(analysis, {"a": [0, 1, 10]} if "form" in keys else {"a": [0, 1]}, **keys).answer


def test_points_without_an_outcome_are_not_called_beaten():
    answer = run({"kind": "trade_off", "outcomes": ["y", "cost"]}, {"a": [0, 1, 2]}, "low_only").answer
    assert answer.startswith("2 of 2 points")
    assert "1 point cannot be judged" in answer


def test_a_screening_that_lacks_runs_says_so_in_its_answer():
    design = {"kind": "morris", "samples": 4, "ranges": {"a": {"low": 0, "high": 3}}}
    assert "is not known" in run({"kind": "morris_measures"}, form="none", design=design, replicates=2).answer


def test_rounding_does_not_break_a_tie():
    assert exact(3)["y"] != exact(1)["y"]
    results = run({"kind": "best_level", "outcome": "y"}, {"a": [1, 3]}, model=EXACT, replicates=1)
    assert results.tables["it"]["tie"].all()


def test_the_ends_of_an_interval_never_read_alike():
    assert with_interval(1000.2, 1000.1, 1000.3) == "1000.2 (95% interval 1000.1 to 1000.3)"
    assert with_interval(2, 2 - 4e-16, 2 + 4e-16) == "2"


def test_a_shape_leaves_out_failed_runs_and_does_not_report_noise():
    results = run({"kind": "series_shape", "series": "rising"}, form="fails", on_failure="record")
    (row,) = results.tables["it"].to_dict("records")
    assert row["swing"] == pytest.approx(19)
    assert row["left_out"] == 20 - row["n"] == len(results.tables["failures"]) > 0
    assert "noise" not in results.answer
    assert "may be only noise" in run({"kind": "series_shape", "series": "flat"}).answer


def test_the_range_of_many_equal_chances_is_put_down_to_noise():
    for seed in (1, 2):
        analysis = {"kind": "risk", "below": {"y": 0}}
        results = run(analysis, {"a": list(range(60))}, "own", seed, replicates=40, series_replicates=0)
        assert "a gap that noise could explain" in results.answer


def test_a_policy_that_is_always_best_may_yet_lose():
    futures = {"b": {"low": 0, "high": 1}}
    table = run({"kind": "regret", "outcome": "y"}, {"a": [1, 2]}, "slope", uncertainty=futures).tables["it"]
    assert table.loc[table["best"], "mean_regret"].item() == 0 < table.loc[table["best"], "ci_high"].item()


def test_regret_tells_the_parameters_part_from_luck():
    def answer(form):
        futures = {"uncertainty": {"b": {"low": -2, "high": 2}}, "replicates": 600, "series_replicates": 0}
        return run({"kind": "regret", "outcome": "y"}, {"a": [0, 2]}, form, **futures).answer

    assert "may be all the model's own luck" in answer("own")
    # The policies get -b and b, so knowing b saves the mean of |b|.
    saved = float(answer("bet").split("would save ")[1].split()[0])
    assert math.isclose(saved, 1, abs_tol=0.25)


def test_few_accepted_draws_do_not_make_idle_parameters_trade_off():
    names = "pqrstu"

    def idle(p=0.0, q=0.0, r=0.0, s=0.0, t=0.0, u=0.0):
        return {"y": p}

    results = run(
        {"kind": "abc", "targets": {"y": {"value": 0.5, "tolerance": 0.15}}},
        model=Model.from_function(idle, outcomes=["y"]),
        uncertainty={name: {"low": 0, "high": 1} for name in names},
        replicates=90,
    )
    assert results.tables["it"]["median"].notna().all()
    assert not results.tables["it"]["note"].str.contains("correlated").any()


def test_extremes_across_outcomes_say_that_they_mix_units():
    def mixes(**keys):
        results = run({"kind": "extremes", "over": "a"} | keys, {"a": [1, 2]})
        return any(note.code == "mixed_outcomes" for note in results.notes)

    assert mixes()
    assert not mixes(by="outcome")
    assert not mixes(where={"outcome": "y"})

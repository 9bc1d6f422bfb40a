"""The design `search`, against optima that are known exactly."""

import numpy as np
import pandas as pd
import pytest

import fishsim
from fishsim.errors import InputError
from fishsim.models import Model, Outcome, Parameters, Quantity, Run, Table
from tests.designs.search.landscapes import FIELD
from tests.notes import said

UNIT = {"low": 0, "high": 1}


def noisy(rng, x=0.5, slope=1.0):
    return {"gain": slope * x + rng.normal(0, 0.1), "harm": x + rng.normal(0, 0.1), "luck": rng.random()}


NOISY = Model.from_function(noisy, outcomes=["gain", "harm", "luck"])
SAFE = {"safe": {"outcome": "harm", "at_most": 0.5}}


def search(model, design, cores=1, **keys):
    experiment = {"question": "?", "model": model, "design": {"kind": "search", "evaluations": 30} | design}
    return fishsim.run_experiment(experiment | keys, cores=cores)


def test_finds_an_optimum_on_the_edge_of_a_requirement():
    inside = {"inside": {"outcome": "radius", "at_most": 0.5}}
    results = search(
        FIELD, {"ranges": {"x": UNIT, "y": UNIT}, "maximise": "total", "require": inside, "evaluations": 200}
    )
    (best,) = results.tables["best"].to_dict("records")
    assert 0.995 < best["total"] == best["x"] + best["y"] <= 1
    assert best["inside_verdict"] == "pass"
    assert len(results.tables["best_trials"]) == 200
    assert results.answer.startswith(f"The best setting found is X {best['x']:g}, Y {best['y']:g}")


@pytest.mark.long
def test_mixes_numbers_whole_numbers_and_choices_in_each_case():
    ranges = {"x": UNIT, "boats": {"low": 1, "high": 20}, "gear": {"choices": ["net", "line", "trap"]}}
    cases = {"here": {}, "there": {"set": {"shift": 0.4}}}
    best = search(FIELD, {"ranges": ranges, "maximise": "hill", "evaluations": 200}, cases=cases).tables["best"]
    assert best[["case", "boats", "gear"]].to_numpy().tolist() == [["here", 7, "line"], ["there", 7, "line"]]
    assert best["x"].tolist() == pytest.approx([0.3, 0.7], abs=0.03)


def test_a_small_space_is_tried_whole_and_a_tie_is_told():
    ranges = {"boats": {"low": 5, "high": 8}, "gear": {"choices": ["net", "line"]}}
    results = search(FIELD, {"ranges": ranges, "maximise": "hill"}, set={"x": 0.3})
    assert len(results.tables["best_trials"]) == 8
    assert results.tables["best"]["hill"].tolist() == [1]
    assert "It ties with 7 other settings" in search(FIELD, {"ranges": ranges, "maximise": "total"}).answer


def test_a_front_lies_on_the_true_one():
    design = {"ranges": {"x": UNIT, "y": UNIT}, "minimise": ["near", "far"], "evaluations": 200}
    front = search(FIELD, design).tables["best"].sort_values("near")
    # The true front, sqrt(near) + sqrt(far) = 1, leaves 5/6 of the unit square beaten.
    beaten = (np.diff([*front["near"].clip(upper=1), 1]) * (1 - front["far"].clip(upper=1))).sum()
    assert 0.96 < beaten / (5 / 6) < 1
    assert front["far"].is_monotonic_decreasing


def test_reports_the_usual_replicates_which_the_search_did_not_see():
    results = search(NOISY, {"ranges": {"x": UNIT}, "maximise": "gain", "require": SAFE, "replicates": 5})
    best, tried = results.tables["best"].iloc[0], results.tables["best_trials"]
    alone = fishsim.run_experiment({"question": "?", "model": NOISY, "set": {"x": best["x"]}}).summary.iloc[0]
    assert (best["gain"], best["gain_ci_low"], best["n"]) == (alone["mean"], alone["ci_low"], 20)
    assert results.layout.extent.startswith(f"{30 * 5 + len(results.runs)} runs")
    same_size = search(NOISY, {"ranges": {"x": UNIT}, "maximise": "luck", "evaluations": 6}).tables
    assert same_size["best_trials"]["luck"].nunique() == 1
    assert same_size["best_trials"]["luck"][0] != same_size["best"]["luck"][0]
    assert (tried["feasible"] == (tried["safe_achieved"] <= 0.5)).all()


@pytest.mark.long
def test_a_favourite_that_fails_on_fresh_runs_is_not_the_best():
    design = {"ranges": {"x": UNIT}, "maximise": "gain", "require": SAFE}
    experiment = {"question": "?", "model": NOISY, "design": {"kind": "search", "evaluations": 30} | design}
    each = (fishsim.run_experiment(experiment, [f"seed={seed}"]).tables for seed in range(20))
    tables = next(tables for tables in each if tables["best_finalists"]["safe_achieved"][0] > 0.5)
    assert tables["best"]["point"].item() > 0
    assert tables["best"]["safe_achieved"].item() <= 0.5


def test_says_when_nothing_is_feasible():
    results = search(NOISY, {"ranges": {"x": {"low": 0.8, "high": 1}}, "maximise": "gain", "require": SAFE})
    assert results.answer.startswith("No feasible setting was found: none of the 30 tried")
    assert "The nearest is X 0.8" in results.answer
    assert results.tables["best"].empty


@pytest.mark.long
def test_uncertainty_and_derived_outcomes_give_the_same_on_any_cores():
    # The mean of slope x - x^2 peaks at half of the mean slope.
    keys = {"uncertainty": {"slope": {"low": 0.5, "high": 0.7}}, "derived": {"net": {"formula": "slope * x - x ** 2"}}}
    one, two = (search(NOISY, {"ranges": {"x": UNIT}, "maximise": "net"}, cores, **keys) for cores in (1, 2))
    assert one.tables["best"]["x"].item() == pytest.approx(0.3, abs=0.03)
    for name in ("best_trials", "best_finalists"):
        pd.testing.assert_frame_equal(one.tables[name], two.tables[name])


def test_the_survivors_of_failed_runs_do_not_win():
    def brittle(rng, x=0.5):
        if x > 0.6 and rng.random() < x + 0.1:
            raise ValueError("collapsed")
        return {"gain": x}

    model = Model.from_function(brittle, outcomes=["gain"])
    results = search(model, {"ranges": {"x": UNIT}, "maximise": "gain"}, on_failure="record")
    assert 0.5 < results.tables["best"]["x"].item() <= 0.6
    assert "collapsed" in said(results, "settings_set_aside")
    with pytest.raises(InputError, match=r"none of the settings .* collapsed"):
        search(model, {"ranges": {"x": {"low": 0.9, "high": 1}}, "maximise": "gain"}, on_failure="record")


class Growth(Parameters):
    rate: float = 0.1
    start: float = 1.0
    ceiling: float = 5.0

    def model_post_init(self, context):
        if self.start > self.ceiling:
            raise ValueError("start is above ceiling")


def grow(p, streams):
    time = np.arange(5)
    size = p.start * np.exp(p.rate * time)
    return Run({"last": size[-1]}, {"time": time, "size": size})


GROWTH = Model(
    name="growth",
    parameters=Growth,
    simulate=grow,
    stochastic=False,
    outcomes={"last": Outcome("Last")},
    series=Table({"time": Quantity("Time")}, {"size": Quantity("Size")}),
)


@pytest.mark.long
def test_fits_a_series_and_keeps_clear_of_what_the_model_refuses():
    target = [{"time": time, "value": 2 * np.exp(0.3 * time)} for time in (0, 4)]
    fit = {"kind": "calibration", "table": "series", "outcome": "size", "target": target, "relative": True}
    design = {"ranges": {"rate": UNIT, "start": {"low": 1, "high": 10}}, "minimise": "fit", "evaluations": 150}
    results = search(GROWTH, design, analyses={"fit": fit})
    best = results.tables["best"].iloc[0]
    assert (best["rate"], best["start"]) == pytest.approx((0.3, 2), rel=0.1)
    assert best["fit"] == results.tables["fit_best"]["misfit"].item()
    assert "start is above ceiling" in said(results, "settings_refused")


@pytest.mark.long
def test_a_target_that_spans_cases_gets_one_setting_for_them_all():
    # Alone, the cases would take x = 0.2 and x = 0.6.
    target = [{"case": "low", "value": 0.2}, {"case": "high", "value": 1.6}]
    keys = {"cases": {"low": {"set": {"y": 0}}, "high": {"set": {"y": 1}}}}
    keys["analyses"] = {"fit": {"kind": "calibration", "outcome": "total", "target": target}}
    best = search(FIELD, {"ranges": {"x": UNIT}, "minimise": "fit"}, **keys).tables["best"]
    assert best["x"].tolist() == pytest.approx([0.4, 0.4], abs=0.03)
    assert best["fit"].tolist() == pytest.approx([0.2, 0.2], abs=0.005)


@pytest.mark.parametrize(
    ("design", "keys", "message"),
    [
        ({"maximise": []}, {}, "needs a goal"),
        ({"minimise": "total"}, {}, "'total' is a goal twice"),
        ({"maximise": "totl"}, {}, "Did you mean 'total'"),
        ({"require": {"safe": {"outcome": "radios", "at_most": 1}}}, {}, "Did you mean 'radius'"),
        ({"ranges": {"boats": {"low": 0.5, "high": 3}}}, {}, "must be whole"),
        ({"ranges": {"x": {"choices": [1, "wide"]}}}, {}, "wide"),
        ({"ranges": {"z": UNIT}}, {}, "unknown parameter 'z'"),
        ({}, {"uncertainty": {"x": UNIT}}, "both drawn"),
        ({}, {"analyses": {"best": {"kind": "risk"}}}, "writes the table 'best'"),
    ],
)
def test_bad_input_is_refused_before_any_run(design, keys, message):
    with pytest.raises(InputError, match=message):
        search(FIELD, {"ranges": {"x": UNIT}, "maximise": "total"} | design, **keys)

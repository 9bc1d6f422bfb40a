"""What is gathered of runs that failed, of the spread of series, and of levels that are no plain numbers."""

import numpy as np
import pytest

import fishsim
from fishsim import SimulationError
from fishsim.models import Model, Quantity, Run, Table
from tests.notes import said


def run(model, **keys):
    return fishsim.run_experiment({"question": "Why?", "model": model, "default_figures": False} | keys)


def fragile(x=0, streams=None):
    if x == 3 or (x, streams.replicate) == (2, 0):
        raise SimulationError("the solver did not converge")
    return Run({"y": x}, {"time": [0, 1], "level": [x, x]}, {"ages": {"age": [streams.replicate % 2], "fish": [6]}})


AGES = Table({"age": Quantity("Age")}, {"fish": Quantity("Fish")}, absent_is_zero=True)
FRAGILE = Model.from_function(fragile, ["y"], series=["level"], tables={"ages": AGES})


def test_failed_runs_are_listed_and_counted():
    results = run(FRAGILE, replicates=4, on_failure="record", design={"kind": "grid", "axes": {"x": [1, 2, 3]}})
    failures = results.tables["failures"]
    assert failures[["x", "replicate"]].values.tolist() == [[2, 0], [3, 0], [3, 1], [3, 2], [3, 3]]
    assert set(failures["cause"]) == {"the solver did not converge"}
    assert results.runs["y"].isna().tolist() == [False] * 4 + [True] + [False] * 3 + [True] * 4
    assert results.summary[["n", "failed"]].values.tolist() == [[4, 0], [3, 1], [0, 4]]
    assert results.series.query("time == 0")[["x", "n", "failed"]].values.tolist() == [[1, 4, 0], [2, 3, 1]]
    assert results.tables["ages"].query("x == 2")["mean"].tolist() == pytest.approx([2, 4])
    assert "5 of 12 runs failed" in results.answer
    assert "did not converge" in said(results, "failed_runs")


def test_a_derived_outcome_is_missing_where_the_run_failed():
    keys = {"design": {"kind": "grid", "axes": {"x": [2]}}, "derived": {"twice": {"formula": "2 * x"}}}
    assert run(FRAGILE, replicates=2, on_failure="record", **keys).runs["twice"].isna().tolist() == [True, False]


def test_an_answer_of_ones_own_still_tells_of_failures_and_none_is_no_news():
    assert "1 of 3 runs failed" in run(FRAGILE, replicates=3, on_failure="record", set={"x": 2}, answer="Yes.").answer
    results = run(FRAGILE, replicates=3, on_failure="record", answer="Yes.")
    assert (results.answer, len(results.tables["failures"])) == ("Yes.", 0)


def test_it_is_an_error_if_every_run_fails():
    with pytest.raises(SimulationError, match=r"every run failed.*did not converge"):
        run(FRAGILE, replicates=2, on_failure="record", set={"x": 3})


def test_the_quantiles_of_a_series_are_numpys():
    def walk(rng):
        place = rng.normal(size=4).cumsum()
        return 0, np.where(place > [9, 1, 0, -99], np.nan, place)

    model = Model.from_function(walk, ["y"], series=["place"])
    results = run(model, replicates=37)
    single = fishsim.simulate(model, 37, seed=results.config["seed"]).series
    expected = [np.quantile(rows["place"], [0.05, 0.25, 0.5, 0.75, 0.95]) for _, rows in single.groupby("time")]
    quantiles = results.series[["q05", "q25", "q50", "q75", "q95"]].to_numpy()
    np.testing.assert_allclose(quantiles[:3], expected)
    assert np.isnan(quantiles[3]).all()


def test_lists_and_mappings_as_levels_stay_apart_however_long():
    def sums(ages=[0.0], mesh={"size": 10.0}):  # noqa: B006
        return sum(ages) + mesh["size"]

    axes = {"ages": [[0] * 40 + [1], [0] * 40 + [2]], "mesh": [{"size": 10}, {"size": 20}]}
    claim = {"kind": "value", "claim": "It adds", "where": {"outcome": "y", "mesh": "{size: 20}"}, "value": 21}
    model = Model.from_function(sums, "y")
    runs = run(model, design={"kind": "grid", "axes": axes}).runs
    assert runs["y"].tolist() == [11, 21, 12, 22]
    assert (runs["ages"].nunique(), runs["mesh"].unique().tolist()) == (2, ["{size: 10}", "{size: 20}"])
    results = run(model, set={"ages": [1]}, design={"kind": "grid", "axes": {"mesh": axes["mesh"]}}, published=[claim])
    assert results.claims["verdict"].tolist() == ["reproduced"]


def test_a_number_among_words_can_be_selected():
    def function(rate: float | str = 1.0):
        return 9 if rate == "auto" else rate

    claim = {"kind": "value", "claim": "y is the rate", "where": {"outcome": "y", "rate": 2}, "value": 2}
    design = {"kind": "grid", "axes": {"rate": ["auto", 2, 2.5]}}
    results = run(Model.from_function(function, "y"), design=design, published=[claim])
    assert results.runs["rate"].tolist() == ["auto", "2", "2.5"]
    assert results.claims["verdict"].tolist() == ["reproduced"]

import numpy as np
import pandas as pd
import pytest

import fishsim
from fishsim.planning.sharding import Group, Shard, cover


def test_steps_include_both_ends_without_drift(scratch):
    runs = scratch.run("replicates: 1\ndesign: {kind: grid, axes: {x: {start: 0, stop: 0.7, step: 0.1}}}").runs
    assert list(runs["x"]) == [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
    assert list(runs.columns) == ["case", "x", "replicate", "y", "effort", "positive", "root"]


def test_later_layers_win(scratch):
    scratch.write("config/model/line.yaml", "{x: 1, slope: 10, intercept: 100, shared_sd: 0}")
    study = """
        replicates: 1
        set: {slope: 20, x: 2}
        cases:
          plain:
          own: {set: {slope: 30}}
          preset: {preset: steep}
          swept: {set: {slope: 30}, design: {kind: points, points: [{slope: 40}, {slope: 50, x: 3}]}}
    """
    with pytest.warns(UserWarning, match="shadows its value in the case swept"):
        runs = scratch.run(study).runs
    assert list(runs["y"]) == [140, 160, 110, 180, 250]
    assert list(runs["slope"]) == [20, 30, 5, 40, 50]


def test_one_at_a_time_scales_rounds_and_keeps_to_its_cases(scratch):
    runs = scratch.run("""
        replicates: 1
        cases: {a: {}, b: {}}
        design:
          kind: one_at_a_time
          parameters:
            count:
            slope: {cases: b}
            both: {lower: {set: {x: 0, intercept: -1}, shift: 0.5}, upper: {set: {x: 3}, shift: 2}}
    """).runs.set_index(["case", "parameter", "direction"])
    assert len(runs) == 5 + 7
    assert list(runs.loc["a"].loc["count", "count"]) == [17, 23]
    assert list(runs.loc["b"].loc["slope", "slope"]) == [1.7, 2.3]
    assert runs.loc[("a", "both", "lower"), ["x", "intercept", "shift"]].tolist() == [0, -1, 0.5]


def test_a_latin_hypercube_fills_every_stratum_of_every_kind_of_range(scratch):
    runs = scratch.run("""
        replicates: 1
        design:
          kind: latin_hypercube
          samples: 60
          ranges:
            x: {low: -3, high: 3}
            slope: {low: 0.001, high: 1000, scale: log}
            count: {low: 1, high: 4}
            intercept: {low: 0, high: 2, scale: integer}
            colour: {choices: [red, green, blue]}
    """).runs
    assert sorted(np.floor((runs["x"] + 3) * 10)) == list(range(60))
    assert sorted(np.floor((np.log10(runs["slope"]) + 3) * 10)) == list(range(60))
    assert runs["count"].value_counts().to_dict() == dict.fromkeys([1, 2, 3, 4], 15)
    assert runs["intercept"].value_counts().to_dict() == dict.fromkeys([0, 1, 2], 20)
    assert set(runs["colour"].value_counts()) == {20}


def test_luck_depends_on_the_seed_and_the_replicate_alone(scratch, monkeypatch):
    few = scratch.run("replicates: 3\ndesign: {kind: grid, axes: {x: [1, 2]}}").runs
    more = scratch.run("replicates: 5\ndesign: {kind: grid, axes: {x: [0, 1, 2]}}").runs
    pd.testing.assert_frame_equal(few, more.query("x > 0 and replicate < 3").reset_index(drop=True))
    assert np.ptp((more["y"] - 2 * more["x"]).to_numpy().reshape(3, 5), axis=0).max() < 1e-12
    monkeypatch.chdir(scratch.folder)
    assert list(fishsim.simulate("line", replicates=3, x=2).runs["y"]) == list(few.query("x == 2")["y"])
    assert set(scratch.run(overrides=["seed=1"]).runs["y"]).isdisjoint(more["y"])


@pytest.mark.parametrize(
    ("overrides", "replicates"),
    [([], 10), (["size=smoke"], 3), (["size=precise"], 200), (["size=smoke", "experiment.study.replicates=7"], 7)],
)
def test_size_scales_the_replicates_unless_they_are_given(scratch, overrides, replicates):
    assert len(scratch.run("replicates: 10", overrides).runs) == replicates


def test_an_experiment_can_build_on_another(scratch):
    scratch.experiment("replicates: 2\nset: {slope: 3, shared_sd: 0}", name="base")
    scratch.write("config/experiment/study.yaml", "defaults: [base]\nset: {x: 5}")
    assert list(scratch.run().runs["y"]) == [15, 15]


def test_finished_shards_are_used_where_they_fit():
    group = Group("0" * 16, 0, 10, seconds=0.1, megabytes=0)

    def ranges(replicates, *finished):
        return [shard[1:] for shard in cover([group], replicates, [Shard(group.digest, *ends) for ends in finished])]

    assert ranges(20) == [(0, 20)]
    assert ranges(50, (0, 20)) == [(0, 20), (20, 50)]
    assert ranges(10, (0, 20)) == [(0, 10)]
    assert ranges(20, (0, 20), (20, 50)) == [(0, 20)]
    assert ranges(50, (20, 30)) == [(0, 20), (20, 30), (30, 50)]
    assert ranges(250) == [(0, 84), (84, 167), (167, 250)]
    assert len(ranges(1_000_000)) <= 201

"""Each point's parameters and random numbers."""

import numpy as np
import pandas as pd
import pytest

import fishsim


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


def test_luck_depends_on_the_seed_and_the_replicate_alone(scratch, monkeypatch):
    few = scratch.run("replicates: 3\ndesign: {kind: grid, axes: {x: [1, 2]}}").runs
    more = scratch.run("replicates: 5\ndesign: {kind: grid, axes: {x: [0, 1, 2]}}").runs
    pd.testing.assert_frame_equal(few, more.query("x > 0 and replicate < 3").reset_index(drop=True))
    assert np.ptp((more["y"] - 2 * more["x"]).to_numpy().reshape(3, 5), axis=0).max() < 1e-12
    monkeypatch.chdir(scratch.folder)
    assert list(fishsim.simulate("line", replicates=3, x=2).runs["y"]) == list(few.query("x == 2")["y"])
    assert set(scratch.run(overrides=["seed=1"]).runs["y"]).isdisjoint(more["y"])

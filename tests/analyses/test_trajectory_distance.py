"""The analysis `trajectory_distance`, on models whose answers are known."""

import numpy as np
import pytest

from fishsim.analyses.trajectory_distance import relative_distances
from tests.line_studies import GRID


def test_trajectory_distance(scratch):
    tables = scratch.run(
        "replicates: 1\nset: {shared_sd: 0}\n"
        + GRID % "[0.5, 1, 1.25]"
        + "analyses: {d: {kind: trajectory_distance, control: {x: 1}}}"
    ).tables
    assert tables["d"]["distance"].tolist() == pytest.approx([50] * 7 + [0] * 7 + [25] * 7)
    assert set(tables["d_minimum"]["x"]) == {1.25}
    zero = scratch.run(overrides=["experiment.study.set.slope=0"])
    assert zero.tables["d"]["distance"].isna().all()
    assert zero.notes[0].code == "points_left_out"


def test_the_root_sum_of_squares_changes_only_the_norms_named():
    control, varied = np.ones((2, 3)), np.array([[1.03] * 3, [1.04] * 3])
    assert relative_distances(control, varied, root_sum_of_squares=["norm_2"]) == pytest.approx([7, 5, 7, 7, 7, 7, 7])

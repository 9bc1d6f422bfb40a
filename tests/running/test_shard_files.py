"""Shards are read a block of points at a time."""

import numpy as np

from fishsim.running import shard_files
from fishsim.running.runner import PointRuns


def test_shards_are_read_in_blocks_of_points(tmp_path, monkeypatch):
    monkeypatch.setattr(shard_files, "_VALUES_READ_AT_ONCE", 30)
    outcomes = np.arange(5 * 7 * 2.0).reshape(5, 7, 2)
    shard_files.write_shard(tmp_path / "first", map(PointRuns, outcomes[:, :3]))
    shard_files.write_shard(tmp_path / "second", map(PointRuns, outcomes[:, 3:]))
    read = shard_files.read_points([tmp_path / "first", tmp_path / "second"])
    np.testing.assert_array_equal([point.outcomes for point in read], outcomes)

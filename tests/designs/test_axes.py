"""The levels of a grid's axes."""


def test_steps_include_both_ends_without_drift(scratch):
    runs = scratch.run("replicates: 1\ndesign: {kind: grid, axes: {x: {start: 0, stop: 0.7, step: 0.1}}}").runs
    assert list(runs["x"]) == [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
    assert list(runs.columns) == ["case", "x", "replicate", "y", "effort", "positive", "root"]

"""What a fan chart draws."""

import numpy as np
import pytest

from tests import drawn
from tests.figures.toy import draw


def test_a_fan_shows_the_quantiles_of_the_runs_in_the_readers_time(scratch):
    settings = "replicates: 40\nset: {slope: 0.5}\nlabels: {time: {unit: years, divisor: 2}}"
    results, picture, axes = draw(scratch, settings, "kind: fan, y: level, note: positive")
    runs = np.outer(results.runs["y"], [1, 2, 1, 2])
    median, one_run = drawn.curves(axes)
    assert median.get_xydata() == pytest.approx(np.c_[[0, 0.5, 1, 1.5], np.median(runs, axis=0)])
    assert one_run.get_ydata() == pytest.approx(runs[0])
    for band, shares in zip(axes.collections, ([0.05, 0.95], [0.25, 0.75]), strict=True):
        x, y = band.get_paths()[0].vertices.T
        assert [y[x == 0.5].min(), y[x == 0.5].max()] == pytest.approx(np.quantile(runs[:, 1], shares))
    assert axes.get_xlabel() == "Time (years)"
    assert axes.get_title() == f"Positive: {100 * (runs[:, 0] > 0).mean():.0f}% of runs"
    assert "spread of up to 40 single runs" in picture.caption

"""The shape of a mean series."""

import numpy as np
import pytest

import fishsim
from fishsim.analyses.series_shape import shape_of

TIMES = np.array([0.0, 1, 2, 4, 5])
TRUTH = np.array([10.0, 11, 14, 8, 7])  # its average is 10, and its slopes are 1, 3, -3 and -1
SHAPE = {"departure": 0.4, "swing": 7, "steepest_rise_at": 2, "steepest_fall_at": 4}


def test_the_measures_of_a_known_series():
    shape = shape_of(TIMES, np.tile(TRUTH, (5, 1)))
    for name, value in SHAPE.items():
        assert [shape[name + part] for part in ("", "_ci_low", "_ci_high")] == pytest.approx([value] * 3)
    assert np.isnan(shape_of(TIMES, TIMES[None])["steepest_fall_at"])
    assert "swing_ci_low" not in shape_of(TIMES, np.tile(TRUTH, (4, 1)))


@pytest.mark.parametrize("runs", [8, 30])
def test_the_intervals_hold_the_truth(runs):
    generator = np.random.default_rng(1)
    shapes = [shape_of(TIMES, generator.normal(TRUTH, 1.5, (runs, 5))) for _ in range(150)]
    for name, value in SHAPE.items():
        assert np.mean([each[f"{name}_ci_low"] <= value <= each[f"{name}_ci_high"] for each in shapes]) >= 0.92


@pytest.mark.long
def test_a_window_of_an_unhunted_stock():
    analyses = {"shape": {"kind": "series_shape", "series": "population", "start": 5, "stop": 30}}
    settings = {"noise": False, "catchability": 0, "initial_population": 20}
    study = {"question": "?", "model": "household", "replicates": 5, "set": settings, "analyses": analyses}
    row = fishsim.run_experiment(study).tables["shape"].iloc[0]
    logistic = 500 / (1 + 24 * np.exp(-0.2 * (np.array([5, 30]) - 1)))
    # The curve is steepest at year 1 + ln(24) / 0.2 = 16.9.
    assert (row["swing"], row["steepest_rise_at"]) == pytest.approx((np.ptp(logistic), 17))

"""The shape of a mean series, and the design that scales each parameter alone."""

import numpy as np
import pytest

import fishsim
from fishsim.analyses.series_shape import shape_of
from fishsim.analyses.trajectory_distance import relative_distances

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


def test_the_root_sum_of_squares_changes_only_the_norms_named():
    control, varied = np.ones((2, 3)), np.array([[1.03] * 3, [1.04] * 3])
    assert relative_distances(control, varied, root_sum_of_squares=["norm_2"]) == pytest.approx([7, 5, 7, 7, 7, 7, 7])


def scaled(**design):
    study = {"question": "?", "model": "household", "replicates": 1, "set": {"noise": False}}
    return fishsim.run_experiment(study | {"design": {"kind": "scaled", **design}})


def test_each_parameter_is_scaled_alone():
    runs = scaled(parameters=["harvest_rate", "years"], scales=[0.5, 1]).runs
    assert runs[["parameter", "scale", "chosen_harvest_rate"]].to_numpy().tolist() == [
        ["harvest_rate", 0.5, 0.035],
        ["harvest_rate", 1, 0.07],
        ["years", 0.5, 0.07],
        ["years", 1, 0.07],
    ]
    assert runs["population"][2] == fishsim.simulate("household", noise=False, years=25).runs["population"][0]


@pytest.mark.parametrize(
    ("parameter", "scale", "message"),
    [
        ("adult_mortality", 2, "is 0, which cannot be scaled"),
        ("penalty", "x", "must be a number"),
        ("penalti", 2, "'penalty'"),
    ],
)
def test_what_cannot_be_scaled_is_refused(parameter, scale, message):
    with pytest.raises(fishsim.InputError, match=message):
        scaled(parameters=[parameter], scales=[scale])

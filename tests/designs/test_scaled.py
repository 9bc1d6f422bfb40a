"""The design `scaled`."""

import pytest

import fishsim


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

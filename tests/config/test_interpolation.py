"""An interpolation or a `???` gives the same whichever studies are read, and never passes unnoticed."""

import pytest

from fishsim import InputError
from fishsim.planning.planner import plan_experiment
from tests.config.helpers import load


@pytest.mark.parametrize("only", [None, ["study"]])
@pytest.mark.parametrize("text", ["${experiment.other.set.x}", "${oc.select:experiment.other.set.x,3}"])
def test_a_study_interpolates_another(scratch, text, only):
    scratch.experiment(f"set: {{x: '{text}'}}")
    scratch.experiment("set: {x: '${experiment.third.set.x}'}", "other")
    scratch.experiment("set: {x: 6}", "third")
    assert load(scratch, only=only).root.experiment["study"]["set"] == {"x": 6}
    scratch.experiment("set: {x: [", "other")
    assert "since other is broken: config/experiment/other.yaml" in load(scratch, only=only).broken["study"]


def test_a_key_can_be_added_for_a_resolver(scratch):
    scratch.experiment("set: {x: '${oc.select:effort,2}'}")
    assert load(scratch, ["+effort=5"]).root.experiment["study"]["set"] == {"x": 5}


def test_a_group_in_a_linked_folder_is_searched_for_interpolations(scratch, tmp_path):
    (tmp_path / "fleets").mkdir()
    (tmp_path / "fleets/big.yaml").write_text("# @package model.line\nslope: ${boats}")
    (scratch.folder / "config/fleet").symlink_to(tmp_path / "fleets")
    scratch.edit("config/config.yaml", "seed: 0", "seed: 0\nboats: 4")
    assert load(scratch, ["+fleet=big"]).root.model["line"] == {"slope": 4}


def test_a_missing_value_does_not_pass_for_text(scratch):
    with pytest.raises(InputError, match=r"set.colour is \?\?\?, so it must be given.*\n.*study.yaml, line 4"):
        scratch.run("set:\n  colour: ???")
    scratch.write("config/model/line.yaml", "colour: ???")
    with pytest.raises(InputError, match=r"model.line.colour=VALUE.\n.*line.yaml, line 1"):
        scratch.run("")
    scratch.edit("config/config.yaml", "output_dir: results", "output_dir: ???")
    with pytest.raises(InputError, match="output_dir=VALUE"):
        load(scratch)
    assert load(scratch, ["output_dir=here"]).root.output_dir == "here"


@pytest.mark.parametrize(
    ("text", "overrides"),
    [
        ("", ["experiment.study.set.slope=5"]),
        ("", ["experiment.study.set.slope=5,6"]),
        ("cases: [steep]", []),
        ("cases: {a: {set: {slope: 5}}}", []),
        ("design: {kind: grid, axes: {slope: [5, 6]}}", []),
    ],
)
def test_a_missing_value_can_be_given_later(scratch, text, overrides):
    scratch.experiment(f"set: {{slope: '???'}}\n{text}")
    assert dict(plan_experiment(load(scratch, overrides), "study").points[0].settings) == {"slope": 5}

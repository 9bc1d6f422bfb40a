"""A broken study stops only those who ask for it."""

import re
from contextlib import chdir

import pytest

from fishsim import InputError
from fishsim.cli.describing import describe, show_catalogue
from fishsim.config.catalogue import catalogue
from fishsim.planning.planner import plan_experiment
from tests.config.helpers import load

HEAD = "question: Why?\nmodel: line\n"


@pytest.mark.parametrize(
    ("file", "content", "words", "model"),
    [
        ("experiment/bad.yaml", "model: [line\n  cases:", r"bad.yaml, line \d: this is not valid YAML", ""),
        ("assessment/bad.yaml", "data: [", "not valid YAML", ""),
        ("experiment/bad.yaml", b"\x00\x01\x02\xff\x00\x00\x00\x07", "bad.yaml", ""),
        ("experiment/bad.yaml", "- a list", "must be a mapping", ""),
        ("experiment/bad.yaml", HEAD + "defaults: [god]", "line 3: .*Did you mean 'good'", "line"),
        ("experiment/bad.yaml", HEAD + "replicates: ${oc.env:NOT_SET}", r"NOT_SET.*\n.*bad.yaml, line 3", "line"),
        ("experiment/bad.yaml", HEAD + "replicates: ${sed}", r"Did you mean 'seed'\?\n.*line 3", "line"),
        ("experiment/bad.yaml", HEAD + "replicates: ${seed", r"cannot resolve.*\n.*line 3", "line"),
        ("experiment/bad.yaml", HEAD + "replicates: ${.replicates}", r"cannot resolve.*\n.*line 3", "line"),
        ("experiment/bad.yaml", HEAD + "analyses: {a: {kind: calibration, target: no.csv}}", "no.csv", "line"),
        ("experiment/bad copy.yaml", HEAD, "use only letters", None),
        ("experiment/line.yaml", HEAD, "already taken, as the name of a model", None),
        ("experiment/report.yaml", HEAD, "already taken", None),
        ("assessment/Good.yaml", "data: a.csv", "already taken, as the name of an experiment", None),
    ],
)
def test_a_broken_file_is_set_aside(scratch, file, content, words, model):
    scratch.experiment("replicates: ${seed}", "good")
    name = scratch.write(f"config/{file}", content).stem
    config = load(scratch, ["seed=2"])
    assert list(config.broken) == [name]
    assert re.search(words, config.broken[name])
    assert catalogue(config).get(name, {}).get("model") == model
    assert plan_experiment(config, "good").runs == 2
    with pytest.raises(InputError, match=words):
        plan_experiment(config, name)


def test_a_broken_base_breaks_what_builds_on_it_and_twins_break_each_other(scratch):
    scratch.write("config/experiment/base.yaml", "set: {")
    scratch.experiment("defaults: [base]")
    scratch.experiment("", "twin")
    scratch.write("config/experiment/twin.yml", HEAD)
    broken = load(scratch, ["experiment.study.replicates=2"]).broken
    assert broken["study"] == broken["base"]
    assert "have the same name" in broken["twin"]


def test_an_override_can_mend_a_study(scratch):
    scratch.experiment("replicates: ${oc.env:NOT_SET}")
    assert plan_experiment(load(scratch, ["experiment.study.replicates=2"]), "study").runs == 2


def test_list_and_describe_cope(scratch, capsys):
    scratch.experiment("")
    scratch.write("config/experiment/half done.yaml", "model: [")
    scratch.write("config/experiment/half.yaml", "model: [")
    with chdir(scratch.folder):
        show_catalogue()
        assert "not valid YAML" in capsys.readouterr().out
        describe("study", [])
        with pytest.raises(InputError, match="not valid YAML"):
            describe("half", [])

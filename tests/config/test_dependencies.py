"""A path to another study's result is a dependency, whether or not the file exists."""

import pytest

from fishsim import InputError
from fishsim.config.assessment_groups import split_assessments
from fishsim.config.dependencies import result_named_by
from fishsim.planning.planner import plan_experiment
from tests.config.helpers import load

PATH = "results/fit/draws.csv"
TARGET = (
    f"design: {{kind: grid, axes: {{x: [1, 2]}}}}\nanalyses: {{a: {{kind: calibration, outcome: y, target: {PATH}}}}}"
)


@pytest.mark.parametrize(
    ("text", "overrides"),
    [
        (f"uncertainty: {PATH}", []),
        (f"uncertainty: {{draws: ./{PATH}}}", []),
        ("uncertainty: ${output_dir}/fit/draws.csv", []),
        (TARGET, []),
        (f"published: [{{claim: c, kind: value, value: {PATH}}}]", []),
        (f"cases: {{a: {{set: {{colour: {PATH}}}}}}}", []),
        (f"design: {{kind: grid, axes: {{colour: [red, {PATH}]}}}}", []),
        ("", [f"experiment.study.set.colour={PATH}"]),
        ("", [f"experiment.study.set.colour=red,{PATH}"]),
        ("", [f"model.line.colour={PATH}"]),
    ],
)
def test_a_path_to_a_result_is_needed_and_redirected(scratch, text, overrides):
    scratch.experiment("set: {colour: red}", "fit")
    scratch.experiment(text)
    config = load(scratch, [*overrides, "output_dir=what_if"])
    assert (config.needs, config.broken) == ({"study": [("fit", "draws.csv")]}, {})
    assert PATH not in repr([config.root, [sweep.levels for sweep in config.sweeps]])
    with pytest.raises(InputError, match=r"no file 'what_if/fit/draws\.csv'\. The study fit makes"):
        plan_experiment(config, "study")


def test_which_paths_name_results(scratch):
    scratch.experiment("", "fit")
    scratch.edit("config/config.yaml", "output_dir: results", "output_dir: usual/out")
    (scratch.folder / "link").symlink_to(scratch.folder / "now")
    config = load(scratch, ["output_dir=now"])
    for top in ("results", "./usual//out", "now", scratch.folder / "now", "data/../results", "link"):
        assert result_named_by(config, f"{top}/fit/figures/a.png") == ("fit", "figures/a.png")
    for text in (
        "results/fit",
        "results/other/a.csv",
        "data/fit/a.csv",
        "fit/a.csv",
        "t/km",
        "a\0/b",
        "",
        "x" * 999 + "/a",
    ):
        assert result_named_by(config, text) is None


def test_the_file_under_the_present_folder_is_the_one_read(scratch):
    scratch.experiment("", "fit")
    scratch.write(PATH, "x\n1\n")
    scratch.write("what_if/fit/draws.csv", "x\n2\n3\n")
    assert scratch.run(f"uncertainty: {PATH}").runs["x"].tolist() == [1]
    results = scratch.run(overrides=["output_dir=what_if"])
    assert results.runs["x"].tolist() == [2, 3]


def test_an_unreadable_result_stops_only_the_plan(scratch):
    scratch.experiment("", "fit")
    scratch.experiment(TARGET)
    scratch.write(PATH, "x,value\n1,two\n")
    config = load(scratch)
    assert config.broken == {}
    with pytest.raises(InputError, match=r"not a number.*The study fit makes"):
        plan_experiment(config, "study")
    scratch.write(PATH, "x,value\n1,2\n")
    assert plan_experiment(load(scratch), "study").points


def test_a_circle_breaks_the_studies_on_it(scratch):
    for name, upstream in {"a": "b", "b": "a", "own": "own", "after": "a"}.items():
        scratch.experiment(f"uncertainty: results/{upstream}/draws.csv", name)
    broken = load(scratch).broken
    assert set(broken) == {"a", "b", "own"}
    assert "a reads a result of b, which reads a result of a." in broken["a"]
    assert broken["a"].endswith("a.yaml, line 3")


def test_assessments_and_their_groups(scratch):
    rows = [f"2020-01-01,{length},{area}" for area in ("north", "south") for length in range(10, 40)]
    scratch.write("lengths.csv", "\n".join(["date,length,area", *rows]))
    scratch.write("config/assessment/survey.yaml", "data: lengths.csv\nby: area")
    scratch.write("config/assessment/later.yaml", "data: results/study/runs.csv")
    scratch.experiment("uncertainty: results/survey_north/draws.csv")
    scratch.experiment("uncertainty: results/survey_nort/draws.csv", "misspelt")
    config = load(scratch)
    split_assessments(config)
    assert (config.needs["study"], config.needs["later"]) == ([("survey_north", "draws.csv")], [("study", "runs.csv")])
    assert list(config.broken) == ["misspelt"]
    assert "Did you mean 'survey_north'" in config.broken["misspelt"]

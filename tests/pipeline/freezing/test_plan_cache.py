"""Changes that touch no experiment's parameters, and that a cached plan or a finished shard could therefore hide."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fishsim
from fishsim.pipeline.freezing.freezer import Freezer
from tests.scratch import ROOT

FIRST = "config/experiment/first.yaml"


def test_keeping_series_for_more_replicates_runs_them_again(finished):
    finished.edit(FIRST, "replicates: 4", "replicates: 4\nseries_replicates: 2")
    assert finished.schedule("first")[1] == 8


def test_another_seed_runs_everything_random_again(finished):
    assert finished.schedule(overrides=["seed=1"])[1] == 8


@pytest.fixture
def planned(monkeypatch):
    """The names of the studies that are planned from now on."""
    names, plan = [], Freezer.study
    monkeypatch.setattr(Freezer, "study", lambda freezer, name, how: names.append(name) or plan(freezer, name, how))
    return names


def test_an_edit_to_one_study_plans_no_other_again(finished, planned):
    finished.schedule()
    finished.edit(FIRST, "replicates: 4", "replicates: 5")
    planned.clear()
    with finished.planned("first") as schedule:
        assert not schedule.others["second"].due
    assert planned == ["first"]


@pytest.mark.parametrize("override", ["seed=5", "size=smoke"])
def test_results_of_another_seed_or_size_are_stale_without_a_plan(finished, planned, override):
    with finished.planned("first", overrides=[override]) as schedule:
        assert list(schedule.report_spec.steps) == ["first"]
    assert planned == ["first"]
    assert ("second", "tables") in finished.schedule(overrides=[override])[0]


def test_an_edit_to_a_file_reaches_the_studies_that_build_on_it(scratch):
    scratch.experiment("replicates: 3", "base")
    scratch.write("config/experiment/study.yaml", "defaults: [base]\n")
    assert scratch.schedule("study")[1] == 3
    scratch.experiment("replicates: 5", "base")
    assert scratch.schedule("study")[1] == 5


def test_a_file_of_draws_that_appears_in_an_earlier_place_takes_over(scratch):
    scratch.write("draws.csv", "x\n1\n2\n3\n")
    scratch.experiment("uncertainty: draws.csv")
    assert scratch.schedule()[1] == 3
    scratch.write("config/experiment/draws.csv", "x\n1\n2\n3\n4\n")
    assert scratch.schedule()[1] == 4


def test_a_file_that_a_design_only_asked_about_is_watched(scratch):
    scratch.write(
        "designs/optional.py",
        "from pathlib import Path\ndef points():\n    return [{'x': x} for x in range(2 + Path('more[1]').exists())]",
    )
    scratch.experiment("replicates: 1\ndesign: {kind: optional}")
    assert scratch.schedule()[1] == 2
    flag = scratch.write("more[1]", "")
    assert scratch.schedule()[1] == 3
    flag.unlink()
    assert scratch.schedule()[1] == 2


def test_a_file_that_code_waits_for_is_not_watched(scratch):
    lock = scratch.write("lock", "")
    scratch.write(
        "designs/waiting.py",
        """
        import subprocess
        from pathlib import Path

        def points():
            while Path("lock").exists():
                subprocess.run(["rm", "lock"])
            return [{"x": 1}]
        """,
    )
    scratch.experiment("design: {kind: waiting}")
    with scratch.planned() as schedule:
        assert not lock.exists()
        assert not any(entry.endswith("/lock") for entry in schedule.studies["study"].frozen.watched)


@pytest.mark.long
def test_a_model_that_asks_about_files_runs_again_when_one_appears_but_not_for_its_own(scratch):
    scratch.write(
        "models/asking.py",
        """
        import os
        from pathlib import Path

        from fishsim.models import Model

        def asking(x=1.0):
            if not Path("own").exists():
                Path("own").mkdir(exist_ok=True)
            if not Path("own/cache.txt").is_file():
                Path("own/cache.txt").write_text("")
            return {"y": 50 if os.path.exists("factor.txt") else 1}

        MODEL = Model.from_function(asking, outcomes=["y"])
        """,
    )
    scratch.experiment("default_figures: false", model="asking")
    scratch.snakemake()
    assert scratch.schedule() == (set(), 0)
    scratch.write("factor.txt", "")
    scratch.snakemake()
    assert fishsim.load_results(scratch.results / "study").runs["y"].tolist() == [50]


@pytest.mark.long
@pytest.mark.parametrize("command", ["snakemake --cores 1 --forceall", "fishsim run study --force"])
def test_a_forced_run_plans_again(scratch, monkeypatch, command):
    scratch.write("designs/outside.py", "import os\ndef points():\n    return [{'x': float(os.environ['TOP'])}]")
    scratch.experiment("replicates: 1\ndesign: {kind: outside}\ndefault_figures: false")
    monkeypatch.setenv("TOP", "2")
    scratch.schedule()
    monkeypatch.setenv("TOP", "9")
    subprocess.run([sys.executable, "-m", *command.split()], cwd=scratch.folder, check=True, capture_output=True)
    assert fishsim.load_results(scratch.results / "study").runs["x"].tolist() == [9]


@pytest.mark.parametrize(
    "use",
    [
        "published: [{kind: value, claim: c, where: {outcome: y}, value: numbers.csv}]",
        "analyses: {fit: {kind: calibration, outcome: y, target: numbers.csv}}",
    ],
)
def test_an_edited_csv_is_read_again(scratch, use):
    scratch.write("config/experiment/numbers.csv", "x,value\n1,2\n")
    scratch.experiment(f"design: {{kind: grid, axes: {{x: [1, 2], slope: [1, 2]}}}}\n{use}")
    assert scratch.schedule()[1] == 80
    scratch.write("config/experiment/numbers.csv", "x,value\n1,two\n")
    with pytest.raises(fishsim.InputError, match=r"numbers\.csv"):
        scratch.schedule()


@pytest.mark.parametrize("in_a_file", [True, False])
def test_an_interpolated_environment_variable_is_read_again(scratch, monkeypatch, in_a_file):
    value = "${oc.decode:${oc.env:HOW_MANY}}"
    scratch.experiment(f"replicates: {value}" if in_a_file else "")
    overrides = [] if in_a_file else [f"experiment.study.replicates='{value}'"]
    for replicates in (3, 5):
        monkeypatch.setenv("HOW_MANY", str(replicates))
        assert scratch.schedule(overrides=overrides)[1] == replicates


@pytest.mark.long
@pytest.mark.parametrize(
    ("module", "steps"),
    [("analyses/best_level.py", "figures report tables"), ("figures/drawing/panel_layout.py", "figures report")],
)
def test_a_change_to_fishsims_own_code_redoes_the_steps_that_run_it(finished, tmp_path, module, steps):
    source = tmp_path / "src"
    shutil.copytree(Path(fishsim.__file__).parent, source / "fishsim")
    file = source / "fishsim" / module
    file.write_text(file.read_text() + "\nEDITED = True\n")
    script = (
        "from pathlib import Path; from tests.scratch import Scratch\n"
        "print(*(step for _, step in Scratch(Path.cwd()).schedule('first')[0]))"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(source), str(ROOT)])}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=finished.folder, env=environment, capture_output=True, text=True
    )
    assert set(done.stdout.split()) >= set(steps.split()), done.stderr

"""The `fishsim` command, in a folder that holds nothing of fishsim's."""

import json
import os
import shutil
import signal
import subprocess
import sys

import pytest

import fishsim
from tests.scratch import DATA, ONE_FIGURE, ROOT, wait_until


def test_help_version_list_and_describe(empty, command):
    assert command("--version") == (0, f"fishsim, version {fishsim.__version__}\n")
    empty.experiment("", "mine", "sharks")
    for words, expected in [
        (["--help"], ["run", "assess"]),
        (["assess", "--help"], ["--date-order", "--linf-range LOW HIGH"]),
        (["list"], ["mine", "shark_calibration", "pests"]),
        (["describe", "sharks"], ["capture_chance", "0.035", "from 0 to 1", "sustainability"]),
        (["describe", "shark_calibration", "size=smoke"], ["132", "capture_chance 0.03 to 0.04 by 0.001"]),
        (["describe", "example_assessment"], ["example_lengths.csv"]),
    ]:
        code, output = command(*words)
        assert code == 0
        assert all(text in output for text in expected), output
    assert [file.name for file in empty.folder.iterdir()] == ["config"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run", "shark_calibraton"], "Did you mean 'shark_calibration'?"),
        (["run", "pest_control", "--profile", "slrum"], "Did you mean 'slurm'?"),
        (["run", "--cores", "0"], "--cores"),
        (["describe", "shark"], "Did you mean 'sharks'?"),
        (["new", "a"], "either --model or --from"),
        (["new", "../a", "--model", "sharks"], "only letters"),
        (["new", "sharks", "--model", "sharks"], "already the name of a model"),
        (["new", "pest_control", "--model", "pests"], "nothing is overwritten"),
        (["assess", "absent.csv"], "absent.csv"),
        (["assess", "absent.csv", "--window", "4"], "must be odd"),
    ],
)
def test_bad_input_exits_with_2_and_writes_no_results(empty, command, words, message):
    code, output = command(*words)
    assert (code, message in output) == (2, True), output
    assert not empty.results.exists()


def test_a_name_that_clashes_with_a_target(empty, command):
    empty.experiment("", "sharks", "sharks")
    assert "config/experiment/sharks.yaml: 'sharks' is already taken" in command("run")[1]


@pytest.mark.parametrize(
    "model",
    ["household", "pests", *(pytest.param(name, marks=pytest.mark.long) for name in ("reserve", "sharks", "lengths"))],
)
def test_a_new_file_runs_as_it_is_and_with_its_comments_taken_up(empty, command, model):
    assert command("new", "mine", "--model", model)[0] == 0
    assert len(fishsim.run_experiment("mine", ["size=smoke"]).summary["case"].unique()) == 1
    for start in ("set:", "cases:", "analyses:", "  "):
        empty.edit("config/experiment/mine.yaml", f"\n# {start}", f"\n{start}")
    assert len(fishsim.run_experiment("mine", ["size=smoke"]).tables["best"]) == 2


@pytest.mark.long
def test_run_reports_a_failure_an_interruption_and_then_the_answer(empty, command):
    shutil.copytree(DATA / "models", "models")
    empty.experiment(f"replicates: 2\nset: {{shared_sd: 0, wait_for: gate}}\n{ONE_FIGURE}", "mine")
    assert "mine: tables and figures would be made" in command("run", "mine", "--dry-run")[1]
    assert not empty.results.exists()

    code, output = command("run", "mine", "model.line.fail_at=1")
    assert code == 1
    assert "mine, case 'default', replicate 1: the solver did not converge" in output
    assert len(output.splitlines()) < 10, output

    gate = empty.write("gate.closed", "")
    words = ["run", "mine", "output_dir=été: #1", "experiment.mine.question=What: #1?"]
    running = subprocess.Popen([sys.executable, "-m", "fishsim", *words], start_new_session=True)
    wait_until((empty.folder / "gate.reached").exists)
    os.killpg(running.pid, signal.SIGINT)
    assert running.wait(timeout=60) == 130
    gate.unlink()

    code, output = command(*words)
    assert code == 0
    assert output.startswith("\nmine: What: #1?\n  The mean yield is 2.\n  Warning: No noise was seen"), output
    assert "\n\nOpen été: #1/mine/index.html\n" in output
    assert "rule simulate" not in output


def test_assess_goes_from_a_file_to_a_page_and_spares_other_folders(empty, command):
    shutil.copy(ROOT / "config/assessment/example_lengths.csv", "my fish.csv")
    empty.write("results/my_fish/index.html", "mine")
    assert "holds other files" in command("assess", "my fish.csv")[1]
    code, output = command(
        "assess", "my fish.csv", "-o", "out", "--linf", 80, "--k", 0.5, "--first", 27, "--natural-mortality", 0.5
    )
    assert code == 0
    assert "12 dated samples, 6,000 fish" in output
    estimates = fishsim.load_results("out").tables["estimates"].set_index("quantity")["estimate"]
    assert estimates[["z", "f"]].tolist() == pytest.approx([1, 0.5], abs=0.1)  # the file's simulated truth
    drawn = json.loads((empty.folder / "out/figures/figures.json").read_text())["figures"]
    assert [figure["name"] for figure in drawn] == ["histograms", "catch_curve", "per_recruit", "selectivity", "scores"]
    assert "Length-converted catch curve" in (empty.folder / "out/index.html").read_text()


@pytest.mark.long
def test_a_declared_assessment_is_due_when_its_data_change(scratch):
    # A name that starts with ~ need not be someone's home.
    data = scratch.write("~fish.csv", "mid_length,count\n10,400\n12,200\n14,90\n16,30\n18,9\n20,1\n")
    scratch.write("config/assessment/survey.yaml", "data: ~fish.csv\nlinf: 30\nk: 0.5\nbootstrap: 0\n")
    scratch.snakemake()
    assert scratch.schedule() == (set(), 0)
    data.write_text(data.read_text().replace("90", "80"))
    assert ("survey", "tables") in scratch.schedule()[0]

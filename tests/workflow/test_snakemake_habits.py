"""What Snakemake's users expect of any workflow."""

import os
import shutil
import subprocess
import sys

import pytest

import fishsim
from tests.scratch import ONE_FIGURE, cards, jobs_run

pytestmark = pytest.mark.long

PIVOT = "analyses:\n  wide: {kind: pivot, table: summary, rows: [outcome], across: x, split: case}\n"
USERS_WORKFLOW = """
module fishsim:
    snakefile: "Snakefile"
    config: config

use rule * from fishsim as fishsim_*

rule mine:
    default_target: True
    input: "results/study/wide_a.csv", "results/study/figures/means.png", "results/study/notes.csv"
    output: "mine.csv"
    run:
        shell("cp {input[0]} {output}")

onsuccess:
    print("my own hook ran")
"""
THROUGH_PYTHON = """
import sys
from pathlib import Path
from snakemake.api import SnakemakeApi
from snakemake.settings.types import ConfigSettings, DAGSettings, ResourceSettings

sys.argv = ["snakemake", "--no-such-flag", "second"]
with SnakemakeApi() as api:
    settings = ConfigSettings(config={"overrides": "seed=3"})
    workflow = api.workflow(ResourceSettings(cores=1), settings, snakefile=Path("Snakefile"))
    workflow.dag(DAGSettings(targets={"first"})).execute_workflow()
"""


def seed_of(project, name="first"):
    return fishsim.load_results(project.results / name).provenance["seed"]


@pytest.mark.both_snakemakes
def test_forcing_a_file_runs_its_step_again(finished):
    files = [finished.results / "first" / file for file in ("best.csv", "figures/means.png")]
    receipts = [finished.results / f"first/.receipts/{step}.json" for step in ("tables", "figures")]
    before = {file: (file.read_bytes(), file.stat().st_mtime_ns) for file in files + receipts}
    assert "Nothing to be done" in finished.snakemake("results/first/best.csv")
    finished.snakemake("-f", "results/first/best.csv", "results/first/figures/means.png")
    for file, (content, written) in before.items():
        assert (file.read_bytes(), file.stat().st_mtime_ns > written) == (content, True)
    assert finished.schedule() == (set(), 0)


@pytest.mark.both_snakemakes
def test_rules_can_be_forced_and_stopped_at(finished):
    assert jobs_run(finished.snakemake("-R", "plot")) == ["plot", "plot", "report"]
    assert jobs_run(finished.snakemake("first", "--until", "aggregate", overrides="seed=3")) == [
        "aggregate",
        "simulate",
    ]
    assert not list(finished.results.glob("first/figures/*"))
    assert cards(finished.results) == []


def test_an_old_seed_returns_whatever_snakemake_remembers(finished, tmp_path):
    of_seed_0 = shutil.copytree(finished.results, tmp_path / "backup")
    before = finished.snapshot()
    finished.snakemake("--dry-run", overrides="seed=7")
    assert "Nothing to be done" in finished.snakemake()
    assert finished.snapshot() == before

    finished.snakemake("first", overrides="seed=7")
    # Snakemake's records now say that these were made with seed 7.
    shutil.rmtree(finished.results)
    shutil.copytree(of_seed_0, finished.results, copy_function=shutil.copy)
    finished.snakemake(finished.results / "first/best.csv", overrides="seed=7")
    assert seed_of(finished) == 7

    shutil.rmtree(finished.folder / ".snakemake")
    finished.snakemake("results/first/figures/means.png")
    assert seed_of(finished) == 0
    assert "first" in cards(finished.results)


@pytest.mark.both_snakemakes
def test_a_table_that_was_edited_by_hand_is_written_again(finished):
    finished.snakemake("-R", "aggregate", "--until", "aggregate")
    table = finished.results / "first/best.csv"
    right, stamps = table.read_text(), table.stat()
    table.write_text(right.replace("b", "c"))
    os.utime(table, ns=(stamps.st_atime_ns, stamps.st_mtime_ns))
    assert jobs_run(finished.snakemake("results/first/"))[0] == "aggregate"
    assert table.read_text() == right


def test_each_script_runs_by_hand_with_its_rules_arguments(finished):
    log = finished.snakemake("first", "--dry-run", "--printshellcmds", overrides="seed=5")
    commands = [line.removeprefix("Shell command: ") for line in log.splitlines() if "workflow/scripts/" in line]
    assert len(commands) == 4
    for command in commands:
        subprocess.run(command, shell=True, cwd=finished.folder, check=True)
    assert (seed_of(finished), cards(finished.results)) == (5, ["first"])


@pytest.mark.both_snakemakes
def test_the_commands_dry_run_is_snakemakes(finished):
    finished.fishsim("run", "first", "second")
    assert "first: up to date\nsecond: up to date" in finished.fishsim("run", "first", "second", "--dry-run")
    # No receipt shows this reason to run.
    (finished.results / "second/provenance.json").touch()
    for metadata in finished.folder.glob(".snakemake/metadata*"):
        shutil.rmtree(metadata) if metadata.is_dir() else metadata.unlink()
    said = finished.fishsim("run", "first", "second", "--dry-run")
    assert "first: up to date\nsecond: figures would be made" in said
    assert "planned: 0 runs in 2 jobs" in said


@pytest.mark.parametrize(
    ("target", "message"),
    [
        ("results/first/bets.csv", "Did you mean 'best.csv'?"),
        ("results/first/figures/nothing.png", "first gives no file 'figures/nothing.png'"),
        ("results/first/notes.txt", "No rule to produce"),
    ],
)
def test_a_target_that_nothing_makes_is_an_error(finished, target, message):
    log = finished.snakemake(target, succeeds=False)
    assert message in log
    assert "Traceback" not in log


@pytest.mark.both_snakemakes
def test_summary_touch_and_delete_all_output(finished):
    def plans():
        rows = [line.split("\t") for line in finished.snakemake("--summary").splitlines() if "\t" in line]
        return {row[0].removeprefix("results/"): row[-1] for row in rows[1:]}

    finished.write("results/first/figures/mine.png", "mine")
    results = {name for name in finished.snapshot() if ".receipts" not in name} - {"first/figures/mine.png"}
    assert plans() == dict.fromkeys(results, "no update")

    finished.edit("models/line.py", "p.x**2", "p.x**3")
    pending = plans()
    assert [pending[file] for file in ("first/best.csv", "first/figures/means.png")] == ["update pending"] * 2
    assert pending["second/summary.csv"] == "no update"

    summary = (finished.results / "first/summary.csv").read_bytes()
    finished.snakemake("--touch")
    assert "Nothing to be done" in finished.snakemake()
    assert (finished.results / "first/summary.csv").read_bytes() == summary

    finished.edit("models/line.py", "p.x**3", "p.x**2")
    finished.snakemake("--delete-all-output")
    assert {name for name in finished.snapshot() if ".receipts" not in name} == {"first/figures/mine.png"}


@pytest.mark.both_snakemakes
def test_a_users_rule_takes_any_result_from_a_clean_folder_and_is_never_stale(scratch):
    design = "cases: {a: {}}\nreplicates: 1\nset: {shared_sd: 0}\ndesign: {kind: grid, axes: {x: [1, 3]}}\n"
    scratch.experiment(design + PIVOT + ONE_FIGURE.replace("x: case", "x: x"))
    scratch.experiment("no such key: 1", "broken")
    scratch.write("results/study/notes.csv", "my own")
    scratch.write("mine.smk", USERS_WORKFLOW)

    def run(**options):
        return scratch.snakemake("-s", "mine.smk", "--workflow-profile", "none", "--scheduler", "greedy", **options)

    scratch.write("bad.smk", USERS_WORKFLOW.replace("study/wide_a", "broken/wide_a"))
    log = scratch.snakemake("-s", "bad.smk", succeeds=False)
    assert ("fishsim: error: broken: unknown key" in log, "Traceback" in log) == (True, False)

    scratch.write("moved.smk", USERS_WORKFLOW.replace("config: config", 'config: config\n    prefix: "moved"'))
    assert "Set output_dir" in scratch.snakemake("-s", "moved.smk", succeeds=False)

    log = run()
    assert "y,2.0,6.0" in (scratch.folder / "mine.csv").read_text()
    assert "my own hook ran" in log
    assert "Nothing to be done" in run()
    run(overrides="model.line.slope=5")
    assert "y,5.0,15.0" in (scratch.folder / "mine.csv").read_text()


def test_the_workflow_runs_through_snakemakes_python_api(finished):
    done = subprocess.run([sys.executable, "-c", THROUGH_PYTHON], cwd=finished.folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    seeds = [seed_of(finished, name) for name in ("first", "second")]
    assert seeds == [3, 0]


def test_commands_started_together_each_bring_their_own_folder_up_to_date(finished):
    folders = [shutil.copytree(finished.results, finished.folder / f"out{seed}") for seed in (1, 2, 3)]
    running = [
        finished.start(f"{folder.name}/first/best.csv", overrides=f"output_dir={folder.name} seed={folder.name[-1]}")
        for folder in folders
    ]
    assert [each.wait(timeout=400) for each in running] == [0, 0, 0]
    assert [fishsim.load_results(folder / "first").provenance["seed"] for folder in folders] == [1, 2, 3]

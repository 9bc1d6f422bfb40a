"""A search in the workflow: its own job, which resumes, goes stale with its inputs, and gives Python's numbers."""

import numpy as np
import pandas as pd
import pytest

import fishsim
from fishsim.running.run_rules import PointToRun, RunRules
from fishsim.running.runner import PointRuns
from fishsim.tracking.code_digests import source_files
from fishsim.tracking.reads import Recording, recording
from fishsim.trials.journal import Journal
from fishsim.utils.locations import PACKAGE
from tests.scratch import Scratch, jobs_run, shards_to_run

MODEL = """
import os
from pathlib import Path
from fishsim.models import Model

def hill(rng, x=0.5, shift=0.0):
    with open("calls.log", "a") as log:
        log.write(".")
    if os.path.getsize("calls.log") == int(os.environ.get("KILL_AT", 0)):
        os.kill(os.getpid(), 9)
    return {"y": rng.normal(0, 0.01) - (x - float(Path("peak.txt").read_text()) - shift) ** 2}

MODEL = Model.from_function(hill, outcomes=["y"], seconds=lambda parameters: 1e-3)
"""
EXPERIMENT = """
replicates: 4
default_figures: false
design: {kind: search, ranges: {x: {low: 0, high: 1}}, maximise: y, evaluations: 30}
cases:
  searched: {}
  fixed: {design: {kind: grid, axes: {x: [0.1, 0.2]}}}
  shifted: {set: {shift: 0.2}}
"""
TABLE = "results/study/best.csv"


@pytest.fixture
def project(tmp_path):
    project = Scratch.create(tmp_path)
    project.write("models/hill.py", MODEL)
    project.write("peak.txt", "0.3")
    project.experiment(EXPERIMENT, model="hill")
    return project


@pytest.mark.long
def test_planning_runs_nothing_and_names_a_job_by_what_bears_on_it(project):
    def jobs():
        with project.planned("study") as schedule:
            return {shard.name for _, shard in shards_to_run(schedule)}

    before = jobs()
    assert len(before) == 3
    assert not (project.folder / "calls.log").exists()
    project.edit("config/experiment/study.yaml", "Why?", "Where?\nanalyses: {risk: {kind: risk}}")
    assert jobs() == before
    project.edit("config/experiment/study.yaml", "shift: 0.2", "shift: 0.3")
    assert len(jobs() & before) == 2
    project.edit("config/experiment/study.yaml", "maximise", "minimise")
    assert len(jobs() & before) == 1


def test_ordinary_shards_do_not_depend_on_the_code_of_analyses():
    assert PACKAGE / "aggregation/gathering.py" not in source_files([PACKAGE / "steps/simulate.py"])


@pytest.mark.long
def test_a_killed_search_resumes_and_gives_what_python_gives(project, monkeypatch):
    calls = project.folder / "calls.log"
    monkeypatch.setenv("KILL_AT", "102")
    project.snakemake(TABLE, cores=1, succeeds=False)
    assert list(project.results.glob("study/shards/*.journal"))
    project.snakemake(TABLE, cores=1)
    stored, made = fishsim.load_results(project.results / "study"), calls.stat().st_size
    monkeypatch.chdir(project.folder)
    direct = project.run()
    # Only the setting that was cut short is run twice.
    assert made - (calls.stat().st_size - made) == 2
    assert stored.answer == direct.answer
    for name in ("runs", "best_finalists", "best_trials"):
        pd.testing.assert_frame_equal(stored.all_tables[name], direct.all_tables[name], check_dtype=False)
    assert not list(project.results.glob("study/shards/*.journal"))

    project.write("peak.txt", "0.6")
    assert jobs_run(project.snakemake(TABLE, cores=1)).count("simulate") == 3
    assert pd.read_csv(project.folder / TABLE)["x"].tolist() == pytest.approx([0.6, 0.8], abs=0.05)


@pytest.mark.long
def test_a_fit_over_cases_and_futures_runs_as_a_cluster_job(project, monkeypatch):
    experiment = """
    replicates: 4
    default_figures: false
    on_failure: record
    uncertainty: {shift: {low: 0, high: 0.1}}
    derived: {doubled: {formula: 2 * y}}
    design: {kind: search, ranges: {x: {low: 0.3, high: 1}}, minimise: fit, evaluations: 12, replicates: 2}
    cases: {one: {}, other: {}}
    analyses:
      fit: {kind: calibration, outcome: doubled, target: [{case: one, value: -0.1}, {case: other, value: -0.3}]}
    """
    project.experiment(experiment, model="hill")
    project.write("submit.sh", '#!/bin/sh\nsh "$@" >>jobs.log 2>&1 &\necho $!\n').chmod(0o755)
    cluster = ["--executor", "cluster-generic", "--cluster-generic-submit-cmd", "./submit.sh", "--jobs", "1"]
    project.snakemake(TABLE, *cluster, "--seconds-between-status-checks", "1")
    assert "simulate" in (project.folder / "jobs.log").read_text()
    monkeypatch.chdir(project.folder)
    stored, direct = fishsim.load_results(project.results / "study"), project.run()
    assert stored.answer == direct.answer
    pd.testing.assert_frame_equal(stored.runs, direct.runs, check_exact=True)


def test_a_journal_replays_only_what_is_whole_and_still_true(tmp_path):
    data, path, made = tmp_path / "data.txt", tmp_path / "journal", []
    data.write_text("1")

    def runner(points, rules, replicates):
        for point in points:
            made.append(point.settings["x"])
            rows = np.array([(0, 2.5)], dtype=[("replicate", int), ("size", float)])
            yield PointRuns(np.array([[made[-1] * float(data.read_text())]]), {"series": rows}, {"Odd."}, {0: "Why."})

    def resume(*levels):
        made.clear()
        with path.open("a+b") as file, recording(Recording(tmp_path)) as reads:
            journal = Journal(file, runner, reads, lambda runs: None)
            found = list(journal([PointToRun({}, {"x": x}) for x in levels], RunRules(), range(1)))
        assert str(data) in reads.reads
        assert [runs.outcomes.item() for runs in found] == [x * float(data.read_text()) for x in levels]
        assert (found[0].tables["series"]["size"], found[0].notes, found[0].failures) == (2.5, {"Odd."}, {0: "Why."})
        return made

    assert resume(1, 2) == [1, 2]
    assert resume(1, 2) == []
    assert resume(1, 2, 3) == [3]
    path.write_bytes(path.read_bytes()[:-5])
    assert resume(1, 2, 3) == [3]
    assert resume(1, 4, 3) == [4, 3]
    data.write_text("10")
    assert resume(1, 4, 3) == [1, 4, 3]

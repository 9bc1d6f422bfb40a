"""A model that states no cost is measured, and long jobs say how far they are."""

import re
import subprocess
import sys

import pytest

from fishsim.pipeline.freezing import costs
from tests.reading_models import MODEL
from tests.scratch import jobs_run, shards_to_run


@pytest.fixture
def sleeper(scratch):
    model = MODEL.format(name="sleeper", top="import time", field="", value="time.sleep(p.x) or 1", options="")
    scratch.write("models/sleeper.py", model.replace("seconds=lambda p: 0.001,", ""))
    return scratch


def test_a_run_too_long_to_try_stays_unknown_and_gets_many_long_jobs(sleeper, monkeypatch):
    monkeypatch.setattr(costs, "TRIAL_SECONDS", 0.5)
    sleeper.experiment("replicates: 1000\nset: {x: 120}", model="sleeper")
    with sleeper.planned(may_try=True) as schedule:
        shards = shards_to_run(schedule)
        assert [(study.size_of(shard)[0], study.cost_is_known) for study, shard in shards] == [(5, False)] * 200
        assert all(study.resources(shard)[1] >= 5 * 2 for study, shard in shards)


@pytest.mark.long
def test_a_dry_run_says_unknown_until_the_model_is_measured(sleeper):
    def dry_run(*overrides):
        command = [sys.executable, "-m", "fishsim", "run", "study", "--dry-run", *overrides]
        return subprocess.run(command, cwd=sleeper.folder, capture_output=True, text=True, check=True).stderr

    sleeper.experiment("replicates: 20\nset: {x: 0.05}\ndefault_figures: false", model="sleeper")
    assert "20 runs in 23 jobs, of unknown CPU time" in dry_run()
    assert not sleeper.results.exists()
    sleeper.snakemake()
    assert sleeper.schedule() == (set(), 0)
    # A sleep is never shorter than was asked for.
    (minutes,) = re.findall(r"roughly (\d+) min", dry_run("experiment.study.replicates=4020"))
    assert int(minutes) >= 4000 * 0.05 // 60
    assert sleeper.schedule(overrides=["experiment.study.replicates=4020"])[1] == 4000
    assert "unknown" in dry_run("experiment.study.set.x=120")


@pytest.mark.long
def test_a_quick_model_is_tried_and_gets_few_jobs(sleeper):
    sleeper.experiment("replicates: 30\ndesign: {kind: grid, axes: {x: [0, 1e-9, 2e-9]}}", model="sleeper")
    assert jobs_run(sleeper.snakemake("--until", "simulate")) == ["simulate"]


@pytest.mark.release
def test_one_long_shard_shows_its_runs_and_the_time_left(sleeper, monkeypatch):
    monkeypatch.setenv("FISHSIM_PROGRESS_SECONDS", "0.5")
    sleeper.edit("models/sleeper.py", "simulate=simulate", "simulate=simulate, seconds=lambda p: 0.001")
    sleeper.experiment("replicates: 20\nset: {x: 0.5}\ndefault_figures: false", model="sleeper")
    log = sleeper.fishsim("run", "study")
    assert "planned: 20 runs in 4 jobs" in log
    first, second, *_ = re.findall(r"fishsim: \d+ of 20 runs done(.*)", log)
    assert first == ""  # starting is no guide to the pace
    assert re.fullmatch(r", about \d+ s left", second)

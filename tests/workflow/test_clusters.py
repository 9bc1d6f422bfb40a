import os
import signal
import subprocess
import time

import pandas as pd
import pytest

import fishsim
from tests.scratch import ROOT, Scratch, jobs_run, shards_to_run, wait_until

OVERRIDES = (
    "model.line.wait_for=gate "
    "experiment.first.design={kind:grid,axes:{colour:['light blue', 'a,b'],slope:[1, ${seed}]}}"
)
QUICKLY = {
    "slurm": ["--latency-wait=5", "--slurm-no-account", "--slurm-init-seconds-before-status-checks=1"],
    "cluster-generic": ["--latency-wait=5", "--seconds-between-status-checks=1"],
}
ONE_GATED_JOB = """\
rule gated:
    output: "done.txt"
    resources: mem_mb=100, runtime=5
    shell: "touch gate.reached; while [ -e gate.closed ]; do sleep 0.1; done; touch {output}"
"""


needs_slurm = pytest.mark.skipif(
    not os.environ.get("FISHSIM_FULL_TESTS"), reason="needs the one-node Slurm that .ci/run starts"
)


def queue(field, states="RUNNING"):
    return subprocess.check_output(
        ["squeue", "--noheader", f"--states={states}", f"--format={field}"], text=True
    ).splitlines()


def assert_same_as_local(project, expected):
    stored = fishsim.load_results(project.results / "first")
    pd.testing.assert_frame_equal(stored.runs, expected.runs, check_exact=True)


@pytest.mark.long
@needs_slurm
@pytest.mark.parametrize("profile", QUICKLY)
def test_slurm_gives_the_local_numbers_despite_a_cancelled_job_and_an_edited_config(finished, profile):
    expected = fishsim.run_experiment("first", OVERRIDES, project=finished.folder)
    gate = finished.write("gate.closed", "")
    running = finished.start("first", "--profile", f"profiles/{profile}", *QUICKLY[profile], overrides=OVERRIDES)
    try:
        wait_until(lambda: (finished.folder / "gate.reached").exists() or running.poll() is not None)
        job, *_ = [line.split()[0] for line in queue("%i %Z") if line.endswith(str(finished.folder))]
        finished.edit("config/experiment/first.yaml", "x: 2", "x: 50")
        finished.edit("config/config.yaml", "seed: 0", "seed: [no longer valid")
        subprocess.run(["scancel", job], check=True)
        wait_until(lambda: job not in queue("%i"))
        gate.unlink()
        code = running.wait(timeout=240)
    finally:
        running.kill()
    log = (finished.folder / "started.log").read_text()
    assert code == 0, log[-4000:]
    assert "Trying to restart job" in log
    requests = {int(line.partition("mem_mb=")[2].partition(",")[0]) for line in log.splitlines() if "mem_mb=" in line}
    assert any(2 * megabytes in requests for megabytes in requests)
    assert_same_as_local(finished, expected)


@needs_slurm
@pytest.mark.long
@pytest.mark.parametrize("profile", QUICKLY)
def test_a_finished_job_that_slurm_has_forgotten_counts_as_done(tmp_path, profile):
    toy = Scratch(tmp_path)
    toy.write("Snakefile", ONE_GATED_JOB)
    gate = toy.write("gate.closed", "")
    running = toy.start("--profile", ROOT / "profiles" / profile, *QUICKLY[profile])
    try:
        wait_until(lambda: (toy.folder / "gate.reached").exists() or running.poll() is not None)
        (job,) = [line.split()[0] for line in queue("%i %Z") if line.endswith(str(toy.folder))]
        running.send_signal(signal.SIGSTOP)
        gate.unlink()
        wait_until(lambda: job not in queue("%i", states="all") or time.sleep(0.5))
        running.send_signal(signal.SIGCONT)
        code = running.wait(timeout=60)
    finally:
        running.kill()
    log = (toy.folder / "started.log").read_text()
    assert (code, "Trying to restart job" in log) == (0, False), log[-4000:]


@pytest.fixture
def plain_profile(finished):
    """A cluster whose submit command runs the job in the background, out of the terminal's sight."""
    submit = finished.write("submit.sh", '#!/bin/sh\nsh "$@" >>jobs.log 2>&1 &\necho $!\n')
    submit.chmod(0o755)
    finished.write(
        "plain/config.yaml",
        "executor: cluster-generic\njobs: 2\ncluster-generic-submit-cmd: ./submit.sh\n"
        "seconds-between-status-checks: 1\n",
    )


@pytest.mark.long
def test_a_failed_jobs_cause_reaches_the_terminal(finished, plain_profile):
    log = finished.fishsim("run", "first", "--profile", "plain", "model.line.fail_at=1", code=1)
    assert log.count("first, case 'a', replicate 1: the solver did not converge") == 1


@pytest.mark.long
def test_job_minutes_packs_runs_into_jobs_of_that_length(scratch):
    scratch.experiment("replicates: 10\nset: {cost: 2}\ndesign: {kind: grid, axes: {x: {start: 1, stop: 60, step: 1}}}")
    for minutes, jobs in ((None, range(100, 201)), (1, range(20, 41)), (10, range(2, 5))):
        with scratch.planned(job_seconds=minutes and 60 * minutes) as schedule:
            sizes = [study.size_of(shard)[0] for study, shard in shards_to_run(schedule)]
            assert (sum(sizes), len(sizes) in jobs) == (600, True)


@pytest.mark.long
def test_a_clusters_long_jobs_give_the_same_numbers_and_stay_current(finished, plain_profile):
    overrides = "model.line.cost=30"
    assert "planned: 8 runs in 4 jobs" in finished.fishsim("run", "first", overrides, "--profile", "slurm", "--dry-run")
    log = finished.snakemake("first", "--profile", "plain", "--resources", "job_minutes=3", overrides=overrides)
    assert jobs_run(log).count("simulate") == 2
    assert "simulate" in (finished.folder / "jobs.log").read_text()
    assert_same_as_local(finished, fishsim.run_experiment("first", overrides, project=finished.folder))
    assert finished.schedule("first", overrides=[overrides]) == (set(), 0)


@pytest.mark.long
def test_a_sites_profile_is_found_by_its_name(finished, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    Scratch(tmp_path).write("snakemake/site/config.v8+.yaml", "cores: 1\nresources: {job_minutes: 3}\n")
    planned = finished.fishsim("run", "first", "model.line.cost=30", "--profile", "site", "--dry-run")
    assert "planned: 8 runs in 5 jobs" in planned

import os
import subprocess

import pandas as pd
import pytest

import fishsim
from tests.scratch import wait_until

OVERRIDES = (
    "model.line.wait_for=gate "
    "experiment.first.design={kind:grid,axes:{colour:['light blue', 'a,b'],slope:[1, ${seed}]}}"
)
QUICKLY = {
    "slurm": [
        "--slurm-no-account",
        "--slurm-init-seconds-before-status-checks",
        "2",
        "--seconds-between-status-checks",
        "2",
    ],
    "cluster-generic": ["--seconds-between-status-checks", "2"],
}


def queue(field):
    return subprocess.check_output(
        ["squeue", "--noheader", "--states=RUNNING", f"--format={field}"], text=True
    ).splitlines()


def assert_same_as_local(project, expected):
    stored = fishsim.load_results(project.results / "first")
    pd.testing.assert_frame_equal(stored.runs, expected.runs, check_exact=True)


@pytest.mark.skipif(not os.environ.get("FISHSIM_FULL_TESTS"), reason="needs the one-node Slurm that .ci/run starts")
@pytest.mark.parametrize("profile", QUICKLY)
def test_slurm_gives_the_local_numbers_despite_a_cancelled_job_and_an_edited_config(finished, profile):
    expected = fishsim.run_experiment("first", OVERRIDES, project=finished.folder)
    gate = finished.write("gate", "")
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


def test_cluster_generic_works_with_a_plain_submit_script(finished):
    submit = finished.write("submit.sh", '#!/bin/sh\nsh "$@" >>jobs.log 2>&1 &\necho $!\n')
    submit.chmod(0o755)
    finished.write(
        "plain/config.yaml",
        "executor: cluster-generic\njobs: 2\ncluster-generic-submit-cmd: ./submit.sh\n"
        "seconds-between-status-checks: 1\n",
    )
    finished.snakemake("first", "--profile", "plain", overrides=OVERRIDES)
    assert "simulate" in (finished.folder / "jobs.log").read_text()
    assert_same_as_local(finished, fishsim.run_experiment("first", OVERRIDES, project=finished.folder))

"""Asks Slurm what has become of jobs.

As a script, this is the status command of the profile `cluster-generic`. That runs once for each job and check, so it
imports only the standard library.
"""

import os
import re
import shlex
import subprocess
import sys
from typing import Literal, NamedTuple

STATUS_COMMAND = shlex.join([sys.executable, "-I", __file__])
SECONDS_TO_ANSWER = 60

_FORGOTTEN = "FORGOTTEN"
# A job that Slurm requeues, after preemption or a node's failure, is listed as pending and not as one of these.
_FAILED = {"BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"}
_NO_SUCH_JOB = "slurm_load_jobs error: Invalid job id specified"


def verdict(state: str | None) -> Literal["running", "failed", "success"]:
    """Judge a job by its state. A forgotten one passes, since Snakemake then fails it if its outputs do not come."""
    if state in ("COMPLETED", _FORGOTTEN):
        return "success"
    return "failed" if state in _FAILED else "running"


class Answer(NamedTuple):
    """The ids and states that a command listed. After an error, a job's absence from them means nothing."""

    rows: list[tuple[str, str]]
    error: str

    def state_of(self, job: str) -> str | None:
        """Return the state furthest from success among jobs with this id, such as the tasks of an array."""
        states = [state for listed, state in self.rows if job in (listed, listed.partition("_")[0])]
        return min(states, key=lambda state: ("running", "failed", "success").index(verdict(state)), default=None)


def ask_squeue(selection: str, clusters: str) -> Answer:
    return _ask(["squeue", "--all", "--array", "--states=all", "--format=%i|%T", selection], clusters)


def final_states(jobs: list[str], clusters: str) -> dict[str, str]:
    """Return how jobs ended that squeue has forgotten. Accounting is asked, as outputs alone may mislead."""
    selection = [f"--user={os.getuid()}", f"--jobs={','.join(jobs)}"]
    answer = _ask(["sacct", "--allocations", "--parsable2", "--format=JobID,State", *selection], clusters)
    # Accounting may be absent or behind, so nothing that it says is a reason to wait.
    return {job: state if (state := answer.state_of(job)) in _FAILED else _FORGOTTEN for job in jobs}


def _ask(command: list[str], clusters: str) -> Answer:
    command = [*command, "--noheader", *([f"--clusters={clusters}"] if clusters else [])]
    # A user's own defaults, such as SQUEUE_PARTITION, would hide jobs.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("SQUEUE_")}
    try:
        done = subprocess.run(
            command, capture_output=True, text=True, errors="replace", env=environment, timeout=SECONDS_TO_ANSWER
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return Answer([], str(error))
    # The first word of a state is enough: sacct says "CANCELLED by 1000".
    rows = re.findall(r"^ *(\d\S*)\|([A-Z_]+)", done.stdout, re.MULTILINE)
    # If only some of several clusters can be reached, the exit code may still be 0.
    errors = [line for line in f"{done.stdout}\n{done.stderr}".splitlines() if "error" in line.lower()]
    if done.returncode and not errors:
        errors = [done.stderr.strip() or f"exit code {done.returncode}"]
    return Answer(rows, " ".join(errors))


def main(submitted: str) -> None:
    """Print the verdict on one job, given what `sbatch --parsable` printed: `id` or `id;cluster`."""
    job, _, cluster = submitted.partition(";")
    if not re.fullmatch(r"\d+(_\d+)?", job):
        sys.exit(f"fishsim: the submit command must print a job's id first, as sbatch --parsable does: '{submitted}'.")
    answer = ask_squeue(f"--jobs={job}", cluster)
    state = answer.state_of(job)
    if answer.error == _NO_SUCH_JOB:
        state = final_states([job], cluster)[job]
    elif not state:
        print(f"fishsim: squeue failed, and will be asked again: {answer.error or 'no answer'}", file=sys.stderr)
    print(verdict(state))


if __name__ == "__main__":
    main(sys.argv[1])

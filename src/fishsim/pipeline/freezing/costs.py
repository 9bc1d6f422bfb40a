"""Measures the time of a model that states none, and saves each study's sizing so that its shards keep their names."""

import json
import os
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from fishsim.pipeline.freezing.records import Runs
from fishsim.planning.sharding import Sizing
from fishsim.steps.messages import EVENTS_VARIABLE
from fishsim.store.shard_records import ShardRecord, read_record, recorded_shards, write_record
from fishsim.utils.files import write_whole
from fishsim.utils.locations import RECEIPTS

TRIAL = "trial"
TRIAL_SECONDS = 10


def choose_sizing(folder: Path, runs: Runs, job_seconds: float | None) -> Sizing:
    """Return the sizing that these runs were begun with, unless jobs of another length are now asked for."""
    with suppress(OSError, ValueError, TypeError):
        identity, *values = json.loads(_sizing_file(folder).read_bytes())
        if identity == runs.identity and job_seconds in (None, Sizing(*values).job_seconds):
            return Sizing(*values)
    return Sizing(job_seconds, runs.replicates, measured_seconds(folder, runs))


def save_sizing(folder: Path, runs: Runs) -> None:
    write_whole(_sizing_file(folder), json.dumps([runs.identity, *runs.sizing]))


def measured_seconds(folder: Path, runs: Runs) -> float | None:
    """Return the measured mean time of a run to two digits, or None if it is unknown or the model states its own."""
    if runs.states_cost:
        return None
    records = (read_record(folder, shard) for shard in recorded_shards(folder))
    timed = [record for record in records if record and record.cost_key == runs.cost_key]
    count = sum(record.runs for record in timed)
    return float(f"{sum(record.seconds for record in timed) / count:.2g}") if count else None


def try_model(folder: Path, runs: Runs, spec: str) -> None:
    """Time a few runs in a process of their own. If they fail or take too long, the cost stays unknown."""
    with tempfile.TemporaryDirectory() as name:
        spec_file, result = Path(name, "spec.json"), Path(name, "result.json")
        spec_file.write_text(spec)
        script = (
            "import sys; from fishsim.steps.launching.in_process import run_here; run_here('time_model', sys.argv[1:])"
        )
        command = [sys.executable, "-P", "-c", script, str(spec_file), str(result)]
        silent = subprocess.DEVNULL
        # If the runs fail, the real jobs will say why.
        environment = os.environ | {EVENTS_VARIABLE: ""}
        with subprocess.Popen(
            command, stdin=silent, stdout=silent, stderr=silent, env=environment, start_new_session=True
        ) as trial:
            try:
                with suppress(subprocess.TimeoutExpired):
                    trial.wait(TRIAL_SECONDS)
            finally:
                if trial.returncode is None:
                    os.killpg(trial.pid, signal.SIGKILL) if os.name == "posix" else trial.kill()
        count, seconds = json.loads(result.read_bytes()) if result.exists() else (0, 0.0)
    write_record(folder, TRIAL, ShardRecord(cost_key=runs.cost_key, runs=count, seconds=seconds))


def was_tried(folder: Path, runs: Runs) -> bool:
    record = read_record(folder, TRIAL)
    return record is not None and record.cost_key == runs.cost_key


def _sizing_file(folder: Path) -> Path:
    return folder / RECEIPTS / "sizing.json"

"""The simulate step of an adaptive design: its trials, then the runs of the points that it chooses, in one shard."""

import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from pydantic_core import to_jsonable_python

from fishsim.analysis.trials import choose
from fishsim.experiments.plan import Plan
from fishsim.experiments.running import PointRuns, run_points
from fishsim.experiments.shard_files import write_shard
from fishsim.kernels.cache import cache_folder
from fishsim.models.registry import declared_files, load_model
from fishsim.pipeline.steps.experiment_specs import ShardSpec
from fishsim.pipeline.steps.journal import Journal
from fishsim.pipeline.steps.simulating import RunCount, named_by_parameters
from fishsim.pipeline.steps.specs import journal_file
from fishsim.reads import recording_with_forks, relative_to
from fishsim.store.shard_records import ShardRecord, write_record
from fishsim.validation import plain


def run(spec: ShardSpec, shard_file: Path) -> None:
    journal_file(shard_file).parent.mkdir(parents=True, exist_ok=True)
    extra: dict[str, Any] = {}
    with journal_file(shard_file).open("a+b") as file:
        write_shard(shard_file, _recorded_runs(spec, shard_file, file, extra), extra)
    journal_file(shard_file).unlink(missing_ok=True)


def _recorded_runs(spec: ShardSpec, shard_file: Path, file: IO[bytes], extra: dict[str, Any]) -> Iterator[PointRuns]:
    """Puts the choice in `extra`. The record is written before the shard takes its name."""
    assert spec.choosing
    with recording_with_forks(Path.cwd()) as recording:
        found, count = load_model(spec.origin, cache_folder(spec.compiled)), RunCount(shard_file)
        recording.declare(declared_files(found))

        def runner(points: Any, *how: Any) -> Iterator[PointRuns]:
            recording.declare(named_by_parameters(found.model, points))
            return run_points(spec.name, found.model, points, *how, progress=count)

        journal = Journal(file, runner, recording, count)
        started = time.perf_counter()
        choice, runs = choose(Plan.from_data(spec.choosing), journal)
        yield from runs
        seconds = time.perf_counter() - started
        reads = relative_to(Path.cwd(), recording.reads)
    extra["choice"] = to_jsonable_python(choice, fallback=plain)
    timed = ShardRecord(reads, spec.cost_key, journal.runs_made, seconds)
    write_record(shard_file.parents[1], shard_file.stem, timed if spec.cost_key else ShardRecord(reads))

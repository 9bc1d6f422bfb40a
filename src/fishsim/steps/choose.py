"""The simulate step of an adaptive design: its trials, then the runs of the points that it chooses, in one shard."""

from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from pydantic_core import to_jsonable_python

from fishsim.planning.plan import Plan
from fishsim.running.runner import PointRuns, run_points
from fishsim.running.shard_files import write_shard
from fishsim.steps.experiment_specs import ShardSpec
from fishsim.steps.simulate import RunCount
from fishsim.steps.specs import journal_file
from fishsim.steps.watching import watching
from fishsim.trials.choosing import choose
from fishsim.trials.journal import Journal
from fishsim.utils.validation import plain


def run(spec: ShardSpec, shard_file: Path) -> None:
    journal_file(shard_file).parent.mkdir(parents=True, exist_ok=True)
    extra: dict[str, Any] = {}
    with journal_file(shard_file).open("a+b") as file:
        write_shard(shard_file, _recorded_runs(spec, shard_file, file, extra), extra)
    journal_file(shard_file).unlink(missing_ok=True)


def _recorded_runs(spec: ShardSpec, shard_file: Path, file: IO[bytes], extra: dict[str, Any]) -> Iterator[PointRuns]:
    """Yield the chosen points' runs, and put the design's choice in `extra`, which is stored with the shard."""
    assert spec.choosing
    with watching(spec, shard_file) as watch:
        count = RunCount(shard_file)

        def runner(points: Any, *how: Any) -> Iterator[PointRuns]:
            watch.declare_parameters(points)
            return run_points(spec.name, watch.model, points, *how, progress=count)

        journal = Journal(file, runner, watch, count)
        choice, runs = choose(Plan.from_data(spec.choosing), journal)
        yield from runs
        watch.write_record(journal.runs_made)
    extra["choice"] = to_jsonable_python(choice, fallback=plain)

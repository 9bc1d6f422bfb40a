"""The simulate step: one shard."""

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from fishsim.experiments.run_rules import PointToRun
from fishsim.experiments.running import PointRuns, run_points
from fishsim.experiments.shard_files import write_shard
from fishsim.kernels.cache import cache_folder
from fishsim.models import Model
from fishsim.models.registry import declared_files, load_model
from fishsim.pipeline.steps.experiment_specs import ShardSpec
from fishsim.pipeline.steps.specs import progress_file
from fishsim.reads import Reads, fingerprint_of, recording_with_forks, relative_to
from fishsim.store.shard_records import ShardRecord, write_record

_SECONDS_BETWEEN_COUNTS = 2.0


def run(spec_file: Path, shard_file: Path) -> None:
    """The spec holds a group of points, and the shard's name its range of replicates."""
    spec = ShardSpec.read(spec_file)
    replicates = range(*map(int, shard_file.stem.split("-")[1:]))
    shard_file.unlink(missing_ok=True)
    if spec.choosing:
        # By name, or else the digest of every ordinary shard would take in the analyses that this module imports.
        import_module("fishsim.pipeline.steps.choosing").run(spec, shard_file)
    else:
        write_shard(shard_file, _recorded_runs(spec, replicates, shard_file))


def _recorded_runs(spec: ShardSpec, replicates: range, shard_file: Path) -> Iterator[PointRuns]:
    """The record is written after the last run and before the shard takes its name, so no shard lacks its own."""
    with recording_with_forks(Path.cwd()) as recording:
        found = load_model(spec.origin, cache_folder(spec.compiled))
        recording.declare(declared_files(found) | named_by_parameters(found.model, spec.points))
        started = time.perf_counter()
        yield from run_points(
            spec.name, found.model, spec.points, spec.rules, replicates, progress=RunCount(shard_file)
        )
        seconds = time.perf_counter() - started
        reads = relative_to(Path.cwd(), recording.reads)
    timed = ShardRecord(reads, spec.cost_key, len(spec.points) * len(replicates), seconds)
    write_record(shard_file.parents[1], shard_file.stem, timed if spec.cost_key else ShardRecord(reads))


def named_by_parameters(model: Model[Any], points: Sequence[PointToRun]) -> Reads:
    """The files that parameters name, as a Path or as plain text. Another program or compiled code may read them."""
    fields = model.parameters.model_fields
    defaults = {name: field.get_default(call_default_factory=True) for name, field in fields.items()}
    texts = {
        text
        for name, default in defaults.items()
        for point in points
        for text in _texts_in(point.settings.get(name, default))
    }
    # Unlike Path.is_file, this takes text that is too long for a name.
    files = (str(Path(text).absolute()) for text in texts if os.path.isfile(text))  # noqa: PTH113
    return {file: fingerprint_of(file) for file in files}


def _texts_in(value: Any) -> Iterator[str | Path]:
    if isinstance(value, int | float):
        return
    if isinstance(value, str | Path):
        yield value
    for item in value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple) else ():
        yield from _texts_in(item)


class RunCount:
    """Leaves the number of finished runs where the workflow finds it, from another machine too."""

    def __init__(self, shard_file: Path) -> None:
        self._file, self._done, self._written = progress_file(shard_file), 0, time.monotonic()

    def __call__(self, runs: int) -> None:
        self._done += runs
        if (now := time.monotonic()) > self._written + _SECONDS_BETWEEN_COUNTS:
            self._written = now
            with suppress(OSError):
                self._file.write_text(str(self._done))

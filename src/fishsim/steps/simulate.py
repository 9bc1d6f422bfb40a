"""The simulate step: one shard."""

import time
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from fishsim.running.runner import PointRuns, run_points
from fishsim.running.shard_files import write_shard
from fishsim.steps.experiment_specs import ShardSpec
from fishsim.steps.specs import progress_file
from fishsim.steps.watching import watching

_SECONDS_BETWEEN_COUNTS = 2.0


def run(spec_file: Path, shard_file: Path) -> None:
    """Run the spec's points for the range of replicates that ends the shard's name, and write the shard."""
    spec = ShardSpec.read(spec_file)
    replicates = range(*map(int, shard_file.stem.split("-")[1:]))
    shard_file.unlink(missing_ok=True)
    if spec.choosing:
        # Imported by a string, so that ordinary shards' hash of code leaves out the analyses that `choose` imports.
        import_module("fishsim.steps.choose").run(spec, shard_file)
    else:
        write_shard(shard_file, _recorded_runs(spec, replicates, shard_file))


def _recorded_runs(spec: ShardSpec, replicates: range, shard_file: Path) -> Iterator[PointRuns]:
    """Yield the runs, and then write the shard's record. The shard is named only afterwards, so it never lacks one."""
    with watching(spec, shard_file) as watch:
        watch.declare_parameters(spec.points)
        yield from run_points(
            spec.name, watch.model, spec.points, spec.rules, replicates, progress=RunCount(shard_file)
        )
        watch.write_record(len(spec.points) * len(replicates))


class RunCount:
    """Writes the number of finished runs to a file, where `fishsim run` reads it, from another machine too."""

    def __init__(self, shard_file: Path) -> None:
        # Absolute, since it is called from the model's working folder.
        self._file, self._done, self._written = progress_file(shard_file).absolute(), 0, time.monotonic()

    def __call__(self, runs: int) -> None:
        self._done += runs
        if (now := time.monotonic()) > self._written + _SECONDS_BETWEEN_COUNTS:
            self._written = now
            with suppress(OSError):
                self._file.write_text(str(self._done))

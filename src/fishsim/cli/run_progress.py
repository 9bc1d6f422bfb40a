"""The size of the work ahead, and how much of it is done, from the counts that the jobs leave."""

import time
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fishsim.utils.wording import counted, duration, joined

# Rough CPU seconds that a job spends on starting, reading and writing.
_SECONDS_A_SHARD, _SECONDS_A_STEP = 0.3, 1.5
# In the first minute, less of the work than this says too little of the rest.
_TELLING_SHARE, _TELLING_SECONDS = 0.05, 60


class PlannedShard(NamedTuple):
    """A shard's size. `seconds` is None where the model states no cost and has not been timed."""

    study: str
    runs: int
    seconds: float | None
    is_due: bool
    file: str
    count_file: str

    def runs_done(self) -> int:
        with suppress(OSError, ValueError):
            return self.runs if Path(self.file).exists() else int(Path(self.count_file).read_text())
        return 0


def outlook(shards: Sequence[PlannedShard], jobs: int, waiting: Collection[str]) -> str:
    """Describe the runs, the jobs and their cost. The `waiting` studies cannot be planned until others have run."""
    if untimed := list(dict.fromkeys(shard.study for shard in shards if shard.seconds is None)):
        cost = (
            f"of unknown CPU time: the runs of {joined(untimed)} have not been timed, and the model states no `seconds`"
        )
    else:
        seconds = sum((shard.seconds or 0) + _SECONDS_A_SHARD for shard in shards)
        cost = f"roughly {duration(seconds + _SECONDS_A_STEP * (jobs - len(shards)))} of CPU time"
    later = f". After that, {joined(list(waiting))} will be planned from the new results" if waiting else ""
    return f"planned: {counted(sum(shard.runs for shard in shards), 'run')} in {counted(jobs, 'job')}, {cost}{later}"


class RunProgress:
    def __init__(self, shards: Sequence[PlannedShard]) -> None:
        self._shards, self.runs = shards, sum(shard.runs for shard in shards)
        self._first: tuple[float, list[int]] | None = None

    def count(self) -> tuple[int, str]:
        """Return the runs that are done, and words for the time that is left if that can be told."""
        counts = [shard.runs_done() for shard in self._shards]
        return sum(counts), self._time_left(counts) if 0 < sum(counts) < self.runs else ""

    def _time_left(self, counts: list[int]) -> str:
        """Estimate the time left from the pace since the first count, which leaves out starting and compiling."""
        since, first_counts = self._first = self._first or (time.monotonic(), counts)
        # Studies are weighed by their cost, so nothing is said if one of several has none.
        if any(shard.seconds is None for shard in self._shards) and len({shard.study for shard in self._shards}) > 1:
            return ""
        spent = left = 0.0
        for shard, before, done in zip(self._shards, first_counts, counts, strict=True):
            weight = (shard.seconds or shard.runs) / shard.runs
            spent += (done - before) * weight
            left += (shard.runs - done) * weight
        seconds = time.monotonic() - since
        if spent <= 0 or (spent < _TELLING_SHARE * left and seconds < _TELLING_SECONDS):
            return ""
        return f", about {duration(seconds * left / spent)} left"

"""Says how many runs are done and how long the rest will take, from the counts that the jobs leave."""

import os
import threading
import time
from contextlib import suppress

from fishsim.experiments.sharding import Shard
from fishsim.pipeline.messages import INTERVAL_VARIABLE, say
from fishsim.pipeline.plans.costs import measured_seconds
from fishsim.pipeline.steps.specs import progress_file
from fishsim.pipeline.study_state import StudyState
from fishsim.wording import duration

_FIRST_SECONDS, _LONGEST_SECONDS = 5.0, 60.0
# In the first minute, less of the work than this says too little of the rest.
_TELLING_SHARE = 0.05


class ProgressReports:
    """Lines come soon at first and then ever more rarely, unless `INTERVAL_VARIABLE` sets their pace."""

    def __init__(self, shards: list[tuple[StudyState, Shard]]) -> None:
        self._shards, self._runs = shards, sum(study.size_of(shard)[0] for study, shard in shards)
        self._timed: dict[StudyState, float | None] = {}
        self._first: tuple[float, list[int]] | None = None
        self._stopped = threading.Event()
        threading.Thread(target=self._report, daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()

    def _report(self) -> None:
        fixed = float(os.environ.get(INTERVAL_VARIABLE, 0))
        interval, said = fixed or _FIRST_SECONDS, 0
        while not self._stopped.wait(interval):
            counts = [_runs_done(study, shard) for study, shard in self._shards]
            if (done := sum(counts)) == self._runs:
                return
            if done > said:
                left = self._time_left(counts)
                say(f"{done:,} of {self._runs:,} runs done{left}", "runs", done=done, left=left)
                interval, said = fixed or min(1.5 * interval, _LONGEST_SECONDS), done

    def _time_left(self, counts: list[int]) -> str:
        """At the pace since the first count, since the time before it went on starting and compiling.

        Studies are weighed by their cost, so nothing is said while one of several has none.
        """
        since, first_counts = self._first = self._first or (time.monotonic(), counts)
        for (study, _), done in zip(self._shards, counts, strict=True):
            if done and study.frozen.runs and not study.cost_is_known and not self._timed.get(study):
                self._timed[study] = measured_seconds(study.folder, study.frozen.runs)
        weights = [self._seconds_a_run(study, shard) for study, shard in self._shards]
        if None in weights and len({study for study, _ in self._shards}) > 1:
            return ""
        spent = left = 0.0
        for (study, shard), before, done, weight in zip(self._shards, first_counts, counts, weights, strict=True):
            spent += (done - before) * (weight or 1)
            left += (study.size_of(shard)[0] - done) * (weight or 1)
        seconds = time.monotonic() - since
        if spent <= 0 or (spent < _TELLING_SHARE * left and seconds < _LONGEST_SECONDS):
            return ""
        return f", about {duration(seconds * left / spent)} left"

    def _seconds_a_run(self, study: StudyState, shard: Shard) -> float | None:
        runs, seconds = study.size_of(shard)
        return seconds / runs if study.cost_is_known else self._timed.get(study)


def _runs_done(study: StudyState, shard: Shard) -> int:
    file = study.shard_file(shard)
    with suppress(OSError, ValueError):
        return study.size_of(shard)[0] if file.exists() else int(progress_file(file).read_text())
    return 0

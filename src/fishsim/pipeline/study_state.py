"""Compares a study's plan with its folder, to tell which steps are out of date and which shards must be run."""

import math
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path

from fishsim.errors import suggest
from fishsim.pipeline.freezing.costs import measured_seconds
from fishsim.pipeline.freezing.records import FrozenStudy
from fishsim.planning.sharding import SHARD_SUFFIX, Group, Shard, cover
from fishsim.store.format import SHARDS
from fishsim.store.receipts import FIGURES, TABLES, is_current, read_receipt
from fishsim.store.shard_records import read_record
from fishsim.tracking.file_states import fingerprint_of

_BASE_MEGABYTES = 600
_MINUTES_IF_UNKNOWN = 240


class StudyState:
    def __init__(self, frozen: FrozenStudy, folder: Path, job_seconds: float | None, is_forced: bool) -> None:
        self.frozen, self.folder, self._job_seconds, self.is_forced = frozen, folder, job_seconds, is_forced
        self.digests = {name: step.digest for name, step in frozen.steps.items()}

    @cached_property
    def due(self) -> list[str]:
        """Return the steps that are out of date."""
        if self.is_forced or not is_current(self.folder, TABLES, self.digests[TABLES]):
            return [TABLES, FIGURES]
        return [] if is_current(self.folder, FIGURES, self.digests[FIGURES]) else [FIGURES]

    def files(self, step: str) -> list[str]:
        """Return the files that the step is sure to write, and those that it wrote last time."""
        return list(dict.fromkeys([*self.frozen.steps[step].files, *read_receipt(self.folder, step).files]))

    def may_write(self, step: str, file: str) -> bool:
        """Return whether the step may write this file. Where names depend on results, only running it can tell."""
        if step not in self.due:
            return file in read_receipt(self.folder, step).files
        planned = self.frozen.steps[step]
        return file in planned.files or any(fnmatchcase(file, pattern) for pattern in planned.patterns)

    def lacks(self, file: str) -> str:
        """Say that the study gives no such file, and which one may be meant."""
        known = [each for step in (TABLES, FIGURES) for each in self.files(step) if self.may_write(step, each)]
        return f"{self.folder.name} gives no file '{file}'. {suggest(file, known)}"

    @cached_property
    def _run_seconds(self) -> float | None:
        runs = self.frozen.runs
        return (measured_seconds(self.folder, runs) or runs.sizing.run_seconds) if runs else None

    @property
    def cost_is_known(self) -> bool:
        return not self.frozen.runs or self.frozen.runs.states_cost or self._run_seconds is not None

    @cached_property
    def groups(self) -> dict[str, Group]:
        groups = self.frozen.runs.groups if self.frozen.runs else []
        if self._run_seconds:
            groups = [group._replace(seconds=self._run_seconds * group.points) for group in groups]
        return {group.digest: group for group in groups}

    @cached_property
    def shards(self) -> list[Shard]:
        runs = self.frozen.runs
        return (
            cover(list(self.groups.values()), runs.replicates, self.shards_on_disk(), self._job_seconds) if runs else []
        )

    @cached_property
    def shards_to_run(self) -> set[Shard]:
        """Return the wanted shards that are missing, or whose model read a file that has changed since."""
        if TABLES not in self.due:
            return set()
        finished = set() if self.is_forced else {*self.shards} & {*self.shards_on_disk()}
        records = {shard: record for shard in finished if (record := read_record(self.folder, shard.name))}
        now = {entry: fingerprint_of(entry) for entry in {entry for each in records.values() for entry in each.reads}}
        return {*self.shards} - {shard for shard, record in records.items() if record.reads.items() <= now.items()}

    def shards_on_disk(self) -> list[Shard]:
        files = (self.folder / SHARDS).glob(f"*{SHARD_SUFFIX}")
        return [shard for file in files if (shard := Shard.parse(file.stem))]

    def shard_file(self, shard: Shard) -> Path:
        return self.folder / SHARDS / f"{shard.name}{SHARD_SUFFIX}"

    def size_of(self, shard: Shard) -> tuple[int, float]:
        """Return a shard's number of runs, and the seconds that they are planned to take."""
        group, replicates = self.groups[shard.group], shard.stop - shard.start
        return group.points * replicates, group.seconds * replicates

    def resources(self, shard: Shard | None = None) -> tuple[int, int]:
        """Return generous megabytes and minutes for a shard or, without one, for aggregating the study."""
        all_runs, outcomes = (self.frozen.runs.count, self.frozen.runs.outcomes) if self.frozen.runs else (0, 0)
        runs, seconds = self.size_of(shard) if shard else (all_runs, 1e-5 * all_runs)
        megabytes = 2 * self.groups[shard.group].megabytes if shard else 0
        outcome_megabytes = 4 * 8e-6 * runs * (outcomes + 5)
        minutes = 5 + math.ceil(5 * seconds / 60) if self.cost_is_known or not shard else _MINUTES_IF_UNKNOWN
        return math.ceil(_BASE_MEGABYTES + megabytes + outcome_megabytes), minutes

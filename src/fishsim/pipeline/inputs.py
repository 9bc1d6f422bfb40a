"""The rules' input functions. They declare files, and Snakemake decides from those which jobs run."""

import atexit
import gc
import json
import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from fishsim.config.project import Project
from fishsim.config.snakemake_config import overrides_from_snakemake
from fishsim.errors import InputError
from fishsim.pipeline.schedule import Schedule
from fishsim.pipeline.spec_files import SpecFile, SpecFiles, spec_path
from fishsim.pipeline.study_state import StudyState
from fishsim.pipeline.targets import EVERYTHING, step_that_writes
from fishsim.planning.sharding import Shard
from fishsim.steps.launching.fork_server import ForkServer
from fishsim.steps.messages import REQUEST_KEY, emit, say, without_traceback
from fishsim.steps.specs import progress_file
from fishsim.store.format import FIGURE_LIST, PAGE, PROVENANCE, SCOREBOARD, STUDY_RECORDS, read_json
from fishsim.store.receipts import FIGURES, REPORT, TABLES, read_receipt
from fishsim.utils.garbage_collection import collect_garbage_rarely
from fishsim.utils.hashing import digest
from fishsim.utils.locations import RECEIPTS

# The output that stands for each step in the graph of jobs.
ANCHORS = {TABLES: PROVENANCE, FIGURES: FIGURE_LIST, REPORT: PAGE}
UPSTREAM_MARK = f"{RECEIPTS}/upstream"
_CLUSTER_JOB_MINUTES = 10


class Command(NamedTuple):
    """What Snakemake was asked to do. `lists_files` is for --summary, --report, --delete-all-output and the like."""

    lists_files: bool
    touches: bool
    runs_jobs: bool
    uses_cluster: bool
    executor: str
    job_minutes: Any

    @property
    def job_seconds(self) -> float | None:
        """Return how long a job should last, or None for the few seconds that suit one machine."""
        minutes = getattr(self.job_minutes, "value", self.job_minutes)  # newer Snakemakes wrap a resource
        if minutes is None:
            return 60.0 * _CLUSTER_JOB_MINUTES if self.uses_cluster else None
        if not str(minutes).isdecimal() or not int(minutes):
            raise InputError(f"job_minutes is {minutes}, but must be a whole number of minutes, at least 1.")
        return 60.0 * int(minutes)


class Inputs:
    """The input functions of one Snakemake command.

    `await_upstream` is the checkpoint's `get`, which interrupts an input function until a study can be planned.
    """

    @without_traceback()
    def __init__(
        self,
        home: Path,
        config: Mapping[str, Any],
        command: Callable[[], Command],
        await_upstream: Callable[[str], None],
    ) -> None:
        collect_garbage_rarely()
        atexit.register(gc.freeze)  # so that exiting need not go through every object
        self.command, self._await_upstream, self._request = command, await_upstream, config.get(REQUEST_KEY, {})
        self.server, self.specs = ForkServer(), SpecFiles()
        self.reached: set[tuple[str, str]] = set()  # each study's steps that are in the graph
        self._has_targets = False
        overrides = overrides_from_snakemake({key: value for key, value in config.items() if key != REQUEST_KEY})
        # A plan that is not cached is a sign that jobs will follow, so the server imports meanwhile.
        self._schedule = Schedule(Project(Path.cwd(), home), overrides, on_planning=self.server.start)
        self.output, self.overview = self._schedule.output, self._schedule.overview
        if overrides:
            say(f"overrides: {' '.join(override.text for override in overrides)}")
        for notice in self.overview.notices:
            say(f"notice: {notice}")

    @cached_property
    def schedule(self) -> Schedule:
        """Return the schedule. Do not use it while the Snakefile is being read, when the command is not known yet."""
        command = self.command()
        self._schedule.plans.job_seconds, self._schedule.runs_jobs = command.job_seconds, command.runs_jobs
        return self._schedule

    def any_study(self, kind: str | None = None) -> str:
        """Return a regular expression that matches the name of any study of this kind, to constrain a wildcard."""
        names = [name for name, entry in self.overview.catalogue.items() if kind in (None, entry.kind)]
        return "|".join(map(re.escape, names)) or "(?!)"

    @without_traceback()
    def refuse_prefix(self, page: str) -> None:
        if Path(page) != self.output / PAGE:
            raise InputError("a module's `prefix` cannot move fishsim's results. Set output_dir in its config.")

    @without_traceback()
    def of_target(self, target: str) -> list[str]:
        """Select a target's studies, and return their figures and the pages."""
        names = self.schedule.studies_of(self._request.get("targets") or [target])
        for error in () if self._has_targets else self.overview.broken.values():
            say(f"notice: this study was not asked for, and cannot be used: {error}")
        self._has_targets = True
        self.schedule.select(names)
        self.schedule.forced |= set(names if self._request.get("force") else ())
        if not names:
            say("notice: no experiment runs on this model yet. Start one with `fishsim new`.")
        files = [PAGE, SCOREBOARD, *(f"{name}/{FIGURE_LIST}" for name in names)]
        if self.command().lists_files:
            files += [page for page in read_receipt(self.output, REPORT).files if len(Path(page).parts) == 1]
            for name in names:
                study = self.study(name)
                files += [f"{name}/{file}" for file in (PAGE, *study.files(TABLES), *study.files(FIGURES))]
        return [str(self.output / file) for file in dict.fromkeys(files)]

    @without_traceback()
    def study(self, name: str) -> StudyState:
        if self.schedule.needs(name):
            self._await_upstream(name)
        return self.schedule.study(name)

    def shards(self, name: str) -> list[str]:
        study = self.study(name)
        return [str(study.shard_file(shard)) for shard in study.shards]

    @without_traceback()
    def shard_spec(self, folder: str, shard_name: str) -> SpecFile:
        name, shard = Path(folder).name, Shard.parse(shard_name)
        is_ours = name in self.overview.catalogue and Path(folder) == self.output / name
        if not (shard and is_ours and shard.group in (study := self.study(name)).groups):
            raise InputError(f"{folder} has no shard {shard_name} under this config.")
        spec = self.schedule.plans.specs(name)[shard.group]
        return self._declare(study.folder, shard.group, spec, shard in study.shards_to_run, [study.shard_file(shard)])

    @without_traceback()
    def step_spec(self, name: str, step: str) -> SpecFile:
        study = self.study(name)
        if self._request and self.command().touches and read_receipt(study.folder, step).digest != study.digests[step]:
            raise InputError(
                f"{name}: --touch accepts a change to data, but no results of this config and code are stored. "
                "Give the overrides that they were made with, or run it without --touch."
            )
        warning = self.schedule.warning(study) if step == TABLES else ""
        # Snakemake touches only what is out of date, and --touch is how a user accepts results with a warning.
        is_new = step in study.due or bool(warning and self.command().touches)
        if warning and (name, step) not in self.reached and not self.command().touches:
            say(f"warning: {warning}", "warning", study=name)
        self.reached.add((name, step))
        files = [FIGURE_LIST] if step == FIGURES else [*STUDY_RECORDS, *self.schedule.kind_of(name).tables]
        spec, outputs = self.schedule.plans.specs(name)[step], [study.folder / file for file in files]
        return self._declare(study.folder, f"{step}-{study.digests[step]}", spec, is_new, outputs)

    @without_traceback()
    def upstream_spec(self, name: str) -> SpecFile:
        """Return a spec that has the checkpoint run if its mark is missing, which nothing else would ask for."""
        folder, spec = self.output / name, json.dumps({"needs": self.schedule.needs(name)})
        is_new = not (folder / UPSTREAM_MARK).exists()
        return self._declare(folder, f"upstream-{digest(spec)}", spec, is_new, [folder / PROVENANCE])

    def upstream_results(self, name: str) -> list[str]:
        """Return the outputs of the steps that write what this study reads."""
        return [str(self.output / other / ANCHORS[step_that_writes(file)]) for other, file in self.schedule.needs(name)]

    @without_traceback()
    def of_report(self) -> list[str]:
        if not self._has_targets:
            self.of_target(EVERYTHING)
        return [str(self.output / name / FIGURE_LIST) for name in self.schedule.selected]

    @without_traceback()
    def report_spec(self) -> SpecFile:
        schedule = self.schedule
        self.of_report()
        try:
            for name in sorted(schedule.selected, key=lambda name: bool(schedule.needs(name))):
                self.study(name)
        finally:
            self._announce_plan()
        spec, outputs = schedule.report_spec, [self.output / PAGE, self.output / SCOREBOARD]
        return self._declare(self.output, f"{REPORT}-{spec.digest}", spec.to_json(), schedule.report_is_due, outputs)

    @without_traceback()
    def of_page(self, file: str) -> list[str]:
        """Return the figures that a page waits for, beside those of the studies that were selected before."""
        if (name := Path(file).parent.name) in self.overview.catalogue:
            self._has_targets = True
            self.schedule.select([name])
        return [str(self.output / name / FIGURE_LIST)] if name else []

    @without_traceback()
    def why_not_written(self, name: str, step: str, file: str) -> str:
        """Say why a file is none of this step's, or return nothing if it is. The report's step has no study."""
        folder = self.output / name
        was_written, exists = file in read_receipt(folder, step).files, (folder / file).exists()
        if step == REPORT:
            # Which other pages the report has, such as a paper's, depends on the results.
            is_of_study = Path(file).name == PAGE and str(Path(file).parent) in self.overview.catalogue
            return "" if is_of_study or was_written or not ("/" in file or exists) else f"the report has no page {file}"
        if file in self.schedule.kind_of(name).tables:
            return f"{file} has a rule of its own"
        study = self.study(name)
        is_known = file in study.files(step)
        if (study.may_write(step, file) and (is_known or not exists)) or (is_known and self.command().lists_files):
            return ""
        if was_written:  # Snakemake would take the old file as it is
            raise InputError(study.lacks(file))
        return study.lacks(file)

    @without_traceback()
    def anchor_for(self, name: str, step: str, file: str) -> str:
        """Return the output of the step that writes a file.

        Snakemake stamps a job's outputs when it ends. If the step is current, its other file gets the same time here.
        """
        anchor, path = self.output / name / ANCHORS[step], self.output / name / file
        if not (self.schedule.report_is_due if step == REPORT else step in self.study(name).due):
            with suppress(OSError):
                if path.stat().st_mtime_ns < (stamp := anchor.stat().st_mtime_ns):
                    os.utime(path, ns=(stamp, stamp))
        return str(anchor)

    def usual_path(self, file: str) -> str:
        """Return a result's path as the rules spell it, or a missing one for a file of the user's own."""
        path, study = self.output / file, Path(file).parts[0]
        receipts = [(self.output, REPORT), (self.output / study, TABLES), (self.output / study, FIGURES)]
        written = (folder / each for folder, step in receipts for each in read_receipt(folder, step).files)
        return str(path) if not path.exists() or path in written else f"{path} is none of fishsim's results"

    def resources(self, name: str, shard: str = "") -> dict[str, int]:
        """Return Snakemake's `mem_mb` and `runtime` for a shard or, without one, for gathering a study."""
        study = self.schedule.studies.get(name)
        megabytes, minutes = study.resources(Shard.parse(shard)) if study else (1, 1)
        return {"mem_mb": megabytes, "runtime": minutes}

    def figure_words(self, name: str, file: str) -> dict[str, str]:
        """Return a figure's title and caption, for `snakemake --report`."""
        listed = self.output / name / FIGURE_LIST
        for figure in read_json(listed)["figures"] if self.command().lists_files and listed.exists() else []:
            if file in figure["files"]:
                words = f"{self.overview.catalogue[name].question} {figure['title']}. {figure['caption']}"
                # The caption is reStructuredText, in which a backslash keeps a sign from acting.
                return {"title": figure["title"], "caption": re.sub(r"([^\w\s]|_)", r"\\\1", " ".join(words.split()))}
        return {"title": file, "caption": ""}

    def _declare(self, folder: Path, name: str, spec: str, is_new: bool, outputs: list[Path]) -> SpecFile:
        if is_new and self.schedule.runs_jobs:
            self.server.start()
        return self.specs.declare(spec_path(folder, name), spec, is_new, outputs)

    def _announce_plan(self) -> None:
        """Tell `fishsim run` what each shard costs. It learns from Snakemake which jobs run."""
        schedule, studies = self.schedule, self.schedule.studies
        costs = {}
        for name, study in studies.items():
            for shard in study.shards:
                (runs, seconds), file = study.size_of(shard), study.shard_file(shard)
                cost = (name, runs, seconds if study.cost_is_known else None, shard in study.shards_to_run)
                costs[f"{name}/{shard.name}"] = (*cost, str(file), str(progress_file(file)))
        waiting = [name for name in schedule.selected if name not in studies]
        emit(
            "plan",
            output=str(self.output),
            page=str(schedule.page),
            studies=schedule.selected,
            waiting=waiting,
            shards=costs,
        )

"""Watches a job's model as it loads and runs, and records beside the shard all that its runs depend on."""

import os
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from fishsim.kernels.cache import cache_folder
from fishsim.models import Model
from fishsim.models.registry import declared_files, is_shipped, load_model
from fishsim.plugins.user_modules import end_joblib_workers, named_in, working_folder_of
from fishsim.running.run_rules import PointToRun
from fishsim.steps.experiment_specs import ShardSpec
from fishsim.store.shard_records import ShardRecord, write_record
from fishsim.store.unwatched.surveys import Survey, changed_files, save_survey, take_survey
from fishsim.tracking.file_states import Reads, fingerprint_of, relative_to
from fishsim.tracking.named_files import NamedFiles
from fishsim.tracking.reads import Recording, recording, unobserved


@contextmanager
def watching(spec: ShardSpec, shard_file: Path) -> Iterator["Watch"]:
    """Load the model, and record what this process, its workers and its forks read meanwhile."""
    with tempfile.TemporaryFile("a+b", buffering=0) as journal, recording(Recording(Path.cwd(), journal)) as seen:
        try:
            yield Watch(spec, shard_file, seen)
        finally:
            end_joblib_workers()  # or the job would wait for them


class Watch:
    """The model of one shard, with the files that it was seen to read and those that its code and parameters name."""

    def __init__(self, spec: ShardSpec, shard_file: Path, seen: Recording) -> None:
        self._spec, self._seen = spec, seen
        self._study, self._shard = shard_file.absolute().parents[1], shard_file.stem
        self._survey: Survey | None = None
        self._named: dict[Path, NamedFiles] = {}
        if not is_shipped(spec.origin):
            self._take_survey()  # first, since importing may read too
        found = load_model(spec.origin, cache_folder(spec.compiled))
        self.model = found.model
        self._folders = {seen.home, working_folder_of(found.file) or seen.home}
        self._declared = declared_files(found)
        seen.declare(self._declared)
        if not is_shipped(spec.origin):
            self._add_source(found.file)
        self._started = time.perf_counter()

    def declare(self, reads: Reads) -> None:
        self._seen.declare(reads)

    def declare_parameters(self, points: Sequence[PointToRun]) -> None:
        """Watch the files that these points' parameters name. Another program or compiled code may read them."""
        for name in named_by_parameters(self.model, points):
            for file in (os.path.normpath(folder / name) for folder in self._folders):
                if os.path.isfile(file):  # noqa: PTH113 (unlike Path's, this takes text that is too long for a name)
                    self._anchor(file, Path(name).is_absolute())
                    self._seen.declare({file: fingerprint_of(file)})
                    if file.endswith(".py"):  # such as a management procedure for a shipped model
                        self._take_survey()
                        self._add_source(Path(file))

    @property
    def reads(self) -> Reads:
        seen = self._seen
        seen.catch_up()
        with unobserved():
            parts = [named.reads_of_runs(seen.written, bool(seen.first_program)) for named in self._named.values()]
        # One model may serve both a fit and the study that reads it, so it may name this study's own results.
        own = f"{self._study}{os.sep}"
        seen.named = {entry: fingerprint for part in parts for entry, fingerprint in part.items() if own not in entry}
        return seen.reads

    def write_record(self, runs: int) -> None:
        """Write the shard's record, after the last of so many runs."""
        seconds = time.perf_counter() - self._started
        record = ShardRecord(relative_to(self._seen.home, self.reads))
        if self._spec.cost_key:
            record = replace(record, cost_key=self._spec.cost_key, runs=runs, seconds=seconds)
        with unobserved():
            rewritten = {file: fingerprint_of(file) for file in self._seen.rewritten(self._declared)}
            record = replace(record, rewritten=relative_to(self._seen.home, rewritten))
            if self._survey is not None:
                outputs = self._outputs(self._survey)
                data = {file: state for file, state in self._survey.items() if file not in outputs}
                record = replace(record, survey=save_survey(self._study, data), outputs=sorted(outputs))
            write_record(self._study, self._shard, record)

    def _anchor(self, file: str, is_absolute: bool) -> None:
        """Record whether the file moves with the project. If the source does not tell, watch it in both places."""
        anchors = self._seen.anchors
        if not is_absolute:
            anchors.add((file, True))
        elif Path(file).is_relative_to(self._seen.home) and anchors.isdisjoint({(file, True), (file, False)}):
            anchors |= {(file, True), (file, False)}

    def _add_source(self, file: Path) -> None:
        if file not in self._named:
            with suppress(SyntaxError, ValueError):  # the run that needs it explains
                self._named[file] = named_in(file)
                self._seen.anchors |= self._named[file].anchors

    def _take_survey(self) -> None:
        if self._survey is None:
            with unobserved():
                self._survey = take_survey(self._seen.home, self._study.parent)

    def _outputs(self, before: Survey) -> set[str]:
        """Return the project's files that the model waits for or wrote, in Python's sight or not."""
        project = self._seen.home
        written = {os.path.relpath(file, project) for file in self._seen.written if Path(file).is_relative_to(project)}
        patterns = {pattern for named in self._named.values() for pattern in named.outputs}
        if patterns or self._seen.first_program:
            for file in changed_files(project, self._study.parent, before, even_if_same=True):
                if self._seen.first_program or any(fnmatchcase(file, pattern) for pattern in patterns):
                    written.add(file)
        awaited = {file for named in self._named.values() for file in named.awaited}
        return awaited | {file for file in written if (project / file).exists() or file in before}


def named_by_parameters(model: Model[Any], points: Sequence[PointToRun]) -> set[str]:
    """Return every text and path among the parameters of these points."""
    fields = model.parameters.model_fields
    defaults = {name: field.get_default(call_default_factory=True) for name, field in fields.items()}
    return {
        str(text)
        for name, default in defaults.items()
        for point in points
        for text in _texts_in(point.settings.get(name, default))
    }


def _texts_in(value: Any) -> Iterator[str | Path]:
    if isinstance(value, int | float):
        return
    if isinstance(value, str | Path):
        yield value
    for item in value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple) else ():
        yield from _texts_in(item)

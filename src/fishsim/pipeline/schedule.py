"""The studies that one command reaches, each planned when it is first asked about."""

from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from fishsim.config.overrides import parse_overrides
from fishsim.config.project import Project
from fishsim.errors import InputError
from fishsim.pipeline.freezing.costs import TRIAL, TRIAL_SECONDS, save_sizing, try_model, was_tried
from fishsim.pipeline.freezing.plan_cache import Plans
from fishsim.pipeline.freezing.records import KINDS, StudyKind
from fishsim.pipeline.study_state import StudyState
from fishsim.pipeline.targets import EVERYTHING, check_output_folder, named_targets, step_that_writes, studies_of
from fishsim.steps.messages import say
from fishsim.steps.report import current_studies, report_digest
from fishsim.steps.specs import ReportSpec
from fishsim.store.format import PAGE, PROVENANCE, STUDY_RECORDS, read_json
from fishsim.store.receipts import FIGURES, REPORT, TABLES, adopt_step, has_receipt, is_current, read_receipt
from fishsim.store.unwatched.changes import (
    edited_since_rewritten,
    retake_records,
    rewritten_warning,
    unwatched_changes,
    unwatched_warning,
)
from fishsim.utils.extras import MissingExtraError

_FEWEST_RUNS_WORTH_A_TRIAL = 5


class Schedule:
    """The state of the studies that one command reaches.

    `selected` are the studies that the report waits for, and `forced` those to be run again from the start. With
    `runs_jobs`, a model that states no cost is timed before its jobs are planned.
    """

    def __init__(self, project: Project, overrides: object, on_planning: Callable[[], None] | None = None) -> None:
        self.plans = Plans(project, parse_overrides(overrides), on_planning)
        self.overview, self.output = self.plans.overview, self.plans.output
        self.runs_jobs = False
        self.selected: list[str] = []
        self.forced: set[str] = set()
        self.studies: dict[str, StudyState] = {}
        self._warnings: dict[str, str] = {}
        # A mistake in an override is refused, whichever studies are to run.
        for group, *within in (override.keys for override in self.plans.overrides):
            if group in KINDS and within and within[0] in self.overview.catalogue:
                self._check(within[0])

    def studies_of(self, targets: Collection[str]) -> list[str]:
        """Return the studies that targets stand for. Those that need a missing extra are left out, unless named."""
        named = named_targets(self.overview, self.output, targets)
        if EVERYTHING in named and not self.overview.chosen and self.overview.broken:
            raise InputError(next(iter(self.overview.broken.values())))
        names = []
        for name in studies_of(self.overview, named):
            try:
                self._check(name)
                names.append(name)
            except MissingExtraError as error:
                if name in named:
                    raise
                say(f"notice: left out {error}")
        return names

    def select(self, names: Iterable[str]) -> None:
        """Have the report wait for these studies, and for those whose results they read."""
        for name in set(names) - set(self.selected):
            self.selected = [each for each in self.overview.catalogue if each in (name, *self.selected)]
            self.select(upstream for upstream, _ in self.needs(name))

    def needs(self, name: str) -> list[tuple[str, str]]:
        """Return each result of another study that this one reads, as that study's name and the file."""
        return self.overview.catalogue[name].needs

    def study(self, name: str) -> StudyState:
        """Plan a study that this command reaches. The results that it needs must be there by now."""
        if name not in self.studies:
            if self.needs(name):
                self.plans.read_files_again()
            self.plans.study(name, afresh=name in self.forced)
            study = self._state(name)
            check_output_folder(self.output, [name])
            if self.runs_jobs and TABLES in study.due and (runs := study.frozen.runs):
                is_untimed = not study.cost_is_known and not was_tried(study.folder, runs)
                if is_untimed and runs.count >= _FEWEST_RUNS_WORTH_A_TRIAL:
                    say(f"{name}: timing a few runs, for up to {TRIAL_SECONDS} s, since its model states no cost")
                    try_model(study.folder, runs, self.plans.specs(name)[TRIAL])
                    study = self._state(name)
                save_sizing(study.folder, study.frozen.runs or runs)
            for notice in study.frozen.notices:
                say(f"notice: {notice}")
            self.studies[name] = study
        return self.studies[name]

    def warning(self, study: StudyState) -> str:
        """Name the data files that changed after the runs that are to be reused, and that nothing is known to read."""
        if (name := study.folder.name) not in self._warnings:
            reused = [shard.name for shard in {*study.shards} - study.shards_to_run] if TABLES in study.due else None
            root, watched = self.plans.project.root, [*study.frozen.watched, *self.overview.named_files]
            if files := unwatched_changes(root, self.output, study.folder, watched, reused):
                receipts = (
                    read_receipt(self.output / other, step)
                    for other in self.overview.catalogue
                    for step in (TABLES, FIGURES)
                )
                files = sorted({*files} - {entry for receipt in receipts for entry in receipt.reads})
            overrides = [override.text for override in self.plans.overrides]
            sentences = [unwatched_warning(name, files, overrides)] if files else []
            if edited := edited_since_rewritten(root, study.folder, reused):
                sentences.append(rewritten_warning(name, edited, overrides))
            self._warnings[name] = " ".join(sentences)
        return self._warnings[name]

    def kind_of(self, name: str) -> StudyKind:
        return KINDS[self.overview.catalogue[name].kind]

    @property
    def page(self) -> Path:
        """Return the page to open after the run."""
        return self.output / self.selected[0] / PAGE if len(self.selected) == 1 else self.output / PAGE

    @cached_property
    def others(self) -> dict[str, StudyState]:
        """Return the studies that have results but are not selected. The report shows those that are current."""
        others = {}
        for name in self.overview.catalogue:
            if name not in self.selected and has_receipt(self.output / name) and not self._has_other_seed_or_size(name):
                with suppress(InputError):
                    others[name] = self.studies.get(name) or self._state(name)
        return others

    @property
    def report_spec(self) -> ReportSpec:
        studies = self.others | self.studies
        steps = {name: studies[name].digests for name in self.overview.catalogue if name in studies}
        reads = {name: studies[name].frozen.upstream for name in steps if self.needs(name)}
        warnings = {name: warning for name in steps if (warning := self.warning(studies[name]))}
        return self.overview.report.model_copy(update={"steps": steps, "upstream": reads, "warnings": warnings})

    @property
    def report_is_due(self) -> bool:
        if any(self.study(name).due for name in self.selected):
            return True
        spec, studies = self.report_spec, self.others | self.studies
        current = current_studies(spec, self.output, lambda name: not studies[name].due)
        return not is_current(self.output, REPORT, report_digest(spec, current, self.output))

    def accept(self, study: StudyState, step: str) -> None:
        """Mark a step's existing files as up to date, as `--touch` asks."""
        adopt_step(study.folder, step, study.digests[step])
        if step == TABLES:
            retake_records(self.plans.project.root, self.output, study.folder)
            self._warnings[study.folder.name] = ""

    def _check(self, name: str) -> None:
        """Raise if a study cannot be planned. One that reads another's results has to wait for them."""
        if not self.needs(name):
            self.plans.study(name)
        for upstream, file in self.needs(name):
            self._check(upstream)
            is_known = file in STUDY_RECORDS or "*" in file or (self.output / upstream / file).exists()
            if not is_known and not self.needs(upstream):
                study = self._state(upstream)
                if not study.may_write(step_that_writes(file), file):
                    raise InputError(f"{name} reads a result that nothing makes: {study.lacks(file)}")

    def _has_other_seed_or_size(self, name: str) -> bool:
        """Return True if the stored results used another seed or size. Such a study need not be planned."""
        if name in self.studies or self.plans.is_cached(name):
            return False
        with suppress(InputError, AttributeError):  # a damaged file
            recorded, facts = read_json(self.output / name / PROVENANCE), self.overview.study_keys[name].facts
            return any(recorded.get(key, fact) != fact for key, fact in facts.items())
        return False

    def _state(self, name: str) -> StudyState:
        return StudyState(self.plans.study(name), self.output / name, self.plans.job_seconds, name in self.forced)

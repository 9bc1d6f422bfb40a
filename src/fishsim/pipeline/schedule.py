"""What one command has to do: which studies it reaches, and which of their steps are out of date."""

from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from fishsim.config.overrides import parse_overrides
from fishsim.config.project import Project
from fishsim.errors import InputError
from fishsim.experiments.sharding import Shard
from fishsim.extras import MissingExtraError
from fishsim.pipeline.jobs import say
from fishsim.pipeline.plans.costs import TRIAL, TRIAL_SECONDS, try_model, was_tried
from fishsim.pipeline.plans.frozen import StudyKind
from fishsim.pipeline.plans.plan_cache import Plans
from fishsim.pipeline.steps.reporting import report_digest
from fishsim.pipeline.steps.specs import ReportSpec
from fishsim.pipeline.study_state import StudyState
from fishsim.pipeline.targets import check_output_folder, named_targets, studies_of
from fishsim.store.format import PAGE, PROVENANCE, read_json
from fishsim.store.receipts import FIGURES, REPORT, TABLES, has_receipt, is_current
from fishsim.wording import counted, duration

# Rough CPU seconds that a job spends on starting, reading and writing.
_JOB_SECONDS = {"simulate": 0.3, TABLES: 1.0, FIGURES: 2.0, REPORT: 0.3}
_FEWEST_RUNS_WORTH_A_TRIAL = 5


@dataclass(frozen=True)
class Work:
    """The jobs to be run: steps as (study, step), in which the report's study is "", and shards with their study."""

    steps: set[tuple[str, str]]
    shards: list[tuple[StudyState, Shard]]

    @property
    def runs(self) -> int:
        return sum(study.size_of(shard)[0] for study, shard in self.shards)

    @property
    def jobs(self) -> int:
        return len(self.steps) + len(self.shards)

    @property
    def seconds(self) -> float | None:
        if not all(study.cost_is_known for study, _ in self.shards):
            return None
        simulating = sum(study.size_of(shard)[1] + _JOB_SECONDS["simulate"] for study, shard in self.shards)
        return simulating + sum(_JOB_SECONDS[step] for _, step in self.steps)


class Schedule:
    """`selected` are the studies that the report waits for. Without `targets`, they are selected later.

    With `may_try`, a model that states no cost is timed before its jobs are planned. With `plans_afresh`, the studies
    that this command reaches do not keep an earlier command's plan.
    """

    def __init__(
        self,
        project: Project,
        overrides: object,
        targets: Collection[str] | None = None,
        job_seconds: float | None = None,
        may_try: bool = False,
        on_planning: Callable[[], None] | None = None,
        plans_afresh: bool = False,
    ) -> None:
        self.plans = Plans(project, parse_overrides(overrides), on_planning)
        self.plans.job_seconds, self.may_try, self.plans_afresh = job_seconds, may_try, plans_afresh
        self.overview, self.output = self.plans.overview, self.plans.output
        self.selected: list[str] = []
        self.studies: dict[str, StudyState] = {}
        self._left_out: dict[str, str] = {}
        # A mistake in an override is refused, whichever studies are to run.
        for group, *within in (override.keys for override in self.plans.overrides):
            if group in self.overview.kinds and within and within[0] in self.overview.catalogue:
                self.plans.study(within[0])
        if targets is not None:
            self.select(self.studies_of(targets))

    def studies_of(self, targets: Collection[str]) -> list[str]:
        """Of all studies, or all of a model's, those that need a missing extra are left out with a notice."""
        named = named_targets(self.overview, self.output, targets)
        names = studies_of(self.overview, named)
        for name in (name for name in names if name not in named):
            try:
                self.plans.study(name)
            except MissingExtraError as error:
                self._left_out[name] = f"left out {error}"
        return [name for name in names if name in named or name not in self._left_out]

    def select(self, names: Iterable[str]) -> None:
        chosen = {*self.selected, *names}
        self.selected = [name for name in self.overview.catalogue if name in chosen]
        # All are checked before any model is tried.
        for name in self.selected:
            self.plans.study(name)
        for name in self.selected:
            self.study(name)

    def study(self, name: str) -> StudyState:
        """A study that this command reaches."""
        if name not in self.studies:
            self.plans.study(name, self.plans_afresh)
            study = self._state(name)
            check_output_folder(self.output, [name])
            runs = study.frozen.runs
            is_untimed = not study.cost_is_known and TABLES in study.due
            is_worth_it = is_untimed and runs and runs.count >= _FEWEST_RUNS_WORTH_A_TRIAL
            if self.may_try and runs and is_worth_it and not was_tried(study.folder, runs):
                say(f"{name}: timing a few runs, for up to {TRIAL_SECONDS} s, since its model states no cost")
                try_model(study.folder, runs, self.plans.specs(name)[TRIAL])
                study = self._state(name)
            self.studies[name] = study
        return self.studies[name]

    def kind_of(self, name: str) -> StudyKind:
        return self.overview.kinds[self.overview.catalogue[name].kind]

    @property
    def page(self) -> Path:
        """Where to look afterwards."""
        return self.output / self.selected[0] / PAGE if len(self.selected) == 1 else self.output / PAGE

    @cached_property
    def others(self) -> dict[str, StudyState]:
        """The studies that are not selected, and whose results may be current. They are planned too, to tell."""
        others = {}
        for name in self.overview.catalogue:
            if name not in self.selected and has_receipt(self.output / name) and not self._is_surely_stale(name):
                with suppress(InputError):
                    others[name] = self.studies.get(name) or self._state(name)
        return others

    @property
    def report_spec(self) -> ReportSpec:
        steps = {name: study.digests for name, study in (self.others | self.studies).items()}
        return self.overview.report.model_copy(update={"steps": steps})

    @property
    def report_is_due(self) -> bool:
        if any(self.studies[name].due for name in self.selected):
            return True
        current = {*self.selected, *(name for name, study in self.others.items() if not study.due)}
        return not is_current(self.output, REPORT, report_digest(self.report_spec, current, self.output))

    @property
    def due(self) -> set[tuple[str, str]]:
        steps = {(name, step) for name in self.selected for step in self.studies[name].due}
        return steps | {("", REPORT)} if self.report_is_due else steps

    def work_left(self, forced: bool = False) -> Work:
        studies = [self.studies[name] for name in self.selected]
        shards = [(study, shard) for study in studies for shard in (study.shards if forced else study.shards_to_run)]
        every_step = {("", REPORT), *((name, step) for name in self.selected for step in (TABLES, FIGURES))}
        return Work(every_step if forced else self.due, shards)

    def outlook(self, work: Work) -> list[str]:
        """What the user should know before anything starts."""
        overrides = " ".join(override.text for override in self.plans.overrides)
        notices = [*self.overview.notices, *(text for study in self.studies.values() for text in study.frozen.notices)]
        notices += self._left_out.values()
        if not self.studies and not self._left_out:
            notices.append("no experiment runs on this model yet. Start one with `fishsim new`.")
        lines = [f"overrides: {overrides}"] * bool(overrides) + [f"notice: {notice}" for notice in notices]
        if not work.jobs:
            return [*lines, f"everything is up to date: open {self.page}"]
        if (seconds := work.seconds) is None:
            untimed = ", ".join(name for name, study in self.studies.items() if not study.cost_is_known)
            cost = f"of unknown CPU time: the runs of {untimed} have not been timed, and the model states no `seconds`"
        else:
            cost = f"roughly {duration(seconds)} of CPU time"
        return [*lines, f"planned: {counted(work.runs, 'run')} in {counted(work.jobs, 'job')}, {cost}"]

    def _is_surely_stale(self, name: str) -> bool:
        """Results of another seed or size are, which spares planning every study at each try of one."""
        if name in self.studies or self.plans.is_kept(name):
            return False
        with suppress(InputError, AttributeError):  # a damaged file
            recorded, facts = read_json(self.output / name / PROVENANCE), self.overview.outlines[name].facts
            return any(recorded.get(key, fact) != fact for key, fact in facts.items())
        return False

    def _state(self, name: str) -> StudyState:
        return StudyState(self.plans.study(name), self.output / name, self.plans.job_seconds)

"""The trial runs through which an adaptive design tries settings and chooses its points."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from fishsim.aggregation.gathering import gather
from fishsim.aggregation.summary import summary_table
from fishsim.errors import InputError
from fishsim.planning.plan import Plan
from fishsim.plugins.finding import blaming
from fishsim.running.run_rules import PointToRun, RunRules
from fishsim.running.runner import PointRuns, run_points
from fishsim.running.workers.pool import reusing_workers
from fishsim.tables.study import DesignChoice, Study
from fishsim.trials.plan_parts import choosing_parts, design_of_part, fixed_part, points_at, with_choices
from fishsim.utils.notes import as_note
from fishsim.utils.seeds import stream_key
from fishsim.utils.validation import InvalidValueError, validate

Runner = Callable[[Sequence[PointToRun], RunRules, range], Iterable[PointRuns]]

# All trials use these common random numbers, so that settings are compared fairly. No reported run uses them.
_TRIAL_STREAM_GROUP = stream_key(0, None, "trials") >> 1


class PlanTrials:
    """Runs the trials of one part of a plan. `fishsim.designs.adaptive.Trials` describes what a design may use."""

    def __init__(self, part: Plan, runner: Runner) -> None:
        self._design, self._runner = design_of_part(part), runner
        self._plan = replace(part, experiment=part.experiment.model_copy(update=self._differences(part)))
        self.cases = list(part.bases)
        self.parameters, self.stochastic = part.model.parameters, part.stochastic
        self.seed = stream_key(part.seed, None, "design") >> 1
        self.log: list[dict[str, Any]] = []
        self.notes: list[str] = []
        self.made = self.runs = 0

    def _differences(self, part: Plan) -> dict[str, Any]:
        """Return the experiment's settings that differ in trials. Series are dropped if no analysis is consulted."""
        replicates = part.trial_replicates(self._design)
        return {"replicates": replicates} | ({} if part.experiment.analyses else {"series_replicates": 0})

    def refusal(self, changes: Mapping[str, Any]) -> str:
        try:
            for base in self._plan.bases.values():
                validate(self.parameters, {**base, **changes}, noun="parameter")
        except InvalidValueError as error:
            return str(error)
        return ""

    def run(self, settings: Sequence[Mapping[str, Any]]) -> Study:
        self.check(settings)
        if self.made + len(settings) > self._design.evaluations:
            raise InputError(f"the design tries more than its {self._design.evaluations:,} `evaluations`.")
        points = points_at(self._plan, self.cases, settings, first=self.made)
        plan = replace(self._plan, points=[point._replace(luck=_TRIAL_STREAM_GROUP) for point in points], bases={})
        self.made += len(settings)
        self.runs += plan.runs
        runs = self._runner(plan.points_to_run(), plan.rules, range(plan.experiment.replicates))
        study = gather(plan, runs, all_may_fail=True)
        if plan.experiment.analyses:
            study.tables["summary"] = summary_table(study)
        return study

    def check(self, settings: Any) -> None:
        """Raise `InputError` unless `settings` is a non-empty list of mappings that set only the design's axes."""
        if not (isinstance(settings, list | tuple) and settings and all(isinstance(one, Mapping) for one in settings)):
            raise InputError("`choose` must run, and return, lists of one or more mappings of parameters to values.")
        if unnamed := {name for changes in settings for name in changes} - {*self._design.axis_names()}:
            raise InputError(f"the design sets '{min(unnamed)}', which is not among its `axis_names`.")


def choose(part: Plan, runner: Runner) -> tuple[DesignChoice, Iterable[PointRuns]]:
    """Let the adaptive design of one of `choosing_parts` choose its points, and return the choice and their runs."""
    design, trials = design_of_part(part), PlanTrials(part, runner)
    try:
        with blaming(design.file()), reusing_workers():
            trials.check(settings := design.choose(trials))
            points = points_at(part, trials.cases, settings)
    except InputError as error:
        raise InputError(f"{part.name}, case '{', '.join(trials.cases)}': {error}") from error.__cause__
    notes = [as_note(note, "design_note").to_data() for note in trials.notes]
    choice = DesignChoice(trials.cases, [dict(changes) for changes in settings], trials.runs, trials.log, notes)
    return choice, runner(replace(part, points=points).points_to_run(), part.rules, range(part.experiment.replicates))


def run_plan(plan: Plan, cores: int = 1) -> tuple[Plan, Iterable[PointRuns]]:
    """Run a whole plan in this process or its workers. Return the plan, with any chosen points, and the runs."""
    runner = partial(run_points, plan.name, plan.model, cores=cores)
    fixed = runner(fixed_part(plan).points_to_run(), plan.rules, range(plan.experiment.replicates))
    return with_choices(plan, fixed, [choose(part, runner) for part in choosing_parts(plan)])

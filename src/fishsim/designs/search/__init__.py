"""The design that searches for the best parameter values, or for the Pareto front of several goals."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar, Self

from pydantic import Field, model_validator

from fishsim.designs.adaptive import AdaptiveDesign, Trials
from fishsim.designs.base import DesignPoint, Start
from fishsim.designs.ranges import Range, ranges_in_words
from fishsim.designs.search.archive import Archive
from fishsim.designs.search.diagnostics import search_notes
from fishsim.designs.search.finalists import USUAL_FINALISTS, finalists
from fishsim.designs.search.goals import Fit, Goal
from fishsim.designs.search.optimiser import optimise
from fishsim.designs.search.space import Setting, Space
from fishsim.errors import InputError
from fishsim.lazy import np
from fishsim.plugins.kinds import Kind
from fishsim.tables.objectives import Objective
from fishsim.tables.scope import Scope, require
from fishsim.tables.setting_types import Name, Names
from fishsim.utils.extras import LIBRARIES
from fishsim.utils.validation import InvalidValueError, Location, validate

_STAND_INS_TRIED = 200


class Search(AdaptiveDesign):
    """An optimiser's search for the best parameter values under constraints, or for the Pareto front of several goals.

    The settings that it finds are run again with fresh random numbers, since the search's own runs flatter them.
    """

    default_analysis: ClassVar[str | None] = "best"
    needs_extra: ClassVar[str] = "search"
    libraries: ClassVar[tuple[str, ...]] = LIBRARIES[needs_extra]

    ranges: dict[str, Range] = Field(min_length=1, description="For each parameter, the range to search.")
    maximise: Names = Field((), description="Outcomes whose means should be high. Two or more goals give a front.")
    minimise: Names = Field((), description="Outcomes whose means should be low, or the name of a `calibration`.")
    require: dict[Name, Objective] = Field({}, description="What a setting must meet, by name, as in `objectives`.")
    keep: int | None = Field(
        None,
        ge=1,
        description="The most settings to run again and report: by default 8, or for a front a fifth of the "
        "evaluations, from 8 to 100.",
    )

    @model_validator(mode="after")
    def _check_goals(self) -> Self:
        names = [*self.maximise, *self.minimise]
        if not names:
            raise ValueError("a search needs a goal: give `maximise`, `minimise` or both")
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise ValueError(f"'{twice}' is a goal twice. Name it once, under `maximise` or `minimise`")
        return self

    @property
    def goals(self) -> list[Goal]:
        return [*(Goal(name, -1) for name in self.maximise), *(Goal(name, 1) for name in self.minimise)]

    def axis_names(self) -> list[str]:
        return list(self.ranges)

    def parameters_named(self) -> dict[str, Location]:
        return {name: ("ranges", name) for name in self.ranges}

    def size(self) -> int:
        usual = USUAL_FINALISTS if len(self.goals) == 1 else min(100, max(USUAL_FINALISTS, self.evaluations // 5))
        return min(self.keep or usual, self.evaluations)

    def in_words(self) -> str:
        goals = [f"{'lowest' if goal.sign > 0 else 'highest'} {goal.name}" for goal in self.goals]
        limits = "".join(
            f", with {each.outcome} {each.in_words()} "
            + (f"in {100 * each.chance:g}% of runs" if each.chance else "on average")
            for each in self.require.values()
        )
        within = f"{self.evaluations:,} evaluations of {ranges_in_words(self.ranges)}"
        return f"a search for the {' and '.join(goals)}{limits}, in up to {within}"

    def expand(self, start: Start) -> Iterator[DesignPoint]:
        """Check the ends of each range, and yield one placeholder point: a setting that the model accepts, if found."""
        space = Space(self.ranges, start.parameters)
        places = np.random.default_rng(0).random((_STAND_INS_TRIED, len(self.ranges)))
        places[0] = 0.5
        settings = space.settings(places)
        stand_in = next((setting for setting in settings if not _refusal(start, setting)), settings[0])
        for name, span in self.ranges.items():
            if name in space.whole and any(end % 1 for end in (span.low or 0, span.high or 0)):
                problem = f"'{name}' takes whole numbers, so low and high must be whole."
                raise InvalidValueError(problem, ("ranges", name))
            for level in span.choices or (span.low, span.high):
                # Ignore errors from rules on several parameters: they exclude only part of the space.
                if (error := _refusal(start, stand_in | {name: level})) and error.location[:1] == (name,):
                    raise InvalidValueError(str(error), ("ranges", name))
        yield DesignPoint(stand_in, {"point": 0})

    def check_goals(self, scope: Scope, analyses: Mapping[str, Kind]) -> None:
        fits = {name: analysis for name, analysis in analyses.items() if isinstance(analysis, Fit)}
        require(self.maximise, scope.outcomes, "outcome", ("maximise",))
        require(self.minimise, [*scope.outcomes, *fits], "outcome or calibration", ("minimise",))
        for name, objective in self.require.items():
            require([objective.outcome], scope.outcomes, "outcome", ("require", name, "outcome"))
        for name in (name for name in self.minimise if name in fits):
            if problem := self._why_not_fitted(name, fits[name], scope, analyses):
                raise InvalidValueError(problem, ("minimise",))

    def _why_not_fitted(self, name: str, fit: Fit, scope: Scope, analyses: Mapping[str, Kind]) -> str:
        """Return the reason why the search cannot minimise this analysis's misfit, or "" if none is found."""
        if name in scope.outcomes:
            return f"'{name}' names both an outcome and an analysis. Rename the analysis."
        if fit.table == "runs" or any(
            fit.table.startswith(other) for other in analyses if fit.table not in scope.tables
        ):
            return f"a search can fit the summary or a model's table, but '{name}' reads '{fit.table}'."
        if fit.table not in scope.tables or not getattr(fit, "target_rows", list)():
            return ""  # the analysis's own check reports this error
        if "point" not in fit.fitted(scope):
            return f"the target of '{name}' names a parameter that a design varies. Make each of its levels a case."
        if "case" not in fit.fitted(scope) and len(self.goals) > 1:
            return f"the target of '{name}' spans the cases, so they share one search, and it must be the only goal."
        return ""

    def analyses_read(self, analyses: Mapping[str, Kind]) -> list[str]:
        return [name for name in self.minimise if isinstance(analyses.get(name), Fit)]

    def joins_cases(self, scope: Scope, analyses: Mapping[str, Kind]) -> bool:
        fits: list[Any] = [analyses[name] for name in self.analyses_read(analyses)]
        return any("case" not in fit.fitted(scope) for fit in fits)

    def choose(self, trials: Trials) -> list[Setting]:
        space = Space(self.ranges, trials.parameters, digits=4 if trials.stochastic else 6)
        archive = Archive(trials, self.goals, self.require, self.evaluations)
        optimise(space, archive, trials.seed)
        if not archive.is_usable.any():
            causes = [*archive.causes, *archive.refusals.values(), "Check the goals, and any calibration's target."]
            raise InputError(f"none of the settings that the search tried gave a value for every goal. {causes[0]}")
        trials.log += archive.log()
        trials.notes += search_notes(archive, is_exhaustive=space.every_setting(self.evaluations) is not None)
        return [archive.settings[row] for row in finalists(space, archive, self.size(), trials.stochastic)]


def _refusal(start: Start, setting: Setting) -> InvalidValueError | None:
    try:
        validate(start.parameters, start.values | setting, noun="parameter")
    except InvalidValueError as error:
        return error
    return None


KIND = Search

"""Splitting of a plan that has adaptive designs, and its reassembly with the points that they chose."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from fishsim.designs.adaptive import AdaptiveDesign
from fishsim.planning.plan import Plan, Point
from fishsim.planning.points import make_point
from fishsim.planning.table_shapes import point_columns
from fishsim.schema.experiment import Case, Experiment
from fishsim.tables.formulas import formula_names
from fishsim.tables.study import DesignChoice
from fishsim.utils.validation import validate

T = TypeVar("T")

# The fields of an experiment that affect a choice, apart from its cases and the analyses that the design reads.
_FIELDS_AFFECTING_A_CHOICE = (
    "model",
    "replicates",
    "uncertainty",
    "series_replicates",
    "on_failure",
    "time_limit",
    "derived",
)


def fixed_part(plan: Plan) -> Plan:
    """Return the plan with only the points that are known before any run, leaving out cases with adaptive designs."""
    if not plan.bases:
        return plan
    return replace(plan, points=[point for point in plan.points if point.labels["case"] not in plan.bases])


def choosing_parts(plan: Plan) -> list[Plan]:
    """Return a plan for each choice that an adaptive design must make.

    Each holds only what affects that choice, so that unrelated edits to the experiment do not cause a rerun.
    """
    together: list[list[str]] = []
    for case, design in plan.experiment.adaptive_designs().items():
        alike = (cases for cases in together if plan.experiment.design_of(cases[0]) == design)
        if design.joins_cases(plan.scope, plan.experiment.analyses) and (cases := next(alike, None)):
            cases.append(case)
        else:
            together.append([case])
    return [_part(plan, cases) for cases in together]


def design_of_part(part: Plan) -> AdaptiveDesign:
    return part.experiment.adaptive_designs()[next(iter(part.bases))]


def _part(plan: Plan, cases: list[str]) -> Plan:
    """Return the plan cut down to what affects the choice of points for these cases."""
    whole = plan.experiment
    design = whole.adaptive_designs()[cases[0]]
    analyses = {name: each for name, each in whole.analyses.items() if name in design.analyses_read(whole.analyses)}
    # An analysis or a formula may name an axis that only another case varies.
    named = {name for derived in whole.derived.values() for name in formula_names(derived.formula)}
    needs_others = analyses or named & ({*plan.scope.axes} - {*design.axis_names()})
    experiment = Experiment.model_construct(
        question="Which points?",
        cases={
            case: Case.model_construct(design=whole.design_of(case))
            for case in (whole.cases if needs_others else cases)
        },
        analyses=analyses,
        luck=whole.luck_of(design),
        **{key: getattr(whole, key) for key in _FIELDS_AFFECTING_A_CHOICE},
    )
    points = [
        point._replace(labels={"case": point.labels["case"]}) for point in plan.points if point.labels["case"] in cases
    ]
    bases = {case: plan.bases[case] for case in cases}
    unrelated: dict[str, Any] = {"size": "", "overrides": [], "not_comparable": "", "draw_notices": ()}
    return replace(plan, experiment=experiment, points=points, bases=bases, **unrelated)


def points_at(plan: Plan, cases: Iterable[str], settings: Sequence[Mapping[str, Any]], first: int = 0) -> list[Point]:
    """Return a point for each case and setting, ordered by case and numbered from `first` within each case."""
    columns = [name for names in point_columns(plan.experiment) for name in names]
    points = []
    for case in cases:
        design = plan.experiment.adaptive_designs()[case]
        for number, changes in enumerate(settings, start=first):
            parameters = validate(plan.model.parameters, {**plan.bases[case], **changes}, noun="parameter")
            luck = number if plan.experiment.luck_of(design) == "own" else None
            points.append(make_point(plan.model, parameters, {"case": case, "point": number}, columns, luck))
    return points


def with_choices(
    plan: Plan, fixed_runs: Iterable[T], chosen: Sequence[tuple[DesignChoice, Iterable[T]]]
) -> tuple[Plan, Iterable[T]]:
    """Return the plan with the chosen points in place of their placeholders, and all its points' runs in order."""
    if not chosen:
        return plan, fixed_runs
    fixed = iter(fixed_runs)
    made: dict[str, tuple[DesignChoice, Iterator[T]]] = {}
    for choice, runs in chosen:
        made |= dict.fromkeys(choice.cases, (choice, iter(runs)))
    points, sources = [], []
    for case, planned in itertools.groupby(plan.points, lambda point: point.labels["case"]):
        of_case = points_at(plan, [case], made[case][0].settings) if case in made else list(planned)
        points += of_case
        sources.append(itertools.islice(made[case][1] if case in made else fixed, len(of_case)))
    return replace(plan, points=points, choices=[choice for choice, _ in chosen]), itertools.chain(*sources)

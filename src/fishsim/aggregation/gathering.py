"""Gathers the runs of an experiment's points into a `Study`."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fishsim.aggregation.experiment_layout import layout_of
from fishsim.aggregation.failures import Causes, commonest, failures_note, failures_table
from fishsim.aggregation.model_tables import TableSummary
from fishsim.analyses.base import Analysis
from fishsim.errors import InputError, SimulationError
from fishsim.planning.plan import Plan
from fishsim.planning.table_shapes import quantile_columns
from fishsim.plugins.finding import blaming
from fishsim.running.draws import draw
from fishsim.running.runner import PointRuns
from fishsim.tables.formulas import evaluate, formula_names
from fishsim.tables.level_labels import level_label, level_text
from fishsim.tables.scope import FAILURES_TABLE
from fishsim.tables.study import Study, TableRuns
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import Note, as_note, in_fixed_order
from fishsim.utils.validation import plain


@dataclass(kw_only=True)
class PlannedStudy(Study):
    """A study together with the plan that it was run from. Every `Study` that an analysis is given is one of these."""

    plan: Plan


def gather(plan: Plan, results: Iterable[PointRuns], all_may_fail: bool = False) -> PlannedStudy:
    """Collect the points' runs, in order, into a `Study`, holding only one point's series in memory at a time."""
    model, experiment = plan.model, plan.experiment
    study = _without_runs(plan)
    values = np.empty((len(model.outcomes), len(plan.points), experiment.replicates))
    summaries = {
        name: TableSummary(
            table, plan.scope.tables[name], quantile_columns((*plan.scope.keys, *table.keys)), exact=not plan.stochastic
        )
        for name, table in model.all_tables.items()
        if name in plan.scope.tables
    }
    notes: dict[Note, list[int]] = {}
    causes: Causes = {}
    by_point = values.transpose(1, 2, 0)
    for number, runs in enumerate(results):
        by_point[number] = runs.outcomes
        if not (runs.failures or runs.tables or runs.notes):
            continue
        for replicate, cause in runs.failures.items():
            study.failed[number, replicate] = True
            causes[number, replicate] = cause
        for name, rows in runs.tables.items():
            _reduce(
                study, number, name, summaries[name].add(number, rows, study.failed[number, : study.series_replicates])
            )
        for note in in_fixed_order(as_note(each, "model_note") for each in runs.notes):
            notes.setdefault(note, []).append(number)
    del runs  # it may take as much memory as all the outcomes
    if study.failed.all() and not all_may_fail:
        raise SimulationError(f"{plan.name}: every run failed. {commonest(causes)}")
    study.outcomes = dict(zip(model.outcomes, values, strict=True))
    for name, derived in experiment.derived.items():
        study.outcomes[name] = np.where(study.failed, np.nan, _evaluate(study, name, derived.formula))
    for name, each in study.outcomes.items():
        if plan.scope.outcomes[name].binary and not np.isin(each[~np.isnan(each)], (0, 1)).all():
            raise InputError(f"{plan.name}: the outcome '{name}' is declared binary, but is not always 0 or 1.")
    study.tables = {name: summary.frame(study.keyed({})) for name, summary in summaries.items()}
    study.notes = [_note_at(study, note, numbers) for note, numbers in notes.items()]
    if experiment.on_failure == "record":
        study.tables[FAILURES_TABLE] = failures_table(study, causes)
        study.notes[:0] = [failures_note(causes)] if causes else []
    return study


def _without_runs(plan: Plan) -> PlannedStudy:
    experiment = plan.experiment
    return PlannedStudy(
        plan=plan,
        experiment_name=plan.name,
        model=plan.model,
        scope=plan.scope,
        seed=plan.seed,
        replicates=experiment.replicates,
        series_replicates=min(experiment.replicates, experiment.series_replicates or 0),
        stochastic=plan.stochastic,
        designs_by_case={case: experiment.design_of(case) for case in experiment.cases},
        analyses=experiment.analyses,
        choices=plan.choices,
        runs_by_case=plan.runs_by_case,
        describe_tables=partial(layout_of, plan),
        points=_point_frame(plan),
        luck=np.array([-1 if point.luck is None else point.luck for point in plan.points]),
        failed=np.zeros((len(plan.points), experiment.replicates), bool),
        draws=_draws(plan),
    )


def _reduce(study: PlannedStudy, point: int, table: str, runs: TableRuns) -> None:
    """Pass one point's runs of a table to each analysis that defines `reduce`, and store what it returns."""
    for name, analysis in study.plan.experiment.analyses.items():
        if type(analysis).reduce is not Analysis.reduce:
            with blaming(analysis.file()):
                if (reduced := analysis.reduce(table, runs)) is not None:
                    study.reduced.setdefault(name, {})[point] = reduced


def _point_frame(plan: Plan) -> pd.DataFrame:
    frame = pd.DataFrame({name: [point.labels[name] for point in plan.points] for name in plan.points[0].labels})
    return frame.assign(**{name: _of_one_type(column) for name, column in frame.items() if column.dtype == object})


def _of_one_type(column: pd.Series) -> pd.Series:
    """Convert a column of mixed levels, such as numbers and words, to the text that `where` matches against."""
    if column.isna().all():
        return column.astype(float)
    return column.map(
        lambda level: str(level) if isinstance(plain(level), float) else level_text(plain(level)), na_action="ignore"
    )


def _draws(plan: Plan) -> dict[str, NDArray[Any]]:
    """Redraw the uncertain parameters exactly as the runs drew them, as points x replicates arrays.

    If all points use common random numbers, they share one row in memory.
    """
    if not plan.scope.drawn:
        return {}
    shape = (len(plan.points), plan.experiment.replicates)
    stream_groups = {luck: row for row, luck in enumerate(dict.fromkeys(point.luck for point in plan.points))}
    each = [draw(plan.rules, luck, range(shape[1])) for luck in stream_groups]
    rows = [stream_groups[point.luck] for point in plan.points] if len(stream_groups) > 1 else slice(None)
    found = {}
    for name in plan.scope.drawn:
        values = np.concatenate([draws[name] for draws in each])
        if values.dtype == object:
            column = pd.Series([level_label(value) for value in values])
            values = (_of_one_type(column) if column.dtype == object else column).to_numpy()
        found[name] = np.broadcast_to(values.reshape(len(stream_groups), -1)[rows], shape)
    return found


def _evaluate(study: PlannedStudy, name: str, formula: str) -> Numbers:
    shape, by_run = study.failed.shape, study.outcomes | study.draws
    try:
        inputs = {
            used: np.asarray(by_run[used], float) if used in by_run else study.points[used].to_numpy(float)[:, None]
            for used in formula_names(formula)
        }
        return np.broadcast_to(evaluate(formula, inputs), shape)
    except (ValueError, TypeError, ArithmeticError) as error:
        raise InputError(f"{study.experiment_name}: derived.{name}: cannot compute '{formula}': {error}") from None


def _note_at(study: PlannedStudy, note: Note, numbers: list[int]) -> Note:
    """Return a model's note, saying at which points or cases it arose unless it arose at all of them."""
    if len(numbers) == len(study.points):
        return note
    places = study.points.loc[numbers]
    if places["case"].isin(study.points["case"].drop(numbers)).any():
        share = f"{len(numbers):,} of {len(study.points):,} points, such as " * (len(numbers) > 1)
        return note.reworded(f"{note.rstrip('.')}. This is so at {share}{study.name(places.iloc[0])}.")
    cases = ", ".join(study.words.case(case).label for case in places["case"].unique())
    return note.reworded(f"{note.rstrip('.')}. This is so under {cases}.")

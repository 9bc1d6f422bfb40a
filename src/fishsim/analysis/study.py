"""An experiment's runs, gathered for analysis."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fishsim.analysis.describing import layout_of
from fishsim.analysis.failures import Causes, commonest, failures_note, failures_table
from fishsim.analysis.formulas import evaluate
from fishsim.analysis.intervals import Moments, Numbers, moments
from fishsim.analysis.model_tables import TableRuns, TableSummary
from fishsim.analysis.noise import Noise
from fishsim.analysis.phrases import level_text
from fishsim.analysis.selection import select, varying
from fishsim.analysis.tables import Tables
from fishsim.errors import InputError, SimulationError
from fishsim.experiments.draws import draw
from fishsim.experiments.labels import level_label
from fishsim.experiments.plan import Plan
from fishsim.experiments.running import PointRuns
from fishsim.experiments.scope import quantile_columns
from fishsim.plugins import blaming
from fishsim.schema.analyses import Analysis
from fishsim.schema.columns import within_sentence
from fishsim.schema.common import FAILURES_TABLE, Scope, Where
from fishsim.schema.experiment import formula_names
from fishsim.schema.layout import Layout
from fishsim.validation import plain


@dataclass
class Study:
    """An experiment's runs, gathered into arrays for its analyses.

    `points` is indexed by point number. `failed`, and each array in `outcomes` and `draws`, is points x replicates. A
    run that failed is NaN in every outcome. `draws` holds the values drawn for the uncertain parameters.
    """

    plan: Plan
    points: pd.DataFrame
    failed: NDArray[np.bool_]
    draws: dict[str, NDArray[Any]]
    outcomes: dict[str, Numbers] = field(default_factory=dict)
    reduced: dict[str, dict[int, Any]] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    _noises: dict[str, Noise] = field(default_factory=dict)

    @property
    def scope(self) -> Scope:
        return self.plan.scope

    @cached_property
    def luck(self) -> NDArray[np.int64]:
        """Return each point's group of common random numbers.

        Points with the same group number get the same random streams and parameter draws in each replicate.
        """
        return np.array([-1 if point.luck is None else point.luck for point in self.plan.points])

    @property
    def series_replicates(self) -> int:
        """Return how many of each point's runs have their series and tables stored."""
        return min(self.plan.experiment.replicates, self.plan.experiment.series_replicates or 0)

    @cached_property
    def words(self) -> Layout:
        """Return the layout that gives the labels of columns and levels."""
        return layout_of(self.plan, ())

    def reduced_by(self, analysis: Analysis) -> dict[int, Any]:
        """Return what the analysis's `reduce` method returned for each point, keyed by point number."""
        name = next(name for name, each in self.plan.experiment.analyses.items() if each is analysis)
        return self.reduced.get(name, {})

    def view(self, where: Where) -> Tables:
        """Return the tables made so far, restricted to `where`, as passed to an analysis written as a function."""
        return Tables(self.plan.name, self.tables, layout_of(self.plan, self.tables)).view(where)

    def keyed(self, where: Where) -> pd.DataFrame:
        """Return the points that `where` selects, with only the key columns that identify them."""
        return select(self.points[list(self.scope.keys)], where)

    def moments(self, values: Numbers, axis: int = -1, binary: Any = False) -> Moments:
        return moments(values, axis, binary=binary, exact=not self.plan.stochastic)

    def moments_of(self, outcome: str, points: pd.DataFrame) -> Moments:
        return self.noise(outcome).mean(points.index)

    def noise(self, outcome: str) -> Noise:
        """Return the outcome's `Noise`, which gives its means, differences and ratios with their intervals."""
        if outcome not in self._noises:
            binary = self.scope.outcomes[outcome].binary
            self._noises[outcome] = Noise(self.outcomes[outcome], binary=binary, exact=not self.plan.stochastic)
        return self._noises[outcome]

    def label(self, name: str) -> str:
        """Return an outcome's or a parameter's label, for use within a sentence."""
        return within_sentence(self.words.quantity(name).label)

    def name(self, row: Any) -> str:
        """Name a point or a group by the keys that distinguish it, such as 'quota, fishers 30'."""
        if "point" in row and not pd.isna(row["point"]):
            keys = [*varying(self.points, ["case"]), "point"]
        else:
            in_case = self.points[self.points["case"] == row["case"]] if "case" in row else self.points
            keys = varying(self.points, ["case"]) + varying(in_case, self.scope.keys)
        return self.words.name(row, [key for key in dict.fromkeys(keys) if key in row])


def gather(plan: Plan, results: Iterable[PointRuns], all_may_fail: bool = False) -> Study:
    """Collect the points' runs, in order, into a `Study`, holding only one point's series in memory at a time."""
    model, experiment = plan.model, plan.experiment
    study = Study(plan, _point_frame(plan), np.zeros((len(plan.points), experiment.replicates), bool), _draws(plan))
    values = np.empty((len(model.outcomes), len(plan.points), experiment.replicates))
    summaries = {
        name: TableSummary(
            table, plan.scope.tables[name], quantile_columns((*plan.scope.keys, *table.keys)), exact=not plan.stochastic
        )
        for name, table in model.all_tables.items()
        if name in plan.scope.tables
    }
    notes: dict[str, list[int]] = {}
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
        for note in sorted(runs.notes):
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


def _reduce(study: Study, point: int, table: str, runs: TableRuns) -> None:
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


def _evaluate(study: Study, name: str, formula: str) -> Numbers:
    shape, by_run = study.failed.shape, study.outcomes | study.draws
    try:
        inputs = {
            used: np.asarray(by_run[used], float) if used in by_run else study.points[used].to_numpy(float)[:, None]
            for used in formula_names(formula)
        }
        return np.broadcast_to(evaluate(formula, inputs), shape)
    except (ValueError, TypeError, ArithmeticError) as error:
        raise InputError(f"{study.plan.name}: derived.{name}: cannot compute '{formula}': {error}") from None


def _note_at(study: Study, note: str, numbers: list[int]) -> str:
    """Return a model's note, saying at which points or cases it arose unless it arose at all of them."""
    if len(numbers) == len(study.points):
        return note
    places = study.points.loc[numbers]
    if places["case"].isin(study.points["case"].drop(numbers)).any():
        share = f"{len(numbers):,} of {len(study.points):,} points, such as " * (len(numbers) > 1)
        return f"{note.rstrip('.')}. This is so at {share}{study.name(places.iloc[0])}."
    cases = ", ".join(study.words.case(case).label for case in places["case"].unique())
    return f"{note.rstrip('.')}. This is so under {cases}."

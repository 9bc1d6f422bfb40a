"""Runs an experiment's analyses over its runs."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from fishsim.aggregation.answers import quoted_names, render_answer, tables_read
from fishsim.aggregation.experiment_layout import layout_of
from fishsim.aggregation.failures import failures_sentence
from fishsim.aggregation.gathering import PlannedStudy, gather
from fishsim.aggregation.summary import (
    outcomes_asked_about,
    replicates_sentence,
    runs_table,
    summary_sentence,
    summary_table,
)
from fishsim.aggregation.verdicts import judge_claims, place_published
from fishsim.analyses.base import Analysis, Findings, OfTable
from fishsim.errors import InputError
from fishsim.planning.plan import Plan
from fishsim.plugins.finding import blaming
from fishsim.running.runner import PointRuns
from fishsim.schema.claims import SCOREBOARD_COLUMNS
from fishsim.tables.caveats import LEFT_OUT, interval_notes, undefined_runs
from fishsim.tables.matching import misspelling
from fishsim.tables.scope import CLAIMS_TABLE, Shape, UnknownColumns
from fishsim.tables.setting_types import Where
from fishsim.tables.study_tables import Tables
from fishsim.utils.notes import Note, as_note, warning, warnings_among
from fishsim.utils.wording import capitalised, counted, listed

_SENTENCES_IN_ANSWER = 2


@dataclass(frozen=True, eq=False)
class Analysed(Tables):
    """A study's tables, together with its question, answer and notes.

    `settings` describes its config in words, for a reader. `config` is the resolved config itself.
    """

    question: str
    answer: str
    notes: list[Note]
    settings: dict[str, str] = field(repr=False)
    config: dict[str, Any] = field(repr=False)

    @property
    def warnings(self) -> list[Note]:
        """Return the notes that could change the answer, which are those of severity `warning`."""
        return warnings_among(self.notes)

    @property
    def claims(self) -> pd.DataFrame:
        """Return the verdicts on this study's claims, as rows of the scoreboard."""
        return self.all_tables.get(CLAIMS_TABLE, pd.DataFrame(columns=SCOREBOARD_COLUMNS))

    def contents(self) -> dict[str, Any]:
        """Return the description of the study that goes into contents.json."""
        words = {"name": self.name, "question": self.question, "answer": self.answer, "notes": self.notes}
        return words | {"layout": self.layout.model_dump(mode="json"), "settings": self.settings}


class AnalysisError(InputError):
    """The error raised when an analysis fails. `results` holds the runs and the tables made before the failure."""

    def __init__(self, message: str, results: Tables | None = None) -> None:
        super().__init__(message)
        self.results = results


def analyse(plan: Plan, runs: Iterable[PointRuns]) -> Analysed:
    """Gather an experiment's runs, apply its analyses, judge its claims and write its answer."""
    study = gather(plan, runs)
    tables = {"runs": runs_table(study), "summary": summary_table(study), **study.tables}
    study.tables = {name: place_published(study, name, table) for name, table in tables.items()}
    sentences = []
    made_by: dict[str, Analysis] = {}
    for name, analysis in plan.experiment.analyses.items():
        earlier = set(study.tables)
        try:
            findings = _apply(study, name, analysis)
        except InputError as error:
            so_far = Tables(plan.name, study.tables, layout_of(plan, study.tables))
            raise AnalysisError(f"{plan.name}: analyses.{name}: {error}", so_far) from error.__cause__
        made_by |= {table: analysis for table in study.tables if table not in earlier}
        sentences += [findings.sentence] if findings.sentence else []
        study.notes += [note.of_analysis(name) for note in _notes_on(study, analysis, findings)]
    if not plan.experiment.is_sampled or any(analysis.reads_means for analysis in plan.experiment.analyses.values()):
        study.notes += interval_notes(study, outcomes_asked_about(study))
    answer, sources = _answer(study, sentences, made_by)
    answer = " ".join(filter(None, [answer, _undefined_sentence(study, sources), failures_sentence(study)]))
    extent = f"{counted(plan.runs, 'run')} of the model {plan.model.name}. {replicates_sentence(study)}"
    layout = layout_of(plan, study.tables, extent)
    _check_spelling_of_claims(study)
    if claims := judge_claims(study):
        study.tables[CLAIMS_TABLE] = pd.DataFrame(claims).reindex(columns=SCOREBOARD_COLUMNS)
    # A user's analysis may have added plain sentences to the study's own list.
    notes = [as_note(note, "analysis_note") for note in study.notes]
    words = (plan.experiment.question, answer, notes, plan.settings_in_words())
    return Analysed(plan.name, study.tables, layout, *words, _config(plan))


def _apply(study: PlannedStudy, name: str, analysis: Analysis) -> Findings:
    """Run one analysis, add its tables to the study and their shapes to the scope, and return its findings."""
    scope = study.scope
    if isinstance(analysis, OfTable):
        _check_spelling(study, analysis.table, [analysis.where, *analysis.places()])
    with blaming(analysis.file()):
        # Ask for the shapes again: the columns of a table that it reads may not have been known at planning.
        declared = analysis.shapes(scope)
        if not isinstance(findings := analysis.compute(study), Findings):
            raise InputError(f"`compute` returned {type(findings).__name__}, but must return Findings.")
    main_title = scope.tables[name].title
    for suffix in [suffix for suffix, shape in declared.items() if shape.columns] or findings.tables:
        table, shape = pd.DataFrame(findings.tables.get(suffix, [])).reset_index(drop=True), declared.get(suffix)
        if shape is None:
            if name + suffix in scope.tables:
                raise InputError(f"it gives a table '{name + suffix}', as another does.")
            shape = Shape(f"{main_title}: {suffix.replace('_', ' ').strip()}")
        elif isinstance(shape.columns, UnknownColumns):
            shape = _shape_found(shape.title, table)
        elif shape.columns:
            if LEFT_OUT in table and LEFT_OUT not in shape.columns and table[LEFT_OUT].any():
                table[LEFT_OUT] = table[LEFT_OUT].fillna(0).astype(int)
                shape = replace(shape, columns=(*shape.columns, LEFT_OUT))
            table = table.reindex(columns=shape.columns)
        scope.tables[name + suffix] = shape if suffix else replace(shape, title=main_title)
        _check_claims(study, name + suffix)
        study.tables[name + suffix] = place_published(study, name + suffix, table)
    return findings


def _notes_on(study: PlannedStudy, analysis: Analysis, findings: Findings) -> list[Note]:
    """Return an analysis's own notes without repeats, and warnings if it found nothing or its runs have gaps."""
    notes = [as_note(note, "analysis_note") for note in findings.notes]
    if not notes and not any(len(table) for table in findings.tables.values()):
        notes.append(warning("empty_tables", "Its tables are empty: no row matches its `where`."))
    if undefined := _undefined(study, analysis.outcomes_used(study.scope), analysis):
        notes.append(
            warning("undefined_runs", f"{undefined}. What rests on the other runs alone may be far from the truth.")
        )
    return list(dict.fromkeys(notes))


def _shape_found(title: str, table: pd.DataFrame) -> Shape:
    """Infer a table's shape from its columns. As in the summary, an interval belongs to `estimate` or `mean`."""
    estimate = next((name for name in ("estimate", "mean") if name in table), None)
    interval = [name in table for name in ("ci_low", "ci_high", "n")]
    outcomes = tuple(map(str, table["outcome"].unique())) if "outcome" in table else ()
    return Shape(title, tuple(table), estimate if all(interval) or not any(interval[:2]) else None, outcomes)


def _check_claims(study: PlannedStudy, table: str) -> None:
    for claim in study.plan.experiment.published:
        if claim.table == table and not study.plan.not_comparable:
            try:
                claim.check(study.scope)
            except InputError as error:
                raise InputError(f"claim '{claim.claim}': {error}") from None


def _check_spelling(study: PlannedStudy, table: str, selections: list[Where]) -> None:
    """Raise `InputError` if a selection seems to misspell a level of one of the table's own keys.

    Such levels, like a fleet's name or the order of a Sobol index, are known only after the runs.
    """
    frame, scope = study.tables.get(table, pd.DataFrame()), study.scope
    # These are spelt right, even where a table has no row for them.
    names = {*study.model.parameters.model_fields, *scope.outcomes, *study.plan.experiment.cases}
    for column in dict.fromkeys(key for where in selections for key in where if key in frame and key not in scope.axes):
        given = [where.get(column) for where in selections]
        named = {one for each in given for one in (each if isinstance(each, tuple) else [each]) if isinstance(one, str)}
        levels = set(frame[column].unique())
        if column != "case" and (mistake := misspelling(column, named - (names - levels), levels)):
            raise InputError(f"in the table '{table}', {mistake}")


def _check_spelling_of_claims(study: PlannedStudy) -> None:
    for claim in () if study.plan.not_comparable else study.plan.experiment.published:
        try:
            _check_spelling(study, claim.table, claim.selections())
        except InputError as error:
            so_far = Tables(study.experiment_name, study.tables, layout_of(study.plan, study.tables))
            raise AnalysisError(f"{study.experiment_name}: claim '{claim.claim}': {error}", so_far) from None


def _undefined(study: PlannedStudy, outcomes: Iterable[str], analysis: Analysis | None = None) -> str:
    """Say how often these outcomes are undefined at the points that the analysis selects, or return ""."""
    where = {key: item for key, item in analysis.where.items() if key in study.scope.keys} if analysis else {}
    counts = [undefined_runs(study, outcome, study.keyed(where)) for outcome in outcomes if outcome in study.outcomes]
    return capitalised(listed([count for count in counts if count]))


def _undefined_sentence(study: PlannedStudy, sources: list[Analysis]) -> str:
    """Return a sentence on the undefined runs of an outcome that the answer rests on, or "" if there are none."""
    counts = [_undefined(study, analysis.outcomes_used(study.scope)[:1], analysis) for analysis in sources]
    counts.append(_undefined(study, dict.fromkeys(quoted_names(study.plan.experiment.answer or ""))))
    text = next(filter(None, counts), "") if sources else _undefined(study, outcomes_asked_about(study))
    return f"{text}." if text else ""


def _answer(study: PlannedStudy, sentences: list[str], made_by: dict[str, Analysis]) -> tuple[str, list[Analysis]]:
    """Return the answer, and the analyses that it rests on. `made_by` gives the analysis that made each table."""
    experiment = study.plan.experiment
    if experiment.answer:
        try:
            answer = render_answer(experiment.answer, study.tables, study.words)
        except ValueError as error:
            text = f"The answer is automatic, since the experiment's own could not be filled in: {error}."
            study.notes.append(warning("answer_not_filled_in", text))
        else:
            read = tables_read(experiment.answer)
            return answer, [analysis for table, analysis in made_by.items() if table in read]
    answer = " ".join(sentences[:_SENTENCES_IN_ANSWER]) or summary_sentence(study)
    return answer, list(experiment.analyses.values())[:_SENTENCES_IN_ANSWER]


def _config(plan: Plan) -> dict[str, Any]:
    """Return the resolved config without the figures, whose settings are recorded when they are drawn."""
    experiment = plan.experiment.model_dump(mode="json", exclude={"figures", "default_figures"}, exclude_none=True)
    return {
        "seed": plan.seed,
        "size": plan.size,
        "model": {plan.model.name: plan.defaults},
        "experiment": {plan.name: experiment},
    }

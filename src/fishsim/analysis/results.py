"""Runs an experiment's analyses over its runs, and holds all that comes of them."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field
from typing import Any

import pandas as pd

from fishsim.analysis import calibration, comparison, distance, global_sensitivity, reshaping, risk, sensitivity
from fishsim.analysis.answers import render_answer
from fishsim.analysis.findings import Findings
from fishsim.analysis.study import Study, gather
from fishsim.analysis.summary import replicates_sentence, runs_table, summary_sentence, summary_table
from fishsim.analysis.verdicts import judge_claims, place_published
from fishsim.errors import InputError
from fishsim.experiments.plan import Plan
from fishsim.experiments.running import PointRuns
from fishsim.models import Quantity
from fishsim.models.interface import SERIES
from fishsim.models.parameters import unit_and_source
from fishsim.schema.claims import SCOREBOARD_COLUMNS
from fishsim.schema.columns import in_words
from fishsim.schema.common import Shape
from fishsim.wording import counted

_ANALYSES: dict[str, Callable[[Study, Any], Findings]] = {
    "trajectory_distance": distance.trajectory_distance,
    "calibration": calibration.calibration,
    "abc": calibration.abc,
    "local_sensitivity": sensitivity.local_sensitivity,
    "sobol_indices": global_sensitivity.sobol_indices,
    "morris_measures": global_sensitivity.morris_measures,
    "best_level": comparison.best_level,
    "paired_comparison": comparison.paired_comparison,
    "trade_off": comparison.trade_off,
    "risk": risk.risk,
    "objectives": risk.objectives,
    "level_needed": risk.level_needed,
    "extremes": reshaping.extremes,
    "pivot": reshaping.pivot,
}
_SENTENCES_IN_ANSWER = 2


@dataclass(frozen=True)
class Results:
    """An experiment's results. `tables` holds the analyses' tables and the model's, the series among them.

    `claims` is its part of the scoreboard. `layout` describes the tables and their columns, for figures and pages.
    """

    name: str
    runs: pd.DataFrame
    summary: pd.DataFrame
    tables: dict[str, pd.DataFrame]
    claims: pd.DataFrame
    answer: str
    notes: list[str]
    config: dict[str, Any]
    layout: dict[str, Any] = field(repr=False)
    provenance: dict[str, Any] = field(default_factory=dict)

    @property
    def series(self) -> pd.DataFrame | None:
        return self.tables.get(SERIES)


def analyse(plan: Plan, runs: Iterable[PointRuns]) -> Results:
    study = gather(plan, runs)
    shapes = dict(plan.scope.tables)
    tables = {"runs": runs_table(study), "summary": summary_table(study), **study.tables}
    study.tables = {name: place_published(study, name, table) for name, table in tables.items()}
    sentences = []
    for name, analysis in plan.experiment.analyses.items():
        try:
            findings = _ANALYSES[analysis.kind](study, analysis)
        except InputError as error:
            raise InputError(f"{plan.name}: analyses.{name}: {error}") from None
        declared = [suffix for suffix in analysis.shapes(plan.scope) if shapes[name + suffix].columns]
        for suffix in declared or findings.tables:
            table = pd.DataFrame(findings.tables.get(suffix, [])).reset_index(drop=True)
            if declared:
                table = table.reindex(columns=shapes[name + suffix].columns)
            elif suffix:
                if name + suffix in plan.scope.tables:
                    raise InputError(f"{plan.name}: analyses.{name} gives a table '{name + suffix}', as another does.")
                shapes[name + suffix] = Shape(f"{shapes[name].title}: {suffix.replace('_', ' ').strip()}")
            study.tables[name + suffix] = place_published(study, name + suffix, table)
        if not findings.notes and not any(len(table) for table in findings.tables.values()):
            findings.notes.append("Its tables are empty: no row matches its `where`.")
        sentences += [findings.sentence] if findings.sentence else []
        study.notes += [f"{name}: {note}" for note in dict.fromkeys(findings.notes)]
    answer = _answer(study, sentences)
    claims = pd.DataFrame(judge_claims(study)).reindex(columns=SCOREBOARD_COLUMNS)
    layout = _layout(study, {name: shapes[name] for name in study.tables})
    tables = dict(study.tables)
    return Results(
        plan.name, tables.pop("runs"), tables.pop("summary"), tables, claims, answer, study.notes, _config(plan), layout
    )


def _answer(study: Study, sentences: list[str]) -> str:
    if template := study.plan.experiment.answer:
        try:
            return render_answer(template, study.tables)
        except ValueError as error:
            study.notes.append(f"The answer is automatic, since the experiment's own could not be filled in: {error}.")
    return " ".join(sentences[:_SENTENCES_IN_ANSWER]) or summary_sentence(study)


def _config(plan: Plan) -> dict[str, Any]:
    """The resolved config, but for the figures: those are recorded where they are drawn."""
    experiment = plan.experiment.model_dump(mode="json", exclude={"figures", "default_figures"}, exclude_none=True)
    return {
        "seed": plan.seed,
        "size": plan.size,
        "model": {plan.model.name: plan.defaults},
        "experiment": {plan.name: experiment},
    }


def _layout(study: Study, shapes: dict[str, Shape]) -> dict[str, Any]:
    model, plan = study.plan.model, study.plan
    quantities: dict[str, Quantity] = {}
    for name, parameter in model.parameters.model_fields.items():
        quantities[name] = Quantity(parameter.title or in_words(name), unit_and_source(parameter)[0])
    tables = {}
    for name, shape in shapes.items():
        own = model.all_tables.get(name)
        labels = {**own.keys, **own.values} if own else {}
        tables[name] = asdict(shape) | {"linked_only": own is not None, "labels": _labels(labels)}
    every_table = {name: item for own in model.all_tables.values() for name, item in {**own.keys, **own.values}.items()}
    return {
        "tables": tables,
        "labels": _labels(every_table | quantities | dict(study.scope.outcomes)),
        "keys": study.scope.keys,
        "cases": list(plan.experiment.cases),
        "model_cases": list(model.cases),
        "digits": 4 if model.stochastic else 7,
        "extent": f"{counted(plan.runs, 'run')} of the model {model.name}. {replicates_sentence(study)}",
    }


def _labels(quantities: dict[str, Quantity]) -> dict[str, list[str]]:
    return {name: [quantity.label, quantity.unit] for name, quantity in quantities.items()}

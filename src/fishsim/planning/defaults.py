"""The default analyses and figures of an experiment, chosen to suit its design."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from fishsim.models import Model
from fishsim.models.interface import SERIES
from fishsim.planning.plan import Point
from fishsim.schema.experiment import Experiment
from fishsim.tables.levels import Levels, colour_then_panels
from fishsim.tables.scope import Scope

Specs = dict[str, dict[str, Any]]

_VALUES_DRAWN = 4
_MOST_PANELS = 12


def default_analyses(experiment: Experiment) -> Specs:
    present = {analysis.kind for analysis in experiment.analyses.values()}
    wanted = [design.default_analysis for design in experiment.designs()]
    return {kind: {"kind": kind} for kind in wanted if kind and kind not in present}


def default_figures(experiment: Experiment, model: Model[Any], scope: Scope, points: list[Point]) -> Specs:
    figures: Specs = {}
    for name, analysis in experiment.analyses.items():
        for suffix, figure in analysis.figures(scope, Levels([point.labels for point in points], scope.keys)).items():
            figures[name + suffix] = {"table": name + suffix, "title": scope.tables[name + suffix].title} | figure
    # Cases with the same axes share a figure.
    families: dict[tuple[str, ...], list[str]] = {}
    for case in experiment.cases:
        design = experiment.design_of(case)
        families.setdefault((design.kind, *design.axis_names()) if design else ("",), []).append(case)
    for number, cases in enumerate(families.values(), start=1):
        levels = Levels([point.labels for point in points if point.labels["case"] in cases], scope.keys)
        for name, figure in _of_design(experiment, model, scope, cases[0], levels):
            where = figure.get("where", {}) | ({"case": cases} if len(families) > 1 else {})
            figures[name if len(families) == 1 else f"{name}_{number}"] = figure | {"where": where}
    return figures


def _of_design(
    experiment: Experiment, model: Model[Any], scope: Scope, case: str, levels: Levels
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield the name and settings of each default figure for the design of this case."""
    design = experiment.design_of(case)
    outcomes = list(model.outcomes)[:_VALUES_DRAWN]
    axes = levels.varying(design.axis_names() if design else [])
    hue = next(iter(levels.varying(["case"])), None)
    if design and design.drawn_as != "axes":
        for axis in design.axis_names()[:_MOST_PANELS] if design.drawn_as == "runs" else ():
            kind = "scatter" if levels.is_numeric(axis) else "distribution"
            yield f"outcomes_by_{axis}", {"kind": kind, "table": "runs", "x": axis, "y": outcomes, "hue": hue}
        return
    where = design.drawn_where if design else {}
    layout = levels.lay_out(["case", *axes])
    if not axes and experiment.replicates > 1:
        yield "outcomes", {"kind": "distribution", "x": "case", "y": outcomes, "where": where}
    elif design and not design.is_crossed and len(axes) > 1:
        for axis in axes:
            kind = "scatter" if levels.is_numeric(axis) else "distribution"
            yield f"outcomes_by_{axis}", {"kind": kind, "table": "runs", "x": axis, "y": outcomes, "hue": hue}
    else:
        yield "outcomes", layout | {"y": outcomes[: 1 if layout["panels"] else None], "where": where}
    if len(axes) > 1 and design and design.is_crossed and not where:
        panels = levels.varying(["case", *axes[2:]])
        yield "map", {"kind": "heatmap", "x": axes[0], "y": axes[1], "value": outcomes[:1], "panels": panels}
    if model.series and SERIES in scope.tables and len(axes) < 2:
        columns = [*axes, *filter(None, [hue])]
        figure = {"table": SERIES, "x": "time", "where": where}
        values = list(model.series.values)
        if len(model.series.keys) == 1 and experiment.replicates > 1 and len(levels.points) <= _MOST_PANELS:
            drawn = values[: max(2, min(_VALUES_DRAWN, _MOST_PANELS // len(levels.points)))]
            risks = [name for name, outcome in scope.outcomes.items() if outcome.binary and outcome.better == "lower"]
            yield SERIES, figure | {"kind": "fan", "y": drawn, "panels": columns, "note": risks[:1]}
        elif len(model.series.keys) == 1:
            drawn = values[: 2 if len(columns) > 1 else _VALUES_DRAWN]
            yield SERIES, figure | {"kind": "lines", "y": drawn} | colour_then_panels(columns)
        elif len(levels.points) <= _MOST_PANELS:
            bins = next(key for key in model.series.keys if key != "time")
            yield SERIES, figure | {"kind": "heatmap", "y": bins, "value": values[:1], "panels": columns}

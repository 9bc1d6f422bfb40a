"""The analyses and figures that an experiment gets without asking, to suit its design."""

from collections.abc import Iterator
from typing import Any

from fishsim.experiments.plan import Point
from fishsim.models import Model
from fishsim.models.interface import SERIES
from fishsim.schema import analyses
from fishsim.schema.common import Scope
from fishsim.schema.designs import OneAtATime, Sampled
from fishsim.schema.experiment import Experiment

Specs = dict[str, dict[str, Any]]

_ANALYSIS_OF_DESIGN = {"one_at_a_time": "local_sensitivity", "sobol": "sobol_indices", "morris": "morris_measures"}
_VALUES_DRAWN = 4
_MOST_PANELS = 12


def default_analyses(experiment: Experiment) -> Specs:
    wanted = {_ANALYSIS_OF_DESIGN.get(design.kind) for design in experiment.designs()}
    present = {analysis.kind for analysis in experiment.analyses.values()}
    return {kind: {"kind": kind} for kind in _ANALYSIS_OF_DESIGN.values() if kind in wanted - present}


def default_figures(experiment: Experiment, model: Model[Any], scope: Scope, points: list[Point]) -> Specs:
    figures: Specs = {}
    for name, analysis in experiment.analyses.items():
        for suffix, figure in _of_analysis(analysis, scope, _Levels(points)):
            figures[name + suffix] = {"table": name + suffix, "title": scope.tables[name + suffix].title} | figure
    # Cases with the same axes share a figure.
    families: dict[tuple[str, ...], list[str]] = {}
    for case in experiment.cases:
        design = experiment.design_of(case)
        families.setdefault((design.kind, *design.axis_names()) if design else ("",), []).append(case)
    for number, cases in enumerate(families.values(), start=1):
        levels = _Levels([point for point in points if point.labels["case"] in cases])
        for name, figure in _of_design(experiment, model, scope, cases[0], levels):
            where = figure.get("where", {}) | ({"case": cases} if len(families) > 1 else {})
            figures[name if len(families) == 1 else f"{name}_{number}"] = figure | {"where": where}
    return figures


class _Levels:
    def __init__(self, points: list[Point]) -> None:
        self.points = points

    def of(self, column: str) -> list[Any]:
        return list(dict.fromkeys(point.labels.get(column) for point in self.points))

    def varying(self, columns: tuple[str, ...] | list[str]) -> list[str]:
        """Those with several levels, the richest first."""
        return sorted((name for name in columns if len(self.of(name)) > 1), key=lambda name: -len(self.of(name)))

    def is_numeric(self, column: str) -> bool:
        return all(isinstance(level, int | float) and not isinstance(level, bool) for level in self.of(column))

    def lay_out(self, columns: tuple[str, ...] | list[str]) -> dict[str, Any]:
        """Lines along the richest axis of numbers, or else bars; then a colour; then panels for the rest."""
        varying = self.varying(columns)
        x = next((name for name in varying if self.is_numeric(name)), None) or next(iter(varying), "case")
        rest = sorted((name for name in varying if name != x), key=lambda name: name != "case")
        return {"kind": "lines" if self.is_numeric(x) else "bars", "x": x} | _colour_then_panels(rest)


def _colour_then_panels(columns: list[str]) -> dict[str, Any]:
    return {"hue": next(iter(columns), None), "panels": columns[1:]}


def _of_design(
    experiment: Experiment, model: Model[Any], scope: Scope, case: str, levels: _Levels
) -> Iterator[tuple[str, dict[str, Any]]]:
    design = experiment.design_of(case)
    outcomes = list(model.outcomes)[:_VALUES_DRAWN]
    axes = levels.varying(design.axis_names() if design else [])
    hue = next(iter(levels.varying(["case"])), None)
    if isinstance(design, Sampled):
        for axis in design.axis_names()[:_MOST_PANELS] if design.kind == "latin_hypercube" else ():
            kind = "scatter" if levels.is_numeric(axis) else "distribution"
            yield f"outcomes_by_{axis}", {"kind": kind, "table": "runs", "x": axis, "y": outcomes, "hue": hue}
        return
    where = {"direction": "reference"} if isinstance(design, OneAtATime) else {}
    layout = levels.lay_out(["case", *axes])
    if not axes and experiment.replicates > 1:
        yield "outcomes", {"kind": "distribution", "x": "case", "y": outcomes, "where": where}
    elif design and design.kind == "points" and len(axes) > 1:
        for axis in axes:
            kind = "scatter" if levels.is_numeric(axis) else "distribution"
            yield f"outcomes_by_{axis}", {"kind": kind, "table": "runs", "x": axis, "y": outcomes, "hue": hue}
    else:
        yield "outcomes", layout | {"y": outcomes[: 1 if layout["panels"] else None], "where": where}
    if len(axes) > 1 and design and design.kind == "grid":
        panels = levels.varying(["case", *axes[2:]])
        yield "map", {"kind": "heatmap", "x": axes[0], "y": axes[1], "value": outcomes[:1], "panels": panels}
    if model.series and SERIES in scope.tables and len(axes) < 2:
        columns = [*axes, *filter(None, [hue])]
        figure = {"table": SERIES, "x": "time", "where": where}
        values = list(model.series.values)
        if len(model.series.keys) == 1:
            drawn = values[: 2 if len(columns) > 1 else _VALUES_DRAWN]
            yield SERIES, figure | {"kind": "lines", "y": drawn} | _colour_then_panels(columns)
        elif len(levels.points) <= _MOST_PANELS:
            bins = next(key for key in model.series.keys if key != "time")
            yield SERIES, figure | {"kind": "heatmap", "y": bins, "value": values[:1], "panels": columns}


def _of_analysis(analysis: analyses.Analysis, scope: Scope, levels: _Levels) -> Iterator[tuple[str, dict[str, Any]]]:
    plain = [key for key in scope.keys if key not in ("point", "parameter", "direction")]
    cases, others = levels.varying(["case"]), levels.varying(plain)
    by_parameter = {"kind": "bars", "x": "parameter", "sort": True}
    if isinstance(analysis, analyses.LocalSensitivity):
        panels = ["outcome", *others[:2]]
        yield "", by_parameter | {"y": "sensitivity", "hue": "direction", "panels": panels}
    elif isinstance(analysis, analyses.SobolIndices):
        where = {"order": ["first", "total"]}
        yield "", by_parameter | {"y": "index", "hue": "order", "panels": ["outcome", *cases], "where": where}
    elif isinstance(analysis, analyses.MorrisMeasures):
        yield "", by_parameter | {"y": "mu_star", "panels": ["outcome", *cases], "share_y": False}
    elif isinstance(analysis, analyses.TradeOff):
        x, y = analysis.outcomes[:2]
        yield "", {"kind": "scatter", "x": x, "y": y, "mark": "unbeaten", "hue": next(iter([*cases, *others]), None)}
    elif isinstance(analysis, analyses.PairedComparison) and analysis.baseline is not None:
        rest = [key for key in others if key != analysis.over]
        figure = {"kind": "bars", "x": analysis.over, "y": "difference", "share_y": False}
        yield "", figure | {"hue": next(iter(rest), None), "panels": ["outcome", *rest[1:]]}
    elif isinstance(analysis, analyses.LevelNeeded):
        objective = analysis.objective
        line = objective.chance or (objective.at_most if objective.at_least is None else objective.at_least)
        figure = {"kind": "lines", "x": analysis.parameter, "y": "achieved", "reference": line}
        yield "_curve", figure | _colour_then_panels([key for key in others if key != analysis.parameter])
    elif isinstance(analysis, analyses.Abc):
        if numeric := [axis for axis in levels.varying(scope.axes) if levels.is_numeric(axis)]:
            x, y = [*numeric, *analysis.targets][:2]
            yield "_draws", {"kind": "scatter", "x": x, "y": y, "mark": "accepted", "panels": cases}
    elif "point" in scope.keys or "parameter" in scope.keys:
        return
    elif isinstance(analysis, analyses.Risk) and analysis.below:
        layout = levels.lay_out(plain)
        yield "_below", layout | {"y": "chance", "panels": ["outcome", *layout["panels"]]}
    elif isinstance(analysis, analyses.Calibration):
        yield "", levels.lay_out(analysis.fitted(scope)) | {"y": "misfit"}
    elif isinstance(analysis, analyses.TrajectoryDistance):
        layout = levels.lay_out(list(analysis.control))
        yield "", layout | {"y": "distance", "hue": "norm", "panels": [key for key in others if key != layout["x"]]}

"""A sweep on the command line, as one more axis of an experiment's design."""

import copy
import re
from collections.abc import Collection
from typing import Any, NamedTuple

from fishsim.config.overrides import Override
from fishsim.designs.base import with_axis
from fishsim.errors import InputError
from fishsim.models import Model
from fishsim.schema.experiment import Experiment
from fishsim.utils.validation import InvalidValueError, show


class SweptParameter(NamedTuple):
    """A parameter, and the levels that an override gives it."""

    name: str
    levels: list[Any]
    override: Override


def swept_parameters(overrides: list[Override]) -> list[SweptParameter]:
    """Return the sweeps that no later override undoes."""
    sweeps: dict[tuple[str, ...], SweptParameter] = {}
    for override in overrides:
        sweeps = {keys: sweep for keys, sweep in sweeps.items() if keys != override.keys}
        if not override.is_sweep:
            continue
        group, within = override.keys[0], override.keys[2:-1]
        of_a_model = group == "model" and len(override.keys) == 3
        if override.removes or not (of_a_model or (group == "experiment" and within in [("set",), ("design", "axes")])):
            raise InputError(
                f"override {override.text}: give one value, with a point for decimals and a list as [1, 2]. Only "
                "model.<model>.<parameter> and experiment.<name>.set.<parameter> can be swept."
            )
        if re.search(r"\d,0\d", override.raw_value):
            raise InputError(f"override {override.text}: this looks like a decimal comma. Write decimals with a point.")
        sweeps[override.keys] = SweptParameter(override.keys[-1], override.value().levels, override)
    return list(sweeps.values())


def refuse_interpolated(sweeps: Collection[SweptParameter], tree: dict[str, Any]) -> None:
    """Raise `InputError` if a swept parameter is interpolated, since the interpolation would keep a single value."""
    for sweep in sweeps:
        if use := re.search(rf"\$\{{(?:[\w.-]*\.)?{re.escape(sweep.name)}\}}", repr(tree)):
            raise InputError(f"override {sweep.override.text}: {use[0]} in the config cannot follow a sweep.")


def with_sweeps(data: dict[str, Any], experiment: Experiment, sweeps: Collection[SweptParameter]) -> dict[str, Any]:
    """Return a copy of `data`, which `experiment` was checked from, with each sweep in the design of every case."""
    data = copy.deepcopy(data)
    holders: list[tuple[dict[str, Any], Any]]
    holders = [(data["cases"][name], case.design) for name, case in experiment.cases.items() if case.design]
    if len(holders) < len(experiment.cases):
        holders.append((data, experiment.design))
    for sweep in sweeps:
        for holder, design in holders:
            if design is None:
                holder["design"] = with_axis(holder.get("design") or {"kind": "grid"}, sweep.name, sweep.levels)
            elif swept := design.swept(holder["design"], sweep.name, sweep.levels):
                holder["design"] = swept
            else:
                raise InvalidValueError(_refusal(sweep, design), ("/", *sweep.override.keys))
        if not any(sweep.name in design.axis_names() for design in experiment.designs()):
            for name, analysis in data.get("analyses", {}).items():
                _keep_levels_apart(analysis, experiment.analyses[name].rows_labelled_by, sweep.name)
    return data


def _keep_levels_apart(analysis: dict[str, Any], setting: str | None, axis: str) -> None:
    """Add the new axis to the labels of an analysis's rows, which would otherwise mix that axis's levels."""
    if setting:
        labels = analysis.get(setting, ())
        analysis[setting] = (axis, *([labels] if isinstance(labels, str) else labels))


def sweep_notices(
    name: str, experiment: Experiment, model: Model[Any], sweeps: Collection[SweptParameter]
) -> list[str]:
    """Return notices of what the sweeps replace in the unswept `experiment`, and of a likely decimal comma."""
    notices = []
    for sweep in sweeps:
        places = [
            f"the case {case_name}"
            for case_name, case in experiment.cases.items()
            if sweep.name in {**model.cases.get(case.preset or "", {}), **case.set}
        ]
        places += ["the design"] * any(sweep.name in design.axis_names() for design in experiment.designs())
        if places:
            notices.append(f"{name}: the sweep takes the place of {sweep.name} as set in {', '.join(places)}.")
        is_decimal = model.parameters.model_fields[sweep.name].annotation in (float, float | None)
        if is_decimal and re.fullmatch(r"-?\d+,\d*[1-9]", sweep.override.raw_value):
            notices.append(f"{sweep.override.text} sweeps two levels, {show(sweep.levels)}. A decimal takes a point.")
    return notices


def _refusal(sweep: SweptParameter, design: Any) -> str:
    if sweep.name in design.axis_names():
        return f"its {design.kind} design already varies {sweep.name}, so a sweep cannot. Override the design instead."
    case = f"cases.NAME.set.{sweep.name}={show(sweep.levels[0])}"
    return (
        f"a {design.kind} design has no axes, so {sweep.name} cannot be swept in it. Give each level a case, as in "
        f"experiment.<name>.{case}, or name only other experiments as targets."
    )

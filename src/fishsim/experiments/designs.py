"""Expands a design into its points."""

import itertools
import math
from collections.abc import Iterator
from typing import Any, NamedTuple, get_args

from fishsim.models import Parameters
from fishsim.schema.designs import Axis, Design, Grid, OneAtATime, Points, Sampled, levels
from fishsim.validation import InvalidValueError, Location, show


class DesignPoint(NamedTuple):
    """The parameters that a point sets, and any labels beyond them."""

    changes: dict[str, Any]
    labels: dict[str, Any]


def expand(
    design: Design | None, case: str, reference: dict[str, Any], schema: type[Parameters], seed: int
) -> Iterator[DesignPoint]:
    """`reference` holds every parameter's value in this case, before the design."""
    if design is None:
        yield DesignPoint({}, {})
    elif isinstance(design, Grid):
        yield from (DesignPoint(changes, {}) for changes in _grid(design.axes))
    elif isinstance(design, Points):
        yield from (DesignPoint(changes, {}) for changes in design.points)
    elif isinstance(design, OneAtATime):
        for changes in _grid(design.axes):
            yield from _one_at_a_time(design, case, changes, reference | changes, schema)
    else:
        yield from _sampled(design, schema, seed)


def parameters_named(design: Design) -> dict[str, Location]:
    """The parameters that a design sets, and where it says so."""
    if isinstance(design, Points):
        return {name: ("points", index, name) for index, point in enumerate(design.points) for name in point}
    named: dict[str, Location] = {
        name: ("ranges" if isinstance(design, Sampled) else "axes", name) for name in design.axis_names()
    }
    if isinstance(design, OneAtATime):
        for name, factor in design.parameters.items():
            named = dict.fromkeys(factor.shifted_parameters(name), ("parameters", name)) | named
    return named


def _grid(axes: dict[str, Axis]) -> Iterator[dict[str, Any]]:
    return (dict(zip(axes, values, strict=True)) for values in itertools.product(*map(levels, axes.values())))


def _one_at_a_time(
    design: OneAtATime, case: str, changes: dict[str, Any], reference: dict[str, Any], schema: type[Parameters]
) -> Iterator[DesignPoint]:
    yield DesignPoint(changes, {"parameter": "none", "direction": "reference", "shift": 0.0})
    for name, factor in design.parameters.items():
        if factor.cases is not None and case not in factor.cases:
            continue
        for direction, side, sign in (("lower", factor.lower, -1), ("upper", factor.upper, 1)):
            if side:
                shifted, shift = side.set, side.shift
            else:
                value, shift = _scaled(name, reference[name], sign * design.shift, _is_whole(schema, name))
                shifted = {name: value}
            yield DesignPoint(changes | shifted, {"parameter": name, "direction": direction, "shift": shift})


def _scaled(name: str, value: Any, shift: float, whole: bool) -> tuple[float, float]:
    """The shifted value and, since a whole number is rounded, the relative shift that it really got."""
    if isinstance(value, bool) or not isinstance(value, int | float) or value == 0:
        problem = f"'{name}' is {show(value)}, which cannot be shifted by a share. Give its lower and upper sides."
        raise InvalidValueError(problem, ("parameters", name))
    if not whole:
        return float(f"{value * (1 + shift):.14g}"), abs(shift)
    step = max(1, math.floor(abs(value * shift) + 0.5 + 1e-9))
    return value + math.copysign(step, value * shift), step / abs(value)


def _sampled(design: Sampled, schema: type[Parameters], seed: int) -> Iterator[DesignPoint]:
    from fishsim.experiments.sampling import map_onto, unit_sample

    sample = unit_sample(design, seed)
    columns = []
    for index, (name, span) in enumerate(design.ranges.items()):
        whole = _is_whole(schema, name) or span.scale == "integer"
        if whole and any(end % 1 for end in (span.low or 0, span.high or 0)):
            raise InvalidValueError(f"'{name}' takes whole numbers, so low and high must be whole.", ("ranges", name))
        columns.append(map_onto(sample[:, index], span, whole))
    for number, values in enumerate(zip(*columns, strict=True)):
        yield DesignPoint(dict(zip(design.ranges, values, strict=True)), {"point": number})


def _is_whole(schema: type[Parameters], name: str) -> bool:
    annotation = schema.model_fields[name].annotation
    return set(get_args(annotation) or [annotation]) - {type(None)} == {int}

"""Resolution of each point's parameters, in layers: the model's defaults, `set`, the case, then the design."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from pydantic import ValidationError

from fishsim.designs.base import DesignPoint, Start
from fishsim.errors import suggest
from fishsim.models import Model, Parameters
from fishsim.planning.plan import Point
from fishsim.planning.table_shapes import located, point_columns
from fishsim.plugins.finding import blaming
from fishsim.schema.experiment import Experiment
from fishsim.tables.level_labels import level_labels, point_label
from fishsim.utils.garbage_collection import no_garbage_collection
from fishsim.utils.limits import MOST_POINTS, MOST_RUNS
from fishsim.utils.validation import InvalidValueError, Location, in_plain_words, show


class Layer(NamedTuple):
    """The parameters that one part of the config sets, with that part's location for error messages."""

    values: dict[str, Any]
    location: Location


@no_garbage_collection()
def resolve_points(
    experiment: Experiment, model: Model[Any], changed_defaults: dict[str, Any], seed: int, future: dict[str, Any]
) -> list[Point]:
    """Return every point of every case, each validated against the model's parameters.

    `future` holds representative values of the uncertain parameters, which stand in for the draws.
    """
    _check_size(experiment)
    columns = [name for names in point_columns(experiment) for name in names]
    defaults = {name: field.get_default() for name, field in model.parameters.model_fields.items()}
    checked = model.parameters.__pydantic_validator__.validate_python
    points = []
    for case in experiment.cases:
        layers = [Layer(changed_defaults, ("/", "model", model.name)), *case_layers(experiment, case, model)]
        base = case_base(experiment, case, model, changed_defaults) | future
        sources = {name: (*layer.location, name) for layer in layers for name in layer.values}
        design = experiment.design_of(case)
        at: Location = ("cases", case, "design") if experiment.cases[case].design else ("design",)
        sources |= {name: (*at, *keys) for name, keys in design.parameters_named().items()} if design else {}
        _check_names(model, sources)
        _check_not_drawn(future, sources)
        sources |= {name: ("uncertainty", name) for name in future}
        luck_group = design.luck_group if design and experiment.luck_of(design) == "own" else None
        seen = set()
        expanded = [DesignPoint({}, {})]
        if design:
            with located(*at), blaming(design.file()):
                design.check(experiment.cases, point_columns(experiment)[0])
                expanded = list(design.expand(Start(case, defaults | base, model.parameters, seed)))
        for design_point in expanded:
            changes, labels = design_point
            try:
                parameters = checked(base | changes)
            except ValidationError as failure:
                error = in_plain_words(model.parameters, failure, noun="parameter")
                raise _locate_error(error, {"case": case, **changes}, sources) from None
            luck = luck_group(design_point) if luck_group else None
            point = make_point(model, parameters, {"case": case, **labels}, columns, luck)
            if "point" not in labels:
                if (identity := repr((labels, point.settings))) in seen:
                    raise InvalidValueError(f"the design holds the point {show(changes)} twice.", at)
                seen.add(identity)
            points.append(point)
    return points


def make_point(
    model: Model[Any], parameters: Parameters, labels: dict[str, Any], columns: list[str], luck: int | None
) -> Point:
    return Point(
        level_labels(labels, parameters.__dict__, columns),
        parameters.__pydantic_serializer__.to_python(parameters, mode="json", exclude_defaults=True),
        float(model.seconds(parameters)) if model.seconds else None,
        float(model.megabytes(parameters)),
        luck,
    )


def case_base(experiment: Experiment, case: str, model: Model[Any], changed_defaults: dict[str, Any]) -> dict[str, Any]:
    """Return the parameters that the config sets for a case before its design is applied."""
    layers = case_layers(experiment, case, model)
    return changed_defaults | {name: value for layer in layers for name, value in layer.values.items()}


def case_layers(experiment: Experiment, case: str, model: Model[Any]) -> list[Layer]:
    preset = experiment.cases[case].preset
    if preset is not None and preset not in model.cases:
        problem = f"model {model.name} has no case '{preset}'. {suggest(preset, model.cases)}"
        raise InvalidValueError(f"{problem} For cases of your own, write name: {{set: ...}}.", ("cases", case))
    return [
        Layer(experiment.set, ("set",)),
        Layer(dict(model.cases[preset]) if preset else {}, ("cases", case, "preset")),
        Layer(experiment.cases[case].set, ("cases", case, "set")),
    ]


def _check_size(experiment: Experiment) -> None:
    points = sum(design.size() if (design := experiment.design_of(case)) else 1 for case in experiment.cases)
    if points > MOST_POINTS:
        raise InvalidValueError(f"the design has {points:,} points; the limit is {MOST_POINTS:,}.", ("design",))
    for design in experiment.adaptive_designs().values():
        if (runs := design.evaluations * (design.replicates or experiment.replicates)) > MOST_RUNS:
            raise InvalidValueError(f"the evaluations take {runs:,} runs; the limit is {MOST_RUNS:,}.", ("design",))
    if (runs := points * experiment.replicates) > MOST_RUNS:
        problem = f"{points:,} points x {experiment.replicates:,} replicates is {runs:,} runs"
        raise InvalidValueError(f"{problem}; the limit is {MOST_RUNS:,}.", ("replicates",))


def _check_names(model: Model[Any], sources: dict[str, Location]) -> None:
    for name, location in sources.items():
        if name not in model.parameters.model_fields:
            hint = suggest(name, model.parameters.model_fields)
            raise InvalidValueError(f"unknown parameter '{name}' for model {model.name}. {hint}", location)


def _check_not_drawn(drawn: Iterable[str], sources: dict[str, Location]) -> None:
    """Raise an error if a parameter is both drawn and set. A draw may replace a model default, even a changed one."""
    for name in drawn:
        if (location := sources.get(name)) and location[0] != "/":
            where = ".".join(str(key) for key in location if key != name)
            problem = f"'{name}' is both drawn, under `uncertainty`, and set, under `{where}`. Remove it from one."
            raise InvalidValueError(problem, location)


def _locate_error(error: InvalidValueError, labels: dict[str, Any], sources: dict[str, Location]) -> InvalidValueError:
    """Return the error, located at the part of the config that set the parameter.

    For a constraint on several parameters, use the last one in `sources` that the message names.
    """
    named = [str(error.location[0])] if error.location else [name for name in sources if name in str(error)]
    location = sources.get(named[-1], ()) if named else ()
    if error.location and named[-1] not in labels:
        return InvalidValueError(str(error), location)
    return InvalidValueError(f"{error} This is in {point_label(labels)}.", location)

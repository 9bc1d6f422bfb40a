"""The base class of a model's parameters, functions that declare and inspect its fields, and named presets."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from functools import lru_cache
from types import UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import Field, model_validator
from pydantic.fields import FieldInfo

from fishsim.models.interface.conversion import as_declared, is_immutable
from fishsim.utils.validation import Settings, plain


class Parameters(Settings):
    """The base class of a model's parameters. Subclass it, with a `parameter(...)` for each field.

    A rule that spans fields goes in a pydantic `model_validator(mode="after")` that raises `ValueError`.
    A field may be a list or a mapping, of which each run gets its own copy.

    >>> class Stock(Parameters):
    ...     growth: float = parameter(0.4, "The intrinsic rate of growth.", unit="1/year", gt=0)
    ...     selectivity: list[float] = parameter([0.1, 0.5, 1.0], "The share caught at each age.")
    >>> Stock(selectivity=[0, 1])
    Stock(growth=0.4, selectivity=[0.0, 1.0])
    """

    @model_validator(mode="before")
    @classmethod
    def _accept_equivalent_values(cls, data: Any) -> Any:
        if type(data) is not dict:
            data = plain(data)
            if type(data) is not dict:
                return data
        # A hot path: it runs for every point and every draw of uncertain parameters, so skip plain numbers quickly.
        compound, converted = _compound_fields(cls), {}
        for name, value in data.items():
            if name in compound:
                converted[name] = as_declared(plain(value), compound[name])
            elif type(value) is not int and (type(value) is not float or value.is_integer()):
                converted[name] = plain(value)
        return data | converted if converted else data


P = TypeVar("P", bound=Parameters)


@lru_cache(maxsize=256)
def _compound_fields(schema: type[Parameters]) -> dict[str, Any]:
    """Return the type annotation of each field that may hold something other than a number, string, bool or None."""
    scalars = (float, int, bool, str, type(None), Literal)
    return {
        name: field.annotation
        for name, field in schema.model_fields.items()
        if not all((get_origin(option) or option) in scalars for option in _union_members(field.annotation))
    }


def can_hold_mutable(schema: type[Parameters]) -> bool:
    return bool(_compound_fields(schema))


def copy_per_replicate(parameters: P) -> Callable[[int], P]:
    """Return a function that gives each replicate the parameters, with a fresh copy of any mutable value."""
    values, compound = vars(parameters), _compound_fields(type(parameters))
    if mutable := {name: values[name] for name in compound if not is_immutable(values[name])}:
        return lambda replicate: parameters.model_copy(update=deepcopy(mutable))
    return lambda replicate: parameters


def parameter(
    default: Any,
    description: str = "",
    *,
    unit: str = "",
    source: str = "",
    label: str = "",
    levels: Mapping[Any, str] | None = None,
    **bounds: Any,
) -> Any:
    """Declare a field of `Parameters`.

    Args:
        default: Its value where an experiment sets none.
        description: What it means.
        unit: Its unit.
        source: Where the default comes from.
        label: Its name on an axis, where its own name will not do.
        levels: Words for some of its values, such as `{100: "none"}` for a quota too large to matter.
        **bounds: Pydantic's `ge`, `gt`, `le` and `lt`, and for a list `min_length` and `max_length`.

    Returns:
        A pydantic field.

    >>> class Fleet(Parameters):
    ...     boats: int = parameter(30, "Boats that fish.", ge=0)
    >>> Fleet().boats
    30
    """
    worded: dict[str, Any] = {"levels": [list(pair) for pair in levels.items()]} if levels else {}
    return Field(
        default,
        title=label or None,
        description=description,
        json_schema_extra={"unit": unit, "source": source} | worded,
        validate_default=True,
        **bounds,
    )


def value_labels(field: FieldInfo) -> dict[Any, str]:
    """Return the labels that `parameter(levels=...)` gave to particular values of a field."""
    extra: Any = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
    return dict(extra.get("levels", ()))


def unit_and_source(field: FieldInfo) -> tuple[str, str]:
    extra = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
    return str(extra.get("unit", "")), str(extra.get("source", ""))


def is_whole(schema: type[Parameters], name: str) -> bool:
    """Return whether a parameter's type is `int` or `int | None`."""
    return set(_union_members(schema.model_fields[name].annotation)) - {type(None)} == {int}


def takes_numbers(schema: type[Parameters], name: str) -> bool:
    return not {int, float, Any}.isdisjoint(_union_members(schema.model_fields[name].annotation))


def bounds_of(field: FieldInfo) -> dict[str, float]:
    """Return the bounds (`ge`, `gt`, `le`, `lt`) that a field sets on a numeric value."""
    constraints = list(field.metadata)
    for option in get_args(field.annotation):
        if get_origin(option) is Annotated and get_args(option)[0] in (int, float):
            constraints += [each for extra in get_args(option)[1:] for each in getattr(extra, "metadata", [extra])]
    bounds = ((name, getattr(each, name, None)) for each in constraints for name in ("ge", "gt", "le", "lt"))
    return {name: bound for name, bound in bounds if bound is not None}


def _union_members(annotation: Any) -> list[Any]:
    """Return the members of a union type, or the type alone, with any `Annotated` wrapper removed."""
    options = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else [annotation]
    return [get_args(option)[0] if get_origin(option) is Annotated else option for option in options]


class Preset(dict[str, Any]):
    """A named set of parameter values in a model's `cases`. A plain dict will do if it needs no label or description.

    Args:
        settings: The parameters that it sets.
        label: Its name in figures, tables and sentences. Write it as it would stand within a sentence.
        description: What it is, in a sentence or two.

    >>> Preset({"quota": 3}, "small quota", "Each boat lands three fish a month.")["quota"]
    3
    """

    def __init__(self, settings: Mapping[str, Any], label: str = "", description: str = "") -> None:
        super().__init__(settings)
        self.label = label
        self.description = description

"""The base of every typed setting, and its failures put in plain words."""

import re
import types
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from fishsim.errors import InputError, suggest

Location = tuple[str | int, ...]
_LARGEST_EXACT_INTEGER = 2**53
_BOUND_WORDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_TYPE_WORDS = {float: "a number", int: "a whole number", bool: "true or false", str: "text", type(None): "null"}


class Settings(BaseModel):
    """Frozen and strict: an unknown key, text for a number, true for 1 and NaN are all refused."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        strict=True,
        allow_inf_nan=False,
        defer_build=True,
        protected_namespaces=(),
    )

    @model_validator(mode="before")
    @classmethod
    def _accept_equivalent_values(cls, data: Any) -> Any:
        return plain(data)


S = TypeVar("S", bound=BaseModel)


class InvalidValueError(InputError):
    """Carries the keys that lead to the value, so that a caller can add the file and the line."""

    def __init__(self, message: str, location: Location = ()) -> None:
        super().__init__(message)
        self.location = location


class NestedError(ValueError):
    """Raised in a validator that has checked its value against a schema chosen only then."""

    def __init__(self, schema: type[BaseModel], failure: ValidationError) -> None:
        super().__init__(str(failure))
        self.schema, self.failure = schema, failure


def plain(value: Any) -> Any:
    """Lists and arrays as tuples, NumPy scalars as Python's, and 20.0 as 20."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < _LARGEST_EXACT_INTEGER else value
    if isinstance(value, list | tuple | range):
        return tuple(plain(item) for item in value)
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return value


def validate(schema: type[S], data: Any, *, noun: str = "key", owner: str = "", context: Any = None) -> S:
    """Check `data`, or raise an error that names the key, the value and what is allowed."""
    try:
        return schema.model_validate(data, context=context)
    except ValidationError as failure:
        raise in_plain_words(schema, failure, noun=noun, owner=owner) from None


def in_plain_words(
    schema: type[BaseModel], failure: ValidationError, *, noun: str, owner: str = ""
) -> InvalidValueError:
    # A misspelt key explains a missing one; in a union, the branch that got furthest is the one meant.
    error, location, holder, field = max(
        _faults(schema, failure),
        key=lambda item: (item[0]["type"] == "extra_forbidden", len(item[1]), "ctx" in item[0]),
    )
    return InvalidValueError(_explain(error, location, holder, field, noun, owner), location)


def _faults(
    schema: type[BaseModel], failure: ValidationError, outer: Location = ()
) -> Iterator[tuple[ErrorDetails, Location, type[BaseModel], FieldInfo | None]]:
    for error in failure.errors():
        location, holder, field = _follow(schema, error["loc"])
        if isinstance(nested := error.get("ctx", {}).get("error"), NestedError):
            yield from _faults(nested.schema, nested.failure, (*outer, *location))
        else:
            yield error, (*outer, *location), holder, field


def allowed(field: FieldInfo) -> str:
    """What a field accepts, in words: 'a number, at least 0 and at most 1'."""
    return _describe(field.annotation, field.metadata)


def _range_in_words(constraints: list[Any]) -> str:
    bounds = {
        name: f"{bound:,}" if isinstance(bound, int) else f"{bound:,.12g}"
        for name in _BOUND_WORDS
        for constraint in constraints
        if (bound := getattr(constraint, name, None)) is not None
    }
    if bounds.keys() == {"ge", "le"}:
        return f"from {bounds['ge']} to {bounds['le']}"
    return " and ".join(f"{_BOUND_WORDS[name]} {bound}" for name, bound in bounds.items())


def _describe(annotation: Any, constraints: list[Any]) -> str:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        inner = [item for extra in arguments[1:] for item in getattr(extra, "metadata", [extra])]
        return _describe(arguments[0], constraints + inner)
    if origin in (Union, types.UnionType):
        return " or ".join(dict.fromkeys(_describe(option, constraints) for option in arguments))
    if origin is Literal:
        return " or ".join(str(option) for option in arguments)
    if list in (origin, annotation) or origin in (set, frozenset, Sequence):
        return f"a list (each {_describe(arguments[0], [])})" if arguments else "a list"
    if annotation is Path:
        return "a path"
    if origin is tuple:
        size = "" if arguments[-1] is Ellipsis else f" of {len(arguments)}"
        return f"a list{size} (each {_describe(arguments[0], [])})"
    if annotation in (int, float) and (bounds := _range_in_words(constraints)):
        return f"{_TYPE_WORDS[annotation]} {bounds}"
    return "any value" if annotation is Any else _TYPE_WORDS.get(annotation, "a mapping")


def _options(annotation: Any) -> Iterator[Any]:
    origin = get_origin(annotation)
    if origin is Annotated:
        yield from _options(get_args(annotation)[0])
    elif origin in (Union, types.UnionType):
        for option in get_args(annotation):
            yield from _options(option)
    else:
        yield annotation


def _is_model(annotation: Any) -> bool:
    return get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, BaseModel)


def _names_branch(part: str | int, model: type[BaseModel]) -> bool:
    tags = get_args(model.model_fields["kind"].annotation) if "kind" in model.model_fields else ()
    return part in tags or model.__name__ in re.findall(r"\w+", str(part))


def _follow(schema: type[BaseModel], path: Location) -> tuple[Location, type[BaseModel], FieldInfo | None]:
    """The user's keys in pydantic's path, which also labels union branches; and the last model and field on it."""
    keys: list[str | int] = []
    holder, field = schema, None
    options: list[Any] = [schema]
    for part in path:
        if len(options) > 1:
            branches = [option for option in options if _is_model(option) and _names_branch(part, option)]
            containers = [o for o in options if get_origin(o) and str(part).startswith(get_origin(o).__name__)]
            options = (containers or branches)[:1]
        elif options and _is_model(options[0]):
            holder, field = options[0], options[0].model_fields.get(str(part))
            keys.append(part)
            options = list(_options(field.annotation)) if field else []
        elif options and get_origin(options[0]) in (dict, list, tuple):
            keys.append(part)
            item = get_args(options[0])[get_origin(options[0]) is dict]
            field = FieldInfo.from_annotation(item)
            options = list(_options(item))
        options = [option for option in options if option is not type(None)]
    return tuple(keys), holder, field


def _explain(
    error: ErrorDetails, location: Location, holder: type[BaseModel], field: FieldInfo | None, noun: str, owner: str
) -> str:
    key, kind, value, context = ".".join(map(str, location)), error["type"], error["input"], error.get("ctx", {})
    if kind == "extra_forbidden":
        within = f" in {key.rpartition('.')[0]}" if len(location) > 1 else ""
        return f"unknown {noun} '{location[-1]}'{within}{owner}. {suggest(location[-1], holder.model_fields)}"
    if kind == "missing" and isinstance(location[-1], str):
        return f"the {noun} '{key}' is missing{owner}."
    if kind == "union_tag_invalid":
        kinds = re.findall(r"'(\w+)'", context["expected_tags"])
        return f"{key}: unknown kind '{context['tag']}'. {suggest(context['tag'], kinds)}"
    if kind == "union_tag_not_found":
        return f"{key} needs the key 'kind'."
    if kind in ("value_error", "assertion_error"):
        return f"{key + ': ' if key else ''}{str(context['error']).rstrip('.')}."
    if kind == "too_short":
        return f"{key} is empty." if not value else f"{key} needs at least {context['min_length']} entries."
    if kind == "too_long":
        return f"{key} has {context['actual_length']:,} entries; the limit is {context['max_length']:,}."
    expected = allowed(field) if field else "a mapping of keys to values"
    if kind == "finite_number":
        expected = f"finite: {expected}"
    return f"{key or 'this'} is {show(value)}, but must be {expected}.{_hint(error)}"


def _hint(error: ErrorDetails) -> str:
    value = error["input"]
    if isinstance(value, str) and re.fullmatch(r"[-+]?\d+,\d+", value):
        return " Write decimals with a point, not a comma."
    if isinstance(value, str) and error["type"] == "literal_error":
        nearest = suggest(value, re.findall(r"'([^']+)'", error["ctx"]["expected"]))
        return f" {nearest}" if nearest.endswith("?") else ""
    return ""


def show(value: Any) -> str:
    """A value as the user would have typed it, cut short if it is long."""
    if isinstance(value, bool) or value is None:
        return {True: "true", False: "false", None: "null"}[value]
    if isinstance(value, list | tuple):
        text = f"[{', '.join(show(item) for item in value[:30])}]"
    elif isinstance(value, Mapping):
        text = "{" + ", ".join(f"{key}: {show(item)}" for key, item in value.items()) + "}"
    else:
        text = f"{value:.12g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 80 else f"{text[:77]}..."

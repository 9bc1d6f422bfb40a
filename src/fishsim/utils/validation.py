"""The base class of typed settings, and the translation of pydantic's errors into messages for users."""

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
    """The base class of settings, which are frozen and strictly validated.

    It refuses an unknown key, text in place of a number, true in place of 1, and NaN or infinity.
    """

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
    """An invalid setting. `location` holds the keys that lead to it, so that a caller can add the file and line."""

    def __init__(self, message: str, location: Location = ()) -> None:
        super().__init__(message)
        self.location = location


class NestedError(ValueError):
    """A validation failure against a schema that a validator chose at run time, such as that of a design's kind.

    It carries that schema, so that the message can list the right keys and ranges.
    """

    def __init__(self, schema: type[BaseModel], failure: ValidationError) -> None:
        super().__init__(str(failure))
        self.schema, self.failure = schema, failure


def plain(value: Any) -> Any:
    """Normalise a value for strict validation.

    Lists, ranges and arrays become tuples, NumPy scalars become Python's, and a whole float such as 20.0 becomes 20.
    """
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
    """Return `data` as an instance of `schema`, or raise `InvalidValueError` with the key, value and allowed range.

    `noun` is what the message calls a key, such as "parameter". `owner` follows the key's name, as in " for model
    sharks". `context` is passed to pydantic's validators.
    """
    try:
        return schema.model_validate(data, context=context)
    except ValidationError as failure:
        raise in_plain_words(schema, failure, noun=noun, owner=owner) from None


def in_plain_words(
    schema: type[BaseModel], failure: ValidationError, *, noun: str, owner: str = ""
) -> InvalidValueError:
    """Return the most informative of pydantic's errors as an `InvalidValueError`, worded as `validate` describes."""
    # An unknown key comes first, since a misspelling also causes a missing key. Next comes the deepest error, since
    # the branch of a union that matched furthest is probably the one that the user meant.
    error, location, parent, field = max(
        _located_errors(schema, failure),
        key=lambda item: (item[0]["type"] == "extra_forbidden", len(item[1]), "ctx" in item[0]),
    )
    return InvalidValueError(_error_message(error, location, parent, field, noun, owner), location)


def _located_errors(
    schema: type[BaseModel], failure: ValidationError, outer: Location = ()
) -> Iterator[tuple[ErrorDetails, Location, type[BaseModel], FieldInfo | None]]:
    """Yield each error, those within a `NestedError` too, with its keys and the model and field that it is about."""
    for error in failure.errors():
        location, parent, field = _resolve_location(schema, error["loc"])
        if isinstance(nested := error.get("ctx", {}).get("error"), NestedError):
            yield from _located_errors(nested.schema, nested.failure, (*outer, *location))
        else:
            yield error, (*outer, *location), parent, field


def allowed(field: FieldInfo) -> str:
    """Describe the values that a field accepts, such as "a number from 0 to 1"."""
    return _describe_type(field.annotation, field.metadata)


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


def _describe_type(annotation: Any, constraints: list[Any]) -> str:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        inner = [item for extra in arguments[1:] for item in getattr(extra, "metadata", [extra])]
        return _describe_type(arguments[0], constraints + inner)
    if origin in (Union, types.UnionType):
        return " or ".join(dict.fromkeys(_describe_type(option, constraints) for option in arguments))
    if origin is Literal:
        return " or ".join(str(option) for option in arguments)
    if list in (origin, annotation) or origin in (set, frozenset, Sequence):
        return f"a list (each {_describe_type(arguments[0], [])})" if arguments else "a list"
    if annotation is Path:
        return "a path"
    if origin is tuple:
        size = "" if arguments[-1] is Ellipsis else f" of {len(arguments)}"
        return f"a list{size} (each {_describe_type(arguments[0], [])})"
    if annotation in (int, float) and (bounds := _range_in_words(constraints)):
        return f"{_TYPE_WORDS[annotation]} {bounds}"
    return "any value" if annotation is Any else _TYPE_WORDS.get(annotation, "a mapping")


def _union_members(annotation: Any) -> Iterator[Any]:
    origin = get_origin(annotation)
    if origin is Annotated:
        yield from _union_members(get_args(annotation)[0])
    elif origin in (Union, types.UnionType):
        for option in get_args(annotation):
            yield from _union_members(option)
    else:
        yield annotation


def _is_model(annotation: Any) -> bool:
    return get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, BaseModel)


def _is_branch_label(part: str | int, model: type[BaseModel]) -> bool:
    """Return whether a part of an error's path is pydantic's label for this model as a branch of a union."""
    tags = get_args(model.model_fields["kind"].annotation) if "kind" in model.model_fields else ()
    return part in tags or model.__name__ in re.findall(r"\w+", str(part))


def _resolve_location(schema: type[BaseModel], path: Location) -> tuple[Location, type[BaseModel], FieldInfo | None]:
    """Follow an error's path through the schema, and return the user's keys and the last model and field reached.

    Pydantic's path also holds labels for the branches of unions, which are left out of the keys.
    """
    keys: list[str | int] = []
    parent, field = schema, None
    options: list[Any] = [schema]
    for part in path:
        if len(options) > 1:
            branches = [option for option in options if _is_model(option) and _is_branch_label(part, option)]
            containers = [o for o in options if get_origin(o) and str(part).startswith(get_origin(o).__name__)]
            options = (containers or branches)[:1]
        elif options and _is_model(options[0]):
            parent, field = options[0], options[0].model_fields.get(str(part))
            keys.append(part)
            options = list(_union_members(field.annotation)) if field else []
        elif options and get_origin(options[0]) in (dict, list, tuple):
            keys.append(part)
            item = get_args(options[0])[get_origin(options[0]) is dict]
            field = FieldInfo.from_annotation(item)
            options = list(_union_members(item))
        options = [option for option in options if option is not type(None)]
    return tuple(keys), parent, field


def _error_message(
    error: ErrorDetails, location: Location, parent: type[BaseModel], field: FieldInfo | None, noun: str, owner: str
) -> str:
    key, kind, value, context = ".".join(map(str, location)), error["type"], error["input"], error.get("ctx", {})
    if kind == "extra_forbidden":
        within = f" in {key.rpartition('.')[0]}" if len(location) > 1 else ""
        return f"unknown {noun} '{location[-1]}'{within}{owner}. {suggest(location[-1], parent.model_fields)}"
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
    """Return a sentence on a likely typing mistake, a decimal comma or a misspelt option, or "" if there is none."""
    value = error["input"]
    if isinstance(value, str) and re.fullmatch(r"[-+]?\d+,\d+", value):
        return " Write decimals with a point, not a comma."
    if isinstance(value, str) and error["type"] == "literal_error":
        nearest = suggest(value, re.findall(r"'([^']+)'", error["ctx"]["expected"]))
        return f" {nearest}" if nearest.endswith("?") else ""
    return ""


def show(value: Any) -> str:
    """Format a value for a message as the user would have typed it in YAML, shortened to 80 characters."""
    if isinstance(value, bool) or value is None:
        return {True: "true", False: "false", None: "null"}[value]
    if isinstance(value, list | tuple):
        text = f"[{', '.join(show(item) for item in value[:30])}]"
    elif isinstance(value, Mapping):
        text = "{" + ", ".join(f"{key}: {show(item)}" for key, item in value.items()) + "}"
    else:
        text = f"{value:.12g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 80 else f"{text[:77]}..."

"""Conversion of values read from YAML or JSON to the types that parameters are declared with."""

import types
from collections import abc
from contextlib import suppress
from datetime import date
from enum import Enum
from pathlib import Path, PurePath
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel, TypeAdapter, ValidationError

_IMMUTABLE = (int, float, str, bytes, type(None), PurePath, Enum, date, frozenset)
_COLLECTIONS: dict[Any, type] = {list: list, abc.MutableSequence: list, set: set, frozenset: frozenset}


def as_declared(value: Any, annotation: Any) -> Any:
    """Convert a value to the annotated type. Return a value that does not fit as it is, for validation to reject.

    Lists in `value` must already be tuples, as `fishsim.utils.validation.plain` leaves them.
    """
    origin, arguments = get_origin(annotation) or annotation, get_args(annotation)
    if origin is Annotated:
        return as_declared(value, arguments[0])
    if origin in (Union, types.UnionType):
        return _as_any_of(value, arguments)
    if isinstance(value, tuple):
        return _as_collection(value, origin, arguments)
    if isinstance(value, dict):
        return _as_mapping(value, origin, arguments)
    with suppress(ValueError):
        if isinstance(value, str) and origin in (Path, date):
            return Path(value) if origin is Path else date.fromisoformat(value)
        if isinstance(origin, type) and issubclass(origin, Enum):
            return origin(value)
    return value


def is_immutable(value: Any) -> bool:
    return isinstance(value, _IMMUTABLE) or (isinstance(value, tuple) and all(map(is_immutable, value)))


def _as_any_of(value: Any, options: tuple[Any, ...]) -> Any:
    """Convert a value for a union type, preferring the first member for which the result is valid."""
    if isinstance(value, int | float | None) and not any(isinstance(option, type(Enum)) for option in options):
        return value
    converted = [as_declared(value, option) for option in options]
    if all(each is value for each in converted):
        return value
    for option, each in zip(options, converted, strict=True):
        with suppress(ValidationError):
            TypeAdapter(option).validate_python(each, strict=True)
            return each
    return next(each for each in converted if each is not value)


def _as_collection(items: tuple[Any, ...], origin: Any, arguments: tuple[Any, ...]) -> Any:
    if origin in _COLLECTIONS:
        with suppress(TypeError):  # a list cannot be in a set
            return _COLLECTIONS[origin](_as_item(item, arguments[0] if arguments else Any) for item in items)
    elif origin in (tuple, abc.Sequence) and arguments:
        kinds = arguments[:1] * len(items) if origin is abc.Sequence or arguments[-1] is Ellipsis else arguments
        if len(kinds) == len(items):
            converted = tuple(map(as_declared, items, kinds))
            return items if all(new is old for new, old in zip(converted, items, strict=True)) else converted
    return items


def _as_mapping(entries: dict[Any, Any], origin: Any, arguments: tuple[Any, ...]) -> Any:
    if origin in (dict, abc.Mapping, abc.MutableMapping):
        key_type, item_type = arguments or (Any, Any)
        return {_as_key(key, key_type): _as_item(item, item_type) for key, item in entries.items()}
    if isinstance(origin, type) and issubclass(origin, BaseModel):
        kinds = {name: field.annotation for name, field in origin.model_fields.items()}
        return {key: as_declared(item, kinds.get(key, Any)) for key, item in entries.items()}
    return entries


def _as_item(item: Any, annotation: Any) -> Any:
    """Convert an item of a list, set or mapping. If the item's type is `Any`, nested tuples become lists again."""
    if annotation is Any and isinstance(item, tuple | dict):
        annotation = list if isinstance(item, tuple) else dict
    return as_declared(item, annotation)


def _as_key(key: Any, annotation: Any) -> Any:
    """Convert a mapping's key to its declared type, since keys are always text in an experiment's file and in JSON."""
    if isinstance(key, str) and annotation in (int, float):
        with suppress(ValueError):
            return annotation(key)
    return as_declared(key, annotation)

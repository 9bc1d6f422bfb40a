"""Derives the arguments of `Model` from a plain function's signature, or from an external program's defaults."""

import inspect
import re
import shlex
import types
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from enum import Enum
from os import PathLike, fspath
from pathlib import Path, PurePath
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from pydantic import BaseModel, create_model
from pydantic.fields import FieldInfo

from fishsim.errors import InputError, suggest
from fishsim.models.interface.command import CommandAdapter
from fishsim.models.interface.function import RANDOM_ARGUMENTS, FunctionAdapter
from fishsim.models.interface.parameters import Parameters
from fishsim.models.interface.results import RESERVED_COLUMNS, Names, Outcome, Quantity, Table

_CONFIG_TYPES = (bool, int, float, str, type(None), PurePath, Enum, BaseModel)
_CONTAINERS = (list, tuple, dict, set, frozenset, Sequence, Mapping)


def declare_function(
    function: Callable[..., Any],
    outcomes: Names,
    series: Sequence[str] | Table | None,
    rename: Mapping[str, str],
    stochastic: bool | None,
    others: dict[str, Any],
) -> dict[str, Any]:
    """Return the arguments of `Model` for `Model.from_function`, which documents these ones."""
    if not callable(function):
        raise InputError(f"from_function needs a function, not {type(function).__name__}. Leave out the brackets.")
    inner = getattr(function, "func", function)
    name = others.pop("name", None) or _identifier(getattr(inner, "__name__", "model"))
    arguments = _arguments(function, name)
    for unknown in rename.keys() - arguments.keys():
        raise InputError(f"model {name}: rename has '{unknown}', which is no argument. {suggest(unknown, arguments)}")
    declared, table = _outcomes(outcomes), _series(series)
    fields: dict[str, tuple[Any, Any]] = {}
    arrays = []
    for argument in arguments.values():
        parameter = rename.get(argument.name, argument.name)
        if field := _field(argument.default, _annotation(argument, inner)):
            if parameter in {*RESERVED_COLUMNS, *declared, *fields}:
                raise InputError(
                    f"model {name}: the argument '{parameter}' has the name of another column in the results. "
                    f'Give it another there, with rename={{"{argument.name}": "new_name"}}.'
                )
            fields[parameter] = field
            arrays += [parameter] if getattr(argument.default, "ndim", 0) else []
    renamed = {new: old for old, new in rename.items()}
    simulate = FunctionAdapter(function, list(declared), table, renamed, arrays, stochastic)
    others.setdefault("description", (inspect.getdoc(inner) or "").partition("\n")[0])
    return dict(
        name=name,
        parameters=_parameters(name, fields),
        outcomes=declared,
        series=table,
        simulate=simulate,
        stochastic=simulate.stochastic,
        **_with_costs(others),
    )


def declare_command(
    command: str | Sequence[str | PathLike[str]],
    name: str,
    parameters: type[Parameters] | Mapping[str, Any],
    outcomes: Names,
    series: Sequence[str] | Table | None,
    others: dict[str, Any],
) -> dict[str, Any]:
    """Return the arguments of `Model` for `Model.from_command`, which documents these ones."""
    words = tuple(shlex.split(command) if isinstance(command, str) else [fspath(word) for word in command])
    if not words:
        raise InputError(f'model {name}: the command is empty. Give one such as ["Rscript", "stock.R"].')
    if isinstance(parameters, Mapping):
        fields = {key: _field(default, None) for key, default in parameters.items()}
        if unfit := next((key for key, field in fields.items() if not field), None):
            raise InputError(f"model {name}: '{unfit}' must default to a number, text, a list or a mapping.")
        parameters = _parameters(name, fields)
    if not isinstance(files := others.get("files", ()), str | PathLike):
        others["files"] = [*files, *filter(_is_file, words)]
    return dict(
        name=name,
        parameters=parameters,
        outcomes=_outcomes(outcomes),
        series=_series(series),
        simulate=CommandAdapter(words),
        **_with_costs(others),
    )


def _is_file(word: str) -> bool:
    with suppress(OSError):  # an argument may be a whole script, too long for a file name
        return Path(word).is_file()
    return False


def _identifier(name: str) -> str:
    return name if name.isidentifier() else "model"


def _with_costs(others: dict[str, Any]) -> dict[str, Any]:
    """Return the `Model` arguments, with a plain number for `seconds` or `megabytes` wrapped in a function."""
    numbers = {key: others[key] for key in ("seconds", "megabytes") if isinstance(others.get(key), int | float)}
    return others | {key: lambda parameters, cost=cost: cost for key, cost in numbers.items()}


def _label(name: str) -> str:
    return re.sub(r"^\w", lambda first: first[0].upper(), name.replace("_", " "))


def _outcomes(outcomes: Names) -> dict[str, Outcome]:
    if isinstance(outcomes, Mapping):
        return {name: Outcome(each) if isinstance(each, str) else each for name, each in outcomes.items()}
    return {name: Outcome(_label(name)) for name in ([outcomes] if isinstance(outcomes, str) else outcomes)}


def _series(series: Sequence[str] | Table | None) -> Table | None:
    if not series or isinstance(series, Table):
        return series if isinstance(series, Table) else None
    names = [series] if isinstance(series, str) else series
    return Table({"time": Quantity("Time")}, {name: Quantity(_label(name)) for name in names if name != "time"})


def _arguments(function: Callable[..., Any], name: str) -> dict[str, inspect.Parameter]:
    """Return the function's arguments that may become parameters, by name."""
    arguments = {}
    for argument in inspect.signature(function).parameters.values():
        if argument.kind is argument.POSITIONAL_ONLY:
            raise InputError(f"model {name}: the argument '{argument.name}' must be one that can be given by name.")
        if argument.kind in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD) or argument.name in RANDOM_ARGUMENTS:
            continue
        if argument.default is argument.empty:
            raise InputError(
                f"model {name}: the argument '{argument.name}' has no default. Give it one in the function, "
                f"or with functools.partial({name}, {argument.name}=...)."
            )
        if not argument.name.startswith("_"):
            arguments[argument.name] = argument
    return arguments


def _annotation(argument: inspect.Parameter, function: Callable[..., Any]) -> Any:
    """Return the argument's type if an experiment's file can express values of it, and otherwise None."""
    annotation = argument.annotation
    if isinstance(annotation, str):
        holder = types.SimpleNamespace(__annotations__={"it": annotation})
        try:
            annotation = get_type_hints(holder, getattr(function, "__globals__", {}), include_extras=True)["it"]
        except Exception:  # it names something that is imported only for type checkers
            return None
    return annotation if _is_config_type(annotation) else None


def _is_config_type(annotation: Any) -> bool:
    origin, arguments = get_origin(annotation) or annotation, get_args(annotation)
    if origin is Annotated:
        return _is_config_type(arguments[0])
    if origin in (Union, types.UnionType, *_CONTAINERS):
        return all(argument is Ellipsis or _is_config_type(argument) for argument in arguments)
    return origin in (Any, Literal, bool, int, float, str, type(None), Path) or (
        isinstance(origin, type) and issubclass(origin, Enum | BaseModel)
    )


def _field(default: Any, annotation: Any) -> tuple[Any, Any] | None:
    """Return a parameter's type and default, or None if the default cannot be a parameter, as a data frame cannot."""
    if type(default).__module__ == "numpy":
        default = default.tolist()
    value = default.default if isinstance(default, FieldInfo) else default
    if not _is_config_value(value):
        return None
    if annotation is None:
        return _type_of([value]), default
    return (annotation | None if value is None else annotation), default


def _is_config_value(value: Any) -> bool:
    if isinstance(value, dict):
        return all(map(_is_config_value, [*value, *value.values()]))
    return all(map(_is_config_value, value)) if type(value) in (list, tuple) else isinstance(value, _CONFIG_TYPES)


def _type_of(values: list[Any]) -> Any:
    """Infer the type that these default values have in common.

    Integers give `int | float`, because `years=50` must stay an integer, yet `quota=10` must also accept 2.5.
    """
    kinds = {float if isinstance(value, float) else type(value) for value in values}
    if kinds and kinds <= {int, float}:
        return float if float in kinds else int | float
    if len(kinds) != 1 or kinds == {type(None)}:
        return Any
    kind = kinds.pop()
    if kind is dict:
        keys = {type(key) for value in values for key in value}
        key_type = keys.pop() if len(keys) == 1 else Any
        return types.GenericAlias(dict, (key_type, _type_of([item for value in values for item in value.values()])))
    if kind in (list, tuple):
        item_type = _type_of([item for value in values for item in value])
        return types.GenericAlias(kind, (item_type, ...) if kind is tuple else item_type)
    return Path if issubclass(kind, PurePath) else kind


def _parameters(name: str, fields: dict[str, Any]) -> type[Parameters]:
    return create_model(f"{name}_parameters", __base__=Parameters, **fields)

"""Levels as text: in a table's cell, as the key of a label, and in the name of a point."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic_core import to_jsonable_python

from fishsim.utils.validation import show

_PLAIN = frozenset({float, int, str, bool, type(None)})


def level_label(value: Any) -> Any:
    """Return a parameter's value as a table cell. A list or mapping is written in full, so that no two read alike."""
    if type(value) in _PLAIN:
        return value
    written = to_jsonable_python(value)
    return _in_full(written) if isinstance(written, list | dict) else written


def level_labels(own: dict[str, Any], parameters: dict[str, Any], columns: list[str]) -> dict[str, Any]:
    """Return a point's value for each column: from its `own` labels if there, or else from its parameters."""
    labels = {}
    for name in columns:
        value = own[name] if name in own else parameters.get(name)
        labels[name] = value if type(value) in _PLAIN else level_label(value)
    return labels


def _in_full(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_in_full, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_in_full(item)}" for key, item in value.items()) + "}"
    return repr(value) if isinstance(value, str) else show(value)


def point_label(labels: dict[str, Any]) -> str:
    point = ", ".join(f"{key}={show(value)}" for key, value in labels.items() if key != "case" and value is not None)
    return f"case '{labels['case']}'" + (f", point ({point})" if point else "")


def level_text(value: Any) -> str:
    """Return a level as it is written in a config file or a sentence, such as `true`, `none` or `0.5`."""
    if not isinstance(value, str) and str(value) in ("True", "False"):  # NumPy's too, without importing it
        return str(value).lower()
    if value is None or value != value:
        return "none"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def describe(row: Mapping[str, Any], columns: Sequence[str]) -> str:
    """Name a row by its values in these columns, such as 'quota, fishers=30'."""
    return ", ".join(level_text(row[name]) if name == "case" else f"{name}={level_text(row[name])}" for name in columns)


def level_key(value: Any) -> str:
    """Return a level as text that is the same from YAML, JSON or a table, where 100 may have become 100.0."""
    text = level_text(value)
    return text.lower() if text in ("True", "False") else text

"""The files in config/model/: written from each model's schema, and read for what differs from it."""

import hashlib
import json
import re
import textwrap
from typing import Any

from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from fishsim.config.documents import Document, scalar
from fishsim.models import Model
from fishsim.models.interface.parameters import unit_and_source
from fishsim.utils.validation import allowed, plain

_WIDTH = 120
_CHECKSUM = "# Generated from the model by `make docs`, with checksum "


def model_file(model: Model[Any]) -> str:
    """Return the text of a model's file: each parameter at its default, under its meaning, unit and range."""
    defaults, entries = fixed_defaults(model), []
    for name, field in model.parameters.model_fields.items():
        setting = f"{name}: {_yaml(defaults[name])}" if name in defaults else f"# {name}: has no fixed default"
        entries.append(f"{_comment(_meaning(field))}\n{setting}\n")
    introduction = (
        f"The defaults of the model {model.name}. Edit a value to change it for every experiment that does not set it "
        "itself. A paper's claims are not judged on runs that an edit has changed."
    )
    return "\n".join([f"{_comment(introduction)}\n{_CHECKSUM}{_checksum(defaults)}.\n", *entries])


def fixed_defaults(model: Model[Any]) -> dict[str, Any]:
    """Return a model's defaults as plain data, without the computed ones, which may depend on other parameters."""
    fields = model.parameters.model_fields.items()
    fixed = {name: field.default for name, field in fields if not field.is_required() and not field.default_factory}
    return to_jsonable_python(fixed)


def is_as_generated(document: Document) -> bool:
    """Return whether a model's file is unedited. Its checksum tells, so that the model need not be imported."""
    return f"{_CHECKSUM}{_checksum(document.data)}".encode() in document.path.read_bytes()


def edited_values(values: dict[str, Any], model: Model[Any]) -> dict[str, Any]:
    """Return those of the values that differ from the model's own defaults."""
    defaults = fixed_defaults(model)
    return {
        name: value for name, value in values.items() if name not in defaults or _json(value) != _json(defaults[name])
    }


def _json(value: Any) -> str:
    """Return a value as text for comparison, in which 20.0 equals 20 but true does not equal 1."""
    return json.dumps(plain(value), sort_keys=True)


def _checksum(values: dict[str, Any]) -> str:
    return hashlib.sha256(_json(values).encode()).hexdigest()[:12]


def _meaning(field: FieldInfo) -> str:
    unit, _ = unit_and_source(field)
    return f"{field.description or ''} {f'Unit: {unit}. ' if unit else ''}Takes {allowed(field)}.".strip()


def _comment(text: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent="# ", subsequent_indent="# ")


def _yaml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_yaml(key)}: {_yaml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_yaml, value))}]"
    is_word = isinstance(value, str) and re.fullmatch(r"[a-z]\w*", value) and scalar(value) == value
    # Other readers of YAML take these for true and false.
    return value if is_word and value not in ("yes", "no", "on", "off") else json.dumps(value, ensure_ascii=False)

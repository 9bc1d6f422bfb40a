"""The JSON Schema of an experiment's file, with which an editor completes and checks it."""

from __future__ import annotations

import json
import warnings
from typing import Any

from fishsim.analyses.base import Analysis
from fishsim.designs.base import Design
from fishsim.figures.base import Figure
from fishsim.plugins.functions import Function
from fishsim.plugins.kinds import Kind, Kinds
from fishsim.schema.experiment import Experiment

SCHEMA_FILE = "experiment.schema.json"


def json_schema(kinds: Kinds) -> str:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about defaults that JSON cannot hold
        schema = Experiment.model_json_schema()
        definitions = schema["$defs"]
        for family in (Design, Analysis, Figure):
            options = [_of_kind(name, kind, definitions) for name, kind in kinds.all(family).items()]
            definitions[family.__name__] = {"title": family.__name__, "oneOf": options}
    schema["properties"]["defaults"] = {
        "description": "Experiments that this one builds on, as in Hydra's defaults list.",
        "type": "array",
        "items": {"type": "string"},
    }
    # A file with a defaults list may inherit the required keys.
    schema["anyOf"] = [{"required": schema.pop("required")}, {"required": ["defaults"]}]
    return json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema, indent=1) + "\n"


def _of_kind(name: str, kind: type[Kind], definitions: dict[str, Any]) -> dict[str, Any]:
    """Return the JSON Schema of one kind, and add the classes that it uses to `definitions`."""
    # Two kinds may each have a class of the same name.
    prefix = f"{kind.folder}.{name}."
    schema = kind.model_json_schema(ref_template=f"#/$defs/{prefix}{{model}}")
    own = schema.pop("$defs", {})
    shared = {key for key, part in own.items() if "$ref" not in str(part) and definitions.setdefault(key, part) == part}
    text = json.dumps([schema, {prefix + key: part for key, part in own.items() if key not in shared}])
    for key in shared:
        text = text.replace(f'/{prefix}{key}"', f'/{key}"')
    schema, unshared = json.loads(text)
    definitions |= unshared
    schema["properties"]["kind"] = {"const": name}
    if issubclass(kind, Function):
        schema["properties"] = {keyword: {} for keyword in kind.keywords()} | schema["properties"]
    return schema | {"title": name}

"""The JSON Schema of an experiment's file, with which an editor completes and checks it."""

import json
import warnings

from fishsim.schema.experiment import Experiment

SCHEMA_FILE = "experiment.schema.json"


def json_schema() -> str:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about defaults that JSON cannot hold
        schema = Experiment.model_json_schema()
    schema["properties"]["defaults"] = {
        "description": "Experiments that this one builds on, as in Hydra's defaults list.",
        "type": "array",
        "items": {"type": "string"},
    }
    # What a file builds on can supply the required keys.
    schema["anyOf"] = [{"required": schema.pop("required")}, {"required": ["defaults"]}]
    return json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema, indent=1) + "\n"

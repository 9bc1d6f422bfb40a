import json

import jsonschema

from fishsim.config.documents import read_yaml
from fishsim.config.project import Project
from fishsim.plugins.kinds import Kinds
from fishsim.schema.editors import json_schema
from tests.scratch import ROOT


def test_the_json_schema_takes_every_shipped_experiment_and_no_misspelt_key():
    validator = jsonschema.Draft202012Validator(json.loads(json_schema(Kinds())))
    for name, file in Project(ROOT).files("experiment").items():
        validator.validate(read_yaml(file, name).data)
    assert not validator.is_valid({"question": "?", "model": "sharks", "replicate": 3})
    assert not validator.is_valid({"question": "?"})

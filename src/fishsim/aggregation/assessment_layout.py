"""An assessment's layout, in the same form as an experiment's, so that the same steps can draw and report both."""

from dataclasses import asdict
from typing import Any

from fishsim.assessment.assessing import Assessment, table_shapes
from fishsim.assessment.methods.base import LENGTH_UNIT
from fishsim.assessment.methods.registry import all_methods
from fishsim.tables.scope import Shape


def assessment_layout(assessment: Assessment) -> dict[str, Any]:
    tables = {}
    for name, shape in table_shapes().items():
        frame = assessment.tables[name]
        stored = asdict(Shape(shape.title, tuple(frame.columns), shape.estimate))
        tables[name] = stored | {"linked_only": frame.empty or not shape.on_page, "labels": {}}
    labels = {
        name: [label, unit.replace(LENGTH_UNIT, assessment.table.unit or LENGTH_UNIT)]
        for method in all_methods().values()
        for name, (label, unit) in method.labels.items()
    }
    return {
        "tables": tables,
        "labels": labels if assessment.table.dates else labels | {"date": ["Sample", ""]},
        "keys": [],
        "cases": [],
        "model_cases": [],
        "digits": 4,
        "extent": f"Read as {assessment.table.describe()}",
    }

"""Text tables that describe a model, for `fishsim describe` and the reference in the docs."""

from typing import Any, NamedTuple

from fishsim.models.interface.model import Model
from fishsim.models.interface.parameters import unit_and_source
from fishsim.utils.validation import allowed, show


class TextTable(NamedTuple):
    title: str
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]


def describe_model(model: Model[Any]) -> list[TextTable]:
    parameters: list[tuple[str, ...]] = []
    for name, field in model.parameters.model_fields.items():
        unit, source = unit_and_source(field)
        parameters.append((name, show(field.default), unit, allowed(field), field.description or "", source))
    outcomes: list[tuple[str, ...]] = [
        (name, outcome.unit, outcome.better or "", outcome.description or outcome.label)
        for name, outcome in model.outcomes.items()
    ]
    tables = [
        TextTable("Parameters", ("Name", "Default", "Unit", "Range", "Meaning", "Source"), parameters),
        TextTable("Outcomes", ("Name", "Unit", "Better", "Meaning"), outcomes),
    ]
    for name, table in model.all_tables.items():
        columns: list[tuple[str, ...]] = [
            (column, "key" if column in table.keys else "value", quantity.unit, quantity.description or quantity.label)
            for column, quantity in {**table.keys, **table.values}.items()
        ]
        tables.append(TextTable(f"Table: {name}", ("Name", "Role", "Unit", "Meaning"), columns))
    if model.cases:
        cases: list[tuple[str, ...]] = [
            (name, ", ".join(f"{key}={show(value)}" for key, value in changes.items()) or "the defaults")
            for name, changes in model.cases.items()
        ]
        tables.append(TextTable("Cases", ("Name", "Sets"), cases))
    return tables

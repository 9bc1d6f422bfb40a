"""Describes an experiment's tables and columns, for its figures and its page."""

from collections.abc import Collection

from fishsim.models import Outcome, Preset, Quantity
from fishsim.models.interface.parameters import unit_and_source, value_labels
from fishsim.planning.plan import Plan
from fishsim.tables.columns import COLUMNS, in_words
from fishsim.tables.layout import CaseWords, Layout, ShownTime, StoredObjective, TableLayout, as_words
from fishsim.tables.level_labels import level_key
from fishsim.tables.objectives import Objective


def layout_of(plan: Plan, tables: Collection[str], extent: str = "") -> Layout:
    """Return the layout of the named tables: the labels, units and shapes that figures and pages need.

    `extent` is a sentence or two on how many runs were made.
    """
    model, scope = plan.model, plan.scope
    parameters = {
        name: Quantity(field.title or in_words(name), unit_and_source(field)[0], field.description or "")
        for name, field in model.parameters.model_fields.items()
    }
    of_tables = {name: item for own in model.all_tables.values() for name, item in {**own.keys, **own.values}.items()}
    time = plan.experiment.labels.get("time")
    return Layout(
        tables={name: _table_layout(plan, name) for name in tables},
        labels=as_words(_reworded(plan, of_tables | parameters | dict(scope.outcomes), plan.experiment.labels)),
        better={name: outcome.better for name, outcome in scope.outcomes.items() if outcome.better},
        binary=tuple(name for name, outcome in scope.outcomes.items() if outcome.binary),
        keys=scope.keys,
        cases=tuple(plan.experiment.cases),
        model_cases=tuple(model.cases),
        digits=4 if plan.stochastic else 7,
        extent=extent,
        case_words=_case_words(plan),
        levels=_levels(plan),
        time=ShownTime(unit=time.unit or "", divisor=time.divisor) if time and time.divisor else None,
    )


def _reworded(plan: Plan, quantities: dict[str, Quantity], added: Collection[str] = ()) -> dict[str, Quantity]:
    """Return the quantities with the experiment's `labels` applied, and any labelled names in `added`.

    A unit that comes with a divisor is ignored, because the tables hold the undivided values.
    """
    reworded = dict(quantities)
    for name, words in plan.experiment.labels.items():
        if name in quantities or name in added:
            usual = quantities.get(name) or COLUMNS.get(name) or Quantity(in_words(name))
            unit = usual.unit if words.unit is None or words.divisor else words.unit
            reworded[name] = Quantity(words.label or usual.label, unit, words.description or usual.description)
    return reworded


def _levels(plan: Plan) -> dict[str, dict[str, str]]:
    """Return the words for each column's levels, from the model's parameters and the experiment's `labels`."""
    levels = {
        name: {level_key(level): words for level, words in value_labels(field).items()}
        for name, field in plan.model.parameters.model_fields.items()
    }
    for name, words in plan.experiment.labels.items():
        levels[name] = levels.get(name, {}) | words.levels
    return {name: worded for name, worded in levels.items() if worded}


def _case_words(plan: Plan) -> dict[str, CaseWords]:
    """Return each case's label, description and colour.

    A case inherits the words of the model's preset of the same name, unless it changes the parameters that they
    describe. Cases whose labels clash are labelled by their names.
    """
    words = {}
    for name, case in plan.experiment.cases.items():
        preset, design = plan.model.cases.get(name), plan.experiment.design_of(name)
        if not isinstance(preset, Preset) or case.preset != name or preset.keys() & case.set.keys():
            preset = Preset({})
        is_varied = design and preset.keys() & set(design.axis_names())
        words[name] = CaseWords(
            label=case.label or preset.label or name.replace("_", " "),
            description=case.description or ("" if is_varied else preset.description),
            colour=case.colour,
        )
    labels = [each.label for each in words.values()]
    return {
        name: each if labels.count(each.label) == 1 else each.model_copy(update={"label": name})
        for name, each in words.items()
    }


def _table_layout(plan: Plan, name: str) -> TableLayout:
    shape = plan.scope.tables[name]
    if own := plan.model.all_tables.get(name):
        return TableLayout.of(shape, _reworded(plan, {**own.keys, **own.values}), linked_only=True)
    analysis = plan.experiment.analyses.get(plan.scope.made_by.get(name, ""))
    described = analysis.columns if analysis else {}
    taken = {*plan.scope.keys, *plan.scope.outcomes}
    own_columns = {key: item for key, item in described.items() if key in shape.columns and key not in taken}
    better = {key: item.better for key, item in own_columns.items() if isinstance(item, Outcome) and item.better}
    settings = {key: item for key, item in analysis or () if isinstance(item, dict)}
    goals, required = settings.get("goals", {}), settings.get("require", {})
    objectives = {
        key: StoredObjective(**item.model_dump()) for key, item in required.items() if isinstance(item, Objective)
    }
    better |= {key: goal for key, goal in goals.items() if goal in ("higher", "lower")}
    stored = TableLayout.of(shape, _reworded(plan, own_columns))
    return stored.model_copy(update={"better": better, "objectives": objectives})

"""Works out the shape of every table that an experiment will produce, and checks the settings that refer to them."""

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from fishsim.models import Model, Outcome
from fishsim.models.interface import RESERVED_COLUMNS, SERIES
from fishsim.plugins.finding import blaming
from fishsim.schema.experiment import Experiment
from fishsim.tables.columns import in_words
from fishsim.tables.formulas import formula_names
from fishsim.tables.scope import CLAIMS_TABLE, FAILURES_TABLE, FIGURE_DATA_PREFIX, Scope, Shape, UnknownColumns, require
from fishsim.utils.validation import InvalidValueError

STATISTICS = ("mean", "sd", "ci_low", "ci_high", "n")
_QUANTILES = {"q05": 0.05, "q25": 0.25, "q50": 0.5, "q75": 0.75, "q95": 0.95}


def quantile_columns(taken: Collection[str]) -> dict[str, float]:
    """Return the quantile columns of a model's table, with the probability of each.

    If a name such as `q50` is `taken`, as it may be by a parameter, the quantile's column becomes `q50_of_runs`.
    """
    return {f"{name}_of_runs" if name in taken else name: share for name, share in _QUANTILES.items()}


@contextmanager
def located(*keys: str | int) -> Iterator[None]:
    """Prefix these config keys to the location and the message of any `InvalidValueError` raised in the block."""
    try:
        yield
    except InvalidValueError as error:
        raise InvalidValueError(f"{'.'.join(map(str, keys))}: {error}", (*keys, *error.location)) from None


def point_columns(experiment: Experiment) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return the columns that identify a point, and the further columns that only describe it."""
    designs = experiment.designs()
    keys = ["case", *(name for design in designs for name in design.leading_keys)]
    keys += [name for design in designs for name in design.axis_names()]
    keys += [name for design in designs for name in design.trailing_keys]
    described = [name for design in designs for name in design.described_columns()]
    return tuple(dict.fromkeys(keys)), tuple(name for name in dict.fromkeys(described) if name not in keys)


def build_scope(experiment: Experiment, model: Model[Any], drawn: tuple[str, ...] = ()) -> Scope:
    keys, described = point_columns(experiment)
    designs = experiment.designs()
    axes = tuple(dict.fromkeys(name for design in designs for name in design.axis_names()))
    scope = Scope(
        keys,
        axes,
        frozenset(design.kind for design in designs),
        _outcomes(experiment, model, axes + drawn),
        drawn=drawn,
        adaptive=experiment.adaptive_designs(),
    )
    labels, outcomes = (*keys, *described), tuple(scope.outcomes)
    _add(scope, "runs", Shape("Every run", (*labels, "replicate", *drawn, *outcomes)))
    failed = ("failed",) if experiment.on_failure == "record" else ()
    summary = (*labels, "outcome", *STATISTICS, "cv", "enough_replicates", "replicates_needed", *failed)
    _add(scope, "summary", Shape("Summary", summary, "mean", outcomes))
    for name, table in model.all_tables.items() if experiment.series_replicates else ():
        columns = (
            *keys,
            *table.keys,
            "outcome",
            *STATISTICS,
            "first",
            *quantile_columns((*keys, *table.keys)),
            *failed,
        )
        _add(
            scope,
            name,
            Shape(table.description or in_words(name), columns, "mean", tuple(table.values), tuple(table.keys)),
        )
    if failed:
        _add(scope, FAILURES_TABLE, Shape("Runs that failed", (*labels, "replicate", *drawn, "cause")))
    for case, design in experiment.adaptive_designs().items():
        location = ("cases", case, "design") if experiment.cases[case].design else ("design",)
        with located(*location), blaming(design.file()):
            design.check_goals(scope, experiment.analyses)
    for name, analysis in experiment.analyses.items():
        with located("analyses", name), blaming(analysis.file()):
            if name == SERIES:
                raise InvalidValueError(f"the name '{name}' is kept for another table. Choose another.")
            for suffix, shape in analysis.shapes(scope).items():
                scope.made_by[name + suffix] = name
                _add(
                    scope,
                    name + suffix,
                    replace(shape, title=analysis.title) if analysis.title and not suffix else shape,
                )
    _check_labels(experiment, model, scope)
    return scope


def _check_labels(experiment: Experiment, model: Model[Any], scope: Scope) -> None:
    shapes = scope.tables.values()
    known = [name for shape in shapes for name in (*shape.columns, *shape.outcomes)]
    known += [name for table in model.all_tables.values() for name in (*table.keys, *table.values)]
    known += [*model.parameters.model_fields]
    for name, words in experiment.labels.items():
        with located("labels", name):
            if not any(isinstance(shape.columns, UnknownColumns) for shape in shapes):
                require([name], dict.fromkeys(known), "parameter, outcome or column", ())
            if words.divisor and name != "time":
                raise InvalidValueError("only time has a divisor. For an outcome in other units, use `derived`.")
            if words.divisor and not words.unit:
                raise InvalidValueError("give the unit that the divisor leads to, such as `unit: years`.")


def _outcomes(experiment: Experiment, model: Model[Any], axes: tuple[str, ...]) -> dict[str, Outcome]:
    outcomes = dict(model.outcomes)
    for name, derived in experiment.derived.items():
        with located("derived", name):
            if name in {*outcomes, *model.parameters.model_fields, *RESERVED_COLUMNS}:
                raise InvalidValueError("the model or the engine already uses this name. Choose another.")
            require(formula_names(derived.formula), (*outcomes, *axes), "outcome or axis", ("formula",))
        label = derived.label or in_words(name)
        outcomes[name] = Outcome(
            label, derived.unit, derived.description or derived.formula, better=derived.better, binary=derived.binary
        )
    return outcomes


def _add(scope: Scope, name: str, shape: Shape) -> None:
    if name.casefold() in {*map(str.casefold, scope.tables), CLAIMS_TABLE} or name.startswith(FIGURE_DATA_PREFIX):
        raise InvalidValueError(f"the name '{name}' is kept for another table. Choose another.")
    for column, count in Counter(shape.columns).items():
        if count > 1:
            raise InvalidValueError(f"'{column}' would name two columns of the table '{name}'. Rename it.")
    scope.tables[name] = shape

"""Checks of an experiment's `uncertainty` against its model before any run, and reading of a file of draws.

A future is the set of values that one replicate draws for the uncertain parameters.
"""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from fishsim.config.checked_config import Config
from fishsim.config.dependencies import result_named_by, result_path
from fishsim.errors import SimulationError, suggest
from fishsim.lazy import np
from fishsim.models import Model
from fishsim.models.interface.parameters import bounds_of, is_whole, takes_numbers
from fishsim.planning.plan import Plan
from fishsim.running.draws import draw, with_draws
from fishsim.schema.experiment import Experiment
from fishsim.schema.uncertainty import Distribution
from fishsim.tables.level_labels import point_label
from fishsim.utils.delimited import Columns, Row, read_columns
from fishsim.utils.validation import InvalidValueError, allowed, show, validate

_AT = ("uncertainty",)
# Columns of an `abc` analysis's table of draws. Its outcomes lie between `replicate` and `accepted`.
_CASE, _POINT, _REPLICATE, _ACCEPTED = "case", "point", "replicate", "accepted"
_MOST_DRAWS_TRIED = 2_000
_MOST_POINTS_TRIED = 10


class DrawSources(NamedTuple):
    """The sources of an experiment's uncertain parameters.

    `draws` holds the columns of a file, and `distributions` give the other parameters. Both are empty if nothing is
    uncertain.
    """

    distributions: dict[str, Distribution]
    draws: dict[str, tuple[Any, ...]]
    notices: tuple[str, ...] = ()

    @property
    def rows(self) -> int:
        return len(next(iter(self.draws.values()), ()))

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.distributions, *self.draws)

    def notices_at(self, replicates: int) -> list[str]:
        """Return the warnings for the user, adding one if so few replicates leave rows of the file unused."""
        some = f"it runs the first {replicates:,} of the {self.rows:,} draws, which is fair only in random order."
        return [*self.notices, *([some] if replicates < self.rows else [])]

    def typical(self) -> dict[str, Any]:
        """Return one representative draw, with which the points are checked and their cost is estimated.

        It has the median of each distribution, and the first row of the file.
        """
        medians = {name: each.quantiles(np.array([0.5])).item(0) for name, each in self.distributions.items()}
        return medians | {name: column[0] for name, column in self.draws.items()}


def find_draw_sources(config: Config, experiment: Experiment, model: Model[Any]) -> DrawSources:
    """Return the experiment's distributions and file of draws, checked against the model's parameters."""
    distributions = _checked_distributions(experiment.distributions, model)
    if (name := experiment.draws_file) is None:
        return DrawSources(distributions, {})
    project = config.project
    places = [*(top / "experiment" / name for top in reversed(project.config_folders)), project.root / name]
    if result := result_named_by(config, name):
        places = [result_path(config, *result)]
    if not (path := next((place for place in places if place.is_file()), None)):
        raise InvalidValueError(
            f"uncertainty: there is no file '{name}', in config/experiment or from the project's folder. "
            "Give a CSV file of draws, or a distribution for each parameter.",
            _AT,
        )
    config.data_files += places  # all are tracked, as a new file earlier in the list would take precedence
    futures = _read_draws(path, project.show(path), model)
    if "replicates" in experiment.model_fields_set and experiment.replicates > futures.rows:
        raise InvalidValueError(
            f"replicates is {experiment.replicates:,}, but {name} has only {futures.rows:,} draws, and a replicate "
            "needs one of its own. Leave out `replicates`, or add rows.",
            ("replicates",),
        )
    for twice in distributions.keys() & futures.draws.keys():
        problem = f"uncertainty: '{twice}' has a distribution, and is a column of {name} too. Remove one."
        raise InvalidValueError(problem, (*_AT, twice))
    return futures._replace(distributions=distributions)


def _checked_distributions(distributions: Mapping[str, Distribution], model: Model[Any]) -> dict[str, Distribution]:
    checked = {}
    for name, each in distributions.items():
        if name not in model.parameters.model_fields:
            hint = suggest(name, model.parameters.model_fields)
            raise InvalidValueError(
                f"uncertainty: unknown parameter '{name}' for model {model.name}. {hint}", (*_AT, name)
            )
        checked[name] = each.model_copy(update={"whole": True}) if is_whole(model.parameters, name) else each
        if problem := _distribution_problem(name, checked[name], model):
            raise InvalidValueError(f"uncertainty.{name}: {problem}", (*_AT, name))
    return checked


def _distribution_problem(name: str, distribution: Distribution, model: Model[Any]) -> str | None:
    """Return why the distribution could draw a value that the parameter does not allow, or None if it cannot."""
    field = model.parameters.model_fields[name]
    if distribution.choices:
        return next(filter(None, (_value_problem(model, {name: choice}) for choice in distribution.choices)), None)
    if not takes_numbers(model.parameters, name):
        return f"{name} must be {allowed(field)}, so give `choices` to draw from."
    (low, high), bounds = distribution.ends, bounds_of(field)
    if distribution.whole and any(end % 1 for end in (low, high) if math.isfinite(end)):
        return f"{name} takes whole numbers, so low and high must be whole."
    # A continuous draw never falls on an end, but a whole number does.
    step = int(distribution.whole)
    least = max(bounds.get("ge", -math.inf), bounds.get("gt", -math.inf) + step)
    most = min(bounds.get("le", math.inf), bounds.get("lt", math.inf) - step)
    limits = []
    if low < least:
        limits.append(f"low: {least:g}")
    if high > most:
        limits.append(f"high: {most:g}")
    if limits:
        return (
            f"the distribution runs from {low:g} to {high:g}, but {name} must be {allowed(field)}. "
            f"Keep it within those bounds, as with `{', '.join(limits)}`."
        )
    return None


def _value_problem(model: Model[Any], values: dict[str, Any]) -> str | None:
    """Return why one of these values is invalid on its own, or None.

    Constraints on several parameters are checked later, once the points are known.
    """
    try:
        validate(model.parameters, values, noun="parameter")
    except InvalidValueError as error:
        return str(error) if error.location and error.location[0] in values else None
    return None


def _read_draws(path: Path, shown: str, model: Model[Any]) -> DrawSources:
    """Read a CSV file with a row for each future. From an `abc` analysis's draws, take only the accepted rows."""
    names = model.parameters.model_fields
    text = [name for name, field in names.items() if field.annotation is str]
    columns = read_columns(path, shown, known=list(names), text=[*text, _CASE], filled=False)
    headings, rows, notices = columns.headings, list(columns.rows), list(columns.notices)
    if _ACCEPTED in headings and _REPLICATE in headings:
        keys = headings[: headings.index(_REPLICATE)]
        headings = tuple(each for each in headings if each in names or (each in keys and each not in (_CASE, _POINT)))
        rows = _accepted(columns)
        notices.append(f"{shown}: its {len(rows):,} accepted draws of {len(columns.rows):,} are the futures.")
    for heading in headings:
        if heading not in names:
            problem = f"{shown}: the column '{heading}' is no parameter of the model {model.name}."
            raise InvalidValueError(f"{problem} {suggest(heading, names)} Rename or remove the column.", _AT)
    if not headings:
        raise InvalidValueError(f"{shown}: no column is a parameter of the model {model.name}.", _AT)
    for row in rows:
        if empty := next((heading for heading in headings if row.values[heading] == ""), None):
            raise columns.error(row, empty, "the cell is empty. Fill it, or remove the row.")
        if refusal := _value_problem(model, {heading: row.values[heading] for heading in headings}):
            raise InvalidValueError(f"{shown}, line {row.line}: {refusal}", _AT)
    return DrawSources(
        {}, {heading: tuple(row.values[heading] for row in rows) for heading in headings}, tuple(notices)
    )


def _accepted(columns: Columns) -> list[Row]:
    cases = {row.values[_CASE]: None for row in columns.rows if _CASE in row.values}
    if len(cases) > 1:
        problem = f"{columns.name} holds the draws of several cases, {show(list(cases))}, each with its own posterior."
        raise InvalidValueError(f"{problem} Keep the rows of one, as with the analysis's `where`.", _AT)
    for row in columns.rows:
        if row.values[_ACCEPTED] not in (True, False):
            raise columns.error(row, _ACCEPTED, f"{show(row.values[_ACCEPTED])} is neither true nor false.")
    if not (rows := [row for row in columns.rows if row.values[_ACCEPTED]]):
        raise InvalidValueError(f"{columns.name}: no draw was accepted, so there is no future to run.", _AT)
    return rows


def try_draws(plan: Plan) -> None:
    """Raise an error before any run if a draw breaks a constraint on several parameters.

    Only a sample of the points and replicates is tried.
    """
    model, rules, points = plan.model, plan.rules, plan.points
    tried = range(min(plan.experiment.replicates, _MOST_DRAWS_TRIED))
    spread = np.linspace(0, len(points) - 1, _MOST_POINTS_TRIED).astype(int).tolist()
    for point in (points[index] for index in dict.fromkeys(spread)):
        parameters_of = with_draws(model.parameters, point.settings, draw(rules, point.luck, tried), tried)
        for replicate in tried:
            try:
                parameters_of(replicate)
            except SimulationError as error:
                raise InvalidValueError(
                    f"uncertainty: in {point_label(point.labels)}, replicate {replicate}, {error} Narrow the "
                    "distributions, or give the draws in a file; `on_failure: record` leaves such runs out.",
                    _AT,
                ) from None

"""Checks that the cases and levels which analyses, figures and claims select are among those that are run."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from fishsim.analyses.base import Analysis, OfTable
from fishsim.errors import suggest
from fishsim.planning.plan import Point
from fishsim.planning.table_shapes import located
from fishsim.schema.experiment import Experiment
from fishsim.tables.matching import is_same_level, misspelling
from fishsim.tables.scope import Scope
from fishsim.tables.setting_types import Condition
from fishsim.utils.validation import InvalidValueError, show

Labels = list[dict[str, Any]]
Unchanged = Callable[[], tuple[Experiment, list[Point]] | None]


def check_levels(experiment: Experiment, scope: Scope, points: list[Point], unchanged: Unchanged) -> None:
    """Raise `InvalidValueError` if an analysis, figure or claim selects a level that is not run.

    A level that only an override removed is no error: the selection then has nothing to show. `unchanged` returns the
    experiment and its points as they are without overrides.
    """
    labels = [point.labels for point in points]
    for (part, key), member in _members(experiment).items():
        try:
            _check_member(member, scope, labels, part, key)
        except InvalidValueError:
            before = unchanged()
            if before is None:
                raise
            # A default figure is not in the file, but was made to suit the file's own settings.
            written = _members(before[0]).get((part, key), member if part == "figures" else None)
            if written is None or _levels_named(written) != _levels_named(member):
                raise
            _check_member(member, scope, [point.labels for point in before[1]], part, key)


def _members(experiment: Experiment) -> dict[tuple[str, str | int], Any]:
    """Return every analysis, figure and claim, keyed by its section of the file and its name or index."""
    parts: dict[str, Any] = {"analyses": experiment.analyses, "figures": experiment.figures}
    parts["published"] = dict(enumerate(experiment.published))
    return {(part, key): member for part, members in parts.items() for key, member in members.items()}


def _selections(member: Any) -> Iterator[tuple[str, Mapping[str, Any]]]:
    if isinstance(member, Analysis):
        return member.selections()
    return ((field, getattr(member, field, {})) for field in ("where", "higher", "lower"))


def _target_levels(member: Any) -> list[dict[str, Any]]:
    return member.places() if isinstance(member, Analysis) else []


def _levels_named(member: Any) -> list[Any]:
    return [*_selections(member), *_target_levels(member)]


def _check_member(member: Any, scope: Scope, labels: Labels, *place: str | int) -> None:
    # In a table, a design's own keys may hold more than the points do, such as the mean of two directions.
    reads_points = isinstance(member, Analysis) and not isinstance(member, OfTable)
    columns = scope.keys if reads_points else ("case", *scope.axes)
    # The levels that an adaptive design will choose are not known yet.
    unknown = {name for design in scope.adaptive.values() for name in ("point", *design.axis_names())}
    columns = tuple(name for name in columns if name not in unknown)
    for field, where in _selections(member):
        with located(*place, field):
            _check_where({key: item for key, item in where.items() if key in columns}, labels)
    if places := [{key: item for key, item in row.items() if key in columns} for row in _target_levels(member)]:
        with located(*place, "target"):
            _check_target_levels(places, labels)


def _check_target_levels(places: Labels, labels: Labels) -> None:
    """Raise an error if a target misspells a level or matches no point. It may cover more levels than are run."""
    for column in dict.fromkeys(key for row in places for key in row):
        if mistake := misspelling(column, (row.get(column) for row in places), (each.get(column) for each in labels)):
            raise InvalidValueError(mistake)
    if not any(all(_matches(row[key], point.get(key)) for key in row) for row in places for point in labels):
        _check_where(places[0], labels)


def _check_where(where: Mapping[str, Any], labels: Labels) -> None:
    for column, wanted in where.items():
        levels = list(dict.fromkeys(point.get(column) for point in labels))
        if column == "case":
            _check_cases(wanted, levels)
        # A list may name more levels than are run, so that an axis can be shortened without editing every figure.
        if not any(_matches(wanted, level) for level in levels):
            raise InvalidValueError(f"no point has {column} {_in_words(wanted)}. {_nearest(wanted, levels)}")
    if not any(all(_matches(wanted, point.get(key)) for key, wanted in where.items()) for point in labels):
        together = " and ".join(f"{column} {_in_words(wanted)}" for column, wanted in where.items())
        nearest = max(labels, key=lambda point: sum(_matches(item, point.get(key)) for key, item in where.items()))
        raise InvalidValueError(
            f"no point has {together}. The nearest has {show({key: nearest[key] for key in where})}."
        )


def _check_cases(wanted: Any, cases: list[Any]) -> None:
    for name in _as_tuple(wanted.other_than if isinstance(wanted, Condition) else wanted):
        if str(name) not in cases:
            quotes = "" if isinstance(name, str) else " Put a name that looks like a number in quotes."
            raise InvalidValueError(f"unknown case '{name}'. {suggest(name, cases)}{quotes}")


def _as_tuple(wanted: Any) -> tuple[Any, ...]:
    return wanted if isinstance(wanted, tuple) else (wanted,)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float)


def _matches(wanted: Any, level: Any) -> bool:
    if not isinstance(wanted, Condition):
        return any(is_same_level(one, level) for one in _as_tuple(wanted))
    if _matches(wanted.other_than, level):
        return False
    if wanted.at_least is None and wanted.at_most is None:
        return True
    try:
        number = float(level)
    except (TypeError, ValueError):
        return False
    return (wanted.at_least is None or number >= wanted.at_least) and (
        wanted.at_most is None or number <= wanted.at_most
    )


def _in_words(wanted: Any) -> str:
    return show(wanted.model_dump(exclude_defaults=True) if isinstance(wanted, Condition) else wanted)


def _nearest(wanted: Any, levels: list[Any]) -> str:
    """Return a hint for an error message that lists the levels and, if it can, the one nearest to `wanted`."""
    aims = (wanted.at_least, wanted.at_most) if isinstance(wanted, Condition) else _as_tuple(wanted)
    gaps = [(abs(level - aim), level) for aim in aims if _is_number(aim) for level in levels if _is_number(level)]
    hint = f"The nearest is {show(min(gaps)[1])}." if gaps else suggest(aims[0], levels) if aims else ""
    if None in levels and not gaps:
        return f"Its levels are {show(levels)}. Write none for null."
    return f"Its levels are {show(levels)}. {hint if gaps or hint.endswith('?') else ''}".strip()

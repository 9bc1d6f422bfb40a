"""Checks the names in published numbers and claims, so that a misspelling is an error and not a verdict."""

from collections.abc import Iterator, Mapping
from typing import Any

from fishsim.errors import suggest
from fishsim.planning.plan import Point
from fishsim.schema.claims import Claim, LabelClaim, OrderClaim, ValueClaim
from fishsim.tables.scope import Scope
from fishsim.tables.setting_types import Condition
from fishsim.utils.validation import InvalidValueError, Location


def check_claim_names(claim: Claim, scope: Scope, points: list[Point]) -> None:
    """Raise `InvalidValueError` if a claim names an unknown case, outcome or text level.

    Numeric levels are not checked, since a paper may give a level that the design does not run.
    """
    outcomes = scope.tables[claim.table].outcomes
    known = _names_by_column(scope, points) | ({"outcome": list(outcomes)} if outcomes else {})
    for location, where in _selections(claim, scope):
        row = f"row {int(location[1]) + 1} of the value: " if location[1:] else ""
        for column, wanted in where.items():
            listed = wanted.other_than if isinstance(wanted, Condition) else wanted
            for name in listed if isinstance(listed, tuple) else (listed,):
                is_name = isinstance(name, str) or column in ("case", "outcome")
                if is_name and known.get(column) and str(name) not in known[column]:
                    noun = "level" if column == "against" else column
                    raise InvalidValueError(f"{row}unknown {noun} '{name}'. {suggest(name, known[column])}", location)


def _selections(claim: Claim, scope: Scope) -> Iterator[tuple[Location, Mapping[str, Any]]]:
    yield ("where",), claim.where
    if isinstance(claim, ValueClaim):
        yield from ((("value", index), where) for index, (where, _) in enumerate(claim.rows()))
    elif isinstance(claim, OrderClaim):
        yield from [(("higher",), claim.higher), (("lower",), claim.lower)]
    elif isinstance(claim, LabelClaim):
        yield ("equals",), {claim.column_in(scope.tables[claim.table]): claim.equals}


def _names_by_column(scope: Scope, points: list[Point]) -> dict[str, list[str]]:
    """Return the valid names in each key column whose levels are all text, and in the column `against`."""
    known = {}
    for key in scope.keys:
        levels = [point.labels[key] for point in points if point.labels.get(key) is not None]
        if all(isinstance(level, str) for level in levels):
            known[key] = list(dict.fromkeys(levels))
    against = [name for names in known.values() for name in names]
    # Analyses add levels of their own: the mean of two sides, and the axes as the parameters that they judge.
    for key, added in {"direction": ["mean"], "parameter": scope.axes}.items():
        known[key] = [*known[key], *added] if known.get(key) else []
    return known | {"against": against}

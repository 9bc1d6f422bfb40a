"""The tables, columns and outcomes of an experiment, which are known and checked before any job runs."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from fishsim.errors import suggest
from fishsim.models import Outcome
from fishsim.tables.setting_types import Where, as_sequence
from fishsim.utils.validation import InvalidValueError, Location

CLAIMS_TABLE = "claims"
FAILURES_TABLE = "failures"
FIGURE_DATA_PREFIX = "figure_"


class UnknownColumns(tuple[str, ...]):
    """A placeholder for the columns of a plain function's table, which are unknown until it is computed.

    It claims to contain every name, so that checks of column names pass.
    """

    def __contains__(self, name: object) -> bool:
        return True

    def __bool__(self) -> bool:
        return True


@dataclass(frozen=True)
class Shape:
    """The description of a table before it is computed, so that references to it can be checked before any job runs.

    `estimate` is the column that ci_low and ci_high belong to, and `outcomes` are the values of the column `outcome`.
    `keys` are the columns that tell one point's rows apart. A shape without columns marks a table that is only for
    people to read: its columns, and the number of such tables, depend on the results.
    """

    title: str
    columns: tuple[str, ...] = ()
    estimate: str | None = None
    outcomes: tuple[str, ...] = ()
    keys: tuple[str, ...] = ()

    def columns_and(self, *more: str) -> tuple[str, ...]:
        return self.columns if isinstance(self.columns, UnknownColumns) else (*self.columns, *more)

    def interval_of(self, column: str) -> tuple[str, str] | None:
        """Return the names of the two columns that hold this column's confidence interval, or None if it has none."""
        prefix = "" if column == self.estimate else f"{column}_"
        return (f"{prefix}ci_low", f"{prefix}ci_high") if f"{prefix}ci_low" in self.columns else None

    def published_column(self, column: str) -> str:
        return "published" if column == self.estimate else f"{column}_published"


@dataclass
class Scope:
    """The names that one experiment's analyses, figures and claims may use.

    `keys` are the columns that identify a point: the case, the `axes`, and a design's own labels.
    """

    keys: tuple[str, ...]
    axes: tuple[str, ...]
    design_kinds: frozenset[str]
    outcomes: dict[str, Outcome]
    tables: dict[str, Shape] = field(default_factory=dict)
    # The name of the analysis that makes each table, by the table's name.
    made_by: dict[str, str] = field(default_factory=dict)
    # The parameters that each replicate draws.
    drawn: tuple[str, ...] = ()
    # The adaptive design of each case that has one.
    adaptive: dict[str, Any] = field(default_factory=dict)

    def table(self, name: str, *location: str | int) -> Shape:
        """Return a table's shape. Raise an error at `location` if the table is unknown or has no fixed columns."""
        require([name], self.tables, "table", location)
        if not self.tables[name].columns:
            raise InvalidValueError(f"the table '{name}' is only for reading; use the one it is made from.", location)
        return self.tables[name]

    def other_keys(self, used: Iterable[str]) -> tuple[str, ...]:
        """Return the keys to group by when the keys in `used` vary within each group."""
        varying = set(used)
        if varying & set(self.axes):
            varying.add("point")
        return tuple(key for key in self.keys if key not in varying)


def require(names: Iterable[str], known: Iterable[str], noun: str, location: Location) -> None:
    """Raise `InvalidValueError` at `location`, with a suggestion, for the first name that is not `known`."""
    options = known if isinstance(known, tuple) else tuple(known)
    for name in names:
        if name not in options:
            raise InvalidValueError(f"unknown {noun} '{name}'. {suggest(name, options)}", location)


def require_where(where: Where, shape: Shape, location: Location) -> None:
    """Raise `InvalidValueError` if a `where` filter names a column or an outcome that the table lacks."""
    require(where, shape.columns, "column", location)
    if shape.outcomes and isinstance(outcomes := where.get("outcome"), str | tuple):
        require(map(str, as_sequence(outcomes)), shape.outcomes, "outcome", location)

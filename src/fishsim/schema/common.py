"""Pieces that designs, analyses, figures and claims share."""

import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fishsim.errors import suggest
from fishsim.models import Outcome
from fishsim.validation import InvalidValueError, Location, Settings

NAME_PATTERN = r"\w[\w-]{0,79}"
CLAIMS_TABLE = "claims"
FAILURES_TABLE = "failures"
FIGURE_DATA_PREFIX = "figure_"


def _check_name(name: str) -> str:
    if not re.fullmatch(NAME_PATTERN, name):
        raise ValueError(f"'{name}' becomes a file's name, so use up to 80 letters, digits, '_' and '-'")
    return name


def _number_as_text(value: Any) -> Any:
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def _listed(value: Any) -> Any:
    return (value,) if isinstance(value, str) else value


def names_as_mapping(value: Any) -> Any:
    """Turn a list of names into a mapping with empty settings, and a mapping's null entries into empty settings."""
    if isinstance(value, tuple | list) and all(isinstance(name, str) for name in value):
        return {name: {} for name in value}
    return {name: {} if item is None else item for name, item in value.items()} if isinstance(value, dict) else value


Name = Annotated[str, AfterValidator(_check_name)]
Text = Annotated[str, BeforeValidator(_number_as_text, json_schema_input_type=str | float)]
Names = Annotated[tuple[Text, ...], BeforeValidator(_listed, json_schema_input_type=str | list[str])]
Scalar = bool | int | float | str
Goal = Literal["higher", "lower"]


class Condition(Settings):
    """A filter in `where` that selects rows by a range of values, or by the values to leave out."""

    at_least: float | None = Field(None, description="Keep values from this one up.")
    at_most: float | None = Field(None, description="Keep values up to this one.")
    other_than: Scalar | tuple[Scalar, ...] = Field((), description="Leave out this value, or these.")


Where = dict[str, Scalar | tuple[Scalar, ...] | Condition]
WHERE = "Keep only these rows: for each column a value, a list of values, or a condition."


class Limits(Settings):
    """A lower limit, an upper limit or both."""

    at_least: float | None = Field(None, description="The floor, included.")
    at_most: float | None = Field(None, description="The ceiling, included.")

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        if self.at_least is None and self.at_most is None:
            raise ValueError("give at_least, at_most or both")
        if self.floor > self.ceiling:
            raise ValueError(f"at_least ({self.at_least:g}) is above at_most ({self.at_most:g})")
        return self

    @property
    def floor(self) -> float:
        return float("-inf") if self.at_least is None else self.at_least

    @property
    def ceiling(self) -> float:
        return float("inf") if self.at_most is None else self.at_most

    def in_words(self) -> str:
        limits = {"at least": self.at_least, "at most": self.at_most}
        return " and ".join(f"{words} {limit:g}" for words, limit in limits.items() if limit is not None)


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


def level_order(level: Any) -> tuple[bool, Any]:
    """Return a sort key for levels of any type: numbers first, by size, then everything else by its text."""
    is_number = isinstance(level, numbers.Real) and level == level
    return not is_number, level if is_number else str(level)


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
        require(map(str, _listed(outcomes)), shape.outcomes, "outcome", location)

"""The metadata stored with a study's tables, from which figures and pages label them."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict

from fishsim.models import Quantity
from fishsim.tables.columns import COLUMNS, in_words, within_sentence
from fishsim.tables.level_labels import level_key
from fishsim.tables.scope import Shape
from fishsim.tables.setting_types import Goal

# A quantity as it is stored: its label, its unit and perhaps its description.
Words = tuple[str, ...]

# Values in the first group name a parameter or an outcome; those in the second are levels of some other column.
_COLUMNS_OF_NAMES = ("outcome", "parameter")
_COLUMNS_OF_LEVELS = ("against", "minimum_at", "maximum_at")
_LEVEL_LABELS = {
    ("direction", "lower"): "shifted down",
    ("direction", "upper"): "shifted up",
    ("order", "first"): "alone (first order)",
    ("order", "total"): "with interactions (total)",
    **{("norm", f"norm_{power}"): f"{power}-norm" for power in range(1, 10)},
    ("norm", "norm_inf"): "maximum norm",
}


class _Stored(BaseModel):
    """The base of stored metadata. It is lenient, since stored results may lack a key that has a default here."""

    model_config = ConfigDict(frozen=True, extra="allow", defer_build=True, protected_namespaces=())

    def __getitem__(self, key: str) -> Any:
        """Return a field's value as it is written in contents.json."""
        return self.model_dump(mode="json", include={key})[key]


class StoredObjective(_Stored):
    """A stored objective: limits for an outcome's mean or, with `chance`, for that share of its runs."""

    outcome: str
    at_least: float | None = None
    at_most: float | None = None
    chance: float | None = None


class TableLayout(_Stored):
    """The stored description of one table: its `Shape`, and the labels of its own columns.

    A page links to a table that is `linked_only`, and does not show it.
    """

    title: str
    columns: tuple[str, ...] = ()
    estimate: str | None = None
    outcomes: tuple[str, ...] = ()
    keys: tuple[str, ...] = ()
    linked_only: bool = False
    labels: dict[str, Words] = {}
    better: dict[str, Goal] = {}
    objectives: dict[str, StoredObjective] = {}

    @classmethod
    def of(cls, shape: Shape, quantities: dict[str, Quantity], *, linked_only: bool = False) -> Self:
        return cls(**vars(shape), labels=as_words(quantities), linked_only=linked_only)

    @property
    def shape(self) -> Shape:
        return Shape(self.title, self.columns, self.estimate, self.outcomes, self.keys)


class CaseWords(_Stored):
    """The label, description and colour with which a case is shown."""

    label: str
    description: str = ""
    colour: str | None = None


class ShownTime(_Stored):
    """The unit in which figures show time. They divide the column `time` by `divisor`."""

    unit: str
    divisor: float


class Layout(_Stored):
    """The stored description of a study's tables, columns and cases.

    `keys` are the columns that identify a point, `digits` is the number of significant digits worth showing, and
    `extent` says in words how much was run.
    """

    tables: dict[str, TableLayout]
    labels: dict[str, Words] = {}
    better: dict[str, Goal] = {}
    binary: tuple[str, ...] = ()
    keys: tuple[str, ...] = ()
    cases: tuple[str, ...] = ()
    model_cases: tuple[str, ...] = ()
    digits: int = 4
    extent: str = ""
    case_words: dict[str, CaseWords] = {}
    levels: dict[str, dict[str, str]] = {}
    time: ShownTime | None = None

    def quantity(self, name: str, table: str = "") -> Quantity:
        """Return the label, unit and meaning of a column or an outcome, preferring those of `table` if it is given."""
        of_table = self.tables[table].labels if table in self.tables else {}
        if own := of_table.get(name) or self.labels.get(name):
            return Quantity(*own)
        return COLUMNS.get(name) or Quantity(in_words(name))

    def case(self, name: Any) -> CaseWords:
        return self.case_words.get(level_key(name)) or CaseWords(label=level_key(name).replace("_", " "))

    def level(self, column: str, value: Any, table: str = "") -> str:
        """Return a column's value as readers see it: a case's label, 'none' for a quota of 100, 'yes' or '0.035'."""
        key = level_key(value)
        if key in self.levels.get(column, {}):
            return self.levels[column][key]
        if column == "case" or (column in _COLUMNS_OF_LEVELS and key in self.cases):
            return self.case(key).label
        if isinstance(value, str) and (
            column in _COLUMNS_OF_NAMES or (column in _COLUMNS_OF_LEVELS and key in self.labels)
        ):
            return " \N{MULTIPLICATION SIGN} ".join(self.quantity(name, table).label for name in key.split(" x "))
        if isinstance(value, str):
            return _LEVEL_LABELS.get((column, value)) or value.replace("_", " ")
        return {"true": "yes", "false": "no"}.get(key, key)

    def level_with_unit(self, column: str, value: Any, table: str = "") -> str:
        """Return a level with its unit, such as '170 cm'. A level that has its own label takes no unit."""
        text, unit = self.level(column, value, table), self.quantity(column, table).unit
        if isinstance(value, str) or text != level_key(value) or text == "none" or not unit:
            return text
        return f"{text}%" if unit == "%" else f"{text} {_singular(unit) if value == 1 else unit}"

    def requirement(self, objective: StoredObjective) -> str:
        """Return an objective in words: 'Catch at least 1,500 sharks', or with a chance, '... in 90% of runs'."""
        quantity = self.quantity(objective.outcome)
        limits = {"at least": objective.at_least, "at most": objective.at_most}
        words = " and ".join(f"{side} {limit:,.10g}" for side, limit in limits.items() if limit is not None)
        unit = f"({quantity.unit})" if " of " in quantity.unit else quantity.unit
        share = "" if objective.chance is None else f"in {100 * objective.chance:g}% of runs"
        return " ".join(filter(None, [quantity.label, words, unit, share]))

    def name(self, row: Mapping[str, Any], columns: Iterable[str]) -> str:
        """Return a point's name for use within a sentence, such as 'open access, length limit 170 cm'."""
        return ", ".join(
            self.level(column, row[column])
            if column == "case"
            else f"{within_sentence(self.quantity(column).label)} {self.level_with_unit(column, row[column])}"
            for column in columns
        )


def _singular(unit: str) -> str:
    return unit.removesuffix("s") if unit in ("days", "weeks", "months", "years") else unit


def as_words(quantities: dict[str, Quantity]) -> dict[str, Words]:
    return {name: (quantity.label, quantity.unit, quantity.description) for name, quantity in quantities.items()}

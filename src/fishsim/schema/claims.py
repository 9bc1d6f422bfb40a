"""The schemas of published numbers and claims, with a class for each way of checking one."""

import math
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from fishsim.analyses.base import TargetRows, as_rows
from fishsim.tables.scope import Scope, Shape, require, require_where
from fishsim.tables.setting_types import WHERE, Limits, Names, Scalar, Text, Where
from fishsim.utils.validation import InvalidValueError, Settings, show

# The confidence level for published numbers. There are many, and at 95% chance alone would fail one in twenty.
VALUE_LEVEL = 0.99
SCOREBOARD_COLUMNS = (
    *("experiment", "claim", "source", "published", "reproduced", "verdict", "note"),
    *("ci_low", "ci_high", "allowed_gap", "miss_chance", "rests_on", "kind", "paper"),
    *("basis", "counts_as", "not_counted"),
)
# From the strongest evidence to the weakest.
Basis = Literal["independent", "inferred", "fitted"]
BASES: tuple[Basis, ...] = get_args(Basis)
NotCounted = Literal["cannot_fail", "repeats", "unconfirmed"]


class BaseClaim(Settings):
    """A number or statement that the results are checked against. Every kind of claim takes these keys."""

    claim: Text = Field(description="What is claimed, in words.")
    source: Text = Field("", description="The table, figure or section that claims it.")
    table: str = Field("summary", description="The table that holds our result.")
    where: Where = Field({}, description=WHERE)
    column: str | None = Field(None, description="The column of our result; by default the table's estimate.")
    rests_on: Text = Field("", description="What the verdict depends on that the paper does not state.")
    basis: Basis | None = Field(
        None,
        description="`fitted` if what it rests on was fitted to these numbers, `inferred` if it is our reading, or "
        "else `independent`. By default it is `inferred` with `rests_on`, and `independent` without.",
    )
    part_of: Text = Field("", description="An experiment's claims with the same text here count as one, of that name.")
    not_counted: NotCounted | None = Field(
        None,
        description="Judge it, but leave it out of the totals: it cannot fail, it repeats another, or its source "
        "is unconfirmed.",
    )
    note: Text = Field("", description="Anything else that a reader should know.")
    paper: Text = Field("", description="Who claims it; set for all the claims in a paper's file.")

    @model_validator(mode="after")
    def _check_basis(self) -> Self:
        if self.basis in ("fitted", "inferred") and not self.rests_on:
            raise ValueError(f"basis is {self.basis}, so say under rests_on what was {self.basis}")
        return self

    @property
    def evidence(self) -> Basis:
        """Return the claim's `basis`, with the default filled in."""
        return self.basis or ("inferred" if self.rests_on else "independent")

    def column_in(self, shape: Shape) -> str:
        if column := self.column or shape.estimate:
            return column
        raise InvalidValueError(f"say which column of '{self.table}' holds the result.")

    def check(self, scope: Scope) -> None:
        shape = scope.table(self.table, "table")
        require([self.column_in(shape)], shape.columns, "column", ("column",))
        for where in self.selections():
            require_where(where, shape, ("where",))

    def selections(self) -> list[Where]:
        """Return every row filter that the claim uses, so that the columns they name can be checked."""
        return [self.where]


class ValueClaim(BaseClaim):
    """A published number, or a table of them.

    The result must agree within the stated precision and the Monte Carlo error of both estimates.
    """

    kind: Literal["value"]
    value: float | TargetRows = Field(
        description="A number; or rows, each a `value` and the columns that say where it belongs; "
        "or the name of a CSV file of such rows."
    )
    tolerance: float = Field(0, ge=0, description="The precision of the number, such as half its last digit.")
    relative_tolerance: float = Field(0, ge=0, description="The same, as a share of the number.")
    replicates: int | None = Field(None, ge=1, description="The runs behind the number; none if it is exact.")
    not_counted_cells: tuple[dict[str, Scalar], ...] = Field(
        (), description="`not_counted` applies only to the rows that agree with one of these."
    )

    @model_validator(mode="after")
    def _check_rows(self) -> Self:
        if isinstance(self.value, tuple) and any(isinstance(row.get("value", ""), str) for row in self.value):
            raise ValueError("each row needs a number as its 'value'")
        if self.not_counted_cells and not self.not_counted:
            raise ValueError("say under not_counted why not_counted_cells are left out")
        for cells in self.not_counted_cells:
            if not any(cells.items() <= where.items() for where, _ in self.rows()):
                raise ValueError(f"not_counted_cells has {show(cells)}, which agrees with no row of the value")
        return self

    def why_not_counted(self, row: Where) -> NotCounted | None:
        """Return the reason why this row is left out of the totals, or None if it counts."""
        is_meant = not self.not_counted_cells or any(cells.items() <= row.items() for cells in self.not_counted_cells)
        return self.not_counted if is_meant else None

    def rows(self) -> list[tuple[Where, float]]:
        """Return a (filter, number) pair for each published number. The filter applies in addition to `where`."""
        rows = as_rows(self.value)
        return [({key: item for key, item in row.items() if key != "value"}, float(row["value"])) for row in rows]

    def selections(self) -> list[Where]:
        return [self.where, *(where for where, _ in self.rows())]


class OrderClaim(BaseClaim):
    """A claim that every row selected by `higher` lies above every row selected by `lower`."""

    kind: Literal["order"]
    higher: Where = Field(min_length=1, description="Selects the rows said to be higher.")
    lower: Where = Field(min_length=1, description="Selects the rows said to be lower.")
    within: Names = Field((), description="Compare only rows that agree in these columns.")

    def selections(self) -> list[Where]:
        return [self.where, self.higher, self.lower, dict.fromkeys(self.within, ())]


class TrendClaim(BaseClaim):
    """A claim that the result rises, or falls, along an axis.

    The two ends must differ in that direction, and no step may clearly go the other way.
    """

    kind: Literal["trend"]
    along: str = Field(description="A column of numbers.")
    direction: Literal["rises", "falls"] = Field("rises", description="What the result does as that column grows.")
    within: Names = Field((), description="Follow each combination of these columns by itself.")

    def selections(self) -> list[Where]:
        return [self.where, dict.fromkeys((self.along, *self.within), ())]


class BoundClaim(BaseClaim, Limits):
    """A claim that every selected row lies within the limits."""

    kind: Literal["bound"]
    strict: bool = Field(False, description="The limits themselves are outside, as 0 is for a claim that X raises Y.")

    @property
    def floor(self) -> float:
        return math.nextafter(super().floor, math.inf) if self.strict else super().floor

    @property
    def ceiling(self) -> float:
        return math.nextafter(super().ceiling, -math.inf) if self.strict else super().ceiling

    def in_words(self) -> str:
        words = super().in_words()
        return words.replace("at least", "above").replace("at most", "below") if self.strict else words


class LabelClaim(BaseClaim):
    """A claim that every selected row holds a given value, such as a best level or the verdict "stable"."""

    kind: Literal["label"]
    equals: Scalar = Field(description="The value.")


Claim = Annotated[ValueClaim | OrderClaim | TrendClaim | BoundClaim | LabelClaim, Field(discriminator="kind")]


class Opening(Settings):
    """The plain sentences that open a paper's page. Its authors should be able to accept them."""

    holds: Text = Field("", description="What holds.")
    does_not_hold: Text = Field("", description="What does not.")
    how_sure: Text = Field("", description="How sure we are, and why.")


class Paper(Settings):
    """A file in config/published/, which holds one paper's claims."""

    paper: Text = Field(description="A short name, such as 'Daish (2011)'.")
    citation: Text = Field("", description="The full reference.")
    rests_on: Text = Field("", description="For every claim that does not give its own.")
    basis: Basis | None = Field(None, description="For every claim that gives neither its own nor its own `rests_on`.")
    opening: Opening = Field(Opening.model_construct(), description="The sentences that open its page.")
    note: Text = Field("", description="Shown beside the paper's totals.")
    claims: dict[str, tuple[Claim, ...]] = Field({}, description="By the experiment that checks them.")

    @model_validator(mode="before")
    @classmethod
    def _inherit_rests_on_and_basis(cls, data: Any) -> Any:
        """Copy the paper's `rests_on` and `basis` to each claim that has no `rests_on` of its own.

        A basis describes a `rests_on`, so a claim with its own `rests_on` inherits neither.
        """
        if not (isinstance(data, dict) and isinstance(data.get("claims"), dict)):
            return data
        inherited = {key: data[key] for key in ("rests_on", "basis") if key in data}

        def completed(claim: Any) -> Any:
            return inherited | claim if isinstance(claim, dict) and "rests_on" not in claim else claim

        claims = {
            experiment: tuple(map(completed, listed)) if isinstance(listed, list | tuple) else listed
            for experiment, listed in data["claims"].items()
        }
        return data | {"claims": claims}

    def for_report(self) -> dict[str, Any]:
        described = self.model_dump(include={"paper", "citation", "note", "opening"})
        return described | {"experiments": list(self.claims)}

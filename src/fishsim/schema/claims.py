"""Published numbers and claims, by the kind of check that judges them."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fishsim.schema.analyses import TargetRows, as_rows
from fishsim.schema.common import WHERE, Limits, Names, Scalar, Scope, Shape, Text, Where, require, require_where
from fishsim.validation import InvalidValueError, Settings

VERDICTS = ("reproduced", "differs", "inconclusive", "not_comparable")
# Numbers are many, so they are judged at 99%: at 95%, chance alone would fail one in twenty.
VALUE_LEVEL = 0.99
SCOREBOARD_COLUMNS = (
    *("experiment", "claim", "source", "published", "reproduced", "verdict", "note"),
    *("ci_low", "ci_high", "allowed_gap", "miss_chance", "rests_on", "kind", "paper"),
)


class BaseClaim(Settings):
    claim: Text = Field(description="What is claimed, in words.")
    source: Text = Field("", description="The table, figure or section that claims it.")
    table: str = Field("summary", description="The table that holds our result.")
    where: Where = Field({}, description=WHERE)
    column: str | None = Field(None, description="The column of our result; by default the table's estimate.")
    rests_on: Text = Field("", description="A fitted or inferred reading that the verdict depends on.")
    note: Text = Field("", description="Anything else that a reader should know.")
    paper: Text = Field("", description="Who claims it; set for all the claims in a paper's file.")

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
        return [self.where]


class ValueClaim(BaseClaim):
    """A number, or a table of them. Ours must agree within the stated precision and the noise of both estimates."""

    kind: Literal["value"]
    value: float | TargetRows = Field(
        description="A number; or rows, each a `value` and the columns that say where it belongs; "
        "or the name of a CSV file of such rows."
    )
    tolerance: float = Field(0, ge=0, description="The precision of the number, such as half its last digit.")
    relative_tolerance: float = Field(0, ge=0, description="The same, as a share of the number.")
    replicates: int | None = Field(None, ge=1, description="The runs behind the number; none if it is exact.")

    @model_validator(mode="after")
    def _check_rows(self) -> Self:
        if isinstance(self.value, tuple) and any(isinstance(row.get("value", ""), str) for row in self.value):
            raise ValueError("each row needs a number as its 'value'")
        return self

    def rows(self) -> list[tuple[Where, float]]:
        """Each number, and the columns that say where it belongs beyond `where`."""
        rows = as_rows(self.value)
        return [({key: item for key, item in row.items() if key != "value"}, float(row["value"])) for row in rows]

    def selections(self) -> list[Where]:
        return [self.where, *(where for where, _ in self.rows())]


class OrderClaim(BaseClaim):
    """Every row in `higher` lies above every row in `lower`."""

    kind: Literal["order"]
    higher: Where = Field(min_length=1, description="Selects the rows said to be higher.")
    lower: Where = Field(min_length=1, description="Selects the rows said to be lower.")
    within: Names = Field((), description="Compare only rows that agree in these columns.")

    def selections(self) -> list[Where]:
        return [self.where, self.higher, self.lower, dict.fromkeys(self.within, ())]


class BoundClaim(BaseClaim, Limits):
    """Every selected row lies within the limits."""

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
    """Every selected row holds this value, such as a best level or the verdict "stable"."""

    kind: Literal["label"]
    equals: Scalar = Field(description="The value.")


Claim = Annotated[ValueClaim | OrderClaim | BoundClaim | LabelClaim, Field(discriminator="kind")]


class Paper(Settings):
    """A file in config/published/."""

    paper: Text = Field(description="A short name, such as 'Daish (2011)'.")
    citation: Text = Field("", description="The full reference.")
    rests_on: Text = Field("", description="For every claim that does not give its own.")
    note: Text = Field("", description="Shown beside the paper's totals.")
    claims: dict[str, tuple[Claim, ...]] = Field({}, description="By the experiment that checks them.")

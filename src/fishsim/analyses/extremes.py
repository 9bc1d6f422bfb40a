"""The minimum and maximum of a column."""

from __future__ import annotations

from typing import Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import Findings, OfTable, Records
from fishsim.lazy import pd
from fishsim.models import Quantity
from fishsim.tables.level_labels import level_text
from fishsim.tables.scope import Scope, Shape
from fishsim.tables.selection import first_by_name, groups, require_numbers, select
from fishsim.tables.setting_types import Names
from fishsim.tables.study import Study
from fishsim.utils.formatting import number
from fishsim.utils.notes import warning
from fishsim.utils.wording import counted


class Extremes(OfTable):
    """The minimum and maximum of a table's column, where each occurs, and the range between them."""

    columns: ClassVar[dict[str, Quantity]] = {
        "minimum": Quantity("Minimum", "", "The least value."),
        "minimum_at": Quantity("Minimum at", "", "Where it lies."),
        "maximum": Quantity("Maximum", "", "The greatest value."),
        "maximum_at": Quantity("Maximum at", "", "Where it lies."),
        "range": Quantity("Range", "", "The greatest less the least."),
    }
    example: ClassVar[dict[str, Any]] = {"over": "(keys)"}
    rows_labelled_by: ClassVar[str | None] = "by"

    over: str = Field(description="The column that says where a value lies.")
    by: Names = Field((), description="One row for each combination of these columns.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, (self.over, *self.by))
        return {
            "": Shape("Extremes", (*self.by, "minimum", "minimum_at", "maximum", "maximum_at", "range", "tie"), "range")
        }

    def compute(self, study: Study) -> Findings:
        column = self.value_column(study.scope)
        selected = select(study.tables[self.table], self.where).reset_index(drop=True)
        source = selected.dropna(subset=column)
        require_numbers(source, column, self.table)
        interval = study.scope.tables[self.table].interval_of(column)
        records: Records = []
        for labels, rows in groups(source, self.by):
            values = rows[column]
            low, high = (
                rows.loc[first_by_name(rows[values == end], [self.over])] for end in (values.min(), values.max())
            )
            ends = {"minimum": low[column], "maximum": high[column], "range": high[column] - low[column]}
            places = {"minimum_at": low[self.over], "maximum_at": high[self.over]}
            is_unsure = _may_move(rows, low, high, interval) if interval else study.stochastic
            records.append(labels | ends | places | {"tie": is_unsure})
        notes = []
        if lacking := len(selected) - len(source):
            notes.append(warning("rows_left_out", f"Left out for lack of a value: {counted(lacking, 'row')}."))
        if mixed := self._mixed_outcomes(source):
            notes.append(
                warning(
                    "mixed_outcomes",
                    f"These extremes compare different outcomes ({', '.join(map(study.label, mixed))}), which may "
                    "have different units. Choose one with `where: {outcome: ...}`, or add `outcome` to `by`.",
                )
            )
        if mixed or len(records) != 1:
            return Findings({"": records}, notes=notes)
        least, most = (
            f"{number(records[0][end])} at {level_text(records[0][f'{end}_at'])}" for end in ("minimum", "maximum")
        )
        caveat = ", though noise could move either" * records[0]["tie"]
        return Findings({"": records}, f"The {column} runs from {least} to {most}{caveat}.", notes)

    def _mixed_outcomes(self, source: pd.DataFrame) -> list[str]:
        """Return the outcomes of the first group that mixes several, unless the comparison is over outcomes."""
        if "outcome" not in source or self.over == "outcome":
            return []
        found = (sorted(set(rows["outcome"])) for _, rows in groups(source, self.by))
        return next((outcomes for outcomes in found if len(outcomes) > 1), [])


def _may_move(rows: pd.DataFrame, low: pd.Series, high: pd.Series, interval: tuple[str, str]) -> bool:
    """Return whether another row's interval overlaps that of the minimum or of the maximum."""
    below, above = interval
    apart = (rows[below].drop(low.name) > low[above]).all() and (rows[above].drop(high.name) < high[below]).all()
    return not apart


KIND = Extremes

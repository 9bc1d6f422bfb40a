"""A pivot table, for reading results in wide form."""

from __future__ import annotations

import re
from typing import Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import Findings, OfTable, Records
from fishsim.errors import InputError
from fishsim.lazy import pd
from fishsim.tables.level_labels import level_text
from fishsim.tables.scope import Scope, Shape
from fishsim.tables.selection import groups, holds_numbers, select
from fishsim.tables.setting_types import Names
from fishsim.tables.study import Study


class Pivot(OfTable):
    """A pivot table: another table laid out in wide form for reading, with any published values beside the results."""

    example: ClassVar[dict[str, Any]] = {"rows": "(keys)", "across": "outcome"}
    rows_labelled_by: ClassVar[str | None] = "rows"

    rows: Names = Field(min_length=1, description="The columns that label a row.")
    across: str = Field(description="The column whose values become the headings.")
    split: str | None = Field(None, description="Write a table for each value of this column.")
    fill: float | None = Field(None, description="The value of an empty cell.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, (*self.rows, self.across, *filter(None, [self.split])))
        return {"": Shape(f"{self.table.replace('_', ' ').capitalize()} by {self.across.replace('_', ' ')}")}

    def compute(self, study: Study) -> Findings:
        source = select(study.tables[self.table], self.where)
        if self.split is None:
            return Findings({"": _wide(study, self, source)})
        tables: dict[str, pd.DataFrame | Records] = {}
        for labels, rows in groups(source, [self.split]):
            # The suffix becomes part of a file name, and a level can be any text, so keep only letters and digits.
            suffix = "_" + re.sub(r"\W+", "_", level_text(labels[self.split]).lower()).strip("_")[:40]
            tables[f"{suffix}_{len(tables) + 1}" if suffix in tables else suffix] = _wide(study, self, rows)
        return Findings(tables)


def _wide(study: Study, analysis: Pivot, source: pd.DataFrame) -> pd.DataFrame:
    column, rows = analysis.value_column(study.scope), list(analysis.rows)
    published = study.scope.tables[analysis.table].published_column(column)
    if source.duplicated([*rows, analysis.across]).any():
        raise InputError(f"several rows of '{analysis.table}' fall in one cell. Add to `rows`, or narrow with `where`.")
    wide = source[rows].drop_duplicates()
    if all(holds_numbers(wide[name]) for name in rows):
        wide = wide.sort_values(rows)
    for labels, cells in groups(source, [analysis.across]):
        heading = level_text(labels[analysis.across])
        cells = cells if analysis.fill is None else cells.fillna({column: analysis.fill})
        headings = {column: heading}
        if published in cells and cells[published].notna().any():
            headings[published] = f"{heading} published"
        wide = wide.merge(cells[[*rows, *headings]].rename(columns=headings), on=rows, how="left")
        if analysis.fill is not None:
            wide[heading] = wide[heading].fillna(analysis.fill)
    return wide


KIND = Pivot

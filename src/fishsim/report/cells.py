"""Formatting of stored tables for the report's pages."""

import csv
import itertools
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from fishsim.report.rewording import reworded
from fishsim.report.rounding import cell_number, estimate_and_interval
from fishsim.store.format import unguard
from fishsim.tables.columns import with_unit
from fishsim.tables.layout import Layout
from fishsim.utils.wording import capitalised

MOST_ROWS_SHOWN = 400
_OUTCOMES_SHOWN = 5
# The text of a _NAMING column is one name: a case, level, parameter or outcome. That of a _LISTING column may hold
# several names, or prose.
_NAMING = ("parameter", "against", "minimum_at", "maximum_at", "objective", "norm")
_LISTING = ("level", "tied_with", "required", "note")
Row = dict[str, str]


class Cell(NamedTuple):
    """One cell of a displayed table.

    `detail` is shown below the text, `order` is the number that the cell sorts by, and `look` is a CSS class for its
    shading.
    """

    text: str
    detail: str = ""
    order: str = ""
    look: str = ""


class Heading(NamedTuple):
    text: str
    is_number: bool = False
    detail: str = ""


@dataclass(frozen=True)
class ReadableTable:
    """A table formatted for display.

    `meanings` maps headings to their explanations. `outcomes` includes the names of the outcomes that it shows.
    """

    title: str
    file: str
    headings: list[Heading]
    rows: list[list[Cell]]
    total_rows: int
    meanings: dict[str, str] = field(default_factory=dict)
    outcomes: list[str] = field(default_factory=list)


def read_rows(path: Path) -> Iterator[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            yield {unguard(name): unguard(cell) for name, cell in row.items()}


class TextRows:
    """One table in a study's results folder, with the layout that labels its columns."""

    def __init__(self, folder: Path, name: str, stored: Mapping[str, Any], layout: Layout) -> None:
        self.name, self.layout, self.shape = name, layout, layout.tables[name].shape
        self.file, self.types, self.total_rows = stored["file"], stored["types"], stored["rows"]
        self._path = folder / self.file

    def rows(self, most: int | None = MOST_ROWS_SHOWN) -> list[Row]:
        return list(itertools.islice(read_rows(self._path), most))

    def keys(self, rows: list[Row]) -> list[str]:
        """Return the key columns that are worth showing for these rows."""
        return [key for key in self.layout.keys if key in self.types and self.says_something(key, rows)]

    def says_something(self, column: str, rows: list[Row]) -> bool:
        """Return whether a column is worth showing: not empty, not an `n` of all 1s, and not a study's only case."""
        if column == "n" and all(row["n"] == "1" for row in rows):
            return False
        return any(row[column] for row in rows) and (column != "case" or len(self.layout.cases) > 1)

    def heading(self, column: str, detail: str = "") -> Heading:
        # In a pivot table, a column's name may be a case or a level.
        name = column.removesuffix(" published")
        words = (
            self.layout.case(name).label
            if name in self.layout.cases
            else with_unit(self.layout.quantity(name, self.name))
        )
        is_number = self.types.get(column) not in ("text", "bool")
        return Heading(capitalised(words), is_number, "published" if name != column else detail)

    def cell(self, row: Row, column: str) -> Cell:
        cell, kind, layout = row[column], self.types[column], self.layout
        if kind == "bool":
            return Cell({"True": "yes", "": ""}.get(cell, "no"))
        if kind == "text":
            return Cell(self._words(column, cell) if cell else "")
        if ends := self.shape.interval_of(column):
            return Cell(*estimate_and_interval(cell, row.get(ends[0], ""), row.get(ends[1], ""), layout.digits), cell)
        if column in layout.levels and (words := layout.level(column, float(cell) if cell else None)):
            return Cell(cell_number(words, 6), order=cell)
        if column in layout.keys or "published" in column:
            return Cell(cell_number(cell, 7).replace(",", "" if abs(float(cell or 0)) < 1e4 else ","), order=cell)
        return Cell(cell_number(cell, 3 if layout.digits <= 4 else layout.digits), order=cell)

    def _words(self, column: str, cell: str) -> str:
        layout = self.layout
        if column in ("outcome", "quantity"):
            return with_unit(layout.quantity(cell, self.name))
        if column in layout.keys or column in _NAMING:
            return layout.level(column, cell, self.name)
        if column in _LISTING:
            return textwrap.shorten(reworded(cell, layout), 400, placeholder=" ...")
        return cell


def readable(table: TextRows) -> ReadableTable:
    """Format a table for display, with each interval in its estimate's cell and uninformative columns left out."""
    rows = table.rows()
    ends = {end for column in table.types for end in table.shape.interval_of(column) or ()}
    columns = [column for column in table.types if column not in ends and table.says_something(column, rows)]
    body = [[table.cell(row, column) for column in columns] for row in rows]
    headings = [
        table.heading(column, "95% interval" * any(cells[place].detail for cells in body))
        for place, column in enumerate(columns)
    ]
    described = table.layout.tables[table.name].labels.keys() | {"tie", "tied_with", "left_out", "rank"}
    meanings = {
        heading.text: meaning
        for column, heading in zip(columns, headings, strict=True)
        if column in described and (meaning := table.layout.quantity(column, table.name).description)
    }
    outcomes = [*columns, *(row.get("outcome", "") for row in rows)]
    return ReadableTable(table.shape.title, table.file, headings, body, table.total_rows, meanings, outcomes)


def readable_summary(table: TextRows, asked: list[str]) -> ReadableTable:
    """Format the summary with a row per point and a column per outcome.

    It shows the outcomes that are in `asked` or have published values, and the first few that are defined.
    """
    layout, every_outcome = table.layout, table.shape.outcomes
    rows = table.rows(MOST_ROWS_SHOWN * len(every_outcome))
    defined = [name for name in every_outcome if any(row["mean"] for row in rows if row["outcome"] == name)]
    wanted = {*asked, *(row["outcome"] for row in rows if row.get("published"))}
    usual = defined[: max(_OUTCOMES_SHOWN - len(wanted & set(defined)), 1)]
    outcomes, keys = [name for name in defined if name in wanted or name in usual], table.keys(rows)
    runs = max(int(row["n"]) for row in rows)
    body = []
    for start in range(0, len(rows), len(every_outcome)):
        point = {row["outcome"]: row for row in rows[start : start + len(every_outcome)]}
        body.append(
            [table.cell(rows[start], key) for key in keys] + [_mean(table, point[name], runs) for name in outcomes]
        )
    better = {name: f"{goal} is better" for name, goal in layout.better.items()}
    return ReadableTable(
        "Mean outcomes, with 95% intervals" if any(row["ci_low"] != row["ci_high"] for row in rows) else "Outcomes",
        table.file,
        [table.heading(key) for key in keys] + [table.heading(name, better.get(name, "")) for name in outcomes],
        body,
        table.total_rows // len(every_outcome),
        outcomes=outcomes,
    )


def _mean(table: TextRows, row: Row, runs: int) -> Cell:
    cell = table.cell(row, "mean")
    details = [cell.detail]
    details += [f"in {int(row['n']):,} of {runs:,} runs"] if 0 < int(row["n"]) < runs else []
    details += [f"published: {cell_number(row['published'], 7)}"] if row.get("published") else []
    return cell._replace(text=cell.text or "undefined", detail="\n".join(filter(None, details)))

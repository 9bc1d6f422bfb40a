"""The selection of rows by `where` and `by`, the marking of missing values, and the warning of hidden rows."""

import re
from collections.abc import Callable

import numpy as np

from fishsim.assessment.reading.cells import Cells, Integers, row_listing
from fishsim.assessment.reading.options import Wanted, option
from fishsim.assessment.reading.parsing.headings import (
    group_kind,
)
from fishsim.assessment.reading.parsing.spelling import MONTHS, fold, is_missing
from fishsim.assessment.reading.state import ReadingState
from fishsim.errors import InputError, suggest
from fishsim.utils.delimited.numbers import is_number
from fishsim.utils.notes import info, warning
from fishsim.utils.wording import comma_listed, counted

DATE_PARTS = ("year", "month")  # these choose among dated samples, where no column has that heading
NO_VALUE = "NA"


def find_column(table: Cells, wanted: str | int) -> int | None:
    """Return the index of the column that `wanted` names, or None.

    It may be a heading in any letter case, a number from 1, or a kind of group that one column holds, such as species.
    """
    kinds = [group_kind(heading) for heading in table.headings]
    for labels in (table.headings, table.columns, kinds):
        found = [column for column, label in enumerate(labels) if fold(str(label or "")) == fold(str(wanted).strip())]
        if found and (labels is not kinds or len(found) == 1):
            return found[0]
    return None


def no_such_column(table: Cells, name: str, wanted: str | int, reading: ReadingState) -> InputError:
    known = table.columns if is_number(str(wanted)) or not table.heading_row else filter(None, table.headings)
    return reading.error(f"{option(name)} is '{wanted}', but there is no such column. {suggest(wanted, known)}")


def comparable(value: object) -> str:
    """Normalise a value for comparison, so that Cod equals cod, -9 equals -9.0, and all missing values are equal."""
    text = " ".join(fold(str(value)).split())
    # The statistical rectangles 41E5 and 41E6 are names, but 4.1E+06 is a number.
    if re.fullmatch(r"[-+]?\d{1,15}([.,]\d*)?(e[-+]\d\d?)?", text):
        return repr(float(text.replace(",", ".")))
    return "" if is_missing(text) else text


def matcher(wanted: Wanted) -> Callable[[object], bool]:
    values = {comparable(value) for value in (wanted if isinstance(wanted, tuple) else (wanted,))}
    return lambda text: comparable(text) in values


def mark_missing(table: Cells, reading: ReadingState) -> Cells:
    if reading.options.missing is None:
        return table
    marked = table.where(matcher(reading.options.missing)) & table.filled
    if not marked.any():
        reading.add(info("option_without_effect", f"No cell holds the value of {option('missing')}."))
        return table
    columns = comma_listed([table.column_name(int(column)) for column in np.flatnonzero(marked.any(axis=0))])
    reading.add(
        info(
            "missing_values", f"{counted(int(marked.sum()), 'cell')} held the mark of a missing value, under {columns}."
        )
    )
    return table.with_text(marked, NO_VALUE)


def select_rows(table: Cells, reading: ReadingState) -> Cells:
    """Return the rows that meet every condition of `where`.

    A condition on a year or month that has no column is saved in `reading.date_parts`, to select samples later.
    """
    for key, wanted in (reading.options.where or {}).items():
        column = find_column(table, key)
        if column is None and fold(key) in DATE_PARTS:
            reading.date_parts[fold(key)] = wanted
        elif column is None:
            raise no_such_column(table, "where", key, reading)
        else:
            table = _matching(table, column, wanted, reading)
    return table


def _matching(table: Cells, column: int, wanted: Wanted, reading: ReadingState) -> Cells:
    cells, name = table.take_columns([column]), table.column_name(column)
    present = values_in(cells)
    values = wanted_values(wanted, present)
    for value in values:
        if not any(map(matcher(value), present)):
            raise reading.error(f"no row has '{value}' under {name}. {suggest(value, present)}")
    kept = cells.where(matcher(values))[:, 0]
    reading.add(
        info(
            "rows_selected",
            f"Kept the {kept.sum():,} of {counted(table.height, 'row')} where {name} is {comma_listed(values)}.",
        )
    )
    if empty := int((~cells.filled[:, 0] & ~kept).sum()):
        reading.add(
            warning(
                "unlabelled_rows_left_out",
                f"Left out {counted(empty, 'row')} with nothing under {name}. If they belong, fill those cells.",
            )
        )
    return table.take_rows(kept)


def wanted_values(wanted: Wanted, present: list[str]) -> tuple[str | int | float | bool, ...]:
    """Return the wanted values as a tuple, splitting a text such as `cod,hake` unless it is itself in `present`."""
    values: list[str | int | float | bool] = []
    for value in wanted if isinstance(wanted, tuple) else (wanted,):
        whole = not isinstance(value, str) or any(text.casefold() == value.casefold() for text in present)
        values += [value] if whole else [part.strip() for part in str(value).split(",")]
    return tuple(values)


def month_number(value: object) -> object:
    return MONTHS.get(fold(str(value)), value)


def values_in(column: Cells) -> list[str]:
    """Return a column's distinct values in file order, each as it is first spelled."""
    codes, rows = np.unique(column.codes[:, 0], return_index=True)
    values: dict[str, str] = {}
    for code in codes[np.argsort(rows)]:
        key = comparable(column.texts[code])
        values.setdefault(key, column.texts[code] if key else NO_VALUE)
    return list(values.values())


def mention_hidden(table: Cells, reading: ReadingState) -> None:
    advice = "and were read like the rest. Delete what does not belong."
    if len(rows := table.rows[np.isin(table.rows, reading.hidden_rows)]):
        reading.add(
            warning(
                "hidden_cells", f"Some rows are hidden or filtered out in the sheet ({row_listing(rows)}), {advice}"
            )
        )
    if columns := np.flatnonzero(np.isin(table.columns, reading.hidden_columns)).tolist():
        names = comma_listed([table.column_name(column) for column in columns])
        reading.add(warning("hidden_cells", f"Some columns are hidden in the sheet ({names}), {advice}"))


def note_total_rows(rows: Integers, reading: ReadingState) -> None:
    reading.add(info("totals_not_counted", f"Totals were not counted as fish: {row_listing(rows)}."))

"""The dating of months that lack a year, from a row above them, a column beside them, or the option `year`."""

import itertools
import re
from dataclasses import replace

import numpy as np

from fishsim.assessment.reading.cells import Cells
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.dates import DAY_AND_MONTH
from fishsim.assessment.reading.parsing.headings import LENGTH_ROLES, is_total, role
from fishsim.assessment.reading.parsing.spelling import is_missing, month_in, split_date
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.structure.selection import month_number, note_total_rows, values_in
from fishsim.utils.notes import info, warning

_ROWS_SAMPLED = 20


def join_years_to_months(cells: Cells) -> Cells:
    """Merge two rows of headings, with a year above each run of months, into one row."""
    for row in range(1, min(cells.height, _ROWS_SAMPLED)):
        above, texts = cells.row(row - 1), cells.row(row)
        months = [column for column, text in enumerate(texts) if text.isalpha() and month_in(text)]
        years = [above[column] for column in months]
        if len(months) < 2 or not years[0] or not all(re.fullmatch(r"((19|20)\d\d)?", year) for year in years):
            continue
        joined = [text or top for text, top in zip(texts, above, strict=True)]
        year = ""
        for column in months:
            year = above[column] or year
            joined[column] = f"{texts[column]} {year}"
        return cells.with_row(row, joined).take_rows(np.arange(cells.height) != row - 1)
    return cells


def stack_months(table: Cells, reading: ReadingState) -> Cells:
    """Reshape a table with a row for each year and length, and a column for each month, to a row for each count."""
    roles = [role(heading) for heading in table.headings]
    months = [column for column, text in enumerate(table.headings) if text.isalpha() and month_in(text)]
    if len(months) < 2 or "year" not in roles or "month" in roles or reading.options.count_column is not None:
        return table
    keys = [column for column, found in enumerate(roles) if found in ("year", *LENGTH_ROLES)]
    totals = table.take_columns(keys).where(is_total).any(axis=1)
    if totals.any():
        note_total_rows(table.rows[totals], reading)
    table = table.take_rows(~totals)
    counts = table.take_columns(months)
    texts, index = counts.with_text(counts.where(is_missing), "0").distinct()
    others = [column for column, found in enumerate(roles) if column not in months and found not in ("total", "count")]
    stacked = table.take_columns(others).take_rows(np.repeat(np.arange(table.height), len(months)))
    stacked = stacked.with_column("month", counts.headings, np.tile(np.arange(len(months)), table.height))
    reading.add(info("month_columns", "The column of each month was read as its counts, and empty cells as 0."))
    return stacked.with_column("count", texts, index.ravel())


def with_year(table: Cells, reading: ReadingState) -> Cells:
    """Add the option `year` to dates that lack one. If none does, return the same `table` object."""
    year, roles = reading.options.year, [role(heading) for heading in table.headings]
    if year is None or "year" in roles:
        return table
    if sum(_lacks_year(heading, year) for heading in table.headings) > ("date" in roles):
        return _date_headings(table, year, reading)
    for column in sorted(range(table.width), key=lambda column: roles[column] != "date"):
        if roles[column] not in ("date", "month", "quarter", ""):
            continue
        values = [text for text in values_in(table.take_columns([column])) if not (is_missing(text) or is_total(text))]
        if values and roles[column] in ("month", "quarter") and not any(map(split_date, values)):
            return _add_year_column(table, column, values, year, reading)
        if values and all(_lacks_year(text, year) for text in values):
            years = _years([month_in(text) for text in values], year, reading)
            dated = table.rewritten(column, lambda text: _dated(text, year, years))  # noqa: B023
            headings = tuple("date" if index == column else text for index, text in enumerate(table.headings))
            return dated if roles[column] == "date" else replace(dated, headings=headings)
        if roles[column] == "date":
            break
    return table


def _lacks_year(text: str, year: int) -> bool:
    """Return whether a text is a date without a year, as Feb, 15 Feb and 15/02 are.

    Feb-21 counts as one too, unless `year` ends in 21.
    """
    if parts := split_date(text):
        (number, *others), day_first = parts.numbers, text[:1].isdigit()
        return bool(parts.month) and not others and int(number) <= 31 and (day_first or int(number) != year % 100)
    return bool(month_in(text) or DAY_AND_MONTH.fullmatch(text))


def _dated(text: str, year: int, years: dict[int | None, int]) -> str:
    if not _lacks_year(text, year):
        return text
    return f"{text}{'/' if DAY_AND_MONTH.fullmatch(text) else ' '}{years[month_in(text)]}"


def _years(months: list[int | None], year: int, reading: ReadingState) -> dict[int | None, int]:
    """Map each month to its year. Months that run on past December, as Nov, Dec, Jan do, end in the next year."""
    order = [month for month in dict.fromkeys(months) if month]
    falls = [index for index in range(1, len(order)) if order[index] < order[index - 1]]
    later = order[falls[0] :] if len(falls) == 1 and order[-1] < order[0] else []
    if later:
        reading.add(
            warning(
                "months_past_december",
                f"The months run on past December, so those before month {order[0]} were put in {year + 1}. "
                f"If all are of {year}, put them in the calendar's order.",
            )
        )
    return {month: year + (month in later) for month in months}


def _date_headings(table: Cells, year: int, reading: ReadingState) -> Cells:
    yearless = [heading for heading in table.headings if _lacks_year(heading, year)]
    runs = [heading for heading, _ in itertools.groupby(yearless)]
    if len(set(runs)) < len(runs):
        raise reading.error(f"a month comes twice, so one {option('year')} will not do. Give each heading its year.")
    years = _years([month_in(heading) for heading in yearless], year, reading)
    return replace(table, headings=tuple(_dated(heading, year, years) for heading in table.headings))


def _add_year_column(table: Cells, column: int, values: list[str], year: int, reading: ReadingState) -> Cells:
    def month(text: str) -> int | None:
        number = str(month_number(text))
        return int(number) if number.isdecimal() and role(table.headings[column]) == "month" else month_in(text)

    years = _years([month(text) for text in values], year, reading)
    texts, index = table.take_columns([column]).distinct()
    given = [text if is_total(text) else str(years.get(month(text), year)) for text in texts]
    return table.with_column("year", given, index[:, 0])

"""The search for the table in a file's cells: its headings and rows, without titles, comments, units and footers."""

import itertools
import re
from dataclasses import replace

import numpy as np

from fishsim.assessment.reading import limits
from fishsim.assessment.reading.cells import Cells, Mask, row_listing
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.dates import is_day_count, split_sample_date
from fishsim.assessment.reading.parsing.headings import (
    LENGTH_ROLES,
    is_mean_length,
    is_total,
    is_unit,
    is_weight_unit,
    role,
    unit_in,
)
from fishsim.assessment.reading.parsing.spelling import is_quantity, is_value, split_date, split_length
from fishsim.assessment.reading.state import ReadingState
from fishsim.utils.delimited.numbers import is_number
from fishsim.utils.notes import info

_ROWS_SAMPLED = 200
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A|#+$)|//|%|```")  # not a spreadsheet's #REF! or ####
_RULE = re.compile(r"[-=_:+ ]{3,}")


def find_table(cells: Cells, reading: ReadingState) -> Cells:
    cells = _without_empty_columns(cells)
    top, comments, start, header = _read_top(cells, reading)
    if header is None:
        start = _include_damaged_rows(top, start, comments)
    else:
        start = header + 1
        while start < len(top) and (comments[start] or _is_unit_row(top[start])):
            start += 1
        headings = (_uncomment(top[header][0]), *top[header][1:])
        cells = replace(cells, headings=headings, heading_row=int(cells.rows[header]))
    if skipped := [int(cells.rows[row]) for row in range(start) if row != header]:
        reading.add(info("rows_skipped", f"Skipped as titles, comments or units: {row_listing(skipped)}."))
    units = top[0 if header is None else header + 1 : start]
    reading.unit = _unit_below_headings(cells, units)
    weighed = [column for row in units for column, text in enumerate(row) if is_weight_unit(text)]
    reading.weighed_columns = tuple(cells.columns[weighed].tolist())

    repeats = np.zeros_like(comments) if header is None else (cells.codes == cells.codes[header]).all(axis=1)
    table = _without(cells.take_rows(slice(start, None)), (comments | repeats)[start:], reading)
    if not table.height:
        raise reading.error("found no rows of lengths.")
    table = _align_headings(_without_empty_columns(table))
    if table.separator == "\t" and not reading.options.separator:
        table = _close_doubled_tabs(table, reading)
    return table


def heading_row_of(cells: Cells, reading: ReadingState) -> int | None:
    """Return the index of the first table's row of headings, or None if it has none."""
    return _read_top(_without_empty_columns(cells), reading)[-1]


def _read_top(cells: Cells, reading: ReadingState) -> tuple[list[list[str]], Mask, int, int | None]:
    """Return the top rows, a mask of the comments, and the indices of the first row of data and of the headings."""
    # Twice the limit leaves room for totals and remarks; the exact check comes once the samples are known.
    limits.enforce(reading.name, cells.width, 2 * limits.MOST_SAMPLES, "columns", "Pool the samples by month.")
    top, comments = [cells.row(row) for row in range(min(cells.height, _ROWS_SAMPLED))], _comments(cells)
    start = _first_data_row(top, comments, reading)
    return top, comments, start, _header_row(top, start, comments, reading)


def _comments(cells: Cells) -> Mask:
    """Return a mask of the rows that are comments or ruled lines. Dashes beside values mean missing values instead."""
    leading = cells.take_columns([0])
    rules = leading.where(_RULE.fullmatch)[:, 0]
    rules[rules] = ~cells.take_rows(rules).where(is_value).any(axis=1)
    return rules | leading.where(_COMMENT.match)[:, 0]


def _uncomment(text: str) -> str:
    return text.lstrip("#/% ") or text


def _filled(row: list[str]) -> list[str]:
    return [text for text in row if text]


def _is_unit_row(row: list[str]) -> bool:
    return (any(map(is_unit, row)) or set(_filled(row)) == {"-"}) and not any(map(is_value, row))


def _is_length_heading(text: str, reading: ReadingState) -> bool:
    return role(text) in LENGTH_ROLES or text.casefold() == str(reading.options.length_column).casefold()


def _heads_with_numbers(top: list[list[str]], index: int, reading: ReadingState) -> bool:
    """Return whether the numbers in row `index` are headings rather than data.

    They may be years, numbered samples after `length`, or lengths above dated rows.
    """
    row, below = top[index], top[index + 1 :]
    filled = _filled(row)
    numbers = [text for text in filled if split_length(text)]
    if len(filled) > 1 and all(map(is_day_count, filled)):
        return True
    if not any(map(is_quantity, numbers)):
        if len(filled) == 1:  # a year, unless the fish below are of that size in millimetres
            return not any(re.match(r"\d{4}", text) for later in below[:20] for text in later)
        lengths_last = len(numbers) > 1 and (_is_length_heading(filled[-1], reading) or is_mean_length(filled[-1]))
        return len(numbers) == len(filled) or not split_date(filled[0]) or lengths_last
    if _is_length_heading(filled[0], reading):
        return not any(_is_length_heading(text, reading) for later in below[:1] for text in later)
    if _heads_bins(row):
        return True
    if reading.options.layout == "transposed":
        return len(numbers) > 1 and not is_value(row[0])
    return len(numbers) > 2 and not is_value(row[0]) and bool(below and split_sample_date(_filled(below[0])[0]))


def _heads_bins(row: list[str]) -> bool:
    """Return whether a row is known headings, such as year, month and fleet, followed by length bins."""
    labels = list(itertools.takewhile(lambda text: not is_value(text), row))
    lengths = [length for text in row[len(labels) :] if (length := split_length(text))]
    roles = {role(text) for text in labels}
    if len(lengths) < 2 or not roles & {"date", "year", "month", "quarter", "group", "other"}:
        return False
    if len(labels) > 1 and "year" in roles:
        return True
    numbers = [length.numbers[0].replace(",", ".") for length in lengths[:4]]
    steps = np.diff([float(text) for text in numbers if text.replace(".", "", 1).isdecimal()])
    # 'Station 4' and 'Site A' are data.
    bare = not any(re.search(r"\d| \w$", text) for text in labels)
    return bare and len(steps) > 1 and steps[0] > 0 and bool(np.allclose(steps, steps[0]))


def _first_data_row(top: list[list[str]], comments: Mask, reading: ReadingState) -> int:
    """Return the index of the first row that is surely data, or `len(top)` if there is none.

    Such a row starts with a value, has one under `length`, or begins a run of full rows. A line of metadata above the
    table, such as `Mesh, 40`, does none of these.
    """
    length_columns: list[int] = []
    for index, row in enumerate(top):
        filled = _filled(row)
        if comments[index]:
            continue
        if any(map(split_length, filled)):
            only_dates = all(map(split_date, filled))
            if not only_dates and any(split_length(row[column]) for column in length_columns):
                return index
            if is_value(filled[0]) and not _heads_with_numbers(top, index, reading):
                return index
        run = [len(_filled(later)) > 2 and any(map(is_quantity, later)) for later in top[index : index + 3]]
        if sum(run) == 3 and not _heads_with_numbers(top, index, reading):
            return index
        if len(filled) > 1 and not any(map(is_quantity, filled)):
            length_columns += [column for column, text in enumerate(row) if _is_length_heading(text, reading)]
    return len(top)


def _header_row(top: list[list[str]], start: int, comments: Mask, reading: ReadingState) -> int | None:
    """Return the index of the row of headings, or None.

    Of the rows above the data that span its columns, the one with most recognised headings wins, and the last on a tie.
    """
    body = [row for index, row in enumerate(top) if index >= start and not comments[index]] or top[-1:]
    used = [column for column, texts in enumerate(zip(*body, strict=True)) if 2 * len(_filled([*texts])) > len(body)]
    dated_rows = any(split_date(text) and not is_number(text) for text in body[0])
    scores = {}
    for index, row in enumerate(top[:start]):
        if any(map(split_length, row)) and not _heads_with_numbers(top, index, reading):
            continue
        if dated_rows and any(map(split_date, row)):
            continue
        filled = _filled([_uncomment(row[0]), *row[1:]])
        spanned = min(len(filled), len(used))
        named = len({role(text) for text in filled} - {""}) + sum(map(is_value, filled))
        if comments[index] and (named < 2 or spanned < len(used)):
            continue
        # One date may head a table whose corner cell is empty.
        if 2 * spanned > len(used) or (named and not row[0] and 2 * spanned == len(used)) or named > 2:
            fits = len(used) > 1 or len(filled) == 1 or any(_is_length_heading(text, reading) for text in filled)
            scores[index] = (not comments[index], fits, not all(map(is_unit, filled)), min(named, len(used)), index)
    return max(scores, key=scores.__getitem__, default=None)


def _include_damaged_rows(top: list[list[str]], start: int, comments: Mask) -> int:
    """Return the first data row of a table without headings, moved up over any full rows that start with a word."""
    width = len(_filled(top[min(start, len(top) - 1)]))
    while start and not comments[start - 1]:
        filled = _filled(top[start - 1])
        if len(filled) < width or not any(map(is_quantity, filled)) or width == 1:
            break
        start -= 1
    return start


def _unit_below_headings(cells: Cells, rows: list[list[str]]) -> str | None:
    """Return the unit that a row of units gives for the lengths, or None if it gives none or several."""
    lengths = [column for column, text in enumerate(cells.headings) if role(text) in LENGTH_ROLES]
    units = {unit_in(row[column]) for row in rows for column in lengths or range(len(row)) if is_unit(row[column])}
    units -= {None}
    return units.pop() if len(units) == 1 else None


def _without(table: Cells, skipped: Mask, reading: ReadingState) -> Cells:
    """Return the table without the rows marked in `skipped`, and without the remarks below it."""
    skipped = skipped.copy()
    for row in reversed(range(table.height)):
        if not skipped[row] and not _is_remark(table.row(row)):
            break
        skipped[row] = True
    if skipped.any():
        reading.add(
            info("rows_skipped", f"Skipped as comments or repeated headings: {row_listing(table.rows[skipped])}.")
        )
    return table.take_rows(~skipped)


def _is_remark(row: list[str]) -> bool:
    text, *others = _filled(row)
    worded = len(re.findall(r"[^\W\d]{2,}", text)) > 1 or ":" in text
    return text == row[0] and worded and not is_total(text) and not any(map(is_value, [text, *others]))


def _without_empty_columns(table: Cells) -> Cells:
    return table.take_columns(table.filled.any(axis=0) | np.array([bool(text) for text in table.headings]))


def is_serial(column: Cells) -> bool:
    """Return whether a column merely numbers the rows, from 0 or 1."""
    texts = [column.text(row).removesuffix(".0") for row in range(min(column.height, _ROWS_SAMPLED))]
    texts = texts[:-1] if len(texts) > 5 else texts  # the last row may be a total
    return any(texts == [str(number) for number in range(start, start + len(texts))] for start in (0, 1))


def _align_headings(table: Cells) -> Cells:
    """Shift the headings one column to the right if they lack a cell above the row names, as when R wrote the file."""
    *named, last = table.headings
    if last or not named or not all(named) or not table.filled[:, -1].all():
        return table
    if all(map(split_date, named)) or (is_serial(table.take_columns([0])) and role(named[0]) in ("date", "length")):
        return replace(table, headings=("", *named))
    return table


def _close_doubled_tabs(table: Cells, reading: ReadingState) -> Cells:
    """Remove the empty cells left by extra tabs that were typed to align the columns on screen."""
    filled = table.filled
    sizes = filled.sum(axis=1)
    headings = [text for column, text in enumerate(table.headings) if text or not column]
    if not table.heading_row:
        if sizes.min() == sizes.max() < table.width and table.where(is_number)[filled].all():
            raise reading.error(
                f"two tabs in a row may be one gap, or enclose an empty cell. Set {option('separator', 'space', 'tab')}"
                ": space takes them as one gap."
            )
        return table
    width = len(headings)
    if width == table.width or sizes.max() != width or not filled[:, [not text for text in table.headings]].any():
        return table
    table.refuse(
        ~filled & (np.arange(table.width) < sizes[:, None]) & (sizes < width)[:, None],
        "other rows have doubled tabs, so it is unclear which cell of this row is empty. Fill it in.",
    )
    order = np.argsort(~filled, axis=1, kind="stable")[:, :width]
    reading.add(info("doubled_tabs", "Doubled tabs were read as one."))
    codes = np.take_along_axis(table.codes, order, axis=1)
    return replace(table, codes=codes, columns=np.arange(1, width + 1), headings=tuple(headings))

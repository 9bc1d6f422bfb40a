"""The choice among several tables in one sheet, which may lie below or beside each other."""

import itertools

import numpy as np

from fishsim.assessment.reading.cells import Cells, row_listing
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.headings import LENGTH_ROLES, is_total, is_unit, role
from fishsim.assessment.reading.parsing.spelling import is_quantity, is_value, split_length
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.structure.headers import heading_row_of
from fishsim.utils.notes import info, warning
from fishsim.utils.wording import comma_listed, counted

_LONGEST_HEADING = 60


def choose_table(cells: Cells, reading: ReadingState) -> Cells:
    header = heading_row_of(cells, reading)
    later = [] if header is None else _later_headings(cells, header)
    if header is not None and reading.options.table is None and all(_continues(cells, header, row) for row in later):
        if apart := [int(cells.rows[row]) for row in later if cells.rows[row] > cells.rows[row - 1] + 1]:
            reading.add(
                warning(
                    "repeated_headings",
                    f"The headings come again after a gap, in {row_listing(apart)}, and all rows were read as one "
                    f"table. To read one part set {option('table')} to its number from 1.",
                )
            )
        later = []
    starts = [0, *(_title_start(cells, row) for row in later), cells.height]
    tables = [
        (place, part)
        for row, (start, end) in zip([header, *later], itertools.pairwise(starts), strict=True)
        for place, part in _side_by_side(cells.take_rows(slice(start, end)), (row or 0) - start, reading)
    ]
    places, wanted = [place for place, _ in tables], reading.options.table
    if wanted is None and len(tables) > 1:
        more = f", and others at {comma_listed(places[2:])}" if places[2:] else ""
        raise reading.error(
            f"a second table starts at {places[1]}{more}. Set {option('table')} to 1 for the first, 2 for the second"
            f"{', and so on' if more else ''}."
        )
    if wanted and wanted > len(tables):
        found = f"{counted(len(tables), 'table')}, at {comma_listed(places)}"
        raise reading.error(f"{option('table')} is {wanted}, but there {'are' if places[1:] else 'is'} only {found}.")
    place, table = tables[(wanted or 1) - 1]
    if len(tables) > 1:
        reading.add(info("table_chosen", f"Read table {wanted} of {len(tables)}, which starts at {place}."))
    return table


def _heads_lengths(text: str) -> bool:
    return text[:1].isalpha() and len(text) <= _LONGEST_HEADING and role(text) in LENGTH_ROLES and not is_unit(text)


def _later_headings(cells: Cells, header: int) -> list[int]:
    """Return the rows below `header` that may start another table.

    Such a row repeats the headings, or has a heading for lengths with values below it.
    """
    heads = cells.where(_heads_lengths)
    if (corner := cells.text(header)) and not is_value(corner):
        heads[:, 0] |= cells.codes[:, 0] == cells.codes[header, 0]
    # Skip repeated cells: a column that gives the type of length says TL in every row.
    heads[:-1] &= cells.codes[:-1] != cells.codes[1:]
    repeats = (cells.codes == cells.codes[header]).all(axis=1)
    found = [header]
    for row in np.flatnonzero(heads.any(axis=1) | repeats).tolist():
        if row <= found[-1] + 1 or row == cells.height - 1:
            continue
        below = [later for later in (row + 1, row + 2) if later < cells.height]
        columns = np.flatnonzero(heads[row]).tolist()
        above_values = any(is_value(cells.text(later, column)) for later in below for column in columns)
        if repeats[row] or (above_values and (heads[row, 0] or not any(map(is_quantity, cells.row(row))))):
            found.append(row)
    return found[1:]


def _is_title(row: list[str]) -> bool:
    filled = [text for text in row if text]
    return len(filled) == 1 and not split_length(filled[0]) and not is_total(filled[0])


def _title_start(cells: Cells, header: int) -> int:
    while header > 1 and _is_title(cells.row(header - 1)):
        header -= 1
    return header


def _continues(cells: Cells, header: int, row: int) -> bool:
    """Return whether `row` merely repeats the headings within one table, as on a new page or between joined files."""
    above = cells.row(row - 1)
    if cells.row(row) != cells.row(header) or (_is_title(above) and not above[0].startswith(("#", "-", "="))):
        return False
    lengths = [column for column, text in enumerate(cells.row(header)) if _heads_lengths(text)]
    if not lengths or cells.width == 1 or any(role(text) in ("date", "year") for text in cells.row(header)):
        return True
    before = cells.codes[header + 1 : row, lengths[0]].tolist()
    bins_again = len(set(before)) == len(before) > 2 and cells.codes[row + 1, lengths[0]] in before
    return not bins_again


def _side_by_side(block: Cells, header: int, reading: ReadingState) -> list[tuple[str, Cells]]:
    """Split a block into its side-by-side tables, and return each with its position in words.

    Tables that share a row of headings are recognised by a second heading for lengths.
    """
    headings = [text.casefold() for text in block.row(header)]
    lengths = [column for column, text in enumerate(headings) if _heads_lengths(text)]
    used, place = np.asarray(block.filled[header:].any(axis=0)), f"row {block.rows[header]}"
    starts = [0]
    for left, right in itertools.pairwise(lengths if reading.options.layout != "ragged" else ()):
        gaps = [column for column in range(left + 1, right) if not used[column]]
        same = headings[left] == headings[right]
        if gaps and (same or (gaps[-1] == right - 1 and gaps[0] > left + 1)):
            starts.append(gaps[-1] + 1)
        elif same and right > left + 1:
            starts.append(max(right - (lengths[0] - int(used.argmax())), left + 1))
    if len(starts) == 1:
        return [(place, block)]
    parts = [block.take_columns(slice(start, end)) for start, end in itertools.pairwise([*starts, block.width])]
    return [(f"{place}, column {part.columns[0]}", part.take_rows(part.filled.any(axis=1))) for part in parts]

"""Tables with a row for each sample and a column for each bin, as the SS-DL tool and Stock Synthesis keep them."""

import datetime
import re
from dataclasses import replace

import numpy as np

from fishsim.assessment.reading.cells import Cells
from fishsim.assessment.reading.layouts.wide import tally_wide
from fishsim.assessment.reading.parsing.dates import NO_DATE, read_split_dates
from fishsim.assessment.reading.parsing.headings import is_total, words
from fishsim.assessment.reading.parsing.spelling import is_missing, is_value, split_length
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.structure.columns import ColumnRoles, class_columns, note_ignored
from fishsim.assessment.reading.tally import Tally
from fishsim.utils.notes import info

_NOT_TRANSPOSED = "a transposed table needs a row of lengths above its counts, and dates to their left."
_PREFIXED = re.compile(r"(x|l|f|m|u|lf|len|length|bin)[ _.]?(\d+(?:\.\d+)?)", re.IGNORECASE)
_SAMPLE_SIZE = re.compile(r"n ?samps?|input ?n")  # this heading identifies Stock Synthesis


def without_prefixes(table: Cells, reading: ReadingState) -> Cells:
    """Strip the prefixes from bin headings such as L20, L22, L24, or f20 and m20 for the two sexes.

    Headings such as L1, L2, L3 only number the columns, and are left alone.
    """
    matches = {column: match for column, text in enumerate(table.headings) if (match := _PREFIXED.fullmatch(text))}
    numbers = sorted({float(match[2]) for match in matches.values()})
    steps = np.round(np.diff(numbers), 6)
    if len(numbers) < 3 or 0 in matches or numbers[0] > 1500 or (numbers[0] <= 1 and steps[0] == 1):
        return table
    if 2 * (steps == steps[0]).sum() <= len(steps):  # uneven steps, as in L25, L50, L95, are not bins
        return table
    if len({match[1].lower() for match in matches.values()}) > 1:
        reading.bins_by_sex = True
    headings = tuple(matches[column][2] if column in matches else text for column, text in enumerate(table.headings))
    return replace(table, headings=headings)


def tally_transposed(table: Cells, columns: ColumnRoles, reading: ReadingState) -> Tally:
    if not table.heading_row or table.width < 2:
        raise reading.error(_NOT_TRANSPOSED)
    sizes = [column for column, text in enumerate(table.headings) if _SAMPLE_SIZE.fullmatch(words(text))]
    start = _first_bin(table, sizes)
    keys = columns.date or columns.month or [0]
    # To the right of the first bin, numbers under an unknown heading are a mistyped bin, and must not be lost.
    bins = [
        column
        for column, (heading, role) in enumerate(zip(table.headings, columns.roles, strict=True))
        if column not in keys
        and (
            (is_total(heading) and role in ("total", "count"))
            or (column >= start and (split_length(heading) or (not role and column in columns.numeric)))
        )
    ]
    if not bins:
        raise reading.error(_NOT_TRANSPOSED)
    note_ignored(table, keys + bins, reading)
    if sizes:
        reading.layout, reading.lengths_are = "Stock Synthesis length compositions", "lower_edges"
    table = _named_samples(table, keys, reading).take_columns([keys[0], *bins]).transpose()
    tally = tally_wide(table, ColumnRoles([""] * table.width, list(range(table.width)), [0], [], []), reading)
    if sizes or reading.bins_by_sex:
        if len(set(tally.lengths.low)) < len(tally.lengths.low):
            reading.add(info("sexes_added", "Each bin comes once for each sex, and the sexes were added together."))
        return replace(tally, bins_repeat=True)
    return tally


def _first_bin(table: Cells, sizes: list[int]) -> int:
    """Return the column at which the bins begin, even if the first bins' headings are damaged."""
    start = max(1, min(class_columns(table), default=1))
    if sizes and sizes[0] < start:
        return sizes[0] + 1
    while start > 1 and (is_missing(text := table.headings[start - 1]) or re.search(r"\d|^#|^inf$", text)):
        start -= 1
    return start


def _named_samples(table: Cells, keys: list[int], reading: ReadingState) -> Cells:
    """Return the table with each row's full date, or the label "Total", in the first of the `keys` columns."""
    totals = table.take_columns(sorted({0, keys[0]})).where(is_total).any(axis=1)
    totals &= ~table.take_columns(keys[:1]).where(is_value)[:, 0]
    if len(keys) > 1:
        ordinals = np.full(table.height, NO_DATE)
        ordinals[~totals] = read_split_dates(table.take_rows(~totals).take_columns(keys), reading)
        days, index = np.unique(ordinals, return_inverse=True)
        dates = [datetime.date.fromordinal(day).isoformat() if day != NO_DATE else "" for day in days]
        table = table.with_cells(keys[0], dates, index)
        table = replace(table, stored=table.stored | set(dates))
    return table.with_text(totals[:, None] & (np.arange(table.width) == keys[0]), "Total")

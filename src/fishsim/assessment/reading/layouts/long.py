"""Tables with a row for each fish, or for each length and its count."""

from dataclasses import replace

import numpy as np

from fishsim.assessment.reading.cells import Cells, Integers, Mask, row_listing
from fishsim.assessment.reading.checks.fish_or_counts import (
    ambiguous_count_error,
    check_vague_counts,
    mention_possible_bins,
    refuse_possible_counts,
)
from fishsim.assessment.reading.checks.pooled_groups import mention_unlike_groups
from fishsim.assessment.reading.checks.totals import check_total_rows
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.dates import NO_DATE, read_dates, read_split_dates
from fishsim.assessment.reading.parsing.headings import is_total
from fishsim.assessment.reading.parsing.lengths import Lengths, read_length_columns
from fishsim.assessment.reading.parsing.numbers import decimal_mark, read_counts
from fishsim.assessment.reading.parsing.spelling import is_value
from fishsim.assessment.reading.parsing.units import unit_column, with_units
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.structure.columns import ColumnRoles, column_names, note_ignored, refuse_means
from fishsim.assessment.reading.structure.count_columns import check_counts, mention_raising
from fishsim.assessment.reading.structure.headers import is_serial
from fishsim.assessment.reading.structure.selection import comparable, month_number, note_total_rows
from fishsim.assessment.reading.tally import MEANINGS, Tally
from fishsim.utils.arrays import Numbers
from fishsim.utils.delimited.numbers import is_number
from fishsim.utils.notes import info, warning


def tally_long(table: Cells, columns: ColumnRoles, counted: bool, reading: ReadingState) -> Tally:
    """Tally a table with a row for each fish or, if `counted`, for each length and its count."""
    if not columns.settled:
        columns = _complete(table, columns, counted, reading)
        _refuse_overflow(table, columns)
        check_counts(table, columns.count, reading)
        mention_raising(table, reading)
        note_ignored(table, columns.length + columns.date + columns.month + columns.count + unit_column(table), reading)
    is_sum = _total_rows(table, columns)
    totals, table = table.take_rows(is_sum), table.take_rows(~is_sum)
    if not table.height:
        raise reading.no_fish()

    length_cells = table.take_columns(columns.length)
    count_cells = table.take_columns(columns.count) if counted else None
    mark = decimal_mark(length_cells, count_cells, reading)
    lengths = read_length_columns(length_cells, mark, reading)
    parts = read_counts(count_cells, mark, reading) if count_cells else np.ones((table.height, 1))
    counts = np.where(np.isnan(parts).all(axis=1), np.nan, np.nansum(parts, axis=1))
    if len(columns.count) > 1:
        reading.add(
            info("count_columns_added", f"The counts under {column_names(table, columns.count)} were added together.")
        )
    ordinals = _read_row_dates(table, columns, reading)
    if totals.height:
        _check_totals(totals, columns, mark, lengths, parts, reading)
    if not counted and not reading.options.layout:
        refuse_possible_counts(table, columns, lengths, ordinals, reading)
        mention_possible_bins(table, columns, lengths, reading)
    elif counted and not (columns.settled or columns.summed or reading.options.layout):
        check_vague_counts(table, columns, counts, reading)
    if not columns.settled:
        lengths = with_units(lengths, table, reading)

    kept = _complete_rows(table, columns, lengths, ordinals, counts, reading)
    lengths, counts = lengths.take_rows(kept), counts[kept]
    if not columns.settled:
        mention_unlike_groups(table.take_rows(kept), lengths.low, counts, reading)
    dates, sample_index = np.unique(ordinals[kept], return_inverse=True)
    names = [""] * len(dates)
    if columns.month:
        names, sample_index = _months(table.take_rows(kept).take_columns(columns.month), reading)
    classes = counted and bool(np.isinf(lengths.high - lengths.low).any())
    return Tally(
        layout="a row a length with its count" if counted else "a row a fish",
        lengths=lengths,
        lengths_are=MEANINGS.get(columns.roles[columns.length[0]], "midpoints" if classes else "measurements"),
        length_index=np.arange(len(counts)),
        sample_index=sample_index,
        counts=counts,
        sample_names=names,
        ordinals=dates if columns.date else None,
    )


def _complete(table: Cells, columns: ColumnRoles, counted: bool, reading: ReadingState) -> ColumnRoles:
    """Assign the lengths and counts to columns where no heading names them. Raise `InputError` if that is ambiguous."""
    if not columns.length:
        refuse_means(table, reading)
        spare = columns.unexplained
        if not spare or len(spare) > 1 + (counted and not columns.count):
            found = column_names(table, list(range(table.width)))
            advice = f"Set {option('length_column')}"
            if len(spare) == 2:
                advice += f", or {option('layout', 'counts')} if lengths are followed by their counts"
            raise reading.error(f"cannot tell which column holds the lengths; the columns are {found}. {advice}.")
        columns = replace(columns, length=spare[:1])
        if table.width > 1 or table.heading_row:
            reading.add(info("column_assumed", f"Took the lengths from the column {table.column_name(spare[0])}."))
    if counted and len(columns.count) != 1 and not columns.summed:
        if len(candidates := columns.count or columns.unexplained) != 1:
            among = f" ({column_names(table, candidates)})" if candidates else ""
            raise reading.error(f"cannot tell which column holds the counts{among}. Set {option('count_column')}.")
        columns = replace(columns, count=candidates)
        reading.add(info("column_assumed", f"Took the counts from the column {table.column_name(candidates[0])}."))
    elif counted and columns.roles[column := columns.count[0]] == "number":
        ambiguous = column < columns.length[0] or is_serial(table.take_columns([column]).take_rows(slice(3)))
        if ambiguous and not reading.options.layout and reading.options.count_column is None:
            raise ambiguous_count_error(table, [column], reading)
    return columns if counted else replace(columns, count=[])


def _refuse_overflow(table: Cells, columns: ColumnRoles) -> None:
    """Raise `InputError` if numbers lie beyond the last heading.

    They mean that cells have shifted, as when 12,5 is split at its comma.
    """
    if table.heading_row:
        last = max(column for column, heading in enumerate(table.headings) if heading)
        used = columns.length + columns.date + columns.month + columns.count
        beyond = table.take_columns([column for column in range(last + 1, table.width) if column not in used])
        suspect = beyond.where(is_number)
        if table.separator == "," and table.width > last + 1 and max(used) < last:
            # The shift may push a word beyond the headings instead, and leave digits where the word belongs.
            after = table.take_columns([max(used) + 1])
            digits = after.where(str.isdecimal)
            suspect |= beyond.filled & digits & (max(used) + 1 not in columns.numeric or beyond.filled.all())
        beyond.refuse(suspect, "{cell} has no heading. Give it one; or, if a comma split a number, quote that number.")


def _total_rows(table: Cells, columns: ColumnRoles) -> Mask:
    """Return a mask of the rows that hold totals.

    A label such as `total` among the dates or lengths marks one. Elsewhere `total` may be a type of length, and `N` a
    site. So a label in another first column counts only if its row has no date (in an undated table, no length), or if
    it is the only one and ends an undated table.
    """
    keys = table.take_columns(columns.date[:1] + columns.length[:1])
    totals = keys.where(is_total).sum(axis=1) > 0
    if 0 not in columns.date + columns.length:
        labelled = table.take_columns([0]).where(lambda text: len(text) > 1 and is_total(text))[:, 0]
        rows = np.flatnonzero(labelled)
        alone = not columns.date and rows.tolist() == [table.height - 1]
        totals[rows] |= alone | ~keys.take_rows(rows).where(is_value)[:, 0]
    return totals


def _check_totals(
    totals: Cells, columns: ColumnRoles, mark: str, lengths: Lengths, counts: Numbers, reading: ReadingState
) -> None:
    stated = totals.take_columns(columns.count or columns.length[:1])
    stated = stated.take_rows(~stated.where(is_total)[:, 0])
    # A total under a column of lengths may be the number of fish or, from a spreadsheet, the sum of the lengths.
    addends = [counts] if columns.count else [counts, np.where(np.isfinite(lengths.low), lengths.low, 0)[:, None]]
    check_total_rows(stated, mark, lengths.cells.rows, *addends)
    note_total_rows(totals.rows, reading)


def _read_row_dates(table: Cells, columns: ColumnRoles, reading: ReadingState) -> Integers:
    if not columns.date:
        return np.full(table.height, NO_DATE)
    cells = table.take_columns(columns.date)
    return read_dates(cells, reading)[:, 0] if cells.width == 1 else read_split_dates(cells, reading)


def _months(cells: Cells, reading: ReadingState) -> tuple[list[str], Integers]:
    """Make an undated sample of each month, in file order, and return their names and each row's sample number."""
    texts, index = cells.distinct()
    keys = np.array([comparable(month_number(text)) for text in texts])[index[:, 0]]
    _, rows, samples = np.unique(keys, return_index=True, return_inverse=True)
    reading.add(
        warning(
            "months_without_year",
            f"The months under {cells.column_name(0)} have no year, so the samples are undated. Set {option('year')}.",
        )
    )
    return [cells.text(row) or "no month" for row in np.sort(rows)], np.argsort(np.argsort(rows))[samples]


def _complete_rows(
    table: Cells, columns: ColumnRoles, lengths: Lengths, ordinals: Integers, counts: Numbers, reading: ReadingState
) -> Mask:
    gaps = {
        "length": (lengths.missing, columns.length),
        "date": ((ordinals == NO_DATE) & bool(columns.date), columns.date),
        "count": (np.isnan(counts), columns.count),
    }
    incomplete = np.any([missing for missing, _ in gaps.values()], axis=0)
    lost = incomplete & (counts != 0)
    if lost.any() and not reading.options.skip_incomplete:
        noun, (missing, where) = next((noun, gap) for noun, gap in gaps.items() if (gap[0] & lost).any())
        fill = f"set {option('fill_dates')} to repeat the date above, " if noun == "date" else ""
        table.take_columns(where[:1]).refuse(
            missing & lost,
            f"the {noun} is missing. Fill it in, {fill}or set {option('skip_incomplete')} to leave such rows out.",
        )
    if lost.any():
        fish = f"{np.nansum(counts[lost]):,.10g} fish"
        reading.add(
            info(
                "incomplete_rows",
                f"Left out {fish} in {lost.sum():,} incomplete rows: {row_listing(table.rows[lost])}.",
            )
        )
    return ~incomplete

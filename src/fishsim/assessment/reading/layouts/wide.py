"""Tables with a column for each sample: of counts by bin, or of raw lengths."""

import numpy as np

from fishsim.assessment.reading.cells import Cells, Integers, Mask
from fishsim.assessment.reading.checks.fish_or_counts import mention_fractions
from fishsim.assessment.reading.checks.totals import check_total_columns, check_total_rows
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.dates import read_dates, split_sample_date
from fishsim.assessment.reading.parsing.headings import (
    DESCRIBING_ROLES,
    is_sex,
    is_summary,
    is_total,
    is_vague_count,
    role,
    unit_in,
    words,
)
from fishsim.assessment.reading.parsing.lengths import Lengths, read_length_cells, read_length_columns
from fishsim.assessment.reading.parsing.numbers import decimal_mark, read_counts, read_numbers
from fishsim.assessment.reading.parsing.spelling import is_missing, month_in
from fishsim.assessment.reading.parsing.units import in_one_unit, unit_column, with_units
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.structure.columns import ColumnRoles, column_names, note_ignored
from fishsim.assessment.reading.structure.count_columns import check_counts, group_index
from fishsim.assessment.reading.structure.headers import is_serial
from fishsim.assessment.reading.structure.selection import note_total_rows
from fishsim.assessment.reading.tally import MEANINGS, Tally
from fishsim.utils.arrays import Numbers
from fishsim.utils.delimited.numbers import is_number
from fishsim.utils.notes import info, warning
from fishsim.utils.wording import comma_listed

_NOT_SAMPLES = ("length", "midpoint", "lower", "upper", "year", "quarter", "month", "day", *DESCRIBING_ROLES)


def tally_wide(table: Cells, columns: ColumnRoles, reading: ReadingState) -> Tally:
    length = columns.length or columns.numeric[:1] or [0]
    if not columns.length:
        reading.add(
            info("column_assumed", f"Took the column {table.column_name(length[0])} for the midpoints of bins.")
        )
    summaries = table.take_columns(length[:1]).where(is_summary)[:, 0]
    if summaries.any():
        reading.add(
            info(
                "rows_skipped",
                f"Skipped as means, weights or shares: {table.place(int(summaries.argmax()), length[0])} and its like.",
            )
        )
        table = table.take_rows(~summaries)
    is_sum = table.take_columns(sorted({0, length[0]})).where(is_total).any(axis=1)
    is_sum &= ~table.take_columns(length[:1]).where(is_number)[:, 0]
    samples, summed = _sample_columns(table, columns, length, reading)
    check_counts(table, samples, reading)
    totals, table = table.take_rows(is_sum), table.take_rows(~is_sum)
    if not table.height:
        raise reading.no_fish()

    mark = decimal_mark(table.take_columns(length), table.take_columns(samples), reading)
    lengths = read_length_columns(table.take_columns(length), mark, reading)
    lengths = with_units(lengths, table, reading)
    counts = read_counts(table.take_columns(samples), mark, reading)
    if not split_sample_date(table.headings[samples[-1]]) and _last_is_sum(counts.T):
        summed, samples, counts = sorted([*summed, samples[-1]]), samples[:-1], counts[:, :-1]
    if summed:
        check_total_columns(table.take_columns(summed), mark, table.columns[samples], counts)
        reading.add(
            info(
                "totals_not_counted",
                f"Checked the totals under {column_names(table, summed)}, and did not count them as fish.",
            )
        )
    kept = _rows_with_lengths(lengths, counts, reading)
    if totals.height:
        check_total_rows(totals.take_columns(samples), mark, table.rows[kept], counts[kept])
        reading.add(
            info(
                "totals_not_counted",
                f"Checked the totals from {totals.place(0, samples[0])} on, and did not count them as fish.",
            )
        )
    counts = counts[kept]
    if blanks := int(np.isnan(counts).sum()):
        reading.add(info("empty_counts", f"Empty or missing counts were taken as 0: {blanks:,} of them."))

    _mention_unlikely_samples(table.take_columns(samples), counts, reading)
    # Each sex or station may list the bins again.
    labels = [
        column for column in columns.labels if column not in samples and columns.roles[column] in ("group", "other", "")
    ]
    grouped = bool(labels) and group_index(table.take_rows(kept), length + labels).max() + 1 == kept.sum()

    length_index, sample_index = np.nonzero(counts > 0)
    names, ordinals = _name_samples(table.take_columns(samples), reading)
    return Tally(
        layout="a row a sample" if table.transposed else "bins by sample" if len(samples) > 1 else "bins with counts",
        lengths=lengths.take_rows(kept),
        lengths_are=reading.lengths_are or MEANINGS.get(columns.roles[length[0]], "midpoints"),
        length_index=length_index,
        sample_index=sample_index,
        counts=counts[length_index, sample_index],
        sample_names=names,
        ordinals=ordinals,
        bins_repeat=grouped and _labels_form_groups(table, labels),
    )


def tally_ragged(table: Cells, columns: ColumnRoles, reading: ReadingState) -> Tally:
    """Tally a table in which each column lists the raw lengths of one sample."""
    numbering = bool(table.heading_row) and not split_sample_date(table.headings[0]) and table.width > 1
    skipped = [0] if numbering and is_serial(table.take_columns([0])) else []
    samples = [column for column in _possible_samples(table, columns, DESCRIBING_ROLES) if column not in skipped]
    if reading.options.length_column is not None:
        samples = columns.length
    if not samples:
        raise reading.error("found no column of lengths.")
    note_ignored(table, samples, reading)
    is_sum = table.take_columns([0]).where(is_total)[:, 0] & (0 not in samples)
    totals, table = table.take_rows(is_sum).take_columns(samples), table.take_rows(~is_sum).take_columns(samples)
    if not table.height:
        raise reading.error("found no rows of lengths.")
    zeros = table.where("0".__eq__)
    if not reading.options.layout:  # zeros may pad the end of a column, but among lengths they are counts
        problem = "these seem to be counts, but no column holds the lengths of their bins. Add it, headed 'length'."
        table.refuse(np.vstack([zeros[:-1] & table.filled[1:] & ~zeros[1:], np.zeros_like(zeros[:1])]), problem)
    mark = decimal_mark(table, None, reading)
    lengths = read_length_cells(table, mark, reading)
    units = [unit_in(heading) or reading.unit for heading in table.headings]
    lengths = in_one_unit(lengths, units, np.tile(np.arange(table.width), table.height), reading)
    given = ~lengths.missing.reshape(table.codes.shape)
    if totals.height:
        check_total_rows(totals, mark, table.rows, given.astype(float), read_numbers(table, mark))
        note_total_rows(totals.rows, reading)
    if marked := int((table.filled & ~given).sum()):
        reading.add(info("missing_values", f"Cells marked as missing were taken as empty: {marked:,} of them."))
    names, ordinals = _name_samples(table, reading)
    return Tally(
        layout="columns of raw lengths",
        lengths=lengths,
        lengths_are="measurements",
        length_index=np.flatnonzero(given),
        sample_index=np.nonzero(given)[1],
        counts=np.ones(given.sum()),
        sample_names=names,
        ordinals=ordinals,
    )


def _possible_samples(table: Cells, columns: ColumnRoles, excluded: tuple[str, ...]) -> list[int]:
    """Return the columns that may be samples.

    These are headed by a date or as counts, or hold a number and have a role that is not `excluded`.
    """
    has_number = table.where(lambda text: is_number(text) or text.startswith("=")).sum(axis=0) > 0
    return [
        column
        for column, heading in enumerate(table.headings)
        if split_sample_date(heading)
        or columns.roles[column] == "count"
        or (has_number[column] and columns.roles[column] not in excluded)
    ]


def _sample_columns(
    table: Cells, columns: ColumnRoles, length: list[int], reading: ReadingState
) -> tuple[list[int], list[int]]:
    """Return the columns that hold samples, and the columns that hold their totals."""
    found = [column for column in _possible_samples(table, columns, _NOT_SAMPLES) if column not in length]
    if reading.options.count_column is not None:
        found = columns.count
    if not found:
        raise reading.error(f"found lengths but no column of counts. For raw lengths set {option('layout', 'fish')}.")
    note_ignored(table, length + found + unit_column(table), reading)
    summed = [column for column in found if _heads_totals(table.headings[column])]
    samples = [column for column in found if not _heads_totals(table.headings[column])]
    return (samples, summed) if samples else (summed, [])


def _labels_form_groups(table: Cells, labels: list[int]) -> bool:
    """Return whether any of these columns labels groups of rows, rather than single rows as a remark does."""
    return any(1 < group_index(table, [column]).max() + 1 <= table.height / 2 for column in labels)


def _mention_unlikely_samples(samples: Cells, counts: Numbers, reading: ReadingState) -> None:
    if reading.options.count_column is not None or samples.transposed or any(map(split_sample_date, samples.headings)):
        return
    names = column_names(samples, list(range(samples.width)))
    roles, heading = [role(heading) for heading in samples.headings], samples.headings[0]
    numbered = len({words(text).rstrip("0123456789 ") for text in samples.headings}) == 1
    if "count" in roles and not numbered and not all(map(is_sex, samples.headings)):
        advice = f"If only one of them counts fish, or they count the same fish, set {option('count_column')}."
        reading.add(warning("columns_may_repeat_fish", f"Each of the columns {names} was read as a sample. {advice}"))
    if samples.width == 1 and heading and (counts % 1 > 0).any() and (roles != ["count"] or is_vague_count(heading)):
        mention_fractions(names, reading)


def _heads_totals(heading: str) -> bool:
    return is_total(heading) and heading.lower() != "n"


def _last_is_sum(counts: Numbers) -> bool:
    """Return whether the last row is the sum of the others, of which at least two must hold fish to rule out chance."""
    counts = np.nan_to_num(counts)
    return bool(counts[:-1].any(axis=1).sum() > 1 and np.allclose(counts[:-1].sum(axis=0), counts[-1], rtol=1e-9))


def _rows_with_lengths(lengths: Lengths, counts: Numbers, reading: ReadingState) -> Mask:
    lost = lengths.missing & (counts > 0).any(axis=1)
    if lost[-1] and _last_is_sum(counts):
        reading.add(
            info(
                "totals_not_counted",
                f"The length in {lengths.cells.place(-1)} is empty, and its counts are totals: not counted.",
            )
        )
        lost[-1] = False
    if not reading.options.skip_incomplete:
        advice = f"Fill it in, or set {option('skip_incomplete')} to leave them out."
        lengths.cells.refuse(lost, f"the length of these fish is missing. {advice}")
    elif lost.any():
        reading.add(info("incomplete_rows", f"Left out {np.nansum(counts[lost]):,.10g} fish that have no length."))
    return ~lengths.missing


def _name_samples(samples: Cells, reading: ReadingState) -> tuple[list[str], Integers | None]:
    names = [samples.column_name(column) for column in range(samples.width)]
    headings = samples.heading_cells()
    if any(map(split_sample_date, samples.headings)):
        headings.refuse(headings.where(is_missing), "this sample has no date, though others have. Give it one.")
        return names, read_dates(headings, reading)[0]
    if not samples.heading_row or (samples.width == 1 and role(samples.headings[0]) in ("count", "number")):
        return [""] * samples.width, None
    if all(map(month_in, samples.headings)):
        reading.add(
            warning(
                "months_without_year",
                f"The months {comma_listed(names)} have no year, so the samples are undated. Set {option('year')}.",
            )
        )
    else:
        reading.add(
            info(
                "undated_samples",
                f"The samples are undated, for their headings are not dates with a year: {comma_listed(names)}.",
            )
        )
    return list(samples.headings), None

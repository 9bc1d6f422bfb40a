"""Errors and warnings for tables in which a row could be either one fish or a count of several."""

import numpy as np

from fishsim.assessment.reading.cells import Cells, Integers
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.headings import is_vague_count
from fishsim.assessment.reading.parsing.lengths import Lengths
from fishsim.assessment.reading.parsing.spelling import is_missing
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.structure.columns import ColumnRoles, column_names
from fishsim.assessment.reading.structure.count_columns import group_index, lengths_repeat
from fishsim.assessment.reading.structure.headers import is_serial
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import warning


def ambiguous_count_error(table: Cells, candidates: list[int], reading: ReadingState) -> Exception:
    """Return the error that asks the user whether the `candidates` columns hold counts."""
    several = " to it, or to all that do, with commas between" if candidates[1:] else ""
    return reading.error(
        f"the column {column_names(table, candidates)} may hold counts of fish. If it says how many fish had each "
        f"row's length, and is no weight or trip's total, set {option('count_column')}{several}; "
        f"if each row is one fish set {option('layout', 'fish')}."
    )


def refuse_possible_counts(
    table: Cells, columns: ColumnRoles, lengths: Lengths, ordinals: Integers, reading: ReadingState
) -> None:
    """Raise `InputError` if a table that was read as one fish a row may have a column of counts.

    Ignoring that column would lose fish. The sign is that samples seldom list a length twice.
    """
    sample = table.take_rows(slice(1000))
    whole = sample.where(lambda text: text.isdecimal() or is_missing(text)).sum(axis=0) == sample.height
    # Lengths that climb in even steps are bins, whatever the other columns are called.
    steps = np.round(np.diff(lengths.low), 6) if np.isfinite(lengths.low).all() else np.zeros(0)
    stepped = not columns.date and len(steps) > 3 and steps[0] != 0 and (steps == steps[0]).all()
    suspects = [
        column for column in columns.numeric if column not in columns.length and columns.roles[column] != "weight"
    ]
    suspects = [column for column in suspects if len(np.unique(sample.codes[:, column])) > 1]
    candidates = [column for column in (suspects if stepped else columns.unexplained) if whole[column]]
    candidates = [column for column in candidates if not is_serial(table.take_columns([column]))]
    if not candidates:
        return
    # A table of counts by sex or station repeats lengths only between its groups.
    groups = [
        column
        for column, role in enumerate(columns.roles)
        if role in ("group", "other") or column not in columns.numeric
    ]
    codes = sample.take_columns(groups).codes
    few = [len(np.unique(column)) <= sample.height / 4 for column in codes.T]
    keys = np.column_stack([ordinals[: sample.height], lengths.cells.codes[: sample.height], codes[:, few]])
    if len(np.unique(keys, axis=0)) >= 0.95 * sample.height:
        raise ambiguous_count_error(table, candidates, reading)


def mention_possible_bins(table: Cells, columns: ColumnRoles, lengths: Lengths, reading: ReadingState) -> None:
    """Warn if rows that were read as single fish look like length bins, perhaps with weights or shares."""
    keys = columns.date + columns.month + [column for column in columns.labels if column not in columns.numeric]
    samples = group_index(table, keys)
    steps = np.round(np.diff(np.where(np.isfinite(lengths.low), lengths.low, np.nan)), 6)[np.diff(samples) == 0]
    if (
        len(steps) < 4
        or not steps[0]
        or (steps == steps[0]).mean() < 0.8
        or lengths_repeat(table, columns.length, keys)
    ):
        return
    others = [column for column in columns.numeric if column not in columns.length + columns.date + columns.month]
    varying = [column for column in others if group_index(table, [*keys, column]).max() > 2 * samples.max() + 1]
    if varying := [column for column in varying if not is_serial(table.take_columns([column]))]:
        reading.add(
            warning(
                "rows_may_be_bins",
                "Each row was read as one fish, but each sample lists every length once, as a table of bins does. "
                f"If {column_names(table, varying)} gives weights or shares by bin, "
                "the numbers of fish are needed instead.",
            )
        )


def check_vague_counts(table: Cells, columns: ColumnRoles, counts: Numbers, reading: ReadingState) -> None:
    if not is_vague_count(table.headings[columns.count[0]]):
        return
    if lengths_repeat(table, columns.length, columns.date + columns.labels):
        raise ambiguous_count_error(table, columns.count, reading)
    if (counts % 1 > 0).any():
        mention_fractions(column_names(table, columns.count), reading)


def mention_fractions(column_name: str, reading: ReadingState) -> None:
    reading.add(
        warning(
            "counts_may_be_weights",
            f"The column {column_name} was read as numbers of fish, but holds fractions. Is it a weight?",
        )
    )

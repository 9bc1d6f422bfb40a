"""Checks that tell a column of counts from weights, and from a trip's total repeated beside each of its fish."""

import numpy as np

from fishsim.assessment.reading.cells import Cells, Integers
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.headings import is_raising_factor, is_vague_count, is_weight_unit, role
from fishsim.assessment.reading.parsing.spelling import is_missing
from fishsim.assessment.reading.state import ReadingState
from fishsim.utils.notes import warning

_ROWS_SAMPLED = 20_000
_LEAST_ROWS_A_TRIP = 2.5


def group_index(table: Cells, columns: list[int]) -> Integers:
    """Return a group number for each row, shared by rows that have the same values in these columns."""
    index = np.zeros(table.height, dtype=np.int64)
    for column in columns:
        index = np.unique(index * len(table.texts) + table.codes[:, column], return_inverse=True)[1]
    return index


def lengths_repeat(table: Cells, length: list[int], keys: list[int]) -> bool:
    """Return whether over 5% of rows repeat a length within their sample, as rows of single fish do.

    `keys` are the columns that identify a sample. A few repeats may be mere typing errors.
    """
    sample = table.take_rows(slice(_ROWS_SAMPLED))
    return bool(group_index(sample, length + keys).max() + 1 < 0.95 * sample.height)


def trips_of(table: Cells, column: int, dates: list[int], labels: list[int], *, runs: bool) -> Integers | None:
    """Return the trip number of each row if the column is constant within trips, and otherwise None.

    A trip is the rows that share a date and perhaps labels. With `runs`, it may also be a run of equal values. Only the
    first `_ROWS_SAMPLED` rows are examined and numbered.
    """
    sample = table.take_rows(slice(_ROWS_SAMPLED))
    cells = sample.take_columns([column])
    if cells.where(lambda text: is_missing(text) or text in ("0", "1", "0.0", "1.0")).mean() > 0.5:
        return None
    values = group_index(sample, [column])
    candidates = [group_index(sample, dates + keys) for keys in ([], *([label] for label in labels), labels)]
    if runs:
        candidates.append(np.append(0, np.cumsum(values[1:] != values[:-1])))
    for trips in candidates:
        count = trips.max() + 1
        if count * _LEAST_ROWS_A_TRIP <= sample.height and len(np.unique(trips * sample.height + values)) == count:
            return trips
    return None


def is_trip_total(
    table: Cells, column: int, length: list[int], dates: list[int], labels: list[int], reading: ReadingState
) -> bool:
    """Return whether a column that is headed like counts only gives the size of each trip's catch or sample."""
    vague = is_vague_count(table.headings[column])
    trips = trips_of(table, column, dates, labels, runs=vague)
    if trips is None or not (vague or dates or labels):
        return False
    sample, name = table.take_rows(slice(_ROWS_SAMPLED)), table.column_name(column)
    sizes = np.bincount(trips)[trips].astype(str).tolist()
    counts_rows = all(sample.text(row, column) == size for row, size in enumerate(sizes))
    same = f"The column {name} is the same for every length of a sample"
    if vague or counts_rows or lengths_repeat(table, length, dates + labels):
        reading.add(
            warning(
                "counts_taken_for_totals",
                f"{same}, so it was taken for the sample's total, and not for the count of each length.",
            )
        )
        return True
    reading.add(
        warning(
            "counts_may_be_totals",
            f"{same}, but was read as counts. If it is the sample's total, set {option('layout', 'fish')}.",
        )
    )
    return False


def check_counts(table: Cells, counts: list[int], reading: ReadingState) -> None:
    """Raise `InputError` if the file gives a column of counts a unit of weight. Only warn if the user chose it."""
    roles = [role(heading) for heading in table.headings]
    weighed = [column for column in counts if table.columns[column] in reading.weighed_columns]
    units = table.take_columns([column for column, found in enumerate(roles) if found == "unit"])
    if "weight" not in roles and units.where(is_weight_unit).any():
        weighed += [column for column in counts if roles[column] != "count" or is_vague_count(table.headings[column])]
    if weighed and not table.transposed:
        problem = f"gives {table.column_name(weighed[0])} a unit of weight"
        if reading.options.count_column is None:
            raise reading.error(f"the file {problem}, but numbers of fish are needed. Correct the unit, or the column.")
        reading.add(warning("counts_may_be_weights", f"The file {problem}, but it was read as counts."))


def mention_raising(table: Cells, reading: ReadingState) -> None:
    for column, heading in enumerate(table.headings):
        if is_raising_factor(heading) and group_index(table, [column]).any():
            reading.add(
                warning(
                    "raising_factors_ignored",
                    f"The factors under {table.column_name(column)} were not applied. If the counts are not yet "
                    "raised, multiply them first: subsamples of different sizes would bias the table.",
                )
            )

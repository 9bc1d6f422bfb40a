"""The detection of a table's layout, and of what each column holds."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from fishsim.assessment.reading.cells import Cells
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.dates import split_sample_date
from fishsim.assessment.reading.parsing.headings import (
    DESCRIBING_ROLES,
    Role,
    is_mean_length,
    is_sex,
    is_total,
    is_vague_count,
    role,
)
from fishsim.assessment.reading.parsing.spelling import is_missing, month_in, split_date, split_length
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.structure.count_columns import group_index, is_trip_total, trips_of
from fishsim.assessment.reading.structure.headers import is_serial
from fishsim.assessment.reading.structure.selection import find_column, no_such_column
from fishsim.utils.delimited.numbers import is_number, shown_mark, to_number
from fishsim.utils.notes import info, warning
from fishsim.utils.wording import comma_listed

_ROWS_SAMPLED = 1000


@dataclass(frozen=True)
class ColumnRoles:
    """The indices of a table's columns, grouped by what the columns hold."""

    roles: list[Role]
    numeric: list[int]
    length: list[int]  # none, one, or a lower and an upper edge
    date: list[int]  # none, one, or a year with a quarter, or with a month and perhaps a day
    count: list[int]
    month: list[int] = field(default_factory=list)  # months without a year, which name undated samples
    settled: bool = False  # true if a standard format (DATRAS) fixes the columns and the unit
    summed: bool = False  # true if the columns of counts are to be added together

    @property
    def labels(self) -> list[int]:
        """Return the columns that may distinguish one trip or group from another."""
        taken = self.length + self.date + self.count
        described = [column for column, found in enumerate(self.roles) if found in ("group", "other", "month", "day")]
        worded = [column for column in range(len(self.roles)) if column not in self.numeric]
        return sorted({*described, *worded} - {*taken})

    @property
    def unexplained(self) -> list[int]:
        """Return the unassigned numeric columns whose headings do not rule out lengths or counts of fish."""
        taken = self.length + self.date + self.count
        return [column for column in self.numeric if self.roles[column] in ("", "total") and column not in taken]


def identify_columns(table: Cells, reading: ReadingState) -> ColumnRoles:
    sample = table.take_rows(slice(_ROWS_SAMPLED))
    roles = [role(heading) for heading in table.headings]
    if table.heading_row and not table.headings[0] and "length" in roles and is_serial(table.take_columns([0])):
        roles[0] = "other"
    numeric = _mostly(sample, split_length)
    means = [column for column in numeric if is_mean_length(table.headings[column])]
    if means and not {"length", "midpoint"} & {*roles} and reading.options.length_column is None:
        dated = [column for column, found in enumerate(roles) if found in ("date", "year", "quarter", "month")]
        if dated and 2 * (group_index(table, dated).max() + 1) > table.height and not class_columns(table):
            refuse_means(table, reading)
        # Some tools head their midpoints MeanLength. True means do not come in even steps.
        if "lower" not in roles and _in_even_steps(table.take_columns(means[:1])):
            roles[means[0]] = "midpoint"
    chosen = {name: _chosen(table, name, reading) for name in ("length_column", "date_column", "count_column")}
    taken = [column for columns in chosen.values() for column in columns]
    if len(set(taken)) < len(taken):
        raise reading.error("length_column, date_column and count_column must name different columns.")

    def named(*wanted: Role) -> list[int]:
        return [column for column, found in enumerate(roles) if found in wanted and column not in taken]

    def numbers(*wanted: Role) -> list[int]:
        return [column for column in named(*wanted) if column in numeric]

    # A midpoint column is redundant beside classes or edges. Edges are preferred, as they also give the width.
    edges = numbers("lower") + numbers("upper") if len(numbers("lower")) == len(numbers("upper")) == 1 else []
    lengths = numbers("length", "midpoint")
    if len(lengths) > 1 and all(roles[column] == "midpoint" for column in lengths[1:]):
        lengths = lengths[:1]
    if len(lengths) > 1 and not chosen["length_column"] and reading.options.layout != "ragged":
        raise reading.error(
            f"several columns hold lengths ({column_names(table, lengths)}). Set {option('length_column')}."
        )
    if edges and lengths and roles[lengths[0]] == "length":
        edges = []
    length = chosen["length_column"] or edges or lengths[:1] or numbers("lower")[:1] or named("length", "midpoint")[:1]

    parts = list(itertools.takewhile(bool, [named("year"), named("month"), named("day")]))
    if len(parts) == 1:
        parts += [named("quarter")] if named("quarter") else []
    looking_dated = _mostly(sample, split_date)
    unnamed = [
        column for column in named("", "quarter", "month", "day") if column in looking_dated and column not in length
    ]
    unnamed = [
        column
        for column in unnamed
        if not split_date(table.headings[column]) and (column not in numeric or not (table.heading_row or column))
    ]
    dates = chosen["date_column"] or named("date") or (unnamed if table.width > 1 else [])
    if len(dates) > 1:
        raise reading.error(f"several columns hold dates ({column_names(table, dates)}). Set {option('date_column')}.")
    date = dates or [part[0] for part in parts]
    month_names = [column for column in _mostly(sample, month_in) if column in named("")]
    month = [] if date else (named("month") or month_names)[:1]
    counts = [column for column in named("count") if column in numeric or not is_vague_count(table.headings[column])]
    counts += [column for column in numbers("number") if not _numbers_the_fish(table, column, length)]
    columns = ColumnRoles(roles, numeric, length, date, counts, month)
    if chosen["count_column"]:
        _mention_unlikely_choice(table, columns, chosen["count_column"], reading)
        return replace(columns, count=chosen["count_column"], summed=True)
    if reading.options.layout == "fish":
        return replace(columns, count=[])
    return _settle_counts(table, columns, reading) if length and not class_columns(table) else columns


def _settle_counts(table: Cells, columns: ColumnRoles, reading: ReadingState) -> ColumnRoles:
    """Revise the columns of counts: drop numbers that describe a whole trip, and find counts that are split by sex."""
    roles, dates, labels = [*columns.roles], columns.date + columns.month, columns.labels
    for column in columns.count:
        if is_trip_total(table, column, columns.length, dates, labels, reading):
            roles[column] = "other"
    for column in columns.unexplained:
        heading = table.headings[column]
        may_be_sample = not heading or split_sample_date(heading) or month_in(heading) or is_sex(heading)
        if not may_be_sample and table.height > 4 and trips_of(table, column, dates, labels, runs=False) is not None:
            roles[column] = "other"
    counts = [column for column in columns.count if roles[column] != "other"]
    sexes = [column for column in columns.numeric if is_sex(table.headings[column])]
    # Several are required, since a single column headed 'male' may be a yes/no flag.
    if dates and len(sexes) > 1 and {*counts} <= {*sexes}:
        return replace(columns, roles=roles, count=sexes, summed=True)
    return replace(columns, roles=roles, count=counts)


def _mention_unlikely_choice(table: Cells, columns: ColumnRoles, chosen: list[int], reading: ReadingState) -> None:
    for column in chosen:
        name = table.column_name(column)
        if columns.roles[column] == "weight":
            reading.add(
                warning(
                    "counts_may_be_weights",
                    f"The column {name} was read as counts, but its heading says that it holds weights.",
                )
            )
        elif columns.date and trips_of(table, column, columns.date, columns.labels, runs=False) is not None:
            reading.add(
                warning(
                    "counts_may_be_totals",
                    f"The column {name} was read as counts, but is the same for every length of a sample.",
                )
            )


def class_columns(table: Cells) -> list[int]:
    """Return the columns, other than the first, whose headings are lengths and not dates."""
    headed = [column for column, heading in enumerate(table.headings) if column and split_length(heading)]
    return [column for column in headed if not split_sample_date(table.headings[column])]


def refuse_means(table: Cells, reading: ReadingState) -> None:
    """Raise `InputError` if a column holds mean lengths. Call this when no column of individual lengths was found."""
    if means := [column for column, heading in enumerate(table.headings) if is_mean_length(heading)]:
        raise reading.error(
            f"the column {column_names(table, means)} holds means, which say nothing of how lengths are spread. "
            "Give each fish's length, or counts by length."
        )


def _is_transposed(table: Cells, columns: ColumnRoles) -> bool:
    classes = class_columns(table)
    if len(classes) < 2:
        return False
    if columns.length:  # the top left cell may label the row of headings, not its own column
        return columns.length == [0] and 0 in _mostly(table.take_rows(slice(_ROWS_SAMPLED)), split_date)
    return bool(columns.date or columns.month) or columns.roles[0] in ("group", "other")


def choose_layout(table: Cells, columns: ColumnRoles, reading: ReadingState) -> str:
    options = reading.options
    if options.layout or options.count_column is not None:
        return options.layout or "counts"
    dated = [column for column, heading in enumerate(table.headings) if split_sample_date(heading)]
    if _is_transposed(table, columns):
        return "transposed"
    if not columns.length:
        refuse_means(table, reading)
    if dated and not columns.date:
        return "wide" if columns.length else _wide_or_ragged(table, columns, dated, reading)
    if columns.date or columns.month:
        return "counts" if columns.count else "fish"
    length = (columns.length or columns.numeric or [0])[0]
    others = [column for column in columns.unexplained if column != length]
    if len(columns.count) == 1 and not others:
        return "wide" if table.width == len(columns.length or [0]) + 1 else "counts"
    if not others and not columns.count:
        return "fish"
    binned = columns.roles[length] in ("midpoint", "lower")
    if binned or columns.count or _looks_binned(table.take_columns([length])):
        return "wide"
    if columns.length:
        return "fish"
    raise reading.error(
        f"cannot tell how the table is arranged, for no heading says 'length' and column {table.columns[length]} does "
        f"not rise as bins do. Set {option('layout', 'wide', 'ragged')}, or {option('length_column')}."
    )


def _wide_or_ragged(table: Cells, columns: ColumnRoles, dated: list[int], reading: ReadingState) -> str:
    undated = [column for column in columns.numeric if column not in dated and columns.roles[column] != "total"]
    if not undated:
        return "ragged"
    if columns.roles[undated[0]] in (*DESCRIBING_ROLES, "number"):
        first = table.take_columns(undated[:1])
        holds_zeros = table.take_columns(dated).where("0".__eq__).any()
        if holds_zeros or (_in_even_steps(first) and not is_serial(first)) or role(first.headings[0]) == "weight":
            raise reading.error(
                f"this seems to count fish by {table.column_name(undated[0])}, and not by length. Only if that column "
                f"does hold lengths, set {option('length_column')} to it."
            )
        return "ragged"
    if is_serial(table.take_columns(undated[:1])) and not table.take_columns(dated).where("0".__eq__).any():
        raise reading.error(
            f"column {table.columns[undated[0]]} may hold lengths, or only number the rows. "
            f"Set {option('layout', 'wide', 'ragged')}."
        )
    return "wide"


def _in_even_steps(column: Cells) -> bool:
    texts = list(filter(is_number, column.distinct()[0]))
    mark = shown_mark(texts) or "."
    numbers = np.unique([to_number(text, mark) for text in texts])
    steps = np.diff(numbers[np.isfinite(numbers)])
    return len(steps) > 1 and bool(np.isclose(steps, steps.min(), rtol=0.1).mean() >= 0.7)


def _looks_binned(column: Cells) -> bool:
    """Return whether a column looks like bins: mostly distinct ranges, or numbers that mostly rise or mostly fall."""
    spelled = [length for row in range(min(column.height, _ROWS_SAMPLED)) if (length := split_length(column.text(row)))]
    if any(length.kind == "range" for length in spelled):
        return len(set(spelled)) > 0.8 * len(spelled)
    texts = [length.numbers[0].replace(",", ".") for length in spelled]
    steps = np.diff([float(text) for text in texts if text.replace(".", "", 1).isdecimal()])
    return bool(max((steps > 0).sum(), (steps < 0).sum()) >= 0.8 * len(steps))


def _mostly(sample: Cells, test: Callable[[str], object]) -> list[int]:
    """Return the columns in which at least half of the cells pass `test`, not counting missing cells and totals."""
    given = ~sample.where(lambda text: is_missing(text) or is_total(text))
    passed = sample.where(lambda text: test(text) or (test is split_length and text.startswith("=")))
    return np.flatnonzero(2 * passed.sum(axis=0) >= np.maximum(given.sum(axis=0), 1)).tolist()


def _numbers_the_fish(table: Cells, column: int, length: list[int]) -> bool:
    return bool(length) and (column < length[0] or table.height > 10) and is_serial(table.take_columns([column]))


def _chosen(table: Cells, name: str, reading: ReadingState) -> list[int]:
    wanted = getattr(reading.options, name)
    if wanted is None:
        return []
    if (column := find_column(table, wanted)) is not None:
        return [column]
    parts = str(wanted).split(",") if name == "count_column" else [wanted]
    found = [find_column(table, part) for part in parts]
    if None in found:
        raise no_such_column(table, name, parts[found.index(None)], reading)
    return [column for column in found if column is not None]


def column_names(table: Cells, columns: list[int]) -> str:
    return comma_listed([table.column_name(column) for column in columns])


def note_ignored(table: Cells, used: list[int], reading: ReadingState) -> None:
    taken = {*used, *(find_column(table, key) for key in reading.options.where or {})}
    if ignored := [column for column in range(table.width) if column not in taken]:
        reading.add(
            info("columns_ignored", f"Ignored the column{'s' * (len(ignored) != 1)} {column_names(table, ignored)}.")
        )

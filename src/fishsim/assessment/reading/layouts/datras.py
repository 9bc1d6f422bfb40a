"""The DATRAS exchange files of ICES's trawl surveys, which stack hauls (HH), lengths (HL) and aged fish (CA)."""

import math
import re
from dataclasses import replace

import numpy as np

from fishsim.assessment.reading.cells import Cells, first
from fishsim.assessment.reading.layouts.long import tally_long
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.headings import words
from fishsim.assessment.reading.parsing.numbers import decimal_mark, read_numbers
from fishsim.assessment.reading.parsing.units import in_one_unit
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.structure.columns import ColumnRoles
from fishsim.assessment.reading.structure.selection import NO_VALUE, comparable, matcher
from fishsim.assessment.reading.tally import Tally
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import info, warning
from fishsim.utils.wording import counted

# Each field's headings, older and newer, in lower case and without spaces.
_LENGTH = ("lngtclass", "lngtclas", "lengthclass")
_CODE = ("lngtcode", "lengthcode")
_MEASURED = ("hlnoatlngt", "numberatlength")
_AGED = ("canoatlngt", "noatalk")
_FACTOR = ("subfactor", "subsamplingfactor")
_DURATION = ("hauldur", "haulduration")
_VALIDITY = ("haulval", "haulvalidity")
_HAUL = [("survey",), ("year",), ("quarter",), ("country",), ("ship", "platform"), ("gear",)]
_HAUL += [("stno", "stationname"), ("haulno", "haulnumber")]
_FROM_HAULS = [("month",), ("day",), ("datatype",), ("statrec", "statisticalrectangle"), _DURATION, _VALIDITY]
# A length code gives the unit of the length, and the width of its class in millimetres.
_CODES = {".": ("mm", 1), "0": ("mm", 5), "1": ("cm", 10), "2": ("cm", 20), "5": ("cm", 50)}
_MARKS = ("recordtype", "recordheader", *_CODE)
_ROWS_SAMPLED = 20
_is_absent = matcher(-9)


def _column(headings: tuple[str, ...], names: tuple[str, ...]) -> int | None:
    return next((index for index, text in enumerate(headings) if words(text).replace(" ", "") in names), None)


def _columns(table: Cells, *fields: tuple[str, ...]) -> list[int]:
    return [column for names in fields if (column := _column(table.headings, names)) is not None]


def _has_lengths(headings: tuple[str, ...]) -> bool:
    return all(_column(headings, names) is not None for names in (_LENGTH, _CODE, _MEASURED + _AGED))


def datras_table(cells: Cells, reading: ReadingState) -> Cells | None:
    """Return a DATRAS file's length records, joined to their hauls' dates, or None for another kind of file."""
    heading_cells = cells.where(lambda text: re.sub("[ _.]", "", text.casefold()) in _MARKS)
    heads = np.flatnonzero(heading_cells.any(axis=1)).tolist()
    if not heads or heads[0] > _ROWS_SAMPLED:
        return None
    tables = _stacked_tables(cells, heads)
    with_lengths = [table for table in tables if _has_lengths(table.headings) and table.height]
    hauls = [table for table in tables if _columns(table, _DURATION) and not _columns(table, _LENGTH)]
    if not with_lengths:
        if hauls:
            raise reading.error("this DATRAS file holds hauls but no lengths. Download it with the HL records.")
        return None
    measured = [table for table in with_lengths if not _is_aged(table)]
    table = (measured or with_lengths)[0]
    if not measured:
        reading.add(
            warning(
                "datras_aged_fish_only",
                "These are DATRAS's aged fish (CA), which are chosen by length. Use the HL records instead.",
            )
        )
    elif len(with_lengths) > 1:
        reading.add(
            info(
                "datras_aged_fish_skipped",
                "The aged fish (CA) are among the measured ones (HL), and were not counted again.",
            )
        )
    table = _join(table, hauls[0], reading) if hauls else table
    return table.with_text(table.where(_is_absent), NO_VALUE)


def _is_aged(table: Cells) -> bool:
    return bool(_columns(table, _AGED)) or table.text(0).upper() == "CA"


def _stacked_tables(cells: Cells, heads: list[int]) -> list[Cells]:
    """Split the cells into tables at the heading rows `heads`.

    Records under identical headings form one table, as when the files of several surveys were concatenated.
    """
    rows: dict[tuple[str, ...], list[int]] = {}
    for head, end in zip(heads, [*heads[1:], cells.height], strict=True):
        rows.setdefault(tuple(cells.row(head)), [head]).extend(range(head + 1, end))
    tables = []
    for headings, (head, *records) in rows.items():
        table = replace(cells.take_rows(records), headings=headings, heading_row=int(cells.rows[head]))
        table = table.take_columns([column for column, text in enumerate(headings) if text])
        tables.append(table.take_rows(table.filled.sum(axis=1) > 1))
    return tables


def _join(lengths: Cells, hauls: Cells, reading: ReadingState) -> Cells:
    keys = [names for names in _HAUL if _columns(lengths, names) and _columns(hauls, names)]
    own = hauls.take_columns(_columns(hauls, *keys))
    haul_rows = {tuple(map(comparable, own.row(row))): row for row in range(own.height)}
    named = lengths.take_columns(_columns(lengths, *keys))
    _, examples, index = np.unique(named.codes, axis=0, return_index=True, return_inverse=True)
    source = np.array([haul_rows.get(tuple(map(comparable, named.row(row))), -1) for row in examples])[index.ravel()]
    if len(haul_rows) < hauls.height:
        reading.add(warning("datras_repeated_hauls", "Some hauls have more than one HH record, and the last was used."))
    for column in _columns(hauls, *(names for names in _FROM_HAULS if not _columns(lengths, names))):
        # A record with no haul has index -1, so it gets NO_VALUE and is later rejected for its missing date.
        texts = [*(hauls.text(row, column) for row in range(hauls.height)), NO_VALUE]
        lengths = lengths.with_column(hauls.headings[column], texts, source)
    return lengths


def tally_datras(table: Cells, reading: ReadingState) -> Tally:
    length, count = _columns(table, _LENGTH), _columns(table, _MEASURED + _AGED)
    date = _columns(table, ("year",))
    if date:
        months = _columns(table, ("month",))
        date += months + _columns(table, ("day",)) if months else _columns(table, ("quarter",))
    _check_chosen_columns(table, length, count, reading)
    unmeasured = table.take_columns(length + count).where(NO_VALUE.__eq__).all(axis=1)
    if unmeasured.any():
        reading.add(
            info(
                "datras_unmeasured_catches",
                f"Left out {counted(int(unmeasured.sum()), 'record')} of catches that were not measured.",
            )
        )
    table = table.take_rows(~unmeasured)
    if not table.height:
        raise reading.no_fish()
    columns = ColumnRoles(["other"] * table.width, length + count, length, date, count, settled=True)
    tally = tally_long(table, columns, True, reading)
    table = table.take_rows(np.isin(table.rows, tally.lengths.cells.rows))

    codes = table.take_columns(_columns(table, _CODE))
    texts, index = codes.distinct()
    known = [_CODES.get(text.removesuffix(".0")) for text in texts]
    if None in known:
        problem = "{cell} is none of DATRAS's length codes (., 0, 1, 2 and 5), so the unit is unknown."
        raise codes.error(*first(np.array([code is None for code in known])[index]), problem)
    units, widths = zip(*filter(None, known), strict=True)
    lengths = in_one_unit(tally.lengths, list(units), index[:, 0], reading, default="cm")
    if len(set(widths)) > 1:
        reading.add(
            info(
                "bins_merged",
                f"The classes are {' and '.join(map(str, sorted(widths)))} mm wide, and the finer were merged.",
            )
        )
    reading.add(info("lower_edges", "DATRAS's length classes are the lower edges of their bins."))
    _mention_invalid_hauls(table, reading)
    return replace(
        tally,
        layout="DATRAS exchange file",
        lengths=lengths,
        class_millimetres=math.lcm(*widths),
        counts=_raised(table, tally.counts, reading),
    )


def _check_chosen_columns(table: Cells, length: list[int], count: list[int], reading: ReadingState) -> None:
    for name, (column,) in [("length_column", length), ("count_column", count)]:
        own = (table.headings[column].casefold(), str(table.columns[column]))
        if (chosen := getattr(reading.options, name)) is not None and str(chosen).casefold() not in own:
            raise reading.error(f"in a DATRAS file {option(name)} can only be {table.column_name(column)}.")


def _numbers(table: Cells, field: tuple[str, ...], reading: ReadingState) -> Numbers:
    """Return a field's value in each row, with NaN where it is missing or not positive."""
    if not (column := _columns(table, field)):
        return np.full(table.height, np.nan)
    cells = table.take_columns(column)
    numbers = read_numbers(cells, decimal_mark(cells, None, reading))[:, 0]
    return np.where(numbers > 0, numbers, np.nan)


def _raised(table: Cells, counts: Numbers, reading: ReadingState) -> Numbers:
    """Raise the counts to the numbers caught, by the subsampling factor and, for hourly rates, the haul's duration.

    Size categories are subsampled at different rates, so the counts as written are biased. They are left unraised if
    the user set `count_column`.
    """
    if reading.options.count_column is not None or not _columns(table, _FACTOR):
        return counts
    factors = _numbers(table, _FACTOR, reading)
    if unknown := int(np.isnan(factors).sum()):
        reading.add(
            warning(
                "datras_no_subsampling_factor",
                f"There is no subsampling factor for {counted(unknown, 'record')}, so 1 was used.",
            )
        )
    raised = counts * np.nan_to_num(factors, nan=1)
    if data_type := _columns(table, ("datatype",)):
        hourly = table.take_columns(data_type).where(matcher("C"))[:, 0]
        raised = raised * np.where(hourly, np.nan_to_num(_numbers(table, _DURATION, reading) / 60, nan=1), 1)
    else:
        reading.add(
            warning(
                "datras_no_hauls",
                "The file has no haul (HH) records, which say whether a haul's counts are per hour. Any that are could "
                "not be corrected, so the total and the share of each length may be wrong. Download the whole file.",
            )
        )
    if not np.array_equal(raised, counts):
        reading.add(
            info(
                "datras_counts_raised",
                f"The counts as written add up to {counts.sum():,.10g}. They were raised to the numbers caught: times "
                "the subsampling factor and, where they are per hour (data type C), times the haul's hours. To keep "
                f"them as written set {option('count_column', table.headings[_columns(table, _MEASURED + _AGED)[0]])}.",
            )
        )
    return np.asarray(raised, dtype=float)


def _mention_invalid_hauls(table: Cells, reading: ReadingState) -> None:
    for column in _columns(table, _VALIDITY):
        if invalid := int(table.take_columns([column]).where(matcher("I")).sum()):
            valid = option("where", f"{table.headings[column]}=V")
            reading.add(
                warning(
                    "datras_invalid_hauls",
                    f"Invalid hauls gave {counted(invalid, 'record')}. For valid hauls alone set {valid}.",
                )
            )

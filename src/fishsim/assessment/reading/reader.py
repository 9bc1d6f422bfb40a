"""The top level of the reader, which turns a path into a `LengthTable`, or into one for each group."""

import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fishsim.assessment.reading import EmptyGroupsWarning
from fishsim.assessment.reading.blocks import choose_table
from fishsim.assessment.reading.cells import Cells, NoFishError, Reading, listing
from fishsim.assessment.reading.datras import datras_table, tally_datras
from fishsim.assessment.reading.dlmtool import dlmtool_table
from fishsim.assessment.reading.doubts import mention_groups, mention_hidden
from fishsim.assessment.reading.files import read_cells
from fishsim.assessment.reading.headings import is_total
from fishsim.assessment.reading.layouts import Columns, choose_layout, identify_columns
from fishsim.assessment.reading.long import tally_long
from fishsim.assessment.reading.options import ReadingOptions
from fishsim.assessment.reading.samples import assemble
from fishsim.assessment.reading.selection import (
    DATE_PARTS,
    find_column,
    mark_missing,
    no_such_column,
    select_rows,
    values_in,
)
from fishsim.assessment.reading.spelling import fold, is_value
from fishsim.assessment.reading.structure import find_table
from fishsim.assessment.reading.tally import Tally
from fishsim.assessment.reading.transposed import tally_transposed, without_prefixes
from fishsim.assessment.reading.wide import tally_ragged, tally_wide
from fishsim.assessment.reading.years import join_years_to_months, stack_months, with_year
from fishsim.assessment.table import LengthTable
from fishsim.errors import InputError
from fishsim.utils.validation import show, validate


@dataclass(frozen=True)
class _Found:
    """A file's whole table and its layout. The layout is decided before rows are selected, so all groups share it."""

    table: Cells
    columns: Columns
    layout: str


def read(path: str | os.PathLike[str], options: dict[str, Any]) -> LengthTable | dict[str, LengthTable]:
    settings = validate(ReadingOptions, options, noun="option", owner=" for reading lengths")
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the length file is {show(path)}, but must be a path.")
    reading = Reading(os.fspath(path), settings)
    found = _find(read_cells(Path(path), reading), reading)
    if settings.by is None:
        return assemble(_tally(found, reading), reading)
    return _read_groups(found, str(settings.by), reading)


def _find(cells: Cells, reading: Reading) -> _Found:
    if datras := datras_table(cells, reading):
        return _Found(mark_missing(datras, reading), Columns([], [], [], [], []), "datras")
    dlmtool = dlmtool_table(cells, reading)
    table = dlmtool or find_table(choose_table(join_years_to_months(cells), reading), reading)
    mention_hidden(table, reading)
    undated = stack_months(without_prefixes(mark_missing(table, reading), reading), reading)
    table = with_year(undated, reading)
    reading.year_supplied = table is not undated
    columns = identify_columns(table, reading)
    layout = "transposed" if dlmtool else choose_layout(table, columns, reading)
    if reading.options.fill_dates:
        table = table.filled_down(columns.date + columns.month)
    return _Found(table, columns, layout)


def _tally(found: _Found, reading: Reading) -> Tally:
    table, columns = select_rows(found.table, reading), found.columns
    mention_groups(table, columns.date if found.layout == "transposed" else columns.length, reading)
    match found.layout:
        case "datras":
            return tally_datras(table, reading)
        case "wide":
            return tally_wide(table, columns, reading)
        case "transposed":
            return tally_transposed(table, columns, reading)
        case "ragged":
            return tally_ragged(table, columns, reading)
        case layout:
            return tally_long(table, columns, layout == "counts", reading)


def _read_groups(found: _Found, by: str, reading: Reading) -> dict[str, LengthTable]:
    tables, empty = {}, []
    for group in _groups(found, by, reading.narrowed({})):
        part = reading.narrowed({by: group})
        part.name += f", {by} {group}"
        try:
            tables[group] = assemble(_tally(found, part), part)
        except NoFishError:
            empty.append(group)
    if not tables:
        raise reading.no_fish()
    if empty:
        warnings.warn(
            f"{reading.name}: left out the groups that hold no fish: {listing(empty)}.",
            EmptyGroupsWarning,
            stacklevel=4,
        )
    return tables


def _groups(found: _Found, by: str, reading: Reading) -> list[str]:
    column = find_column(found.table, by)
    if column is None:
        if fold(by) not in DATE_PARTS or not (dates := assemble(_tally(found, reading), reading).dates):
            raise no_such_column(found.table, "by", by, reading)
        return [str(part) for part in sorted({getattr(date, fold(by)) for date in dates})]
    table = select_rows(found.table, reading)
    keys = table.take_columns(found.columns.date[:1] + found.columns.length[:1])
    labelled = table.take_columns([0]).where(is_total)[:, 0] | keys.where(is_total).any(axis=1)
    totals = labelled & ~keys.where(is_value).all(axis=1)
    return values_in(table.take_rows(~totals).take_columns([column]))

"""The top level of the reader, which turns a path into a `LengthTable`, or into one for each group."""

import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, overload

from fishsim.assessment.reading.assembly import assemble
from fishsim.assessment.reading.cells import Cells
from fishsim.assessment.reading.checks.pooled_groups import mention_groups
from fishsim.assessment.reading.formats.loading import read_cells
from fishsim.assessment.reading.layouts.datras import datras_table, tally_datras
from fishsim.assessment.reading.layouts.dlmtool import dlmtool_table
from fishsim.assessment.reading.layouts.long import tally_long
from fishsim.assessment.reading.layouts.transposed import tally_transposed, without_prefixes
from fishsim.assessment.reading.layouts.wide import tally_ragged, tally_wide
from fishsim.assessment.reading.options import ReadingOptions
from fishsim.assessment.reading.parsing.headings import is_total
from fishsim.assessment.reading.parsing.spelling import fold, is_value
from fishsim.assessment.reading.state import NoFishError, ReadingState
from fishsim.assessment.reading.structure.blocks import choose_table
from fishsim.assessment.reading.structure.columns import ColumnRoles, choose_layout, identify_columns
from fishsim.assessment.reading.structure.headers import find_table
from fishsim.assessment.reading.structure.selection import (
    DATE_PARTS,
    find_column,
    mark_missing,
    mention_hidden,
    no_such_column,
    select_rows,
    values_in,
)
from fishsim.assessment.reading.structure.years import join_years_to_months, stack_months, with_year
from fishsim.assessment.reading.tally import Tally
from fishsim.assessment.table import LengthTable
from fishsim.errors import InputError
from fishsim.utils.validation import show, validate
from fishsim.utils.wording import comma_listed


@dataclass(frozen=True)
class _Found:
    """A file's whole table and its layout. The layout is decided before rows are selected, so all groups share it."""

    table: Cells
    columns: ColumnRoles
    layout: str


class EmptyGroupsWarning(UserWarning):
    """A warning that some groups of the option `by` hold no fish, and so get no table."""


@overload
def read_lengths(path: str | os.PathLike[str], *, by: None = None, **options: Any) -> LengthTable: ...
@overload
def read_lengths(path: str | os.PathLike[str], *, by: str | int, **options: Any) -> dict[str, LengthTable]: ...
def read_lengths(
    path: str | os.PathLike[str], *, by: str | int | None = None, **options: Any
) -> LengthTable | dict[str, LengthTable]:
    r"""Read a file of fish lengths into counts by length bin and sample.

    Args:
        path: A CSV, TSV or xlsx file, which may be compressed with gzip.
        by: A column, such as "stock". Each of its values then gets a table of its own.
        **options: What the file itself does not say. The commonest are `where` (the rows to keep, as
            `{"species": "cod"}`), `pool` ("month", "quarter" or "year"), `missing` (a mark such as -9), `year` (of
            months that lack one), `length_unit`, `bin_width` and `date_order`. docs/length-files.md lists them all.

    Returns:
        A `LengthTable`, or with `by` a mapping of each group's name to one. Its `warnings` give reasons to distrust it,
        and its `notes` say what was assumed. Each is a `Note`: a sentence with a stable `code`.

    Raises:
        InputError: If a cell is faulty, or the file can be read in two ways. The message names the cell or the option.

    Example:
        >>> import pathlib, tempfile
        >>> folder = tempfile.TemporaryDirectory()
        >>> file = pathlib.Path(folder.name, "survey.csv")
        >>> _ = file.write_text("date,species,length\n2024-03-01,cod,31\n2024-03-09,cod,32\n2024-03-09,dab,29\n")
        >>> read_lengths(file, where={"species": "cod"}, pool="month").describe()
        'a row a fish: 1 dated sample, 2 fish, 2 bins of width 1.'
        >>> {species: table.total for species, table in read_lengths(file, by="species").items()}
        {'cod': 2.0, 'dab': 1.0}
        >>> folder.cleanup()
    """
    settings = validate(ReadingOptions, options | {"by": by}, noun="option", owner=" for reading lengths")
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the length file is {show(path)}, but must be a path.")
    reading = ReadingState(os.fspath(path), settings)
    found = _find(read_cells(Path(path), reading), reading)
    if settings.by is None:
        return assemble(_tally(found, reading), reading)
    return _read_groups(found, str(settings.by), reading)


def _find(cells: Cells, reading: ReadingState) -> _Found:
    if datras := datras_table(cells, reading):
        return _Found(mark_missing(datras, reading), ColumnRoles([], [], [], [], []), "datras")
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


def _tally(found: _Found, reading: ReadingState) -> Tally:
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


def _read_groups(found: _Found, by: str, reading: ReadingState) -> dict[str, LengthTable]:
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
            f"{reading.name}: left out the groups that hold no fish: {comma_listed(empty)}.",
            EmptyGroupsWarning,
            stacklevel=3,
        )
    return tables


def _groups(found: _Found, by: str, reading: ReadingState) -> list[str]:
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

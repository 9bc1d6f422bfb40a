"""Reads a CSV file of published numbers or calibration targets, as a spreadsheet saves it."""

import csv
import itertools
import re
from pathlib import Path
from typing import Any

from fishsim.config.documents import read_text, scalar
from fishsim.errors import InputError
from fishsim.validation import show

_OWN_COLUMNS = ("value", "case", "outcome")
_MARKED_NUMBER = re.compile(r"[-+]?[0-9]*([.,][0-9]+)+([eE][-+]?[0-9]+)?")
# 1,500 may be a decimal or thousands, but 0,500 and 1,5 are decimals.
_DECIMAL_COMMA = re.compile(r"[-+]?(?![1-9][0-9]{0,2},[0-9]{3}$)[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")


def read_rows(path: Path, name: str) -> tuple[list[dict[str, Any]], list[str]]:
    """The rows below the headings, and notices for the user. Lines that start with # are comments."""
    text, notices = read_text(path, name)
    headings, rows = _table(text, name)
    numbers = [cell for cells in rows.values() for key, cell in zip(headings, cells, strict=False) if key != "case"]
    mark = "," if any(map(_DECIMAL_COMMA.fullmatch, numbers)) else "."
    return [_row(headings, cells, mark, f"{name}, line {line}") for line, cells in rows.items()], notices


def _table(text: str, name: str) -> tuple[list[str], dict[int, list[str]]]:
    """The first line with a cell `value` has the headings, and shows the separator. Rows are by line number."""
    numbered = enumerate(text.split("\n"), start=1)
    lines = [(number, line) for number, line in numbered if line.strip(" ,;\t") and not line.startswith("#")]
    for index, (number, line) in enumerate(lines):
        separator = max(",;\t|", key=line.count)
        headings = [cell.lower() if cell.lower() in _OWN_COLUMNS else cell for cell in _cells(line, separator)]
        if "value" not in headings:
            continue
        if twice := next((heading for heading in headings if heading and headings.count(heading) > 1), None):
            raise InputError(f"{name}, line {number}: two columns are headed '{twice}'. Keep one.")
        if not lines[index + 1 :]:
            raise InputError(f"{name}: there are no rows below the headings on line {number}.")
        return headings, {below: _cells(row, separator) for below, row in lines[index + 1 :]}
    raise InputError(f"{name}: no column is headed 'value'. Give that heading to the column of numbers.")


def _cells(line: str, separator: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:  # a cell too long to be a name or a number
        return [line]


def _row(headings: list[str], cells: list[str], mark: str, place: str) -> dict[str, Any]:
    row: dict[str, Any] = {}
    for heading, cell in itertools.zip_longest(headings, cells, fillvalue=""):
        if heading:
            row[heading] = _content(cell, heading, mark, f"{place}, column '{heading}'")
        elif cell:
            raise InputError(f"{place}: {show(cell)} is in a column with no heading. Add one, or remove the cell.")
    return row


def _content(cell: str, heading: str, mark: str, place: str) -> Any:
    if not cell:
        raise InputError(f"{place}: the cell is empty. Fill it, or remove the row.")
    if heading == "case":
        return cell
    if _MARKED_NUMBER.fullmatch(cell):
        if re.findall("[.,]", cell) != [mark]:
            raise InputError(f"{place}: {cell} is ambiguous. Write decimals with a point, and no mark for thousands.")
        cell = cell.replace(",", ".")
    content = scalar(cell)
    if heading == "value" and (isinstance(content, bool) or not isinstance(content, int | float)):
        raise InputError(f"{place}: {show(cell)} is not a number.")
    return cell if content is None else content

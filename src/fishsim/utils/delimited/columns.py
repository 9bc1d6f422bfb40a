"""A file of headed columns, as a spreadsheet, R or pandas saves it."""

import itertools
import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from fishsim.errors import InputError
from fishsim.utils.delimited.numbers import MARK_NAMES, first_ambiguous, is_number, shown_mark, to_number
from fishsim.utils.delimited.splitting import (
    CONTROL_CHARACTER,
    ONE_COLUMN,
    SEPARATORS,
    clean,
    declared_separator,
    find_separator,
    sample_lines,
    split_line,
    split_rows,
)
from fishsim.utils.encoding import FALLBACK_ENCODING, decode
from fishsim.utils.validation import show

MOST_BYTES = 100_000_000
Value = str | int | float | bool
_Line = tuple[int, list[str]]


@dataclass(frozen=True)
class Row:
    """One row of a table: its line number, and its cells by heading, as numbers, booleans or text."""

    line: int
    values: dict[str, Value]


@dataclass(frozen=True)
class Columns:
    """A table read from a file, with `notices` of what was guessed, which the caller shows to the user."""

    name: str
    headings: tuple[str, ...]
    rows: tuple[Row, ...]
    notices: tuple[str, ...]

    def error(self, row: Row, heading: str, problem: str) -> InputError:
        return _cell_error(self.name, row.line, heading, problem)


def read_columns(
    path: Path,
    name: str,
    *,
    known: Collection[str] = (),
    required: Collection[str] = (),
    text: Collection[str] = (),
    filled: bool = True,
    most_bytes: int = MOST_BYTES,
) -> Columns:
    """Read a delimited text file with a line of headings.

    Messages call the file `name`, and give the line and the column. A heading that matches one in `known` or `required`
    apart from letter case gets that spelling. The headings are on the first line that holds a required one or, if none
    is required, a known one. Titles above it are skipped, as are lines that start with #. Columns in `text` stay text,
    even where they read 007. An empty cell is an error if `filled` is true, and is otherwise read as "".
    """
    content, notices = _read_text(path, name, most_bytes)
    separator, content = declared_separator(content)
    content = _without_titles(re.sub(r"(?m)^#.*", "", content), required or known)
    separator = separator or _separator(content)
    split = split_rows(content, separator, name, is_number, "line")
    lines = [(number, bare) for number, row in split if any(bare := [cell.strip() for cell in row])]
    number, top = lines[0] if lines else (1, [])
    headings = [spelled_as(clean(cell), [*required, *known]) for cell in top]
    _check_headings(headings, required, name, number)
    if not lines[1:]:
        raise InputError(f"{name}: there are no rows below the headings on line {number}.")
    if not headings[0] and _numbers_the_rows(lines[1:]):
        headings, lines = headings[1:], [(number, cells[1:]) for number, cells in lines]
    cells = {number: _by_heading(headings, row, name, number, filled) for number, row in lines[1:]}
    numeric = [heading for heading in headings if heading and heading not in text]
    mark = _decimal_mark(cells, numeric, separator, name, notices)
    rows = [
        Row(line, {key: cell if key in text else _value(cell, mark, name, line, key) for key, cell in row.items()})
        for line, row in cells.items()
    ]
    notices += _thousands_notice(cells, numeric, mark, name)
    return Columns(name, tuple(filter(None, headings)), tuple(rows), tuple(notices))


def spelled_as(heading: str, names: Collection[str]) -> str:
    """Return the one name that matches a heading apart from letter case, or else the heading itself."""
    alike = {name for name in names if name.casefold() == heading.casefold()}
    return alike.pop() if len(alike) == 1 else heading


def _cell_error(name: str, line: int, heading: str, problem: str) -> InputError:
    return InputError(f"{name}, line {line}, column '{heading}': {problem}")


def _read_text(path: Path, name: str, most_bytes: int) -> tuple[str, list[str]]:
    try:
        if (size := path.stat().st_size) > most_bytes:
            raise InputError(f"{name} has {size:,} bytes; the limit is {most_bytes:,}.")
        text, encoding = decode(path.read_bytes(), name)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}.") from None
    text = text.rstrip("\x1a")  # DOS ends a file with this
    if CONTROL_CHARACTER.search(text):
        raise InputError(f"{name}: this is not text. Save the table as CSV.")
    return text, [f"{name} is not UTF-8, and was read as Windows-1252."] if encoding == FALLBACK_ENCODING else []


def _without_titles(text: str, names: Collection[str]) -> str:
    """Blank the lines above the first that holds one of `names`, so that the other lines keep their numbers."""
    wanted, lines = {name.casefold() for name in names}, text.split("\n")
    marks = [mark for mark in SEPARATORS.values() if mark != " "]
    for index, line in enumerate(lines if wanted else ()):
        if any(clean(cell).casefold() in wanted for mark in marks for cell in split_line(line, mark)):
            return "\n" * index + "\n".join(lines[index:])
    return text


def _separator(text: str) -> str:
    separator = find_separator(text, is_number)
    heading, *body = sample_lines(text) or [""]
    if separator == "," and "," not in heading and all(map(is_number, body)):
        return ONE_COLUMN  # under one heading, 1,5 is one number
    if separator not in heading:  # the rows disagree with the headings; trust these, so the error names a row
        return next((mark for mark in ";|,\t" if mark in heading), separator)
    return separator


def _check_headings(headings: list[str], required: Collection[str], name: str, line: int) -> None:
    if absent := next((heading for heading in required if heading not in headings), None):
        raise InputError(f"{name}: no column is headed '{absent}'. Give that heading to its column.")
    if not headings:
        raise InputError(f"{name}: the file is empty.")
    if all(map(is_number, filter(None, headings))):
        raise InputError(f"{name}, line {line}: these are numbers. Put a line of headings above them.")
    if twice := next((heading for heading in headings if heading and headings.count(heading) > 1), None):
        raise InputError(f"{name}, line {line}: two columns are headed '{twice}'. Keep one.")


def _numbers_the_rows(lines: list[_Line]) -> bool:
    """Return whether the first column counts the rows from 0 or 1, like the index that R and pandas write."""
    first = [cells[0] for _, cells in lines]
    return any(first == [str(start + index) for index in range(len(first))] for start in (0, 1))


def _by_heading(headings: list[str], cells: list[str], name: str, line: int, filled: bool) -> dict[str, str]:
    row = {}
    for heading, cell in itertools.zip_longest(headings, cells, fillvalue=""):
        if heading and filled and not cell:
            raise _cell_error(name, line, heading, "the cell is empty. Fill it, or remove the row.")
        if heading:
            row[heading] = cell
        elif cell:
            problem = f"{show(cell)} is in a column with no heading. Add one, or remove the cell."
            raise InputError(f"{name}, line {line}: {problem}")
    return row


def _decimal_mark(
    cells: dict[int, dict[str, str]], headings: list[str], separator: str, name: str, notices: list[str]
) -> str:
    if mark := shown_mark(filter(is_number, (clean(row[key]) for row in cells.values() for key in headings))):
        return mark
    for heading in headings:
        lines = {number: line for line, row in cells.items() if is_number(number := clean(row[heading]))}
        if ambiguous := next((number for number in lines if "," in number), None):
            problem = f"{ambiguous} is ambiguous: its mark may be decimal, or separate thousands."
            raise _cell_error(name, lines[ambiguous], heading, f"{problem} Add a 0 to a decimal, or remove the mark.")
        if ambiguous := first_ambiguous(lines, separator):
            notices.append(f"{name}, line {lines[ambiguous]}: the point in {ambiguous} was read as a decimal point.")
    return "."


def _value(cell: str, mark: str, name: str, line: int, heading: str) -> Value:
    plain = clean(cell)
    if not is_number(plain):
        return {"true": True, "false": False}.get(plain.lower(), cell)
    if re.fullmatch(r"[-+]?\d+", plain):
        return int(plain)
    if math.isnan(number := to_number(plain, mark)):
        problem = f"{cell} is ambiguous, for the file's decimal mark is a {MARK_NAMES[mark]}. Use one throughout."
        raise _cell_error(name, line, heading, problem)
    return number


def _thousands_notice(cells: dict[int, dict[str, str]], headings: list[str], mark: str, name: str) -> list[str]:
    other = "," if mark == "." else "."
    for line, row in cells.items():
        for number in (clean(row[heading]) for heading in headings):
            if other in number and is_number(number):
                return [f"{name}, line {line}: {number} was read as {to_number(number, mark):.12g}."]
    return []

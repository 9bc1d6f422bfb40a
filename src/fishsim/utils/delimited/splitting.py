"""The detection of a text's separator, and the splitting of the text into rows of cells."""

import csv
import io
import itertools
import re
from collections.abc import Callable, Iterator

from fishsim.errors import InputError

SEPARATORS = {"tab": "\t", "semicolon": ";", "|": "|", "comma": ",", "space": " "}
ONE_COLUMN = "\x1f"  # a separator that no accepted text holds
CONTROL_CHARACTER = re.compile("[\x00-\x08\x0e-\x1f]")
_LINES_SAMPLED = 200
_LONGEST_SAMPLED_LINE = 2000
_PLAIN_CHARACTERS: dict[int, int | str] = {
    **{full_width: full_width - 0xFEE0 for full_width in range(0xFF01, 0xFF5F)},
    **dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-"),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff"), ""),
    0x2019: "'",
}

IsValue = Callable[[str], bool]


def clean(text: str) -> str:
    """Trim a text, normalise Unicode spaces, dashes and digits, and drop a spreadsheet's leading apostrophe."""
    return (text if text.isascii() else text.translate(_PLAIN_CHARACTERS)).strip().lstrip("'")


def declared_separator(text: str) -> tuple[str | None, str]:
    """Return the separator that a first line such as `sep=;` declares, or None, and the text with that line blanked."""
    declared = re.match(r'"?sep=(.)"?[,;\t ]*\n', text, re.IGNORECASE)
    return (declared[1], text[declared.end() - 1 :]) if declared else (None, text)


def sample_lines(text: str) -> list[str]:
    every_line = (clean(match[0][:_LONGEST_SAMPLED_LINE]) for match in re.finditer(r"(?m)^(?!#).*\w.*", text))
    return list(itertools.islice(every_line, _LINES_SAMPLED))


def split_line(line: str, separator: str) -> list[str]:
    cells = next(csv.reader([line[: csv.field_size_limit()]], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def find_separator(text: str, is_value: IsValue) -> str:
    """Return the separator under which most of the text reads as values."""
    lines = sample_lines(text)
    regular = [mark for mark in SEPARATORS.values() if mark != " " and _splits_alike(lines, mark, is_value)]
    # Labels such as 'run 10' hold spaces and numbers too, so space is ruled out if another mark splits all lines alike.
    scores = {mark: _score(lines, mark, is_value) for mark in SEPARATORS.values() if mark != " " or not regular}
    best = max(scores, key=scores.__getitem__)
    if scores[best]:
        return best
    # Sampled lines are trimmed, so tabs beside a lone column show only in the full text.
    return regular[0] if regular else "\t" if "\t" in text else ONE_COLUMN


def _splits_alike(lines: list[str], separator: str, is_value: IsValue) -> bool:
    """Return whether a line of headings and every line below it have the same number of cells, and more than one."""
    rows = [split_line(line, separator) for line in lines]
    headed = bool(rows) and len(rows[0]) > 1 and not rows[0][0][:1].isdigit() and not is_value(rows[0][0])
    return headed and all(len(row) == len(rows[0]) for row in rows)


def _score(lines: list[str], separator: str, is_value: IsValue) -> int:
    if separator == " ":
        numeric = [line for line in lines if re.search(r"\d", line)]
        lines = [line.replace("\t", " ") for line in numeric if " " in line and not _is_one_value(line, is_value)]
        if 2 * len(lines) <= len(numeric):
            return 0
    rows = [split_line(line, separator) for line in lines]
    cells = [cell for row in rows if len(row) > 1 for cell in row]
    return sum(len(cell) for cell in cells if is_value(cell) and cell.count(",") < 2)  # 2020,2,3 is three cells


def _is_one_value(line: str, is_value: IsValue) -> bool:
    """Return whether a line with spaces is a single value: 12 cm and 10 - 12 are, but 10 250 is two."""
    return is_value(line) and not all(map(is_value, line.split()))


def split_rows(text: str, separator: str, name: str, is_value: IsValue, noun: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each row's line number, from 1, and its cells. Error messages call a row a `noun`: "row" or "line"."""
    if separator == " ":
        text = re.sub(r"(?m)^ | $|(?<=^#) ", "", re.sub(r"[ \t]+", " ", text))
    elif separator == ONE_COLUMN:
        text = re.sub(r"(?m)^[,;]+$", "", text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            if reader.line_num > number:
                _refuse_swallowed_rows(row, separator, f"{name}, {noun} {number}", is_value)
            yield number, row
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{name}, {noun} {number}: a cell is far too long. Is a closing quote missing?") from None


def _refuse_swallowed_rows(row: list[str], separator: str, place: str, is_value: IsValue) -> None:
    """Raise `InputError` if a stray quote, such as a ditto mark, has merged several rows into one cell."""
    for column, text in enumerate(row, start=1):
        if any(is_value(part.strip()) for line in text.split("\n")[1:] for part in line.split(separator)):
            raise InputError(f"{place}, column {column}: a quote opens here and takes in the rows below. Remove it.")

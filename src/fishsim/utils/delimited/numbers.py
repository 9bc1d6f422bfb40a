"""The parsing of numbers with a decimal point or comma and thousands separators, under one mark for a whole file."""

import math
import re
from collections.abc import Collection, Iterable

NUMBER = r"(?:\d+(?:[.,]\d+|[ ']\d{3}(?!\d))*\.?|[.,]\d+)(?:e[-+]?\d+)?"
LONGEST_VALUE = 60
MARK_NAMES = {".": "point", ",": "comma"}
_SIGNED = re.compile(rf"[-+]?{NUMBER}", re.IGNORECASE)
_UNGROUPED = re.compile(r"[-+]?\d*\.?\d*(e[-+]?\d+)?", re.IGNORECASE)
_SPELLINGS = {
    mark: re.compile(
        rf"[-+]?(\d*|[1-9]\d{{0,2}}([{thousands} ']\d{{3}})+)([{mark}]\d*)?(e[-+]?\d+)?",
        re.IGNORECASE,
    )
    for mark, thousands in [(".", ","), (",", ".")]
}


def is_number(text: str) -> bool:
    """Return whether a text looks like a number, with either a decimal point or a decimal comma."""
    return len(text) <= LONGEST_VALUE and bool(_SIGNED.fullmatch(text)) and not _is_dotted_date(text)


def _is_dotted_date(text: str) -> bool:
    return text.count(".") > 1 and bool(re.fullmatch(r"\d{1,4}\.\d{1,2}\.\d{1,4}\.?", text))


def to_number(text: str, mark: str) -> float:
    """Parse a text that passes `is_number`, or return NaN if it is not a valid number with this decimal mark."""
    if mark == "." and _UNGROUPED.fullmatch(text):
        return float(text)
    if not _SPELLINGS[mark].fullmatch(text):
        return math.nan
    return float(re.sub(r"[ ',]" if mark == "." else r"[ '.]", "", text).replace(",", "."))


def _possible_marks(number: str) -> list[str]:
    return [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(number)]


def shown_mark(numbers: Iterable[str]) -> str | None:
    """Return the decimal mark of the first number that is valid with only one mark, or None.

    12, 1.234 and 1,234 are valid with either, and so decide nothing.
    """
    marked = (number for number in numbers if "." in number or "," in number)
    return next((marks[0] for marks in map(_possible_marks, marked) if len(marks) == 1), None)


def first_ambiguous(column: Collection[str], separator: str, *, counts: bool = False) -> str | None:
    """Return the first ambiguous number in a column of a file whose decimal mark is unknown, or None.

    1,250 is always ambiguous. 1.250 is taken to have a decimal point, unless a thousands separator is likely: among
    counts, in a file with semicolons, or beside numbers such as 950 in a file that commas do not separate.
    """
    hundreds = separator != "," and any(re.fullmatch(r"[1-9]\d\d", number) for number in column)
    marks = ".," if counts or hundreds or separator == ";" else ","
    return next(
        (number for number in column if any(mark in number for mark in marks) and _possible_marks(number)), None
    )

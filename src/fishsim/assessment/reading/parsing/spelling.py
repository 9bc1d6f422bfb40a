"""The recognition of lengths and dates in a cell's text, before the file's decimal mark or date order is known."""

import re
import unicodedata
from typing import NamedTuple

from fishsim.utils.delimited.numbers import LONGEST_VALUE, NUMBER, is_number

UNIT = r"mm|cm|m|in|inch|inches"
_WITH_UNIT = re.compile(rf"(.*\d\+?) ?({UNIT})\.?", re.IGNORECASE)
_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nd", "-", "--", "."}

_CLASSES = [
    (kind, re.compile(pattern.replace("N", f"({NUMBER})"), re.IGNORECASE))
    for kind, pattern in [
        ("range", r"[\[(]?N ?(?:-+ ?<?|to|a|\.\.|<) ?N[\])]?"),
        ("range", r"[\[(\]](\d+\.?\d*) ?, ?(\d+\.?\d*)[\])\[]"),
        ("range", r"[\[(\]]N ?; ?N[\])\[]"),
        ("plus", r"N ?(?:\+|plus|(?:and|or|&) (?:over|above|more|up))"),
        ("plus", r"(?:>=?|\u2265|over|above) ?N"),
        ("plus", r"[\[(](\d+\.?\d*) ?, ?inf[\])]"),
        ("minus", r"(?:<=?|\u2264|under|below) ?N"),
    ]
]

# English, Spanish, Portuguese, French, Italian, German, Dutch and Indonesian, without accents.
_MONTH_NAMES = [
    "january enero janeiro janvier gennaio januar januari",
    "february febrero fevereiro fevrier febbraio februar februari",
    "march marzo marco mars marz mrz maart mrt maret",
    "april abril avril aprile",
    "may mayo maio mai maggio mei",
    "june junio junho juin giugno juni",
    "july julio julho juillet luglio juli",
    "august agosto aout augustus agustus",
    "september septiembre setembro septembre settembre",
    "october octubre outubro octobre ottobre oktober",
    "november noviembre novembro novembre",
    "december diciembre dezembro decembre dicembre dezember desember",
]
MONTHS = {
    name[:letters]: month
    for month, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for letters in (3, 4, len(name))
    if name[:letters] != "jui"
}
_FILLER = re.compile(r"st|nd|rd|th|er|of|de|del|x|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?")
_TIME = re.compile(r"[ t]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt|[-+]\d\d(:?\d\d)?)?$")
_YEAR = r"(1[89]\d\d|20\d\d|2100)"
_QUARTER = re.compile(rf"x?{_YEAR}[ ._/-]?q([1-4])|q([1-4])[ ._/-]?{_YEAR}")
_COMPACT_DATE = re.compile(rf"x?{_YEAR}(?:(0[1-9]|1[0-2])([0-3]\d)?)?(?:\.0)?")


class Length(NamedTuple):
    """A length or a class of lengths, its numbers still as they were written."""

    kind: str  # number, range, plus or minus
    numbers: tuple[str, ...]
    unit: str = ""


class DateParts(NamedTuple):
    """A date's numbers in the order written, and its month if that was a name."""

    numbers: tuple[str, ...]
    month: int | None = None


def fold(text: str) -> str:
    """Return the text in lower case and without accents."""
    if not text.isascii():
        text = "".join(letter for letter in unicodedata.normalize("NFD", text) if not unicodedata.combining(letter))
    return text.casefold()


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def split_length(text: str) -> Length | None:
    if is_number(text):
        return Length("number", (text,))
    if len(text) > LONGEST_VALUE:
        return None
    if (match := _WITH_UNIT.fullmatch(text)) and (length := split_length(match[1])):
        return length._replace(unit=match[2].lower())
    for kind, pattern in _CLASSES:
        if (match := pattern.fullmatch(text)) and not split_date(text):
            return Length(kind, match.groups())
    return None


def split_date(text: str) -> DateParts | None:
    """Split a text that looks like a date, a month with its year, or a year into its parts. Otherwise return None.

    The date need not exist in the calendar.
    """
    if len(text) > LONGEST_VALUE:
        return None
    text = _TIME.sub("", fold(text))
    if match := _COMPACT_DATE.fullmatch(text):
        return DateParts(tuple(part for part in match.groups() if part))
    if match := _QUARTER.fullmatch(text):
        return DateParts((match[1] or match[4],), 3 * int(match[2] or match[3]) - 1)
    text = re.sub("[\u5e74\u6708\u65e5]", " ", text)  # year, month and day in Chinese and Japanese
    if is_number(text) or not re.fullmatch(r"[a-z\d ,./_'-]+", text):
        return None
    numbers = tuple(re.findall(r"\d+", text))
    words = [word for word in re.findall(r"[a-z]+", text) if not _FILLER.fullmatch(word)]
    sizes = sorted(len(number) for number in numbers)
    if not sizes or sizes[-1] not in (2, 4) or any(size > 2 for size in sizes[:-1]):
        return None
    if len(words) == 1 and words[0] in MONTHS and len(numbers) <= 2:
        return DateParts(numbers, MONTHS[words[0]])
    if words or "," in text:
        return None
    if len(numbers) == 2 and sizes[-1] == 4:
        return DateParts(numbers)
    # A date uses one kind of separator, so 10.5-12 is a class of lengths.
    marks = {mark.strip() for mark in re.findall(r"(?<=\d)\D+(?=\d)", text)}
    return DateParts(numbers) if len(numbers) == 3 and len(marks) == 1 else None


def month_in(text: str) -> int | None:
    """Return the number of the month that a text names, alone or in a date, or None."""
    parts = split_date(text)
    return parts.month if parts else MONTHS.get(fold(text).rstrip("."))


def is_value(text: str) -> bool:
    """Return whether a text looks like data (a number, a class of lengths or a date) rather than a label."""
    return bool(split_length(text) or split_date(text))


def is_quantity(text: str) -> bool:
    """Return whether a text is a length or a count that could not be a year."""
    return bool(split_length(text)) and not split_date(text)

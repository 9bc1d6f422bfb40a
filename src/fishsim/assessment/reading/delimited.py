"""The cells of a text file, whatever separates them."""

import csv
import io
import itertools
import re
from collections.abc import Iterator
from dataclasses import replace

from fishsim.assessment.reading import limits
from fishsim.assessment.reading.cells import Cells, Reading, clean, gather
from fishsim.assessment.reading.headings import LENGTH_ROLES, is_unit, role
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.spelling import is_value, split_length
from fishsim.errors import InputError
from fishsim.text import FALLBACK_ENCODING, decode

_SEPARATORS = {"tab": "\t", "semicolon": ";", "|": "|", "comma": ",", "space": " "}
_ONE_COLUMN = "\x1f"  # a separator that no accepted text holds
_LINES_SAMPLED = 200
_LONGEST_SAMPLED_LINE = 2000
_CONTROL_CHARACTER = re.compile("[\x00-\x08\x0e-\x1f]")


def read_text(content: bytes, reading: Reading) -> Cells:
    text = _decode(content, reading)
    separator = _SEPARATORS.get(reading.options.separator or "", reading.options.separator)
    if declared := re.match(r'"?sep=(.)"?[,;\t ]*\n', text, re.IGNORECASE):
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    separator = separator or _find_separator(text, reading)
    if separator == " ":
        text = re.sub(r"(?m)^ | $|(?<=^#) ", "", re.sub(r"[ \t]+", " ", text))
    elif separator == _ONE_COLUMN:
        text = re.sub(r"(?m)^[,;]+$", "", text)
    limits.enforce(reading.name, text.count(separator), limits.MOST_CELLS, "cells or more", "Remove unused columns.")
    cells = gather(reading.name, _split(text, separator, reading.name))
    return replace(cells, separator=separator)


def _decode(content: bytes, reading: Reading) -> str:
    given = reading.options.encoding
    try:
        text, encoding = decode(content, reading.name, given)
    except ValueError as error:
        if given:
            raise error if isinstance(error, InputError) else reading.error(f"this is not {given!r} text.") from None
        if b"\0" in content[:2000] and not content.startswith((b"\xff\xfe", b"\xfe\xff")):
            raise _not_text(reading) from None
        raise InputError(f"{error} Or set {option('encoding')}.") from None
    text = text.rstrip("\x1a")  # DOS ends a file with this
    if _CONTROL_CHARACTER.search(text):
        raise _not_text(reading)
    if encoding == FALLBACK_ENCODING and not given:
        reading.note(f"The file is not UTF-8, and was read as {encoding}. If that is wrong, set {option('encoding')}.")
    return text


def _not_text(reading: Reading) -> InputError:
    return reading.error("this is neither text nor an xlsx workbook. Save the table as CSV or xlsx.")


def _split(text: str, separator: str, name: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            if reader.line_num > number:
                _refuse_swallowed_rows(row, separator, f"{name}, row {number}")
            yield number, row
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{name}, row {number}: a cell is far too long. Is a closing quote missing?") from None


def _refuse_swallowed_rows(row: list[str], separator: str, place: str) -> None:
    """A stray quote, such as a ditto mark, makes one cell of all the rows up to the next."""
    for column, text in enumerate(row, start=1):
        if any(is_value(part.strip()) for line in text.split("\n")[1:] for part in line.split(separator)):
            raise InputError(f"{place}, column {column}: a quote opens here and takes in the rows below. Remove it.")


def _find_separator(text: str, reading: Reading) -> str:
    """The separator under which most of the text reads as numbers and dates."""
    every_line = (clean(match[0][:_LONGEST_SAMPLED_LINE]) for match in re.finditer(r"(?m)^(?!#).*\w.*", text))
    lines = list(itertools.islice(every_line, _LINES_SAMPLED))
    scores = {separator: _score(lines, separator) for separator in _SEPARATORS.values()}
    best = max(scores, key=scores.__getitem__)
    if not scores[best]:
        # Tabs beside a lone column were trimmed from the sample with the spaces.
        return "\t" if "\t" in text else _ONE_COLUMN
    return _ONE_COLUMN if best == "," and _commas_are_decimal(lines, reading) else best


def _score(lines: list[str], separator: str) -> int:
    if separator == " ":
        numeric = [line for line in lines if re.search(r"\d", line)]
        lines = [line.replace("\t", " ") for line in numeric if " " in line and not _is_one_length(line)]
        if 2 * len(lines) <= len(numeric):
            return 0
    rows = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines]
    return sum(len(cell.strip()) for row in rows if len(row) > 1 for cell in row if is_value(cell.strip()))


def _is_one_length(line: str) -> bool:
    length = split_length(line)
    return length is not None and (length.kind != "number" or bool(length.unit))


def _commas_are_decimal(lines: list[str], reading: Reading) -> bool:
    """Lines such as 12,5 may be one length, or a length and a count."""
    start = next((index for index, line in enumerate(lines) if line[:1].isdigit()), len(lines))
    heading, body = lines[start - 1] if start else "", [line for line in lines[start:] if line[:1].isdigit()]
    if not body or not all(re.fullmatch(r"\d{1,9}(,\d+)?", line) for line in body):
        return False
    if "," in heading or re.fullmatch(r"\d{4},\d{4}", body[0]) or reading.options.layout not in (None, "fish"):
        return False
    if reading.options.decimal:
        return reading.options.decimal in (",", "comma")
    wholes = [int(line.partition(",")[0]) for line in body]
    like_bins = all("," in line for line in body) and wholes == sorted(set(wholes))
    named = role(heading) in LENGTH_ROLES and not is_unit(heading)
    if named == like_bins:
        example = next((line for line in body if "," in line), body[0])
        raise reading.error(
            f"a line such as '{example}' may be one length with a decimal comma, or two cells. "
            f"Set {option('decimal', 'comma', 'point')}."
        )
    if like_bins:
        reading.note(f"Commas were taken to separate cells. If they are decimal, set {option('decimal', 'comma')}.")
    return named

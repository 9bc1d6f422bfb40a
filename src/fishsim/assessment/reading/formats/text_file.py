"""The cells of a text file of lengths."""

import re
from dataclasses import replace

from fishsim.assessment.reading import limits
from fishsim.assessment.reading.cells import Cells, gather
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.headings import LENGTH_ROLES, is_unit, role
from fishsim.assessment.reading.parsing.spelling import is_value
from fishsim.assessment.reading.state import ReadingState
from fishsim.errors import InputError
from fishsim.utils.delimited.splitting import (
    CONTROL_CHARACTER,
    ONE_COLUMN,
    SEPARATORS,
    declared_separator,
    find_separator,
    sample_lines,
    split_rows,
)
from fishsim.utils.encoding import FALLBACK_ENCODING, decode
from fishsim.utils.notes import info


def read_text(content: bytes, reading: ReadingState) -> Cells:
    declared, text = declared_separator(_decode(content, reading))
    given = reading.options.separator
    separator = SEPARATORS.get(given or "", given) or declared
    if not separator:
        separator = find_separator(text, is_value)
        if separator == "," and _commas_are_decimal(sample_lines(text), reading):
            separator = ONE_COLUMN
    breaks = len(re.findall(r"[ \t]+", text)) if separator == " " else text.count(separator)
    limits.enforce(reading.name, breaks, limits.MOST_CELLS, "cells or more", "Remove unused columns.")
    cells = gather(reading.name, split_rows(text, separator, reading.name, is_value, "row"))
    return replace(cells, separator=separator)


def _decode(content: bytes, reading: ReadingState) -> str:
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
    if CONTROL_CHARACTER.search(text):
        raise _not_text(reading)
    if encoding == FALLBACK_ENCODING and not given:
        reading.add(
            info(
                "encoding_assumed",
                f"The file is not UTF-8, and was read as {encoding}. If that is wrong, set {option('encoding')}.",
            )
        )
    return text


def _not_text(reading: ReadingState) -> InputError:
    return reading.error("this is neither text nor an xlsx workbook. Save the table as CSV or xlsx.")


def _commas_are_decimal(lines: list[str], reading: ReadingState) -> bool:
    """Return whether lines such as 12,5 are one length with a decimal comma, rather than a length and a count."""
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
        reading.add(
            info(
                "separator_assumed",
                f"Commas were taken to separate cells. If they are decimal, set {option('decimal', 'comma')}.",
            )
        )
    return named

"""Numbers from cells, under one decimal mark for the whole file."""

import math
import re
from collections.abc import Iterable

import numpy as np

from fishsim.assessment.reading import limits
from fishsim.assessment.reading.cells import Cells, Floats, Mask, Reading, first
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.spelling import is_missing, is_number, split_length
from fishsim.validation import show

_MARK_NAMES = {".": "point", ",": "comma"}
_UNGROUPED = re.compile(r"[-+]?\d*\.?\d*(e[-+]?\d+)?", re.IGNORECASE)
_SPELLINGS = {
    mark: re.compile(
        rf"[-+]?(\d*|[1-9]\d{{0,2}}([{thousands} ']\d{{3}})+)([{mark}]\d*)?(e[-+]?\d+)?",
        re.IGNORECASE,
    )
    for mark, thousands in [(".", ","), (",", ".")]
}


def to_number(text: str, mark: str) -> float:
    """The value of a text that has the shape of a number; NaN if it is none under this mark."""
    if mark == "." and _UNGROUPED.fullmatch(text):
        return float(text)
    if not _SPELLINGS[mark].fullmatch(text):
        return math.nan
    return float(re.sub(r"[ ',]" if mark == "." else r"[ '.]", "", text).replace(",", "."))


def decimal_mark(lengths: Cells, counts: Cells | None, reading: Reading) -> str:
    """The mark that the user gave, or that the first telling number shows. 1.234 and 1,234 tell nothing."""
    if reading.options.decimal:
        return "," if reading.options.decimal in (",", "comma") else "."
    doubtful: tuple[Cells, str] | None = None
    for cells in [lengths] if counts is None else [lengths, counts]:
        for text in cells.distinct()[0]:
            for number in _marked_numbers(text, cells):
                marks = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(number)]
                if len(marks) == 1:
                    return marks[0]
                if marks and not doubtful:
                    doubtful = cells, text
    if not doubtful:
        return "."
    cells, text = doubtful
    if cells is lengths and cells.separator == "," and "," not in text:
        return "."  # midpoints such as 1.475, in a file whose commas have another job
    raise cells.error(
        *first(cells.where(text.__eq__)),
        f"the mark in {{cell}} may be decimal, or separate thousands. Set {option('decimal', 'point', 'comma')}.",
    )


def _marked_numbers(text: str, cells: Cells) -> Iterable[str]:
    if ("." not in text and "," not in text) or text in cells.stored or not (length := split_length(text)):
        return ()
    return [number for number in length.numbers if "." in number or "," in number]


def read_numbers(cells: Cells, mark: str) -> Floats:
    """Each cell's number, and NaN where it has none."""
    texts, index = cells.distinct()
    numbers = [to_number(text, "." if text in cells.stored else mark) if is_number(text) else np.nan for text in texts]
    return np.array(numbers, dtype=float)[index]


def read_counts(cells: Cells, mark: str, reading: Reading) -> Floats:
    """Counts, and NaN where a cell is empty or says that it is missing."""
    counts = read_numbers(cells, mark)
    refuse_text(cells, np.isnan(counts) & ~cells.where(is_missing), "count", mark)
    cells.refuse(counts < 0, "the count {cell} is negative.")
    cells.refuse(counts > limits.LARGEST_NUMBER, f"the count {{cell}} is above the limit, {limits.LARGEST_NUMBER:g}.")
    if (fractional := counts % 1 > 0).any():
        cell = first(fractional)
        reading.note(f"Some counts are not whole, such as {show(counts[cell].item())} in {cells.place(*cell)}.")
    return counts


def refuse_text(cells: Cells, faulty: Mask, noun: str, mark: str) -> None:
    if not faulty.any():
        return
    cell = first(faulty)
    text = cells.text(*cell)
    if text.startswith("="):
        advice = "The formula has no stored result: open the file in a spreadsheet program and save it."
    elif is_number(text):
        advice = (
            f"The decimal mark is taken to be a {_MARK_NAMES[mark]}. Use one throughout, or set {option('decimal')}."
        )
    elif noun == "length" and text in cells.stored:
        advice = "A spreadsheet may have turned a class such as 10-12 into a date: format the column as text."
    else:
        advice = "Put a number there, or remove the row."
    raise cells.error(*cell, f"{{cell}} is not a {noun}. {advice}")

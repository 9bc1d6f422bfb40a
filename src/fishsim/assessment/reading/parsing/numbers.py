"""The parsing of numbers in cells, with one decimal mark for the whole file."""

import numpy as np

from fishsim.assessment.reading import limits
from fishsim.assessment.reading.cells import Cells, Mask, first
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.spelling import is_missing, split_length
from fishsim.assessment.reading.state import ReadingState
from fishsim.utils.arrays import Numbers
from fishsim.utils.delimited.numbers import MARK_NAMES, first_ambiguous, is_number, shown_mark, to_number
from fishsim.utils.notes import info
from fishsim.utils.validation import show


def decimal_mark(lengths: Cells, counts: Cells | None, reading: ReadingState) -> str:
    """Return the decimal mark that the user gave or the numbers imply. Raise `InputError` if it is ambiguous."""
    if reading.options.decimal:
        return "," if reading.options.decimal in (",", "comma") else "."
    written = [(cells, _written_numbers(cells)) for cells in (lengths, counts) if cells is not None]
    if mark := shown_mark(number for _, numbers in written for number in numbers):
        return mark
    for cells, numbers in written:
        if ambiguous := first_ambiguous(numbers, cells.separator, counts=cells is counts):
            raise cells.error(
                *first(cells.where(numbers[ambiguous].__eq__)),
                "the mark in {cell} may be decimal, or separate thousands. "
                f"Set {option('decimal', 'point', 'comma')}.",
            )
    return "."


def _written_numbers(cells: Cells) -> dict[str, str]:
    """Map each number that was written as text to the full text of a cell that holds it."""
    spelled = ((text, split_length(text)) for text in cells.distinct()[0] if text not in cells.stored)
    return {number: text for text, length in spelled if length for number in length.numbers}


def read_numbers(cells: Cells, mark: str) -> Numbers:
    """Return each cell's number, or NaN where it has none."""
    texts, index = cells.distinct()
    numbers = [to_number(text, "." if text in cells.stored else mark) if is_number(text) else np.nan for text in texts]
    return np.array(numbers, dtype=float)[index]


def read_counts(cells: Cells, mark: str, reading: ReadingState) -> Numbers:
    """Return each cell's count, or NaN where it is missing. Raise `InputError` for an invalid count."""
    counts = read_numbers(cells, mark)
    refuse_text(cells, np.isnan(counts) & ~cells.where(is_missing), "count", mark)
    refuse_negative(cells, counts < 0, "count", reading)
    cells.refuse(counts > limits.LARGEST_NUMBER, f"the count {{cell}} is above the limit, {limits.LARGEST_NUMBER:g}.")
    if (fractional := counts % 1 > 0).any():
        cell = first(fractional)
        reading.add(
            info(
                "fractional_counts_read",
                f"Some counts are not whole, such as {show(counts[cell].item())} in {cells.place(*cell)}.",
            )
        )
    return counts


def refuse_negative(cells: Cells, negative: Mask, noun: str, reading: ReadingState) -> None:
    if negative.any():
        cell = first(negative)
        skip = "" if reading.options.skip_incomplete else f", and {option('skip_incomplete')} to leave such rows out"
        advice = f"If it marks a missing value, set {option('missing', cells.text(*cell))}{skip}."
        raise cells.error(*cell, f"the {noun} {{cell}} is negative. {advice}")


def refuse_text(cells: Cells, faulty: Mask, noun: str, mark: str) -> None:
    if not faulty.any():
        return
    cell = first(faulty)
    text = cells.text(*cell)
    if text.startswith("="):
        advice = "The formula has no stored result: open the file in a spreadsheet program and save it."
    elif is_number(text):
        advice = (
            f"The decimal mark is taken to be a {MARK_NAMES[mark]}. Use one throughout, or set {option('decimal')}."
        )
    elif noun == "length" and text in cells.stored:
        advice = "A spreadsheet may have turned a class such as 10-12 into a date: format the column as text."
    else:
        advice = f"Correct it, or remove the row. If it marks a missing value, set {option('missing')} to it."
    raise cells.error(*cell, f"{{cell}} is not a {noun}. {advice}")

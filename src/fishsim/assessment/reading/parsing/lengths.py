"""The parsing of lengths in cells: numbers, ranges, and open groups such as 30+."""

from dataclasses import dataclass

import numpy as np

from fishsim.assessment.reading import limits
from fishsim.assessment.reading.cells import Cells, Mask
from fishsim.assessment.reading.parsing.headings import length_unit
from fishsim.assessment.reading.parsing.numbers import refuse_negative, refuse_text
from fishsim.assessment.reading.parsing.spelling import Length, is_missing, split_length
from fishsim.assessment.reading.state import ReadingState
from fishsim.utils.arrays import Numbers
from fishsim.utils.delimited.numbers import to_number


@dataclass(frozen=True, eq=False)
class Lengths:
    """The lengths in some cells, as intervals from `low` to `high`, with one entry for each cell, row by row.

    A plain number has equal ends, an open group has one infinite end, and a missing length is NaN.
    """

    cells: Cells
    low: Numbers
    high: Numbers

    @property
    def missing(self) -> Mask:
        return np.isnan(self.low)

    def take_rows(self, which: Mask) -> "Lengths":
        return Lengths(self.cells.take_rows(which), self.low[which], self.high[which])


def read_length_cells(cells: Cells, mark: str, reading: ReadingState) -> Lengths:
    texts, index = cells.distinct()
    spelled = [split_length(text) for text in texts]
    pairs = [_ends(length, "." if text in cells.stored else mark) for text, length in zip(texts, spelled, strict=True)]
    ends = np.array(pairs, dtype=float).reshape(-1, 2)
    unread: Mask = np.isnan(ends[:, 0]) | np.isnan(ends[:, 1])
    if unread.any():
        refuse_text(cells, unread[index] & ~cells.where(is_missing), "length", mark)
    sizes = np.where(np.isinf(ends), 0, ends)
    refuse_negative(cells, (sizes.min(axis=1) < 0)[index], "length", reading)
    cells.refuse((ends[:, 0] > ends[:, 1])[index], "the class {cell} ends before it starts.")

    if units := list(dict.fromkeys(length.unit for length in spelled if length and length.unit)):
        others = np.array([bool(length and length.unit not in ("", units[0])) for length in spelled])
        cells.refuse(others[index], f"{{cell}} is not in {units[0]}, as other lengths are. Use one unit.")
        reading.unit = length_unit(units[0])
    return Lengths(cells, ends[:, 0][index].ravel(), ends[:, 1][index].ravel())


def read_length_columns(cells: Cells, mark: str, reading: ReadingState) -> Lengths:
    """Read lengths from one column, or classes from columns of lower and upper edges.

    An empty upper edge marks a plus group.
    """
    lower = read_length_cells(cells.take_columns([0]), mark, reading)
    if cells.width == 1:
        return lower
    upper = cells.take_columns([1])
    closed = ~upper.where(lambda text: is_missing(text) or text.lower() in ("+", "inf", "\u221e"))[:, 0]
    high = np.full(cells.height, np.inf)
    high[closed] = read_length_cells(upper.take_rows(closed), mark, reading).high
    upper.refuse(high <= lower.low, "the upper edge {cell} is not above the lower edge.")
    return Lengths(lower.cells, lower.low, high)


def _ends(length: Length | None, mark: str) -> tuple[float, float]:
    if length is None:
        return np.nan, np.nan
    low = to_number(length.numbers[0], mark)
    high = to_number(length.numbers[1], mark) if length.kind == "range" else low
    if abs(low) > limits.LARGEST_NUMBER or high > limits.LARGEST_NUMBER:
        return np.nan, np.nan
    return -np.inf if length.kind == "minus" else low, np.inf if length.kind == "plus" else high

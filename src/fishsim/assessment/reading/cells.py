"""The cells of a file, each with its original row and column."""

from __future__ import annotations

import itertools
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fishsim.assessment.reading import limits
from fishsim.errors import InputError
from fishsim.utils.delimited.splitting import clean
from fishsim.utils.validation import show
from fishsim.utils.wording import comma_listed

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Cells:
    """A rectangle of text cells that records the row and column of each in its file.

    Each distinct text is stored once, so a million fish need only as much parsing as they have distinct lengths.
    """

    name: str
    texts: list[str]  # the first is the empty text
    codes: NDArray[np.int32]  # indices into `texts`
    rows: Integers  # as the file numbers them, from 1
    columns: Integers
    headings: tuple[str, ...]
    heading_row: int = 0
    separator: str = ""
    stored: frozenset[str] = frozenset()  # texts of a workbook's numeric and date cells, which are unambiguous
    transposed: bool = False

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def filled(self) -> Mask:
        return self.codes != 0

    def text(self, row: int, column: int = 0) -> str:
        return self.texts[self.codes[row, column]]

    def row(self, row: int) -> list[str]:
        return [self.texts[code] for code in self.codes[row].tolist()]

    def take_rows(self, which: Any) -> Cells:
        return replace(self, codes=self.codes[which], rows=self.rows[which])

    def take_columns(self, which: Any) -> Cells:
        headings = tuple(self.headings[index] for index in np.arange(self.width)[which])
        return replace(self, codes=self.codes[:, which], columns=self.columns[which], headings=headings)

    def _encoded(self, texts: Sequence[str]) -> tuple[list[str], NDArray[np.int32]]:
        """Return `self.texts` extended with any new `texts`, and the code of each of `texts` in that list."""
        known = {text: code for code, text in reversed(list(enumerate(self.texts)))}
        added = [text for text in dict.fromkeys(texts) if text not in known]
        known |= {text: len(self.texts) + index for index, text in enumerate(added)}
        return self.texts + added, np.array([known[text] for text in texts], dtype=np.int32)

    def _with(self, place: Any, texts: Sequence[str], index: Any) -> Cells:
        (every_text, new), codes = self._encoded(texts), self.codes.copy()
        codes[place] = new[index]
        return replace(self, texts=every_text, codes=codes)

    def with_text(self, which: Mask, text: str) -> Cells:
        return self._with(which, [text], 0)

    def with_row(self, row: int, texts: Sequence[str]) -> Cells:
        return self._with(row, texts, slice(None))

    def with_cells(self, column: int, texts: Sequence[str], index: Integers) -> Cells:
        """Return a copy in which row i of the column holds `texts[index[i]]`."""
        return self._with((slice(None), column), texts, index)

    def with_column(self, heading: str, texts: Sequence[str], index: Integers) -> Cells:
        codes, columns = np.pad(self.codes, ((0, 0), (0, 1))), np.append(self.columns, self.columns[-1] + 1)
        wider = replace(self, codes=codes, columns=columns, headings=(*self.headings, heading))
        return wider.with_cells(self.width, texts, index)

    def rewritten(self, column: int, rewrite: Callable[[str], str]) -> Cells:
        texts, index = self.take_columns([column]).distinct()
        return self.with_cells(column, [rewrite(text) for text in texts], index[:, 0])

    def filled_down(self, columns: list[int]) -> Cells:
        """Return a copy in which each empty cell of these columns takes the nearest text above it."""
        codes = self.codes.copy()
        source = np.maximum.accumulate(np.where(self.filled[:, columns], np.arange(self.height)[:, None], 0), axis=0)
        codes[:, columns] = np.take_along_axis(codes[:, columns], source, axis=0)
        return replace(self, codes=codes)

    def heading_cells(self) -> Cells:
        """Return the headings as one row of cells."""
        texts = list(dict.fromkeys(["", *self.headings]))
        index = {text: code for code, text in enumerate(texts)}
        codes = np.array([[index[heading] for heading in self.headings]], dtype=np.int32)
        return replace(self, texts=texts, codes=codes, rows=np.array([self.heading_row]), headings=("",) * self.width)

    def transpose(self) -> Cells:
        """Swap rows and columns, so that the first column becomes the headings, and the headings the first column."""
        top = self.heading_cells()
        codes = np.vstack([np.where(top.filled, top.codes + len(self.texts), 0), self.codes]).T
        texts = self.texts + top.texts
        return replace(
            self,
            texts=texts,
            codes=codes[1:],
            rows=self.columns[1:],
            columns=np.append(self.heading_row, self.rows),
            headings=tuple(texts[code] for code in codes[0]),
            heading_row=int(self.columns[0]),
            transposed=True,
        )

    def distinct(self) -> tuple[list[str], Integers]:
        """Return the distinct texts that occur, and each cell's index among them."""
        present = np.zeros(len(self.texts), dtype=bool)
        present[self.codes] = True
        return [self.texts[code] for code in np.flatnonzero(present).tolist()], (np.cumsum(present) - 1)[self.codes]

    def where(self, test: Callable[[str], object]) -> Mask:
        texts, index = self.distinct()
        return np.array([bool(test(text)) for text in texts], dtype=bool)[index]

    def column_name(self, column: int) -> str:
        return show(self.headings[column]) if self.headings[column] else f"number {self.columns[column]}"

    def place(self, row: int, column: int = 0) -> str:
        if self.transposed:
            return f"row {self.columns[column]}, column {self.rows[row]}"
        heading = f" ({show(self.headings[column])})" if self.headings[column] else ""
        return f"row {self.rows[row]}, column {self.columns[column]}{heading}"

    def error(self, row: int, column: int, problem: str) -> InputError:
        """Return an error that gives a cell's position. `{cell}` in `problem` is replaced by the cell's text."""
        problem = problem.replace("{cell}", show(self.text(row, column)))
        return InputError(f"{self.name}, {self.place(row, column)}: {problem}")

    def refuse(self, faulty: Mask, problem: str) -> None:
        """Raise an `InputError` for the first cell marked in `faulty`, if there is one."""
        if faulty.any():
            raise self.error(*first(faulty), problem)


def first(mask: Mask) -> tuple[int, int]:
    """Return the row and column of the first true cell. A one-dimensional mask counts as one column."""
    return divmod(int(mask.argmax()), mask.size // len(mask))


def row_listing(rows: Sequence[int] | Integers) -> str:
    return f"row{'s' * (len(rows) != 1)} {comma_listed(rows)}"


def gather(name: str, numbered_rows: Iterable[tuple[int, Sequence[str]]]) -> Cells:
    """Build `Cells` from numbered rows of any lengths, padding short rows and dropping empty ones."""
    index: dict[str, int] = defaultdict(itertools.count().__next__)
    index[""]
    flat, numbers, lengths = array("i"), array("q"), array("q")
    width = 0
    for number, row in numbered_rows:
        if any(row):
            flat.extend(map(index.__getitem__, row))
            numbers.append(number)
            lengths.append(len(row))
            width = max(width, len(row))
            if width * len(numbers) > limits.MOST_CELLS:
                raise InputError(f"{name}: more than {limits.MOST_CELLS:,} cells, the limit. Remove unused columns.")
    cleaned: dict[str, int] = defaultdict(itertools.count().__next__)
    recoded = np.array([cleaned[clean(text)] for text in index], dtype=np.int32)
    codes = np.zeros((len(numbers), width), dtype=np.int32)
    codes[np.arange(width) < np.array(lengths)[:, None]] = recoded[np.asarray(flat)]
    cells = Cells(name, list(cleaned), codes, np.array(numbers), np.arange(1, width + 1), ("",) * width)
    return cells.take_rows(cells.filled.any(axis=1))

"""The cells of one sheet of an xlsx workbook."""

import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import openpyxl

from fishsim.assessment.reading import limits
from fishsim.assessment.reading.cells import Cells, gather
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.spelling import split_length
from fishsim.assessment.reading.state import ReadingState
from fishsim.errors import InputError, suggest
from fishsim.utils.notes import info
from fishsim.utils.wording import comma_listed

_ROWS_SAMPLED = 200
_MOST_ROWS = 1_048_576  # the format's own limit
_MOST_COLUMNS = 16_384
_HIDDEN = re.compile(rb"<(?:\w+:)?(?:row|col) [^>]*?\bhidden=.(?:1|true)[^>]*>")


def read_workbook(content: bytes, reading: ReadingState) -> Cells:
    try:
        _check_archive(content, reading)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which hold no fish
            return _read_sheet(content, reading)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook raises whatever the zip, zlib or XML layer happens to raise
        raise reading.error("this workbook is damaged and cannot be opened. Save it again as xlsx or CSV.") from error


def _check_archive(content: bytes, reading: ReadingState) -> None:
    members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    if not any(member.filename.endswith("workbook.xml") for member in members):
        raise reading.error("this is an archive or another kind of document, not xlsx. Save the table as xlsx or CSV.")
    size = sum(member.file_size for member in members)
    limits.enforce(reading.name, size, limits.MOST_UNPACKED_BYTES, "bytes when unpacked", "Save the sheet as CSV.")


def _open(content: bytes, *, formulas: bool) -> dict[str, Any]:
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=not formulas, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state too small a range, which would hide rows
    return {sheet.title: sheet for sheet in book.worksheets}


def _read_sheet(content: bytes, reading: ReadingState) -> Cells:
    sheets = _open(content, formulas=True)
    title = _choose_sheet(sheets, reading)
    if len(sheets) > 1:
        reading.name += f", sheet '{title}'"
    stored: set[str] = set()
    cells = gather(reading.name, _spell(sheets[title].iter_rows(values_only=True), stored))
    if any(text.startswith("=") for text in cells.texts):
        results = _results(sheets[title], _open(content, formulas=False)[title])
        cells = gather(reading.name, _spell(results, stored))
    _find_hidden(content, sheets[title], reading)
    return replace(cells, stored=frozenset(stored))


def _find_hidden(content: bytes, sheet: Any, reading: ReadingState) -> None:
    """Record the sheet's hidden rows and columns in `reading`.

    They are read from the sheet's XML, since openpyxl does not report them when it reads row by row.
    """
    xml = zipfile.ZipFile(io.BytesIO(content)).read(sheet._worksheet_path)
    rows: list[int] = []
    columns: list[int] = []
    for tag in _HIDDEN.finditer(xml):
        numbers = {name: int(number) for name, number in re.findall(rb"\b(r|min|max)=.(\d+)", tag[0])}
        rows += [numbers[b"r"]] if b"r" in numbers else []
        columns += range(numbers.get(b"min", 1), min(numbers.get(b"max", 0), _MOST_COLUMNS) + 1)
    reading.hidden_rows, reading.hidden_columns = tuple(rows), tuple(columns)


def _choose_sheet(sheets: dict[str, Any], reading: ReadingState) -> str:
    titles, wanted = list(sheets), reading.options.sheet
    if wanted is not None:
        for names in (titles, range(1, len(titles) + 1)):
            for title, name in zip(titles, names, strict=True):
                if str(name).strip().casefold() == str(wanted).strip().casefold():
                    return title
        raise reading.error(f"there is no sheet '{wanted}'. {suggest(wanted, titles)}")
    if len(titles) == 1:
        return titles[0]
    candidates = [title for title in titles if _holds_numbers(sheets[title])]
    if not candidates:
        raise reading.error(f"none of its sheets ({comma_listed(titles)}) holds a table of numbers.")
    if len(candidates) > 1:
        raise reading.error(f"several sheets hold numbers ({comma_listed(candidates)}). Set {option('sheet')} to one.")
    others = [title for title in titles if title != candidates[0]]
    reading.add(
        info(
            "sheet_chosen",
            f"Read the sheet '{candidates[0]}'. The others hold no table of numbers: {comma_listed(others)}.",
        )
    )
    return candidates[0]


def _holds_numbers(sheet: Any) -> bool:
    rows = (row for _, row in _spell(sheet.iter_rows(values_only=True), set()) if any(row))
    sample = itertools.islice(rows, _ROWS_SAMPLED)
    return sum(any(text.startswith("=") or split_length(text.strip()) for text in row) for row in sample) > 1


def _results(formulas: Any, values: Any) -> Iterator[list[Any]]:
    """Yield each row with its formulas replaced by their stored results.

    A formula that was never calculated stays as text, so that it is not mistaken for an empty cell.
    """
    for written, calculated in zip(formulas.iter_rows(values_only=True), values.iter_rows(), strict=True):
        yield [
            formula if cell.value is None and cell.data_type == "n" else cell.value
            for formula, cell in zip(written, calculated, strict=True)
        ]


def _spell(rows: Iterator[Any], stored: set[str]) -> Iterator[tuple[int, list[str]]]:
    def spell(value: Any) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        if isinstance(value, datetime.date):
            text = value.isoformat()[:10]
        elif isinstance(value, float):
            text = f"{value:.15g}"
        elif isinstance(value, int | datetime.time | datetime.timedelta):
            text = str(value)
        else:
            return "=formula"  # openpyxl gives array and table formulas as objects
        stored.add(text)
        return text

    for number, row in enumerate(rows, start=1):
        if number > _MOST_ROWS:
            raise ValueError("a row lies beyond the end of a sheet")
        texts = [spell(value) for value in row]
        while texts and not texts[-1]:
            texts.pop()
        yield number, texts

"""Workbooks: their sheets, formulas and stored numbers."""

import io

import openpyxl

from fishsim.assessment.reading import read_lengths
from tests.assessment.reading.files import CLEAN, as_workbook, assert_is_the_survey, message, rewritten


def test_sheets(write):
    book = openpyxl.Workbook()
    book.active.append(["Collected by the harbour office"])
    for title in ("Hake", "Sole"):
        sheet = book.create_sheet(title)
        for row in CLEAN if title == "Hake" else CLEAN[:3]:
            sheet.append(row)
        book.save(stream := io.BytesIO())
        if title == "Hake":
            assert_is_the_survey(read_lengths(write(stream.getvalue())))
    path = write(stream.getvalue())
    assert "(Hake, Sole). Set sheet (--sheet)" in message(path)
    assert "Did you mean 'Sole'?" in message(path, sheet="sol")
    assert [read_lengths(path, sheet=sheet).total for sheet in ("hake", 3, "3")] == [31, 11, 11]


def test_a_formula_gives_its_stored_value_and_never_a_blank(write):
    workbook = as_workbook([["length", "n"], [10, "=3+4"], [11, 2], ["Total", "=SUM(B2:B3)"]])
    assert "row 2, column 2 ('n'): '=3+4' is not a count. The formula has no stored" in message(write(workbook))
    assert read_lengths(write(rewritten(workbook, b"<f>3+4</f>", b"<f>3+4</f><v>7</v>"))).total == 9


def test_a_workbook_that_understates_its_size_loses_no_rows(write):
    assert_is_the_survey(read_lengths(write(rewritten(as_workbook(CLEAN), b'"A1:D6"', b'"A1:B2"'))))


def test_a_workbooks_numbers_are_never_ambiguous(write):
    assert read_lengths(write(as_workbook([["length", "n"], [10, 1.125], [11, 2]])), decimal=",").total == 3.125

"""The spellings and orders of dates."""

import datetime

import pytest

from fishsim.assessment import read_lengths
from fishsim.errors import InputError
from tests.assessment.notes import codes
from tests.assessment.reading.files import DATES, LAYOUTS, as_text, as_workbook, assert_is_the_survey, message


def test_the_order_given_is_the_order_used(write):
    path = write("length,01/02/03\n10,1\n11,2\n")
    dates = [read_lengths(path, date_order=order).sample_names[0] for order in ("dmy", "mdy", "ymd")]
    assert dates == ["2003-02-01", "2003-01-02", "2001-02-03"]


def test_dates_that_a_spreadsheet_half_converted(write):
    rows = [["date", "length"], [datetime.date(2020, 5, 7), 10], ["25/07/2020", 11]]
    assert "swapped" in message(write(as_workbook(rows)))


@pytest.mark.parametrize(
    "spelling",
    ["%Y_%m_%d", "%Y/%m/%d", "%Y%m%d", "%d %B %Y", "%d%b%Y", "%a, %d %b %Y", "%Y-%m-%dT08:30:00Z", "%d/%m/%Y 1:05 PM"],
)
@pytest.mark.parametrize("layout", ["wide", "fish", "ragged"])
def test_date_spellings(read, layout, spelling):
    assert_is_the_survey(read(as_text(LAYOUTS[layout], date=spelling)))


@pytest.mark.parametrize(
    ("written", "date", "code"),
    [
        ("2015_1_15", "2015-01-15", ""),
        ("17/04/1976", "1976-04-17", "date_order_assumed"),
        ("1/01/76", "1976-01-01", "century_assumed"),
        ("2015-03", "2015-03-15", "date_completed"),
        ("03/2015", "2015-03-15", "date_completed"),
        ("Mar-76", "1976-03-15", "date_completed"),
        ("X2015", "2015-07-01", "date_completed"),
        ("3rd March 2015", "2015-03-03", ""),
        ("3 de agosto de 2015", "2015-08-03", ""),
        ("3 févr. 2015", "2015-02-03", ""),
        ("3. März 2015", "2015-03-03", ""),
        ("2015年3月4日", "2015-03-04", ""),
        ("43845", "2020-01-15", "spreadsheet_dates"),
    ],
)
def test_dates_and_what_was_assumed_about_them(read, written, date, code):
    for text in (f"length,{written}\n10,1\n11,2\n", f"date,length\n{written},10\n{written},11\n"):
        table = read(text)
        assert table.sample_names == [date]
        assert not code or code in codes(table.notes)


@pytest.mark.parametrize("layout", ["wide", "transposed", "fish", "ragged"])
def test_dates_as_a_spreadsheets_day_counts(read, layout):
    days = dict(zip(DATES, [43845, 43864, 44555], strict=True))
    assert_is_the_survey(read(as_text([[days.get(cell, cell) for cell in row] for row in LAYOUTS[layout]])))


def test_the_day_may_come_before_the_month(read):
    text = "length,X2020.15.01,X2020.03.02\n10,1,2\n12,4,5\n"
    with pytest.raises(InputError, match="to ydm"):
        read(text)
    assert read(text, date_order="ydm").sample_names == ["2020-01-15", "2020-02-03"]

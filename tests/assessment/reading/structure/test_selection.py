"""The choice of rows and groups, missing values and hidden cells."""

import io

import openpyxl
import pytest

from fishsim.errors import InputError
from tests.assessment.notes import codes, says
from tests.assessment.reading.files import MIXED


def test_the_options_that_a_negative_length_names_settle_it(read):
    text = "Year,LngtClass,Count\n2021,20,3\n2021,-9,-9.0\n2021,22,14\n"
    with pytest.raises(InputError, match=r"missing \(--missing\) to -9, and skip_incomplete"):
        read(text)
    assert read(text, missing=-9, skip_incomplete=True).total == 17


@pytest.mark.parametrize(
    ("where", "total"),
    [
        ({"species": "COD"}, 4),
        ({"species": "cod", "gear": 2.0}, 2),
        ({"species": ["cod", "dab"], "gear": "1"}, 3),
        ({"species": "cod,dab"}, 6),
        ({"year": 2020}, 3),
        ({"month": "March", "species": "dab"}, 2),
    ],
)
def test_where(read, where, total):
    assert read(MIXED, where=where).total == total


def test_fish_that_were_left_out_do_not_shape_the_bins(read):
    assert read(MIXED, where={"year": 2020}).mid_lengths.tolist() == [30, 31]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"where": {"species": "codd"}}, "Did you mean 'cod'"),
        ({"where": {"specis": "cod"}}, "Did you mean 'Species'"),
        ({"where": {"year": 1999}}, "2020, 2021"),
        ({"by": "stock"}, "no such column"),
        ({"year": 2020}, "year=2020"),
        ({"table": 2}, "only 1 table"),
    ],
)
def test_a_choice_that_fits_nothing(read, options, cause):
    with pytest.raises(InputError, match=cause):
        read(MIXED, **options)


def test_by(read):
    assert {name: table.total for name, table in read(MIXED, by="species").items()} == {"cod": 4, "dab": 2}
    years = read(MIXED, by="year", where={"species": "cod"}, bin_width=1)
    assert {name: table.total for name, table in years.items()} == {"2020": 3, "2021": 1}


def test_rows_with_an_empty_label_are_not_lost_silently(read):
    table = read("species,length\ncod,10\n,11\ndab,9\n", where={"species": "cod"})
    assert says(table.warnings, "unlabelled_rows_left_out", " 1 row")


def test_hidden_rows_and_columns(read):
    book = openpyxl.Workbook()
    for row in [["length", "a", "b"], [10, 1, 2], [11, 3, 4], [12, 5, 6]]:
        book.active.append(row)
    book.active.row_dimensions[3].hidden = book.active.column_dimensions["C"].hidden = True
    book.save(stream := io.BytesIO())
    table = read(stream.getvalue())
    assert (table.total, "(row 3)" in table.warnings[0], "('b')" in table.warnings[1]) == (21, True, True)
    assert codes(table.warnings) == ["hidden_cells"] * 2

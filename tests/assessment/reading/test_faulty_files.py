"""An ambiguous or faulty file stops with its cause, and the option that the message names settles it."""

import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fishsim.assessment.reading import read_lengths
from fishsim.errors import InputError
from tests.assessment.reading.files import LAYOUTS, as_text, message

ODD_CELLS = [
    "",
    "x",
    "0",
    "-1",
    "1,5",
    "1.234",
    "1e400",
    "30+",
    "<2",
    "5-3",
    "0-9",
    "2020",
    "1/2/03",
    "Total",
    '"',
    "#",
]
ODD_CELLS += ["length", "date", "n", "year", "lower", "upper", "cm", "---", "NA", "=A1", "1e-300", "9e14", "²", "1."]
ODD_OPTIONS = [{"layout": layout} for layout in ("fish", "counts", "wide", "transposed", "ragged")]
ODD_OPTIONS += [{"bin_width": 1e-6}, {"bin_width": 1e6}, {"count_column": 1}, {"length_column": 2}, {"date_column": 2}]
ODD_OPTIONS += [{"skip_incomplete": True}, {"fill_dates": True}, {"lengths_are": "midpoints"}, {"decimal": ","}]


@pytest.mark.parametrize(
    ("text", "options", "total"),
    [
        ("length,01/02/2020\n10,1\n11,2\n", {"date_order": "mdy"}, 3),
        ("date,length\n17-04-21,10\n", {"date_order": "ymd"}, 1),
        ("length;n\n10;1.234\n11;2\n", {"decimal": "comma"}, 1236),
        ("length,n\n10,1.250\n11,2\n", {"decimal": "."}, 3.25),
        ('length,n\n10,"1,234"\n11,2\n', {"decimal": "point"}, 1236),
        ("12,5\n10,5\n", {"decimal": ","}, 2),
        ("12;10\n10;14\n11;9\n", {"layout": "ragged"}, 6),
        ("a,b\n12,10\n10,14\n11,9\n", {"layout": "wide"}, 33),
        (",2010,2011\n1,40,41\n2,38,52\n", {"layout": "ragged"}, 4),
        ("10\t1\t\t2\n11\t3\t4\n", {"separator": "space"}, 10),
        ("date,TL,FL\n2020-01-15,12,11\n", {"length_column": "fl"}, 1),
        ("date caught,date measured,TL\n2020-01-15,2020-01-16,11\n", {"date_column": 1}, 1),
        ("date,length,ryby\n2020-01-15,10,4\n2020-01-15,11,7\n", {"count_column": "ryby"}, 11),
        ("date,length,ryby\n2020-01-15,10,4\n2020-01-15,11,7\n", {"layout": "fish"}, 2),
        ("no,date,length\n704,2020-01-15,10\n705,2020-01-15,11\n", {"layout": "fish"}, 2),
        ("length,age 1\n10,4\n11,7\n12,9\n13,3\n14,1\n", {"count_column": 2}, 24),
        ("2020-01-15,10,4\n2020-01-15,11,7\n", {"layout": "counts"}, 11),
        ("date,length\n2020-01-15,10\n,11\n", {"fill_dates": True}, 2),
        ("date,length\n2020-01-15,10\n2020-01-15,NA\n", {"skip_incomplete": True}, 1),
        ("length,a,b\n10,1,2\n,4,4\n11,1,1\n", {"skip_incomplete": True}, 5),
        ("length,n\n10,4\n", {"bin_width": 2}, 4),
        ("length,n\n10,4\n10,1\n11,1\n", {"layout": "counts"}, 6),
        ("length,n\n10,1\n11,1\n12,1\n12.3,1\n", {"lengths_are": "measurements"}, 4),
        ("\n".join(["Ѓ", "длина", "10"]).encode("cp1251"), {"encoding": "cp1251"}, 1),
    ],
)
def test_the_option_that_a_message_names_settles_it(write, text, options, total):
    (name,) = options
    assert f"{name} (--{name.replace('_', '-')})" in message(write(text))
    assert read_lengths(write(text), **options).total == total


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("title\n\nlength,2020,2021\n10,1,2\n11,3,-4\n", "row 5, column 3 ('2021')", "negative"),
        ("length,2020,2021\n10,few,2\n11,3,4\n", "row 2, column 2", "'few' is not a count"),
        ("length,2020,2021\n10,1,inf\n11,3,4\n", "row 2, column 3", "not a count"),
        ("length,2020,2021\n10,1,1e99\n11,3,4\n", "row 2, column 3", "limit"),
        ("length,2020,2021\n#REF!,1,2\n11,3,4\n12,1,1\n", "row 2, column 1", "not a length"),
        ("ten,1,2\n11,3,4\n12,1,1\n", "row 1, column 1", "not a length"),
        ("date,10,11,12\n2020-01-15,1,2,3\n2020-02-15,1,-2,3\n", "row 3, column 3", "negative"),
        ("date,length\n2020-01-15,about 12\n2020-01-15,11\n", "row 2, column 2", "not a length"),
        ("date,length\n2020-01-15,12\n2020-01-15,-9\n", "row 3, column 2", "negative"),
        ("date,length\n2020-01-15,12\n2020-01-15,0\n", "row 3, column 2", "length 0"),
        ("date,length\n2020-01-15,12\nspring,11\n", "row 3, column 1", "not a date"),
        ("date,length\n2020-02-30,12\n", "row 2, column 1", "calendar"),
        ("year,month,length\n2020,13,12\n", "row 2, column 1", "not a date"),
        ("date,length\n13/01/2020,12\n01/13/2020,11\n", "row 3, column 1", "order"),
        ("date,length\n2020-01-15,12,5\n2020-01-15,11\n", "row 2, column 3", "no heading"),
        ("date,length,sex\n2020-01-15,12,5,M\n2020-01-15,11,5,F\n", "row 2, column 4", "no heading"),
        ('date,length,sex\n2020-01-15,12,"\n2020-01-15,11,"\n', "row 2, column 3", "quote"),
        ("length,2020,Febuary 2021\n10,1,2\n11,3,4\n", "row 1, column 3", "not a date"),
        ("length,n\n10-12,1\n11-13,2\n13-15,1\n", "row 3, column 1", "overlaps"),
        ("length,n\n10-12,1\n12-14,2\n14-18,1\n", "row 4, column 1", "uneven"),
        ("length,n\n10-12,1\n12-14,2\n12+,1\n", "row 4, column 1", "overlaps"),
        ("length,n\n10,1\n11,2\n11,1\n12,1\n", "row 4, column 1", "overlaps the one in row 3"),
        ("length,n\n10,1\n11,1\n12,1\n12.5,1\n13,1\n14,1\n15,1\n", "row 5, column 1", "overlaps"),
        ("lower,upper,n\n10,12,1\n14,12,2\n", "row 3, column 2", "not above"),
        ("length,n\n10,1\n11,2\nTotal,4\n", "row 4, column 2", "add up to 3"),
        ("length,n\n10,1\n11,2\nTotal,0\n", "row 4, column 2", "add up to 3"),
        ("length,a,b,total\n10,1,2,3\n11,2,2,5\n", "row 3, column 4", "add up to 4"),
        ("length;n\n10.5;1\n11,5;2\n", "row 3, column 1", "decimal mark"),
        ("length\n12 cm\n130 mm\n", "row 3, column 1", "one unit"),
        ("length\ta\tb\n10\t1\t\t2\n11\t\t3\n", "row 3, column 2", "doubled tabs"),
    ],
)
def test_a_faulty_cell_is_named(write, text, place, cause):
    said = message(write(text))
    assert f"survey.csv, {place}" in said
    assert cause in said


@pytest.mark.long
@pytest.mark.filterwarnings("ignore:.*Dropped the sample", "error::RuntimeWarning")
@settings(max_examples=400)
@given(
    layout=st.sampled_from(list(LAYOUTS)),
    height=st.integers(1, 8),
    edits=st.lists(st.tuples(st.integers(0, 7), st.integers(0, 5), st.sampled_from(ODD_CELLS)), max_size=6),
    separator=st.sampled_from(",;\t "),
    options=st.lists(st.sampled_from(ODD_OPTIONS), max_size=2),
)
def test_a_damaged_file_gives_a_sound_table_or_a_message(tmp_path_factory, layout, height, edits, separator, options):
    rows = [list(row) for row in LAYOUTS[layout][:height]]
    for row, column, text in edits:
        cells = rows[row % len(rows)]
        cells[column % len(cells)] = text
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_bytes(as_text(rows, separator).encode())
    with contextlib.suppress(InputError):
        table = read_lengths(path, **{name: value for option in options for name, value in option.items()})
        assert table.counts.shape == (len(table.mid_lengths), len(table.sample_names))
        assert (table.counts >= 0).all()
        assert table.counts.any(axis=0).all()
        assert np.diff(table.mid_lengths) == pytest.approx(table.bin_width, rel=1e-2)

"""Every way of writing one survey gives one table."""

import csv
import datetime
import io
import subprocess
import sys
from collections import Counter
from decimal import Decimal

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishsim.assessment.reading import read_lengths
from fishsim.assessment.table import LengthTable

DATES = (datetime.date(2020, 1, 15), datetime.date(2020, 2, 3), datetime.date(2021, 12, 25))
MIDS = [10.5, 11.5, 12.5, 13.5, 14.5]
COUNTS = [[3, 0, 1], [5, 2, 0], [0, 0, 0], [1, 7, 2], [0, 4, 6]]
ENTRIES = [(date, mid, row[index]) for index, date in enumerate(DATES) for mid, row in zip(MIDS, COUNTS, strict=True)]
FISH = [(date, mid) for date, mid, count in ENTRIES for _ in range(count)]


def wide(labels, *heading):
    return [[*heading, *DATES], *([*label, *row] for label, row in zip(labels, COUNTS, strict=True))]


def ragged():
    columns = [[mid for day, mid in FISH if day == date] for date in DATES]
    return [list(DATES), *([column[row] if row < len(column) else None for column in columns] for row in range(13))]


CLEAN = wide([[mid] for mid in MIDS], "mid_length")
LAYOUTS = {
    "wide": CLEAN,
    "no corner": wide([[mid] for mid in MIDS], None),
    "unknown corner": wide([[mid] for mid in MIDS], "Groesse"),
    "empty bin left out": [row for row in CLEAN if row[0] != 12.5],
    "blank for zero": [[cell or None for cell in row] for row in CLEAN],
    "reversed": [CLEAN[0][::-1], *(row[::-1] for row in CLEAN[:0:-1])],
    "ranges": wide([[f"{low}-{low + 1}"] for low in range(10, 15)], "Length class"),
    "intervals": wide([[f"[{low},{low + 1})"] for low in range(10, 15)], "bin"),
    "plus group": wide([["10-11"], ["11-12"], ["12-13"], ["13-14"], ["14+"]], "Length"),
    "plus midpoint": wide([[10.5], [11.5], [12.5], [13.5], [">=14"]], "Length"),
    "minus group": wide([["<11"], ["11-12"], ["12-13"], ["13-14"], ["14-15"]], "Length"),
    "edges": wide([[low, low + 1] for low in range(10, 15)], "lower", "upper"),
    "inclusive edges": wide([[low, low + 0.9] for low in range(10, 15)], "From", "To"),
    "open upper edge": wide([[10, 11], [11, 12], [12, 13], [13, 14], [14, None]], "Min length", "Max length"),
    "lower edges": wide([[low] for low in range(10, 15)], "lower"),
    "class and midpoint": wide([[f"{low}-{low + 1}", low + 0.5] for low in range(10, 15)], "class", "midpoint"),
    "row numbers": wide([[number, mid] for number, mid in enumerate(MIDS, 1)], None, "length"),
    "totals": [[*CLEAN[0], "Total"], *([*row, sum(row[1:])] for row in CLEAN[1:]), ["Total", 9, 13, 9, 31]],
    "unit row": [CLEAN[0], ["cm", "count", "count", "count"], *CLEAN[1:]],
    "totals first": [CLEAN[0], ["N", 9, 13, 9], *CLEAN[1:]],
    "subtotals": [*CLEAN[:3], ["Subtotal", 8, 2, 1], *CLEAN[3:], ["Subtotal", 1, 11, 8], ["Sum", 9, 13, 9]],
    "bare totals": [[*CLEAN[0], None], *([*row, sum(row[1:])] for row in CLEAN[1:]), [None, 9, 13, 9, 31]],
    "transposed": [["date", *MIDS], *([date, *column] for date, *column in zip(DATES, *COUNTS, strict=True))],
    "fish": [["date", "length"], *FISH],
    "fish without headings": FISH,
    "fish with more": [
        ["No", "Station", "Sex", "Total Length (cm)", "Weight (g)", "Sampling date"],
        *([number, 7, "MF"[number % 2], mid, number + 40, date] for number, (date, mid) in enumerate(FISH, 1)),
    ],
    "fish in Spanish": [
        ["Año", "Mes", "Día", "Talla"],
        *([date.year, date.month, date.day, mid] for date, mid in FISH),
    ],
    "fish with a total": [["date", "length"], *FISH, ["Total", 31]],
    "counts": [["date", "length", "count"], *ENTRIES],
    "counts with a total": [["Date", "Length", "Frequency"], *(row for row in ENTRIES if row[2]), ["Total", None, 31]],
    "ragged": ragged(),
}


def as_text(rows, separator=",", decimal=".", date="%Y-%m-%d", quoting=csv.QUOTE_MINIMAL):
    def spell(cell):
        if isinstance(cell, datetime.date):
            return cell.strftime(date)
        return str(cell).replace(".", decimal) if isinstance(cell, float) else cell

    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, quoting=quoting).writerows([map(spell, row) for row in rows])
    return stream.getvalue()


def as_workbook(rows):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


def decorated(rows):
    """With titles, details, a margin, empty rows, a comment and a footer."""
    above = [["Length survey of hake, Baía Sul"], ["Exported", DATES[0]], ["Mesh", 40], ["All boats"], []]
    body = [*above, *rows[:3], [], *rows[3:], [], ["Source: the harbour office"]]
    return [[None, *row, None] for row in body]


FORMATS = {
    "csv": lambda rows: as_text(rows).encode(),
    "quoted": lambda rows: as_text(rows, decimal=",", quoting=csv.QUOTE_ALL, date="%B %d, %Y").encode("utf-8-sig"),
    "european": lambda rows: as_text(rows, ";", ",", "%d.%m.%Y").encode("cp1252"),
    "unicode text": lambda rows: as_text(rows, "\t", date="%m/%d/%y").upper().encode("utf-16"),
    "r": lambda rows: ("# written by R\n" + as_text(rows, date="X%Y.%m.%d")).encode(),
    "decorated": lambda rows: as_text(decorated(rows), ";", date="%d-%b-%y").encode(),
    "xlsx": as_workbook,
    "decorated xlsx": lambda rows: as_workbook(decorated(rows)),
}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "lengths.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_lengths(path, **options)

    return read


def assert_is_the_survey(table):
    assert (table.mid_lengths.tolist(), table.bin_width) == (MIDS, 1)
    assert table.counts.tolist() == COUNTS
    assert table.dates == DATES


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_in_every_format_gives_the_same_table(read, layout, form):
    assert_is_the_survey(read(FORMATS[form](LAYOUTS[layout])))


@pytest.mark.parametrize(
    "spelling",
    ["%Y_%m_%d", "%Y/%m/%d", "%Y%m%d", "%d %B %Y", "%d%b%Y", "%a, %d %b %Y", "%Y-%m-%dT08:30:00Z", "%d/%m/%Y 1:05 PM"],
)
@pytest.mark.parametrize("layout", ["wide", "fish", "ragged"])
def test_date_spellings(read, layout, spelling):
    assert_is_the_survey(read(as_text(LAYOUTS[layout], date=spelling)))


@pytest.mark.parametrize(
    ("written", "date", "note"),
    [
        ("2015_1_15", "2015-01-15", ""),
        ("17/04/1976", "1976-04-17", "order dmy"),
        ("1/01/76", "1976-01-01", "Two-digit years"),
        ("2015-03", "2015-03-15", "the 15th"),
        ("03/2015", "2015-03-15", "the 15th"),
        ("Mar-76", "1976-03-15", "the 15th"),
        ("X2015", "2015-07-01", "1 July"),
        ("3rd March 2015", "2015-03-03", ""),
        ("3 de agosto de 2015", "2015-08-03", ""),
        ("3 févr. 2015", "2015-02-03", ""),
        ("3. März 2015", "2015-03-03", ""),
        ("2015年3月4日", "2015-03-04", ""),
        ("43845", "2020-01-15", "spreadsheet"),
    ],
)
def test_dates_and_what_was_assumed_about_them(read, written, date, note):
    for text in (f"length,{written}\n10,1\n11,2\n", f"date,length\n{written},10\n{written},11\n"):
        table = read(text)
        assert table.sample_names == [date]
        assert note in " ".join(table.notes)


@pytest.mark.parametrize("layout", ["wide", "transposed", "fish", "ragged"])
def test_dates_as_a_spreadsheets_day_counts(read, layout):
    days = dict(zip(DATES, [43845, 43864, 44555], strict=True))
    assert_is_the_survey(read(as_text([[days.get(cell, cell) for cell in row] for row in LAYOUTS[layout]])))


def test_a_clean_file_needs_no_notes(read):
    assert read(as_text(CLEAN)).notes == ()


@pytest.mark.parametrize(
    ("text", "options", "mids", "counts"),
    [
        ("length,count\n9,4\n15,2\n27,1\n", {}, [9, 15, 21, 27], [[4], [2], [0], [1]]),
        ("2.5,1,0\n7.5,2,3\n", {}, [2.5, 7.5], [[1, 0], [2, 3]]),
        ("# length count\n  10   4\n  12   5\n", {}, [10, 12], [[4], [5]]),
        ("sep=;\nlength;males;females;total\n10;1;2;3\n12;0;4;4\n", {}, [10, 12], [[1, 2], [0, 4]]),
        ("length,n,percent\ncm,fish,%\n10,1,25\n12,3,75\n", {}, [10, 12], [[1], [3]]),
        ("sex,length,n\nM,10,1\nM,12,3\nF,10,2\n", {}, [10, 12], [[3], [3]]),
        ("length,m,f,both\n10,1,2,3\n12,0,4,4\n", {}, [10, 12], [[1, 2], [0, 4]]),
        ("length,m,total count\n10,1,1\n12,4,4\n", {}, [10, 12], [[1], [4]]),
        ("length,sex\n-,-\n10,M\n12,F\n", {}, [10, 12], [[1], [1]]),
        ("cm\n9,1823\n15,14\n", {}, [9, 15], [[1823], [14]]),
        ("Length,1,2\n10,1,2\n12,3,4\n", {}, [10, 12], [[1, 2], [3, 4]]),
        ("length;n\n10,5;1.234\n11,5;2 000\n", {}, [10.5, 11.5], [[1234], [2000]]),
        ("length\ta\tb\n10\t1\t\t2\n12\t3\t4\n", {}, [10, 12], [[1, 2], [3, 4]]),
        ("length\ta\tb\n10\t\t2\n12\t3\t4\n", {}, [10, 12], [[0, 2], [3, 4]]),
        ("length,n\n10-14,1\n15-19,2\n>19,3\n", {}, [12.5, 17.5, 22.5], [[1], [2], [3]]),
        ("length,n\n10-12,1\n14-16,2\n", {}, [11, 13, 15], [[1], [0], [2]]),
        ("length,n\n1.475,1\n4.425,2\n10.325,3\n", {}, [1.475, 4.425, 7.375, 10.325], [[1], [2], [0], [3]]),
        ("length,n\n10,1\n12,2\n", {"lengths_are": "lower_edges"}, [11, 13], [[1], [2]]),
        ("length,n\n11.5,1\n12.5,2\n13.5,4\n", {"bin_width": 2}, [11, 13], [[1], [6]]),
        ("length,n\n8,1\n9,2\n10,4\n", {"bin_width": 2}, [8.5, 10.5], [[3], [4]]),
        ("12\n10\n12\n11\n", {}, [10, 11, 12], [[1], [1], [2]]),
        ("length\n11,5\n10,5\n11,5\n", {}, [10.5, 11.5], [[1], [2]]),
        ("12 cm\n10 cm\n", {"bin_width": 2}, [11, 13], [[1], [1]]),
        ("2010\n1990\n2005\n", {"bin_width": 100}, [1950, 2050], [[1], [2]]),
        (
            "length\n0.3\n0.6\n0.7\n0.39\n",
            {"bin_width": 0.1},
            [0.35, 0.45, 0.55, 0.65, 0.75],
            [[2], [0], [0], [1], [1]],
        ),
        ("north,south\n12,10\n10,NA\n", {"layout": "ragged"}, [10, 12], [[1, 1], [1, 0]]),
    ],
)
def test_undated_tables(read, text, options, mids, counts):
    table = read(text, **options)
    assert (table.mid_lengths.tolist(), table.counts.tolist(), table.dates) == (mids, counts, None)


def test_rounded_midpoints_are_spaced_evenly(read):
    table = read("length,n\n" + "".join(f"{(index + 0.5) * 2.95:.1f},1\n" for index in range(30) if index != 7))
    assert table.mid_lengths == pytest.approx((np.arange(30) + 0.5) * 2.95, abs=0.06)
    assert table.counts[:, 0].tolist() == [1] * 7 + [0] + [1] * 22


def test_headings_that_r_wrote_without_a_corner(read):
    assert_is_the_survey(read(as_text([DATES, *CLEAN[1:]], " ")))


def test_an_empty_sample_is_dropped_with_a_warning(read):
    with pytest.warns(UserWarning, match="2020-02-03"):
        table = read("length,2020-01-15,2020-02-03\n10,1,0\n11,2,\n")
    assert table.sample_names == ["2020-01-15"]
    assert "Dropped the sample 2020-02-03, which holds no fish." in table.notes


def test_samples_of_one_date_are_added(read):
    assert read("length,2020-01-15,2020-01-15\n10,1,3\n11,2,4\n").counts.tolist() == [[4], [6]]


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (FORMATS["european"](LAYOUTS["fish in Spanish"]), "cp1252"),
        (as_text(LAYOUTS["fish with more"]), "Ignored the columns 'No', 'Station', 'Sex', 'Weight (g)'."),
        (as_text(LAYOUTS["plus group"]), "plus group from 14 was counted once"),
        (as_text(LAYOUTS["empty bin left out"]), "filled with 0: 1 of them"),
        ("length (mm)\n101\n347\n222\n", "in mm; they are not converted"),
        ("length (mm)\n101\n347\n222\n", "bins of width 5"),
        ("length,n\n10,1\n# 11,2\n11,3\n", "comments or repeated headings: row 3"),
    ],
)
def test_assumptions_are_noted(read, content, note):
    assert note in " ".join(read(content).notes)


@given(
    hundredths=st.lists(st.integers(1, 5000), min_size=1, max_size=60),
    width=st.sampled_from(["0.1", "0.05", "0.3", "1", "2.95", "7"]),
)
def test_binning_agrees_with_decimal_arithmetic(tmp_path_factory, hundredths, width):
    lengths = [Decimal(number) / 100 for number in hundredths]
    path = tmp_path_factory.getbasetemp() / "raw.csv"
    path.write_text("length\n" + "\n".join(map(str, lengths)))
    table = read_lengths(path, bin_width=float(width))
    expected = Counter(float((length // Decimal(width) + Decimal("0.5")) * Decimal(width)) for length in lengths)
    assert {mid: count for mid, count in zip(table.mid_lengths, table.counts[:, 0], strict=True) if count} == expected


@pytest.mark.parametrize("dates", [DATES, None])
@pytest.mark.parametrize("width", [0.1, 2, 2.95])
def test_a_table_reads_back_as_it_was_written(read, dates, width):
    table = LengthTable((np.arange(5) + 0.5) * width, np.array(COUNTS, dtype=float), width, dates)
    again = read(table.to_frame().to_csv(index=False))
    assert again.mid_lengths == pytest.approx(table.mid_lengths)
    assert (again.counts.tolist(), again.dates, again.bin_width) == (COUNTS, dates, width)


def test_options_import_nothing_heavy():
    code = "import sys, fishsim.assessment.reading.options; print({'numpy', 'pandas', 'openpyxl'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


def test_real_tables_are_read_cell_for_cell(shared):
    paths = sorted((shared / "lengths" / "data").iterdir())
    assert paths
    for path in paths:
        expected, table = np.loadtxt(path, delimiter=",", skiprows=1), read_lengths(path)
        assert table.mid_lengths.tolist() == expected[:, 0].tolist()
        assert table.counts.tolist() == expected[:, 1:].tolist()
        assert table.sample_names == path.read_text().splitlines()[0].split(",")[1:]


@pytest.mark.parametrize(
    ("name", "lines_above", "options"),
    [
        ("elefanR_ragged_tabs.dat", 1, {"date_order": "dmy"}),
        ("elefanR_unit_line_dmy.csv", 2, {}),
        ("lbspr_LFreq_MultiYr.csv", 0, {}),
        ("lbspr_LFreq_MultiYrHead.csv", 1, {}),
    ],
)
def test_real_layouts_are_read_cell_for_cell(shared, name, lines_above, options):
    path = shared / "lengths" / "layouts" / name
    expected = np.loadtxt(path.read_text().replace(",", " ").splitlines()[lines_above:])
    table = read_lengths(path, **options)
    assert table.mid_lengths.tolist() == expected[:, 0].tolist()
    assert table.counts.tolist() == expected[:, 1:].tolist()


def test_real_raw_lengths_keep_every_fish(shared):
    path = shared / "lengths" / "layouts" / "lbspr_LRaw_MultiYrHead.csv"
    measured = np.isfinite(np.genfromtxt(path, delimiter=",", skip_header=1)).sum(axis=0)
    assert read_lengths(path).counts.sum(axis=0).tolist() == measured.tolist()

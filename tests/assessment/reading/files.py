"""Made-up surveys in every layout and format, and helpers that write and check them."""

import csv
import datetime
import io
import zipfile

import openpyxl
import pytest

from fishsim.assessment import read_lengths
from fishsim.errors import InputError


def message(path, **options):
    with pytest.raises(InputError) as failure:
        read_lengths(path, **options)
    return str(failure.value)


def rewritten(workbook, old, new):
    source, stream = zipfile.ZipFile(io.BytesIO(workbook)), io.BytesIO()
    assert any(old in source.read(name) for name in source.namelist())
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return stream.getvalue()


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


def assert_is_the_survey(table):
    assert (table.mid_lengths.tolist(), table.bin_width) == (MIDS, 1)
    assert table.counts.tolist() == COUNTS
    assert table.dates == DATES


def rows(heading, template, *columns):
    return heading + "\n" + "".join(template.format(*cells) + "\n" for cells in zip(*columns, strict=True))


DAYS = ["2022-01-15"] * 5 + ["2022-04-15"] * 5
LENGTHS = [20, 21, 22, 23, 24] * 2
ROW_COUNTS = [1, 4, 9, 3, 2, 2, 5, 7, 6, 1]
TRIPS = [350] * 5 + [120] * 5
MIXED = "date,Species,gear,length\n2020-01-10,cod,1,30\n2020-01-20,Cod,2,31\n2020-01-20,cod,2,31\n"
MIXED += "2021-03-01,cod,1,32\n2021-03-01,dab,1,20\n2021-03-01,dab,2,21\nTotal,,,6\n"

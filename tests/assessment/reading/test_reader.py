"""Every way of writing one survey gives one table."""

import numpy as np
import pytest

from fishsim.assessment import read_lengths
from fishsim.assessment.table import LengthTable
from tests.assessment.notes import says
from tests.assessment.reading.files import CLEAN, COUNTS, DATES, FORMATS, LAYOUTS, as_text, assert_is_the_survey
from tests.assessment.references import MADE_UP


@pytest.mark.parametrize(
    ("name", "options", "total", "samples"),
    [
        ("catch_weight_as_count.csv", {"length_column": "LngtClass"}, 80, 1),
        ("trip_catch.csv", {}, 10, 2),
        ("meanlength_years.csv", {}, 99, 3),
        ("two_species.csv", {"where": {"species": "hake"}}, 12, 4),
        ("mixed_units.csv", {}, 10, 2),
        ("two_bin_widths.csv", {}, 300, 2),
        ("transposed_year_month.csv", {}, 92, 3),
        ("dlm_sheet.csv", {}, 92, 3),
        ("minus_nine.csv", {"missing": -9, "skip_incomplete": True}, 38, 1),
        ("month_names.csv", {"year": 2021}, 20, 5),
        ("two_tables.xlsx", {"table": 1}, 64, 3),
        ("year_day_month.csv", {"date_order": "ydm"}, 31, 3),
        ("daily_landings.csv", {"pool": "month"}, 36, 4),
    ],
)
def test_files_that_were_once_misread(name, options, total, samples):
    table = read_lengths(MADE_UP / name, **options)
    assert (table.total, len(table.dates)) == (total, samples)


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_in_every_format_gives_the_same_table(read, layout, form):
    assert_is_the_survey(read(FORMATS[form](LAYOUTS[layout])))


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


@pytest.mark.parametrize(
    ("content", "code", "words"),
    [
        (FORMATS["european"](LAYOUTS["fish in Spanish"]), "encoding_assumed", "cp1252"),
        (as_text(LAYOUTS["fish with more"]), "columns_ignored", "columns 'No', 'Station', 'Sex', 'Weight (g)'."),
        (as_text(LAYOUTS["plus group"]), "open_group", "from 14"),
        (as_text(LAYOUTS["empty bin left out"]), "absent_bins", "1 of them"),
        ("length (mm)\n101\n347\n222\n", "unit_stated", "in mm"),
        ("length (mm)\n101\n347\n222\n", "bins_chosen", "width 5"),
        ("length,n\n10,1\n# 11,2\n11,3\n", "rows_skipped", "row 3"),
    ],
)
def test_assumptions_are_noted(read, content, code, words):
    assert says(read(content).notes, code, words)


@pytest.mark.parametrize("dates", [DATES, None])
@pytest.mark.parametrize("width", [0.1, 2, 2.95])
def test_a_table_reads_back_as_it_was_written(read, dates, width):
    table = LengthTable((np.arange(5) + 0.5) * width, np.array(COUNTS, dtype=float), width, dates)
    again = read(table.to_frame().to_csv(index=False))
    assert again.mid_lengths == pytest.approx(table.mid_lengths)
    assert (again.counts.tolist(), again.dates, again.bin_width) == (COUNTS, dates, width)

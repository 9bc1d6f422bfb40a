"""Suspect tables get a warning, and sound ones get none."""

import pytest

from tests.assessment.notes import says
from tests.assessment.reading.files import DAYS, LENGTHS, ROW_COUNTS, TRIPS, rows


@pytest.mark.parametrize(
    ("text", "total", "code", "words"),
    [
        (rows("date,catch,length", "2022-01-15,{},{}", TRIPS, LENGTHS), 10, "counts_taken_for_totals", ""),
        (rows("date,n,length", "{},5,{}", DAYS, LENGTHS), 10, "counts_taken_for_totals", ""),
        (rows("date,n,length", "{},{},{}", DAYS, TRIPS, [20, 20, 21, 22, 22] * 2), 10, "counts_taken_for_totals", ""),
        (rows("date,n,length", "{},{},{}", DAYS, TRIPS, LENGTHS), 2350, "counts_may_be_totals", ""),
        (rows("date,length,catch", "{},{},{}.5", DAYS, LENGTHS, ROW_COUNTS), 45, "counts_may_be_weights", ""),
        (rows("date,length,catch (kg)", "{},{},{}", DAYS, LENGTHS, ROW_COUNTS), 10, "rows_may_be_bins", ""),
        (rows("date,length,cpue", "{},{},{}.5", DAYS, LENGTHS, ROW_COUNTS), 10, "rows_may_be_bins", ""),
        ("date,length,n,raising_factor\n2020,10,5,2\n2020,11,3,20\n", 8, "raising_factors_ignored", ""),
        ("length,n,raised\n10,1,10\n11,3,30\n", 44, "columns_may_repeat_fish", ""),
        ("length,2020,2021\n10,0.25,0.5\n11,0.75,0.5\n", 2, "counts_may_be_shares", ""),
        ("sex,length,n\nM,10,1\nF,10,2\nAll,10,3\nM,11,1\n", 7, "rows_may_repeat_fish", "'All' under 'sex'"),
        (
            "date,Stock,length\n2020,north,10\n2020,south,11\n",
            2,
            "pooled_groups",
            "2 stocks, under 'Stock': north, south",
        ),
        ("date,length,how\n2020,10,TL\n2020,11,FL\n2020,11,FL\n", 3, "pooled_groups", "2 types of length"),
        ("length,length_type\n10,total\n11,fork\n12,fork\n", 3, "pooled_groups", "2 types of length"),
        ("name,length\nGadus morhua,10\nSprattus sprattus,11\n", 2, "pooled_groups", "2 species"),
        ("species,length,2020,2021\ncod,10,1,2\ncod,11,3,4\ndab,10,5,6\ndab,11,7,8\n", 36, "pooled_groups", "cod, dab"),
        (rows("length", "{}", [*LENGTHS, 2.1]), 11, "outlying_lengths", "2.1 in row 12"),
        (rows("length", "{}", [*LENGTHS, 999]), 11, "outlying_lengths", "999 in row 12"),
        (rows("date,length", "{},{}", DAYS, [*LENGTHS[:5], 200, 215, 220, 220, 240]), 10, "units_may_differ", ""),
        (
            rows("length,n", "{},{}", [8, 9, 10, 11, 12, 13, 15, 17, 19, 21], ROW_COUNTS),
            40,
            "mixed_bin_widths",
            "one bin in 2",
        ),
        (
            rows(
                "date,length,n",
                "{},{},{}",
                ["2020"] * 6 + ["2021"] * 6,
                [*range(11, 22, 2), *range(10, 36, 5)],
                range(1, 13),
            ),
            78,
            "mixed_bin_widths",
            "2 apart in 2020-07-01, and 5 apart in 2021-07-01",
        ),
        ("date,length\n15-Feb,10\n15-Mar,11\n", 2, "year_may_be_day", ""),
        ("length,X2020.01.02,X2020.01.03,X2020.01.04\n10,1,2,3\n11,1,1,1\n", 9, "day_may_be_month", "ydm"),
        ("date,length\n2020,10\n2020,11\n\ndate,length\n2020,10\n", 3, "repeated_headings", ""),
    ],
)
def test_a_doubtful_table_says_so(read, text, total, code, words):
    table = read(text)
    assert table.total == total
    assert says(table.warnings, code, words)


@pytest.mark.parametrize(
    ("text", "total", "samples"),
    [
        (rows("date,length,catch", "{},{},{}", DAYS, LENGTHS, ROW_COUNTS), 40, 2),
        (rows("date,length,males,females,total", "{0},{1},{2},{2},0", DAYS, LENGTHS, ROW_COUNTS), 80, 2),
        (rows("date,species,sex,length", "{},cod,{},{}", DAYS, "MF" * 5, LENGTHS), 10, 2),
        (rows("date,SweepLngt,mean length,length", "{},60,22,{}", DAYS, LENGTHS), 10, 2),
        ("MeanLength,2018,2019\n20.5,0,1\n21.5,6,9\n22.5,15,12\n", 43, 2),
        ("length,2018,2019\n20,1,1\n21,6,9\nMean length,20.9,20.9\n", 17, 2),
        ("2018,2019,MeanLength\n0,1,20.5\n6,9,21.5\n15,12,22.5\n", 43, 2),
        ("year,length,Jan,Feb,Total\n2020,10,1,2,3\n2020,11,4,,4\n2021,10,1,1,2\n", 9, 4),
        ("Year,Quarter,length\n2020,1,10\n2020,3,11\n", 2, 2),
        ("length,2020 Q1,Q3 2020\n10,1,2\n11,1,1\n", 5, 2),
        (",2020,,2021\nlength,Nov,Dec,Jan\n10,1,2,3\n11,1,1,1\n", 9, 3),
    ],
)
def test_a_sound_table_has_no_warning(read, text, total, samples):
    table = read(text)
    assert (table.total, len(table.dates), table.warnings) == (total, samples, ())

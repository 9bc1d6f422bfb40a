"""Tables with a row for each sample, as Stock Synthesis and DLMtool keep them."""

import pytest

from fishsim.errors import InputError


@pytest.mark.parametrize(
    ("text", "mids", "dates"),
    [
        (
            "Year,Month,Fleet,Sex,Nsamps,20,22\n2020,3,1,1,5,1,2\n2020,3,1,2,5,1,1\n2021,9,1,0,4,4,5\n",
            [21, 23],
            ["2020-03-15", "2021-09-15"],
        ),
        (
            "#Yr Fleet Sex Part Nsamp f20 f22 f24 m20 m22 m24\n2020 1 3 0 9 1 2 0 1 1 0\n2021 1 3 0 9 4 0 0 0 5 0\n",
            [21, 23, 25],
            ["2020-07-01", "2021-07-01"],
        ),
        (
            "port,year,month,20,22,Total,weight\nA,2020,Mar,2,3,5,1.5\nA,2021,Sep,4,5,9,2.5\nTotal,,,6,8,14,4\n",
            [20, 22],
            ["2020-03-15", "2021-09-15"],
        ),
        ("year,quarter,20-22,22-24\n2020,1,2,3\n2021,3,4,5\n", [21, 23], ["2020-02-15", "2021-08-15"]),
        ("date,L20,L22,L24\n2020-03-02,2,3,0\n2021-09-01,4,5,0\n", [20, 22, 24], ["2020-03-02", "2021-09-01"]),
        ("Length,20,22\n2020-03-02,2,3\n2021-09-01,4,5\n", [20, 22], ["2020-03-02", "2021-09-01"]),
        (
            "Name,Snapper\nYear,2020,2021\nCAL_bins,20,22,24\nCAL 2020,2,3\nCAL 2021,4,5\nCAA 2020,9,9\nUnits,t\n",
            [21, 23],
            ["2020-07-01", "2021-07-01"],
        ),
        (
            "Name,Snapper\nCAL_bins,NA\nCAL_mids,20,22\nCAL 2019,NA,NA\nCAL 2020,2,3\nCAL 2021,4,5\n",
            [20, 22],
            ["2020-07-01", "2021-07-01"],
        ),
    ],
)
def test_a_row_for_each_sample(read, text, mids, dates):
    table = read(text)
    assert (table.mid_lengths.tolist(), table.sample_names, table.warnings) == (mids, dates, ())
    assert table.counts[:2].tolist() == [[2, 4], [3, 5]]


@pytest.mark.parametrize(
    ("bins", "place"), [("20,22,2A", "column 5"), ("2O,22,24", "column 3"), ("#REF!,22,24", "column 3")]
)
def test_a_mistyped_bin_loses_no_fish(read, bins, place):
    with pytest.raises(InputError, match=f"row 1, {place}: .* is not a length"):
        read(f"year,month,{bins}\n2020,3,1,2,3\n2020,4,1,2,4\n")

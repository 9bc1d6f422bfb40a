"""Months that lack a year."""

import pytest

from tests.assessment.notes import says


@pytest.mark.parametrize(
    "text",
    [
        "Months,Length\nNov,10\nNov,11\nFeb,11\n",
        "month,length\n11,10\n11,11\n2,11\n",
        "when,length\nNov,10\nNov,11\nFeb,11\n",
        "date,length\n15 Nov,10\n15 Nov,11\nFeb 15,11\n",
        "length,Nov,Feb\n10,1,0\n11,1,1\n",
        "Month,10,11,12\nNov,1,1,0\nFeb,0,1,0\n",
    ],
)
def test_months_get_their_year(read, text):
    table = read(text, year=2020)
    assert (table.sample_names, table.counts.sum(axis=0).tolist()) == (["2020-11-15", "2021-02-15"], [2, 1])
    assert says(table.warnings, "months_past_december", "2021")


def test_undated_samples_keep_their_headings(read):
    months = read("Months,Length\nNov,10\nFeb,11\nnov,11\n")
    assert (months.sample_names, months.counts.tolist(), months.years) == (["Nov", "Feb"], [[1, 0], [1, 1]], None)
    assert says(months.warnings, "months_without_year", "--year")
    sites = read("length,north,south\n10,1,2\n11,3,4\n", year=2020)
    assert (sites.sample_names, sites.dates, sites.years) == (["north", "south"], None, (2020, 2020))
    assert read("site,10,11,12\nnorth,1,5,3\nsouth,2,6,1\n").sample_names == ["north", "south"]

"""The merging, pooling and dropping of samples."""

import pytest

from tests.assessment.notes import says
from tests.assessment.reading.files import MIXED


def test_an_empty_sample_is_dropped_with_a_warning(read):
    with pytest.warns(UserWarning, match="2020-02-03"):
        table = read("length,2020-01-15,2020-02-03\n10,1,0\n11,2,\n")
    assert table.sample_names == ["2020-01-15"]
    assert says(table.notes, "empty_sample", "2020-02-03")


def test_samples_of_one_date_are_added(read):
    assert read("length,2020-01-15,2020-01-15\n10,1,3\n11,2,4\n").counts.tolist() == [[4], [6]]


def test_a_pool_is_dated_by_its_fish(read):
    table = read(MIXED, pool="month")
    assert (table.sample_names, table.counts.sum(axis=0).tolist()) == (["2020-01-17", "2021-03-01"], [3, 3])

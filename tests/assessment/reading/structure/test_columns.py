"""What each column is taken for."""

import pytest

from fishsim.errors import InputError
from tests.assessment.reading.files import DAYS, LENGTHS, ROW_COUNTS, TRIPS, rows


@pytest.mark.parametrize(
    "heading", ["CatCatchWgt", "catch_kg", "Catch (t) weight", "total_catch", "n_hauls", "TotalNo"]
)
def test_what_describes_a_trip_is_never_a_count(read, heading):
    assert read(rows(f"date,{heading},length", "{},{},{}", DAYS, TRIPS, LENGTHS)).total == 10
    assert read(rows(f"date,{heading},length,n", "{},{},{},{}", DAYS, TRIPS, LENGTHS, ROW_COUNTS)).total == 40


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("year,mean_length,n\n2018,20.3,40\n2019,24.1,31\n2020,22.9,18\n", "holds means"),
        ("age,2018,2019\n1,4,0\n2,6,9\n3,15,12\n", "by 'age', and not by length"),
        ("date,length,catch\n2020,10,35\n2020,10,12\n2020,11,4\n", "may hold counts"),
        ("date,length,unit\n2020,10,cm\n2020,110,mm\n2020,12,\n", "row 4, column 3"),
        ("date,length_cm,unit\n2020,10,mm\n", "said to be in cm"),
        ("2020,2021\n1,0\n5,3\n", "seem to be counts"),
        ("year,mean_length,n\n2018,20,40\n2019,21,31\n2020,22,18\n", "holds means"),
        ("length,2020,2021\ncm,kg,kg\n10,1,2\n11,3,1\n", "a unit of weight"),
        ("date,length,catch,unit\n2020,10,5,kg\n2020,11,7,kg\n", "a unit of weight"),
        ("date,length\nFeb,10\n", r"no year. Add it, or set year \(--year\)"),
    ],
)
def test_refusals(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)

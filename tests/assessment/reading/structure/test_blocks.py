"""Several tables in one sheet."""

import pytest

from fishsim.errors import InputError

FIRST = "length,2020,2021\n10,1,2\n11,3,4\n12,5,6\n"


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (FIRST + "Total,9,12\n\nlength,2020,2021\n10,10,20\n11,30,40\n", "row 7"),
        (FIRST + "\nRaised to the catch\nsize,2022\n10,40\n11,60\n", "row 7"),
        ("length,2020,2021,,length,2020\n10,1,2,,10,40\n11,3,4,,11,60\n12,5,6,,,\n", "row 1, column 5"),
        ("Cod\nlength,n,length,n\n10,20,10,40\n11,1,11,60\n", "row 2, column 3"),
        ("Cod\ndate,length,n\n2020,10,20\n2020,11,1\nDab\ndate,length,n\n2020,10,40\n2020,11,60\n", "row 6"),
    ],
)
def test_several_tables(read, text, place):
    with pytest.raises(InputError, match=rf"a second table starts at {place}\. Set table"):
        read(text)
    assert [read(text, table=number).total for number in (1, 2)] == [21, 100]

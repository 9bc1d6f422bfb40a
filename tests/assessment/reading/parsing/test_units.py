"""The unit of the lengths."""

import pytest


@pytest.mark.parametrize(
    ("text", "options", "unit", "mids"),
    [
        ("length,unit\n12,cm\n130,MM\n0.14,m\n", {}, "cm", [12, 13, 14]),
        ("length,Units\n120,mm\n130,mm\n", {}, "mm", [120, 130]),
        ("length,weight,unit\n12,3,kg\n13,4,kg\n", {}, None, [12, 13]),
        ("length,sex\n12,M\n13,M\n", {"length_unit": "mm"}, "mm", [12, 13]),
        ("TL (mm),n\n120,1\n130,2\n", {"length_unit": "cm"}, "cm", [12, 13]),
        ("length,girth\ncm,mm\n12,40\n13,45\n", {}, "cm", [12, 13]),
        ("length_in\n10\n11\n", {}, "in", [10, 11]),
    ],
)
def test_units(read, text, options, unit, mids):
    table = read(text, **options)
    assert (table.unit, table.mid_lengths.tolist()) == (unit, mids)

"""Lengths that lie far from the others."""

from tests.assessment.reading.files import LENGTHS, rows


def test_a_stray_has_no_say_in_the_bins(read):
    table = read(rows("length", "{}", [*LENGTHS, 999]))
    assert (table.bin_width, table.counts[:5, 0].tolist()) == (1, [2] * 5)


def test_millimetres_among_centimetres_in_one_sample_are_warned_of(read):
    table = read(rows("length", "{}", [length * scale for length in range(25, 40) for scale in (1, 10)]))
    assert table.warnings[0].code == "units_may_differ"

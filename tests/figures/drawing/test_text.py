"""Text is wrapped to a width."""

import pytest

from fishsim.figures.drawing.text import width_of, wrap


@pytest.mark.parametrize("text", ["Yield of the inshore and offshore fleets", "a " + "W" * 30 + " b"])
def test_wrapping_keeps_every_letter_within_the_width(text):
    wrapped = wrap(text, 1.2, size=10)
    assert 0.6 < width_of(wrapped, size=10) <= 1.2
    assert "".join(wrapped.split()) == "".join(text.split())


def test_a_unit_is_kept_together_on_a_line_of_its_own():
    assert wrap("Total catch (tonnes a year)", 1.5, size=10) == "Total catch\n(tonnes a year)"

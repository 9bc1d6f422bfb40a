"""The search for a table's headings."""

from tests.assessment.reading.files import CLEAN, DATES, as_text, assert_is_the_survey


def test_headings_that_r_wrote_without_a_corner(read):
    assert_is_the_survey(read(as_text([DATES, *CLEAN[1:]], " ")))

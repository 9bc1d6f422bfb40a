"""What a study's page and card are made from."""

from fishsim.report.sections import first_sentence


def test_a_bare_yes_or_no_keeps_the_sentence_after_it():
    first = "No. It falls by 0.5 a year, as in Choi et al. 2024."
    assert first_sentence(f"{first} Then more.") == first

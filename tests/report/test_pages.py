"""What the pages say."""

import re

import pytest

from fishsim.report.rewording import first_sentence, reworded
from fishsim.report.rounding import estimate_and_interval
from fishsim.report.sections import Section
from fishsim.tables.layout import Layout


def text_of(page):
    return " ".join(re.sub(r"<(script|style)>.*?</\1>|<[^>]+>", " ", page, flags=re.DOTALL).split())


@pytest.mark.parametrize(
    ("numbers", "shown"),
    [
        ("4.1523 3.7311 4.5735", "4.2 (3.7 to 4.6)"),
        ("4.1523 4.0211 4.2835", "4.15 (4.02 to 4.28)"),
        ("15234.5 14411 16058", "15,200 (14,400 to 16,100)"),
        ("0.004 0.0002 0.9", "0.004 (0.0002 to 0.9)"),
        ("0.996 0.93 0.9999", "0.996 (0.93 to 0.9999)"),
        ("1.234567 1.234567 1.234567", "1.235"),
        ("2.5  3.14159", "2.5 (at most 3.14)"),
    ],
)
def test_a_number_keeps_the_digits_that_its_noise_supports(numbers, shown):
    assert " ".join(estimate_and_interval(*numbers.split(" "), digits=4)).strip() == shown


def test_names_become_words_but_code_stays():
    layout = Layout(tables={}, labels={"min_length": ("Length limit", "cm")}, cases=("open_access",))
    text = "open_access, min_length=170 against min_length=0. Set `min_length` or my_file."
    words = "open access, length limit 170 cm against length limit 0 cm. Set `min_length` or my_file."
    assert reworded(text, layout) == words
    first = "No. It falls by 0.5 a year, as in Choi et al. 2024."
    assert first_sentence(f"{first} Then more.") == first


def test_the_overview_has_a_card_for_each_study_and_no_table(report):
    overview = report[1]["index.html"]
    assert re.findall(r'id="study-(\w+)"', overview) == ["policies", "kept", "absent"]
    assert 'class="sortable"' not in overview
    assert "undefined in" in text_of(overview)


def test_a_page_opens_on_its_scorecard_and_introduces_its_words(report):
    text = text_of(report[1]["policies/index.html"])
    assert text.index("Scorecard") < text.index("The cases") < text.index("Figures") < text.index("Tables")
    for words in ("Cautious fishing Half the slope.", "Yield (t) Higher is better.", "Mean yield at least 2"):
        assert words in text
    assert not re.search(r"go_slow|best: |x=\d", text.partition("Settings and provenance")[0])
    assert "fishsim.run_experiment" in text
    assert "fishsim run kept" in text_of(report[1]["kept/index.html"])


def test_the_scorecard_gives_each_points_own_verdicts(report):
    (card,) = Section(report[0] / "policies").scorecards
    looks = {row[1].text: [cell.look for cell in row[2:4]] for row in card.rows if row[0].text == "cautious fishing"}
    assert looks == {"0.5": ["missed", "met"], "1": ["missed", "met"], "2": ["unsure", "met"], "10": ["met", "missed"]}
    assert card.rows[0][-1].text == "2 of 2"

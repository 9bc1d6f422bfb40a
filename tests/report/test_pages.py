"""What the pages say."""

import re
from dataclasses import replace

import fishsim
from fishsim.report.pages import report_files
from fishsim.report.sections import Section
from fishsim.utils.notes import info, warning


def text_of(page):
    return " ".join(re.sub(r"<(script|style)>.*?</\1>|<[^>]+>", " ", page, flags=re.DOTALL).split())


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


def test_warnings_are_shown_and_info_is_folded_away_and_kept_off_the_card(report, tmp_path):
    stored = fishsim.load_results(report[0] / "policies")
    aside, grave = info("aside", "A <b>trifle</b>."), warning("grave", "goals: go_slow is x=1. Mind it.")
    noted = replace(
        stored, name="noted", notes=[aside.of_analysis("best"), grave, grave.of_analysis("best")], figure_settings={}
    )
    noted.save(tmp_path / "noted")
    replace(noted, name="calm", notes=[aside]).save(tmp_path / "calm")
    studies = {name: {"family": "line", "question": "?"} for name in ("noted", "calm")}
    pages = report_files(tmp_path, studies, list(studies), [], [], [], {})

    # A note is shown as it was written, even where it looks like an analysis's name or a level.
    assert Section(tmp_path / "noted").warnings == ["Goals: go_slow is x=1. Mind it."]
    (box,) = re.findall(r'<section class="warning notes">.*?</section>', pages["noted/index.html"], re.DOTALL)
    (folded,) = re.findall(r'<details class="[^"]*info">.*?</details>', pages["noted/index.html"], re.DOTALL)
    assert text_of(box) == "Warning Goals: go_slow is x=1. Mind it."
    assert text_of(folded).endswith("1 note A &lt;b&gt;trifle&lt;/b&gt;.")
    assert 'class="warning' not in pages["calm/index.html"]
    assert (pages["index.html"].count("Mind it."), pages["index.html"].count("trifle")) == (1, 0)

    assert f"Warning: {grave}" in repr(noted)
    assert "trifle" not in repr(noted)
    assert re.search(r"Warning.*Mind it.*<details>.*&lt;b&gt;trifle", noted._repr_html_())

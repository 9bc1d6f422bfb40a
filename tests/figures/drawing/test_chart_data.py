"""The values that a chart draws, and their labels."""

import pytest

from tests import drawn
from tests.figures.toy import EXACT, draw


def test_an_interval_stops_at_0_only_if_no_run_is_below_it(scratch):
    settings = "replicates: 3\nset: {slope: 0}\nderived: {square: {formula: y ** 4}}"
    results, picture, axes = draw(scratch, settings, "kind: bars, x: case, y: [square, y]")
    low = results.summary.set_index("outcome")["ci_low"]
    assert low["square"] < 0
    assert drawn.thin_lines(axes)[0][1] == 0
    assert results.runs["y"].min() < 0
    assert drawn.thin_lines(picture.canvas.axes[1])[0][1] == pytest.approx(low["y"])


def test_a_difference_is_labelled_as_one_and_sentences_use_the_labels(scratch):
    settings = """
cases: {a: {label: open access}, b: {preset: steep, label: Norway's rule, description: Steep.}}
analyses: {p: {kind: paired_comparison, baseline: a, outcomes: y}}
answer: "{{ p.case|words }} against {{ p.against|words }}"
"""
    results, _, axes = draw(scratch, EXACT + settings, "kind: bars, table: p, x: case, y: y")
    assert axes.get_ylabel() == "Yield: gain over open access (t)"
    assert results.answer == "Norway's rule against open access"
    assert results.layout.case("b").description == "Steep."

"""What a bar chart draws."""

import numpy as np
import pytest
from matplotlib.text import Text

from tests import drawn
from tests.figures.toy import EXACT, draw_panels, intervals


def test_top_keeps_the_largest_bars_with_the_largest_first(scratch):
    design = "design: {kind: grid, axes: {x: [3, 1, 4, 2]}}"
    _, (axes,) = draw_panels(scratch, EXACT + design, "kind: bars, x: x, y: y, top: 2")
    assert [(name, length) for name, _, length in drawn.bars(axes)] == [("4", 8), ("3", 6)]


@pytest.mark.parametrize("flat", [False, True])
def test_each_bar_carries_its_own_interval(scratch, flat):
    names = [letter * (30 if flat else 1) for letter in "ab"]
    settings = (
        f"cases: {{{names[0]}: {{}}, {names[1]}: {{preset: steep}}}}\ndesign: {{kind: grid, axes: {{x: [1, 2]}}}}"
    )
    results, (axes,) = draw_panels(scratch, settings, "kind: bars, x: case, y: y, hue: x")
    categories, middles, lengths = zip(*drawn.bars(axes, flat), strict=True)
    assert list(categories) == [names[0], names[0], names[1], names[1]]
    assert lengths == pytest.approx(results.runs.groupby(["case", "x"])["y"].mean().tolist())
    low, high = intervals(results, ["case", "x"]).T
    expected = np.c_[low, middles, high, middles] if flat else np.c_[middles, low, middles, high]
    assert np.array(drawn.thin_lines(axes)) == pytest.approx(expected)
    assert (axes.get_xlabel() if flat else axes.get_ylabel()) == "Yield (t)"


def test_published_values_are_drawn_and_an_empty_selection_says_so(scratch):
    results = scratch.run(
        """
        figures: {f: {kind: bars, x: case, y: y}, none: {kind: bars, x: case, y: y, where: {n: 0}}}
        published: [{kind: value, claim: c, where: {outcome: y}, value: 2.5}]
        default_figures: false
        """,
        ["plot.format=pdf"],
    )
    canvas = results.figure("f")
    assert [list(line.get_ydata()) for line in canvas.axes[0].lines if line.get_marker() == "D"] == [[2.5]]
    empty = results.figure("none")
    assert any("Nothing to draw" in text.get_text() for text in empty.findobj(Text))
    assert {file.suffix for file in results.save(scratch.results).parent.glob("figures/none.*")} == {".pdf", ".png"}


def test_bars_side_by_side_have_their_legends_colours_and_fill_their_room(scratch):
    settings = EXACT + "cases: {b: {preset: steep}, a: {}}\ndesign: {kind: grid, axes: {x: [2, 1]}}"
    _, (axes,) = draw_panels(scratch, settings, "kind: bars, x: x, y: y, hue: case")
    cases = {handle.get_facecolor(): handle.get_label() for handle in axes.figure.legends[0].legend_handles}
    assert {bar.get_height(): cases[bar.get_facecolor()] for bar in axes.patches} == {5: "b", 10: "b", 2: "a", 4: "a"}
    assert [bar.get_width() for bar in axes.patches] == pytest.approx([0.4] * 4)

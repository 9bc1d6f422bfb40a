"""What a scatter plot draws."""

from tests import drawn
from tests.figures.toy import AIMS, EXACT, draw, draw_panels


def test_a_scatter_plot_stresses_the_marked_points(scratch):
    settings = "design: {kind: grid, axes: {x: [-3, 1, 2]}}\nanalyses: {t: {kind: trade_off, outcomes: [y, effort]}}"
    _, (axes,) = draw_panels(scratch, EXACT + settings, "kind: scatter, table: t, x: effort, y: y, mark: unbeaten")
    assert drawn.dots(axes) == [[[9, -6]], [[1, 2], [4, 4]]]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Effort", "Yield (t)")


def test_a_trade_off_names_its_points_and_shows_the_front_the_objectives_and_the_better_way(scratch):
    _, picture, axes = draw(scratch, EXACT + AIMS, "kind: scatter, table: t, x: effort, y: y, mark: unbeaten")
    assert {text.get_text() for text in axes.texts} == {"-3", "1", "2", "3", "\N{NORTH WEST ARROW} better"}
    lines = {line.get_linestyle(): line.get_xydata().tolist() for line in drawn.curves(axes)}
    assert lines["--"] == [[1, 2], [4, 4], [9, 6]]
    assert (lines[":"][0][0], lines["-."][0][1]) == (5, 3)
    assert "Objective: yield at least 3 t" in drawn.in_legends(picture)

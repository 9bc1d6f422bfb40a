"""The legend matches what is drawn."""

from tests import drawn
from tests.figures.toy import EXACT, THREE_LEVELS, draw_panels


def test_the_legend_names_each_line_by_its_colour(scratch):
    cases = "cases: {sharp: {preset: steep}, gentle: {}}\n"
    _, (axes,) = draw_panels(scratch, EXACT + THREE_LEVELS + cases, "kind: lines, x: x, y: y, hue: case")
    (legend,) = axes.figure.legends
    names = {tuple(handle.get_color()): handle.get_label() for handle in legend.legend_handles}
    lines = {names[tuple(line.get_color())]: line.get_ydata().tolist() for line in drawn.curves(axes)}
    assert lines == {"sharp": [5, 10, 15], "gentle": [2, 4, 6]}

"""The scales of a chart's axes."""

import pytest

from tests import drawn
from tests.figures.toy import EXACT, draw, draw_panels


def test_levels_of_many_decades_get_a_log_scale_unless_one_is_a_word(scratch):
    design = EXACT + "design: {kind: grid, axes: {x: [0.01, 0.1, 1, 100]}}\n"
    assert draw(scratch, design, "kind: lines, x: x, y: y")[2].get_xscale() == "log"
    _, _, axes = draw(scratch, design + "labels: {x: {levels: {100: no limit}}}", "kind: lines, x: x, y: y")
    assert list(drawn.names_along(axes.xaxis).values()) == ["0.01", "0.1", "1", "no limit"]


def test_a_scatter_plot_spans_0_to_1_for_a_chance_but_need_not_start_an_amount_at_0(scratch):
    settings = EXACT + "design: {kind: grid, axes: {x: [5, 6]}}"
    _, (amount, chance) = draw_panels(scratch, settings, "kind: scatter, x: x, y: [y, positive]")
    assert amount.get_ylim()[0] > 9
    assert chance.get_ylim() == pytest.approx((0, 1), abs=0.03)

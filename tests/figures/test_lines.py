"""What a line chart draws, and what its caption says of it."""

import numpy as np
import pytest

from tests import drawn
from tests.figures.toy import EXACT, THREE_LEVELS, draw, draw_panels, intervals


def test_a_line_has_its_means_its_whole_band_and_the_published_value(scratch):
    claim = "published: [{kind: value, claim: c, where: {outcome: y, x: 2}, value: 4.5}]"
    results, (axes,) = draw_panels(scratch, THREE_LEVELS + claim, "kind: lines, x: x, y: y, x_divisor: 2")
    (line,) = drawn.curves(axes)
    assert line.get_xdata().tolist() == [0.5, 1, 1.5]
    assert line.get_ydata() == pytest.approx(results.runs.groupby("x")["y"].mean().to_numpy())
    assert np.transpose(drawn.band(axes)) == pytest.approx(intervals(results, "x"))
    assert drawn.diamonds(axes) == [[1, 4.5]]
    assert axes.get_ylabel() == "Yield (t)"


def test_a_band_says_that_it_is_the_means_and_a_chance_spans_0_to_1(scratch):
    _, picture, axes = draw(scratch, "design: {kind: grid, axes: {x: [5, 6]}}", "kind: lines, x: x, y: [y, positive]")
    assert "not the spread of runs" in picture.caption
    assert "Higher is better for yield." in picture.caption
    assert "95% interval of the mean" in drawn.in_legends(picture)
    assert axes.get_ylim()[0] <= 0
    assert picture.canvas.axes[1].get_ylim() == pytest.approx((0, 1), abs=0.03)


@pytest.mark.parametrize("log", ["", ", log: y"])
@pytest.mark.parametrize(("second_slope", "coincide"), [(3, False), (1.001, True)])
def test_lines_on_a_log_axis_coincide_only_if_they_look_so(scratch, log, second_slope, coincide):
    design = f"design: {{kind: grid, axes: {{x: [1, 2], slope: [1, {second_slope}, 100000]}}}}"
    _, picture, axes = draw(scratch, EXACT + design, "kind: lines, x: x, y: y, hue: slope" + log)
    assert axes.get_yscale() == "log"
    assert ("coincide" in picture.caption) == coincide
    assert (len({line.get_linewidth() for line in drawn.curves(axes)}) > 1) == coincide


def test_lines_coincide_on_a_linear_axis_if_a_far_larger_one_squeezes_them_together(scratch):
    design = "design: {kind: grid, axes: {x: [1, 2], slope: [1, 3, 100000]}}"
    _, picture, _ = draw(scratch, EXACT + design, "kind: lines, x: x, y: y, hue: slope, log: none")
    assert "The lines of 1 and 3 coincide" in picture.caption

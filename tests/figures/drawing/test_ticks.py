"""The ticks of an axis fit its length."""

import pytest

from fishsim.figures.base import PlotSettings
from fishsim.figures.drawing.panel_layout import PanelLayout
from fishsim.figures.drawing.style import plot_style
from tests import drawn


@pytest.mark.parametrize(
    ("scale", "limits"),
    [("linear", (0, 1_400_000)), ("linear", (-0.3, 0.4)), ("log", (2, 40)), ("log", (1e-9, 1e7)), ("log", (3, 4))],
)
def test_a_narrow_axis_has_at_least_two_short_numbers_that_do_not_overlap(scale, limits):
    with plot_style(PlotSettings()):
        page = PanelLayout("Title", 4)
        axes = page.add().axes
        axes.set(xscale=scale, xlim=limits)
        canvas = page.arrange(1, [])
        assert drawn.text_faults(canvas) == []
    shown = [name for place, name in drawn.names_along(axes.xaxis).items() if limits[0] <= place <= limits[1]]
    assert len(shown) >= 2
    assert max(map(len, shown)) <= len("10,000,000")

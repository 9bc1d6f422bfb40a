"""Bars for categories.

Seaborn's `barplot` is not used: it estimates each bar again, and so takes half as long again for the same picture.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from fishsim.figures.drawing.chart_data import VALUE
from fishsim.figures.drawing.colours import GREY
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.marks import draw_intervals, draw_published
from fishsim.figures.drawing.positions import categories, is_horizontal
from fishsim.figures.xy_chart import CategoryChart
from fishsim.lazy import np, pd

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Bars(CategoryChart):
    """A bar chart with intervals, for the categories in `x`. The bars are horizontal if the names are long."""

    noun: ClassVar[str] = "Bar chart"

    sort: bool = Field(False, description="Put the largest first.")
    top: int | None = Field(None, ge=1, description="Keep only so many of the largest.")

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        rows, places, width = categories(axes, rows, encoding, sort=self.sort, top=self.top)
        horizontal, known = is_horizontal(encoding.data), rows[VALUE].notna().to_numpy()
        draw = axes.barh if horizontal else axes.bar
        draw(places[known], rows[VALUE][known], width, color=encoding.colours_of(rows[known]), linewidth=0)
        if self.reference is None:
            (axes.axvline if horizontal else axes.axhline)(0, color=GREY, linewidth=0.8)
        if not known.all():
            # Mark an undefined value, which would otherwise look like 0.
            look: dict[str, Any] = {"marker": "x", "linestyle": "", "color": GREY, "clip_on": False}
            axes.plot(*(places[~known], np.zeros((~known).sum()))[:: -1 if horizontal else 1], **look)
            encoding.explain("Undefined", **look)
        draw_intervals(axes, places, rows, encoding, horizontal=horizontal)
        draw_published(axes, places, rows, encoding, horizontal=horizontal)


KIND = Bars

"""Bars for categories."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from fishsim.figures.drawing.chart import CategoryChart
from fishsim.figures.drawing.colours import GREY, Encoding
from fishsim.figures.drawing.data import VALUE
from fishsim.figures.drawing.marks import categories, draw_intervals, draw_published, lies_flat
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
        flat, known = lies_flat(encoding.data), rows[VALUE].notna().to_numpy()
        draw = axes.barh if flat else axes.bar
        draw(places[known], rows[VALUE][known], width, color=encoding.colours_of(rows[known]), linewidth=0)
        if self.reference is None:
            (axes.axvline if flat else axes.axhline)(0, color=GREY, linewidth=0.8)
        if not known.all():
            # Mark an undefined value, which would otherwise look like 0.
            look: dict[str, Any] = {"marker": "x", "linestyle": "", "color": GREY, "clip_on": False}
            axes.plot(*(places[~known], np.zeros((~known).sum()))[:: -1 if flat else 1], **look)
            encoding.explain("Undefined", **look)
        draw_intervals(axes, places, rows, encoding, flat=flat)
        draw_published(axes, places, rows, encoding, flat=flat)


KIND = Bars

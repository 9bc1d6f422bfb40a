"""Bars for categories."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from fishsim.figures.drawing.chart_data import VALUE
from fishsim.figures.drawing.colours import GREY
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.marks import draw_intervals, draw_published
from fishsim.figures.drawing.positions import categories, is_horizontal
from fishsim.figures.xy_chart import CategoryChart
from fishsim.lazy import np, pd, sns

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Bars(CategoryChart):
    """A bar chart with intervals, for the categories in `x`. The bars are horizontal if the names are long."""

    noun: ClassVar[str] = "Bar chart"

    sort: bool = Field(False, description="Put the largest first.")
    top: int | None = Field(None, ge=1, description="Keep only so many of the largest.")

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        bars = categories(axes, rows, encoding, sort=self.sort, top=self.top)
        rows, places = bars.rows, bars.places
        horizontal, known = is_horizontal(encoding.data), rows[VALUE].notna().to_numpy()
        if known.any():
            sns.barplot(ax=axes, estimator=_longest, errorbar=None, linewidth=0, **bars.seaborn_arguments(encoding))
        if self.reference is None:
            (axes.axvline if horizontal else axes.axhline)(0, color=GREY, linewidth=0.8)
        if not known.all():
            # Mark an undefined value, which would otherwise look like 0.
            look: dict[str, Any] = {"marker": "x", "linestyle": "", "color": GREY, "clip_on": False}
            axes.plot(*(places[~known], np.zeros((~known).sum()))[:: -1 if horizontal else 1], **look)
            encoding.explain("Undefined", **look)
        draw_intervals(axes, places, rows, encoding, horizontal=horizontal)
        draw_published(axes, places, rows, encoding, horizontal=horizontal)


def _longest(values: pd.Series) -> float:
    """Return the value furthest from 0. Rows that share a place must not be averaged into a value that none has."""
    return max(values, key=abs)


KIND = Bars

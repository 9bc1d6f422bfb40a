"""Counts in bins, with a fitted curve and its parts drawn over them.

Seaborn's `histplot` is not used: it bins the counts again, and takes nearly three times as long for the same picture.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar

from pydantic import Field

from fishsim.figures.chart import Chart
from fishsim.figures.drawing.chart_data import VALUE
from fishsim.figures.drawing.colours import INK, palette
from fishsim.figures.drawing.encoding import Encoding
from fishsim.lazy import mpl, np, pd
from fishsim.tables.selection import groups

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_BAR_COLOUR = "0.78"
# Use only the palette's first colours, since the later ones are too like the grey bars.
_COLOURS = 5


class Composition(Chart):
    """A histogram for each sample with a fitted curve on top, in panels that share their x axis.

    `curves` gives the components of the fit, such as cohorts.
    """

    noun: ClassVar[str] = "Histograms with fitted curves"
    aspect: ClassVar[float] = 0.3
    is_a_sequence: ClassVar[bool] = True

    y: str = Field(description="The column of the bars' heights. `x` holds the bins' midpoints.")
    fitted: str | None = Field(None, description="The column of the fitted heights.")

    def values(self) -> tuple[str, ...]:
        return (self.y,)

    def mapped(self) -> tuple[str | None, ...]:
        return (*super().mapped(), self.fitted)

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        rows = rows.sort_values(self.x)
        middles = rows[self.x].to_numpy(float)
        width = np.diff(middles).min() if len(middles) > 1 else 1.0
        # One patch for all bars, which draws much faster than one each. Missing heights leave the gaps.
        edges = (middles[:, None] + 0.45 * width * np.array([-1, 1])).ravel()
        heights = np.column_stack([rows[VALUE], np.full(len(rows), np.nan)]).ravel()[:-1]
        axes.add_artist(mpl.patches.StepPatch(heights, edges, fill=True, color=_BAR_COLOUR, linewidth=0))
        if self.fitted:
            axes.plot(middles, rows[self.fitted], color=INK, linewidth=0.9, zorder=3)
        every = encoding.data.rows[self.x]
        tallest = rows[[VALUE, *filter(None, [self.fitted])]].max(axis=None)
        axes.set(xlim=(every.min() - width, every.max() + width), ylim=(0, 1.08 * (tallest or 1)))
        axes.grid(False, axis="y")

    def draw_curves(self, axes: Axes, curves: pd.DataFrame, encoding: Encoding) -> None:
        assert self.curves
        assert encoding.data.curves is not None
        each = self.curves.each
        parts = sorted(encoding.data.curves[each].unique(), reverse=True) if each else []
        for part, curve in groups(curves.sort_values(self.x), [each] if each else []):
            colour = palette(_COLOURS)[parts.index(part[each]) % _COLOURS if each else 0]
            axes.fill_between(curve[self.x], curve[VALUE], color=colour, alpha=0.45, linewidth=0, zorder=2)


KIND = Composition

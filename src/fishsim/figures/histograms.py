"""Histograms through time. Seaborn has no plot of sideways histograms along a scale, with bars of either sign."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar, Literal

from pydantic import Field

from fishsim.figures.chart import MapChart
from fishsim.figures.drawing.chart_data import VALUE
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.positions import positions
from fishsim.lazy import mpl, np, pd

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Histograms(MapChart):
    """A sideways histogram at each x, as for length samples through time."""

    noun: ClassVar[str] = "Histograms"

    y: str = Field(description="The column of the bins.")
    value: str = Field(description="The column or outcome that gives a bar's length.")
    bins: Literal["lower", "middle"] = Field("lower", description="Which part of its bin `y` gives.")

    def values(self) -> tuple[str, ...]:
        return (self.value,)

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        """Draw positive bars to the right of their sample's position, and negative bars in grey to the left."""
        rows = rows[rows[VALUE].fillna(0) != 0]
        if rows.empty:
            return
        x = positions(axes, rows, encoding.data)
        height = _least_gap(encoding.data.rows[self.y].to_numpy(float))
        bottom = rows[self.y].to_numpy(float) - height / 2 * (self.bins == "middle")
        places = np.unique(x)
        room = np.median(np.diff(places)) if len(places) > 1 else 1.0
        end = x + rows[VALUE].to_numpy() * 0.9 * room / np.ptp([0, rows[VALUE].min(), rows[VALUE].max()])
        corners = np.stack(
            [np.c_[x, bottom], np.c_[end, bottom], np.c_[end, bottom + height], np.c_[x, bottom + height]], 1
        )
        colours = [
            (*encoding.colours[key], 0.9) if value > 0 else (0.72, 0.72, 0.72, 0.9)
            for key, value in zip(encoding.colour_keys(rows), rows[VALUE], strict=True)
        ]
        axes.add_collection(mpl.collections.PolyCollection(list(corners), facecolors=colours, linewidths=0, zorder=2))
        axes.vlines(places, bottom.min(), bottom.max() + height, color="0.75", linewidth=0.6, zorder=1)
        axes.set_xlim(min(places[0] - 0.3 * room, end.min()), places[-1] + room)
        axes.set_ylim(
            min(0, bottom.min()),
            1.03 * (encoding.data.rows.loc[encoding.data.rows[VALUE].fillna(0) != 0, self.y].max() + height),
        )
        axes.grid(False, axis="x")


def _least_gap(levels: np.ndarray) -> float:
    gaps = np.diff(np.unique(levels.round(9)))
    return float(gaps.min()) if len(gaps) else 1.0


KIND = Histograms

"""A value as colour over a fine grid of two numeric columns. Seaborn's `heatmap` cannot draw its axes to scale."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar, Literal

from pydantic import Field

from fishsim.figures.chart import MapChart
from fishsim.figures.drawing.chart_data import VALUE
from fishsim.figures.drawing.colours import SEQUENTIAL
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.marks import LANDMARKS, Landmarks
from fishsim.figures.drawing.panel_layout import ColourKey
from fishsim.lazy import mpl, np, pd
from fishsim.tables.scope import Scope

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import NDArray

# An axis with a single level is drawn as a strip, whose half-width is this share of the level.
_LONE_WIDTH = 0.05


class Surface(MapChart):
    """A value as colour over a fine grid of two numeric columns, with any `landmarks` marked on top.

    Unlike in `heatmap`, the axes are to scale.
    """

    noun: ClassVar[str] = "Surface"

    value: str = Field(description="The column or outcome that gives the colour.")
    log: Literal["x", "y", "xy"] | None = Field(None, description="The axes on a log scale.")
    landmarks: Landmarks | None = Field(None, description=LANDMARKS)

    def values(self) -> tuple[str, ...]:
        return (self.value,)

    def check(self, scope: Scope) -> None:
        super().check(scope)
        if self.landmarks:
            self.landmarks.check(scope, self.x, self.y)

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        cells, logs = rows.pivot_table(VALUE, self.y, self.x, dropna=False), self.log or ""
        edges = _edges(cells.columns, "x" in logs), _edges(cells.index, "y" in logs)
        colours = self.colour_key(rows, encoding).mappable
        axes.grid(False)
        axes.pcolormesh(*edges, cells, cmap=colours.cmap, norm=colours.norm, rasterized=True)
        axes.set(**{f"{side}scale": "log" for side in logs})
        axes.set(xlim=edges[0][[0, -1]], ylim=edges[1][[0, -1]])
        if self.landmarks:
            self.landmarks.draw(axes, encoding, self.y)

    def colour_key(self, rows: pd.DataFrame, encoding: Encoding) -> ColourKey:
        data = encoding.data
        values, colours = data.rows[VALUE], SEQUENTIAL + "_r" * (data.better(self.value) == "lower")
        mappable = mpl.cm.ScalarMappable(mpl.colors.Normalize(values.min(), values.max()), colours)
        return ColourKey(mappable, data.value_label(rows), self.value)


def _edges(levels: pd.Index, on_log_scale: bool) -> NDArray[np.float64]:
    """Return the cells' edges: halfway between the levels, and equally far beyond the outer ones."""
    places = levels.to_numpy(float)
    if len(places) == 1:
        return places + _LONE_WIDTH * (abs(places[0]) or 1) * np.array([-1, 1])
    padded = np.pad(np.log(places) if on_log_scale else places, 1, mode="reflect", reflect_type="odd")
    halfway = (padded[:-1] + padded[1:]) / 2
    return np.exp(halfway) if on_log_scale else halfway


KIND = Surface

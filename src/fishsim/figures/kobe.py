"""The Kobe plot: stock size against fishing pressure, each relative to its reference point. Seaborn has none."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from fishsim.figures.drawing.chart_data import HIGH, LOW, VALUE, X_HIGH, X_LOW
from fishsim.figures.drawing.colours import GREY, INK
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.marks import marker_size
from fishsim.lazy import mpl, np, pd
from fishsim.tables.columns import within_sentence
from fishsim.tables.scope import Scope, require
from fishsim.tables.selection import groups
from fishsim.utils.validation import InvalidValueError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


from fishsim.figures.xy_chart import QuantileChart

# Keyed by whether x and y are above their references. Labels give the position, as colour alone may not be enough.
_QUADRANTS = {
    (True, False): ("Lower right: healthy", "#bfe3c8"),
    (False, False): ("Lower left: overfished", "#fbf3b9"),
    (True, True): ("Upper right: overfishing", "#fddcb0"),
    (False, True): ("Upper left: both", "#f1b3ae"),
}
_FAR = 1e6
# Intervals extend the axes to at most this multiple of the reference point. A median may extend them further.
_USUAL_AXIS_LIMIT = 3.0


class Kobe(QuantileChart):
    """A Kobe plot: the path of the medians of two series over time, with a panel for each point.

    Typically `x` is SSB / SSBmsy and `y` is F / Fmsy.
    """

    noun: ClassVar[str] = "Kobe plot"
    takes_outcome_as_x: ClassVar[bool] = True
    aspect: ClassVar[float] = 0.85

    x: str = Field(description="The series of the stock's size.")
    references: tuple[float, float] = Field((1, 1), description="The values of x and y that part the quadrants.")
    start: float | None = Field(None, description="Leave out the times before this one, such as a stock's history.")

    def spot(self) -> list[str]:
        return ["time", *filter(None, [self.hue])]

    def mapped(self) -> tuple[str | None, ...]:
        return (*super().mapped(), "time")

    def check(self, scope: Scope) -> None:
        super().check(scope)
        require([self.x], scope.tables[self.table].outcomes, "series", ("x",))
        if self.log not in (None, "none") or min(self.references) <= 0:
            raise InvalidValueError("a Kobe plot has linear axes from 0, and references above 0.")

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        self._draw_quadrants(axes, encoding)
        paths = self._from_start(rows).dropna(subset=[self.x, VALUE]).sort_values("time")
        for _, path in groups(paths, [self.hue] if self.hue else []):
            colour = encoding.colours_of(path)[0] if self.hue else INK
            first, last = path.iloc[0], path.iloc[-1]
            axes.plot(path[self.x], path[VALUE], color=colour, linewidth=1, marker=".", markersize=0.5 * marker_size())
            for row, label, marker, fill in ((first, "Start", "s", "white"), (last, "End", "o", colour)):
                look: dict[str, Any] = {"marker": marker, "linestyle": "", "markeredgecolor": INK}
                axes.plot(row[self.x], row[VALUE], markerfacecolor=fill, zorder=5, clip_on=False, **look)
                encoding.explain(label, markerfacecolor=fill if row is first else INK, **look)
            if last[HIGH] > last[LOW] or last[X_HIGH] > last[X_LOW]:
                cross = [
                    [(last[X_LOW], last[VALUE]), (last[X_HIGH], last[VALUE])],
                    [(last[self.x], last[LOW]), (last[self.x], last[HIGH])],
                ]
                axes.add_collection(
                    mpl.collections.LineCollection(cross, colors="#0059a0", linewidths=1.4), autolim=False
                )
                name = encoding.data.interval_name(path)
                encoding.explain(
                    f"{name}, at the end", color="#0059a0", marker="+", linestyle="", markersize=2 * marker_size()
                )
                of_each = within_sentence(
                    encoding.data.quantity(encoding.data.statistic(path).removesuffix("_of_runs")).label
                )
                encoding.remark(
                    f"The path joins the {of_each} of each series at each time. "
                    f"The cross shows the {within_sentence(name)} at the end, as far as the axes reach."
                )
        every = self._from_start(encoding.data.comparable(rows))
        ends = every[every["time"] == every["time"].max()]
        for side, reference, middle, high in zip("xy", self.references, (self.x, VALUE), (X_HIGH, HIGH), strict=True):
            limit = np.nanmax(
                [2 * reference, every[middle].max(), min(ends[high].max(), _USUAL_AXIS_LIMIT * reference)]
            )
            axes.set(**{f"{side}lim": (0, 1.05 * limit)})

    def _from_start(self, rows: pd.DataFrame) -> pd.DataFrame:
        return rows if self.start is None else rows[rows["time"] >= self.start]

    def _draw_quadrants(self, axes: Axes, encoding: Encoding) -> None:
        x, y = self.references
        axes.grid(False)
        for (is_right, is_up), (label, colour) in _QUADRANTS.items():
            corner, size = (x * is_right, y * is_up), (x * _FAR**is_right, y * _FAR**is_up)
            axes.add_artist(
                mpl.patches.Rectangle(corner, *size, facecolor=colour, edgecolor=GREY, linewidth=0.5, zorder=0)
            )
            encoding.explain(label, filled=True, color=colour)


KIND = Kobe

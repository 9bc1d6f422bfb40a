"""Box plots of single runs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from fishsim.figures.drawing.chart_data import VALUE
from fishsim.figures.drawing.colours import INK
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.marks import marker_size
from fishsim.figures.drawing.positions import categories, is_horizontal
from fishsim.figures.xy_chart import CategoryChart
from fishsim.lazy import mpl, np, pd

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_MOST_DOTS_A_BOX = 100
_MOST_OUTLIERS = 2_000
_WHISKER_LENGTH = 1.5  # in interquartile ranges, after Tukey
_GOLDEN_RATIO = 0.618034


class Distribution(CategoryChart):
    """Box plots of single runs, for the categories in `x`.

    An outcome that is 0 or 1 gets a bar instead, for the share of runs in which it is 1.
    """

    noun: ClassVar[str] = "Box plots"
    overlaps: ClassVar[bool] = True

    table: str = Field("runs", description="The table to draw.")

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        data = encoding.data
        rows, places, width = categories(axes, rows, encoding)
        values, keys, horizontal = rows[VALUE].to_numpy(), encoding.colour_keys(rows), is_horizontal(data)
        known = ~np.isnan(values)
        if not known.all():
            encoding.remark("Runs in which an outcome is undefined are left out.")
        is_share = data.is_chance(rows) and np.isin(values[known], (0, 1)).all()
        for place in np.unique(places[known]):
            here = known & (places == place)
            colour = encoding.colours[keys[here][0]]
            if is_share:
                (axes.barh if horizontal else axes.bar)(
                    place, values[here].mean(), 0.85 * width, color=colour, linewidth=0
                )
                encoding.remark("A plain bar is the share of runs in which it happens.")
            else:
                _draw_box(axes, values[here], place, 0.425 * width, colour, -1 if horizontal else 1, encoding)


def _draw_box(
    axes: Axes, values: np.ndarray, place: float, half: float, colour: Any, way: int, encoding: Encoding
) -> None:
    """Draw one box plot at `place`, with half-width `half`. `way` is 1 for upright, or -1 to swap x and y."""
    low, median, high = np.quantile(values, [0.25, 0.5, 0.75])
    is_near = (values >= low - _WHISKER_LENGTH * (high - low)) & (values <= high + _WHISKER_LENGTH * (high - low))
    left, right = place - half, place + half
    corners = np.array([(left, low), (right, low), (right, high), (left, high)])
    axes.add_patch(mpl.patches.Polygon(corners[:, ::way], facecolor=(*colour, 0.55), edgecolor=colour, linewidth=1))
    least, most = min(values[is_near].min(initial=low), low), max(values[is_near].max(initial=high), high)
    lines = np.array(
        [[(place, least), (place, low)], [(place, high), (place, most)], [(left, median), (right, median)]]
    )
    axes.add_collection(mpl.collections.LineCollection(list(lines[..., ::way]), colors=INK, linewidths=[0.8, 0.8, 1.6]))
    shows_all = len(values) <= _MOST_DOTS_A_BOX
    dots = values if shows_all else np.sort(values[~is_near])
    dots = dots[np.linspace(0, len(dots) - 1, min(len(dots), _MOST_OUTLIERS)).astype(int)]
    spread = place + 1.3 * half * (np.arange(len(dots)) * _GOLDEN_RATIO % 1 - 0.5)
    look: dict[str, Any] = {"marker": "o", "linestyle": "", "markersize": 0.45 * marker_size(), "markeredgewidth": 0}
    axes.plot(*(spread, dots)[::way], color=INK, alpha=0.55, **look)
    encoding.remark("This is the spread of single runs: each box holds the middle half, and its line is their median.")
    encoding.remark("Each dot is a run." if shows_all else "Among many runs, only those beyond the whiskers are dots.")


KIND = Distribution

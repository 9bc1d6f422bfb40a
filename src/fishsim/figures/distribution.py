"""Box plots of single runs.

Seaborn draws the boxes but not the dots: its `stripplot` jitters them at random, so the same results would not give the
same file.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from fishsim.figures.drawing.chart_data import VALUE
from fishsim.figures.drawing.colours import INK
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.marks import marker_size
from fishsim.figures.drawing.positions import categories, is_horizontal
from fishsim.figures.xy_chart import CategoryChart
from fishsim.lazy import mpl, np, pd, sns

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_MOST_DOTS_A_BOX = 100
_MOST_OUTLIERS = 2_000
_BOX_WIDTH = 0.85  # as a share of the room that each box has
_GOLDEN_RATIO = 0.618034


class Distribution(CategoryChart):
    """Box plots of single runs, for the categories in `x`.

    An outcome that is 0 or 1 gets a bar instead, for the share of runs in which it is 1.
    """

    noun: ClassVar[str] = "Box plots"
    overlaps: ClassVar[bool] = True

    table: str = Field("runs", description="The table to draw.")

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        rows, places, room = categories(axes, rows, encoding)
        values = rows[VALUE].to_numpy()
        known = ~np.isnan(values)
        if not known.all():
            encoding.remark("Runs in which an outcome is undefined are left out.")
        if not known.any():
            return
        width = _BOX_WIDTH * room
        arguments = _seaborn_arguments(rows[known], places[known], width, encoding)
        if encoding.data.is_chance(rows) and np.isin(values[known], (0, 1)).all():
            sns.barplot(ax=axes, errorbar=None, linewidth=0, **arguments)
            encoding.remark("A plain bar is the share of runs in which it happens.")
            return
        sns.boxplot(
            ax=axes,
            showcaps=False,
            showfliers=False,
            linecolor=INK,
            linewidth=0.8,
            boxprops={"alpha": 0.6},
            medianprops={"linewidth": 1.6},
            **arguments,
        )
        encoding.remark(
            "This is the spread of single runs: each box holds the middle half, and its line is their median."
        )
        for place in np.unique(places[known]):
            _draw_dots(axes, values[known & (places == place)], place, width, encoding)


def _seaborn_arguments(rows: pd.DataFrame, places: np.ndarray, width: float, encoding: Encoding) -> dict[str, Any]:
    """Return the arguments with which seaborn draws these rows at these places, in the chart's colours."""
    category_axis, value_axis = ("y", "x") if is_horizontal(encoding.data) else ("x", "y")
    gaps = np.diff(np.unique(places))
    return {
        category_axis: places,
        value_axis: rows[VALUE].to_numpy(),
        "orient": category_axis,
        "native_scale": True,
        "dodge": False,
        # Seaborn takes the width as a share of the smallest gap between places.
        "width": width / (gaps.min() if len(gaps) else 1),
        "hue": encoding.colour_keys(rows),
        "palette": encoding.colours,
        "saturation": 1,
        "legend": False,
    }


def _draw_dots(axes: Axes, values: np.ndarray, place: float, width: float, encoding: Encoding) -> None:
    """Draw the runs of one box, spread evenly across it. Of many runs, draw only those beyond the whiskers."""
    shows_all = len(values) <= _MOST_DOTS_A_BOX
    dots = values if shows_all else np.sort(mpl.cbook.boxplot_stats(values)[0]["fliers"])
    dots = dots[np.linspace(0, len(dots) - 1, min(len(dots), _MOST_OUTLIERS)).astype(int)]
    spread = place + 0.65 * width * (np.arange(len(dots)) * _GOLDEN_RATIO % 1 - 0.5)
    x, y = (dots, spread) if is_horizontal(encoding.data) else (spread, dots)
    axes.plot(x, y, "o", color=INK, alpha=0.55, markersize=0.45 * marker_size(), markeredgewidth=0)
    encoding.remark("Each dot is a run." if shows_all else "Among many runs, only those beyond the whiskers are dots.")


KIND = Distribution

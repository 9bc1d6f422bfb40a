"""The position of each row along a chart's x axis, which is either a numeric scale or a list of categories."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from fishsim.figures.drawing.chart_data import VALUE, ChartData
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.ticks import set_names
from fishsim.lazy import mpl, np, pd
from fishsim.tables.level_labels import level_key
from fishsim.tables.selection import holds_numbers

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_BAR_WIDTH = 0.8
_MOST_CATEGORIES = 60
_MOST_WORDED_LEVELS = 15
_MOST_UPRIGHT_LETTERS = 40


class Categories(NamedTuple):
    """The rows to draw, the position of each along the category axis, and the width available to each."""

    rows: pd.DataFrame
    places: np.ndarray
    width: float


def is_horizontal(data: ChartData) -> bool:
    """Return whether the categories go on the y axis, because their names would collide along the x axis."""
    if not data.chart.has_categories:
        return False
    names = [data.level(data.chart.x, level) for level in data.rows[data.chart.x].unique()]
    return len(names) * (max(map(len, names), default=0) + 2) > _MOST_UPRIGHT_LETTERS


def is_continuous(data: ChartData) -> bool:
    """Return whether x is drawn as a numeric scale, and not as categories.

    A numeric column with few levels is drawn as categories if any level has a label, such as 'none' for a quota of 100,
    since that level has no place on a numeric scale.
    """
    column = data.rows[data.chart.x]
    if not holds_numbers(column):
        return False
    worded, levels = data.layout.levels.get(data.chart.x, {}), column.unique()
    return len(levels) > _MOST_WORDED_LEVELS or not any(level_key(level) in worded for level in levels)


def positions(axes: Axes | None, rows: pd.DataFrame, data: ChartData) -> np.ndarray:
    """Return each row's position along x. If `axes` is given, also set its ticks to suit."""
    x = data.chart.x
    if is_continuous(data):
        places = np.asarray(rows[x].to_numpy(float) / data.x_divisor)
        if axes:
            is_whole = x in data.shape.columns and bool((places % 1 == 0).all())
            axes.xaxis.set_major_locator(mpl.ticker.MaxNLocator(integer=is_whole, min_n_ticks=1 if is_whole else 2))
        return places
    levels = data.rows[x].drop_duplicates()
    levels = levels.sort_values() if holds_numbers(levels) else levels
    if axes:
        set_names(axes.xaxis, range(len(levels)), [data.level(x, level) for level in levels])
        axes.set_xlim(-0.5, len(levels) - 0.5)
    return np.asarray(pd.Index(levels).get_indexer(pd.Index(rows[x])), float)


def categories(
    axes: Axes, rows: pd.DataFrame, encoding: Encoding, *, sort: bool = False, top: int | None = None
) -> Categories:
    """Label the category axis, and return the rows to draw with their positions.

    When sorted, all panels of one outcome have the same order. With `top`, each panel ranks its own rows.
    """
    data = encoding.data
    x, keys = data.chart.x, encoding.keys(rows, data.chart.x)
    order = list(dict.fromkeys(keys))
    if sort or top:
        ranked = rows if top else data.comparable(rows)
        values = ranked[VALUE]
        sizes = (values.abs() if data.statistic(rows) == "effect" else values).groupby(encoding.keys(ranked, x))
        order = [
            key
            for key in sizes.agg("max" if top else "mean").sort_values(ascending=False, kind="stable").index
            if key in order
        ]
    if len(order) > (kept := min(top or _MOST_CATEGORIES, _MOST_CATEGORIES)):
        which = f"{kept} largest" if sort or top else f"first {kept}"
        encoding.remark(f"A panel shows only its {which}, of up to {data.rows[x].nunique()}.")
        order = order[:kept]
    levels = dict(zip(keys, rows[x], strict=True))
    is_kept = np.isin(keys, order)
    rows, places = rows[is_kept], pd.Index(order).get_indexer(pd.Index(keys[is_kept])).astype(float)
    hues = list(encoding.hues) if encoding.hue not in (None, x, *data.panels) else [""]
    if len(hues) > 1:
        places += _BAR_WIDTH * (
            (pd.Index(hues).get_indexer(pd.Index(encoding.colour_keys(rows))) + 0.5) / len(hues) - 0.5
        )
    horizontal = is_horizontal(data)
    axis = axes.yaxis if horizontal else axes.xaxis
    set_names(axis, range(len(order)), [data.level(x, levels[key]) for key in order])
    axis.grid(False)
    margin = 0.5 + max(0, 3 - len(order) * len(hues)) / 4
    ends = (-margin, len(order) - 1 + margin)
    if horizontal:
        axes.set_ylim(ends[::-1])
    else:
        axes.set_xlim(ends)
    return Categories(rows, places, _BAR_WIDTH / len(hues))

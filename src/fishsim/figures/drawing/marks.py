"""Drawing that several kinds of chart share: intervals, published values, and positions along an axis."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from fishsim.figures.drawing.colours import INK, Encoding
from fishsim.figures.drawing.data import HIGH, LOW, PUBLISHED, VALUE, FigureData
from fishsim.lazy import mpl, np, pd
from fishsim.tables.level_labels import level_key
from fishsim.tables.selection import groups, holds_numbers

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

_BAR_WIDTH = 0.8
_MOST_CATEGORIES = 60
_MOST_WORDED_LEVELS = 15
_MOST_LARGE_DIAMONDS = 50
_MOST_UPRIGHT_LETTERS = 40


class Categories(NamedTuple):
    """The rows to draw, the position of each along the category axis, and the width available to each."""

    rows: pd.DataFrame
    places: np.ndarray
    width: float


def marker_size() -> float:
    return float(mpl.rcParams["lines.markersize"])


def name_axis(axis: Axis, places: Any, names: list[str]) -> None:
    """Put ticks at these places on an axis, labelled with these names."""
    from fishsim.figures.drawing.ticks import set_names

    set_names(axis, places, names)


def lies_flat(data: FigureData) -> bool:
    """Return whether the categories go on the y axis, because their names would collide along the x axis."""
    if not data.figure.has_categories:
        return False
    names = [data.level(data.figure.x, level) for level in data.rows[data.figure.x].unique()]
    return len(names) * (max(map(len, names), default=0) + 2) > _MOST_UPRIGHT_LETTERS


def is_continuous(data: FigureData) -> bool:
    """Return whether x is drawn as a numeric scale, and not as categories.

    A numeric column with few levels is drawn as categories if any level has a label, such as 'none' for a quota of 100,
    since that level has no place on a numeric scale.
    """
    column = data.rows[data.figure.x]
    if not holds_numbers(column):
        return False
    worded, levels = data.layout.levels.get(data.figure.x, {}), column.unique()
    return len(levels) > _MOST_WORDED_LEVELS or not any(level_key(level) in worded for level in levels)


def positions(axes: Axes | None, rows: pd.DataFrame, data: FigureData) -> np.ndarray:
    """Return each row's position along x. If `axes` is given, also set its ticks to suit."""
    from fishsim.figures.drawing.ticks import RoundTicks

    x = data.figure.x
    if is_continuous(data):
        places = np.asarray(rows[x].to_numpy(float) / data.x_divisor)
        if axes:
            axes.xaxis.set_major_locator(RoundTicks(whole=x in data.shape.columns and bool((places % 1 == 0).all())))
        return places
    levels = data.rows[x].drop_duplicates()
    levels = levels.sort_values() if holds_numbers(levels) else levels
    if axes:
        name_axis(axes.xaxis, range(len(levels)), [data.level(x, level) for level in levels])
        axes.set_xlim(-0.5, len(levels) - 0.5)
    return np.asarray(pd.Index(levels).get_indexer(pd.Index(rows[x])), float)


def categories(
    axes: Axes, rows: pd.DataFrame, encoding: Encoding, *, sort: bool = False, top: int | None = None
) -> Categories:
    """Label the category axis, and return the rows to draw with their positions.

    When sorted, all panels of one outcome have the same order. With `top`, each panel ranks its own rows.
    """
    data = encoding.data
    x, keys = data.figure.x, encoding.keys(rows, data.figure.x)
    order = list(dict.fromkeys(keys))
    if sort or top:
        ranked = rows if top else data.alike(rows)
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
    flat = lies_flat(data)
    axis = axes.yaxis if flat else axes.xaxis
    name_axis(axis, range(len(order)), [data.level(x, levels[key]) for key in order])
    axis.grid(False)
    margin = 0.5 + max(0, 3 - len(order) * len(hues)) / 4
    ends = (-margin, len(order) - 1 + margin)
    axes.set_ylim(ends[::-1]) if flat else axes.set_xlim(ends)
    return Categories(rows, places, _BAR_WIDTH / len(hues))


def draw_thin_lines(axes: Axes, curves: pd.DataFrame, data: FigureData) -> None:
    x, each = data.figure.x, data.figure.curves and data.figure.curves.each
    for _, curve in groups(curves.sort_values(x), [each] if each else []):
        axes.plot(curve[x].to_numpy() / data.x_divisor, curve[VALUE].to_numpy(), color=INK, linewidth=0.9, zorder=4)


def draw_intervals(
    axes: Axes, places: Any, rows: pd.DataFrame, encoding: Encoding, *, flat: bool = False, **look: Any
) -> None:
    """Draw intervals as thin lines. Where one end is missing, stop at the value and draw a triangle pointing on."""
    value, low, high = (rows[column].to_numpy(float) for column in (VALUE, LOW, HIGH))
    low_end, high_end = np.where(np.isnan(low), value, low), np.where(np.isnan(high), value, high)
    if (wide := high_end > low_end).any():
        look["colors"] = np.asarray(look.get("colors", [INK] * len(rows)))[wide]
        look["linewidth"] = 0.2 * marker_size()
        (axes.hlines if flat else axes.vlines)(np.asarray(places)[wide], low_end[wide], high_end[wide], **look)
        marker = "_" if flat else "|"
        name = encoding.data.interval_name(rows)
        encoding.explain(name, color=INK, marker=marker, linestyle="", markersize=2 * marker_size())
        encoding.remark(encoding.data.interval_sentence(rows, "Thin lines"))
    draw_open_ends(axes, places, rows, encoding, flat=flat)


def draw_open_ends(axes: Axes, places: Any, rows: pd.DataFrame, encoding: Encoding, *, flat: bool = False) -> None:
    """Draw a triangle at each value whose interval has only one end, pointing to the open side."""
    value, low, high = (rows[column].to_numpy(float) for column in (VALUE, LOW, HIGH))
    carets = (
        (mpl.markers.CARETLEFTBASE, mpl.markers.CARETRIGHTBASE)
        if flat
        else (mpl.markers.CARETDOWNBASE, mpl.markers.CARETUPBASE)
    )
    for missing, other, marker in zip((low, high), (high, low), carets, strict=True):
        if (is_open := np.isnan(missing) & ~np.isnan(other) & ~np.isnan(value)).any():
            where = (np.asarray(places)[is_open], value[is_open])
            axes.plot(*where[:: -1 if flat else 1], marker=marker, linestyle="", color=INK, zorder=5)
            encoding.remark("A triangle marks an interval that has no end on that side.")


def draw_published(axes: Axes, places: Any, rows: pd.DataFrame, encoding: Encoding, *, flat: bool = False) -> None:
    """Draw each published value as a diamond, joined to the simulated value by a dotted line in that value's colour."""
    given = rows[PUBLISHED].notna().to_numpy()
    if not given.any():
        return
    size = marker_size() * (1 if given.sum() <= _MOST_LARGE_DIAMONDS else 0.55)
    look: dict[str, Any] = {"marker": "D", "linestyle": "", "markerfacecolor": "white", "markeredgewidth": size / 4.5}
    rows, places = rows[given], np.asarray(places)[given]
    ours, theirs, keys = rows[VALUE].to_numpy(), rows[PUBLISHED].to_numpy(), encoding.colour_keys(rows)
    (axes.hlines if flat else axes.vlines)(
        places, ours, theirs, colors=encoding.colours_of(rows), linewidth=0.9, linestyle=":", zorder=5
    )
    for key in dict.fromkeys(keys):
        where = (places[keys == key], theirs[keys == key])
        edge = INK if encoding.data.figure.has_categories else encoding.colours[key]
        axes.plot(*where[:: -1 if flat else 1], markeredgecolor=edge, markersize=size, zorder=6, **look)
    encoding.explain("Published", markeredgecolor=INK, **look)
    encoding.remark("Diamonds mark the published values, each joined to ours by dots.")

"""The marks that several kinds of chart share: intervals, published values, curves and landmarks."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING, Any

from pydantic import Field

from fishsim.figures.drawing.chart_data import HIGH, LOW, PUBLISHED, VALUE, ChartData
from fishsim.figures.drawing.colours import INK
from fishsim.figures.drawing.encoding import Encoding
from fishsim.lazy import mpl, np, pd
from fishsim.tables.scope import Scope, require
from fishsim.tables.selection import groups
from fishsim.utils.validation import Settings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LARGE_DIAMONDS = 50


def marker_size() -> float:
    return float(mpl.rcParams["lines.markersize"])


def draw_curves(axes: Axes, curves: pd.DataFrame, data: ChartData) -> None:
    x, each = data.chart.x, data.chart.curves and data.chart.curves.each
    for _, curve in groups(curves.sort_values(x), [each] if each else []):
        axes.plot(curve[x].to_numpy() / data.x_divisor, curve[VALUE].to_numpy(), color=INK, linewidth=0.9, zorder=4)


def draw_intervals(
    axes: Axes, places: Any, rows: pd.DataFrame, encoding: Encoding, *, horizontal: bool = False, **look: Any
) -> None:
    """Draw intervals as thin lines. Where one end is missing, stop at the value and draw a triangle pointing on."""
    value, low, high = (rows[column].to_numpy(float) for column in (VALUE, LOW, HIGH))
    low_end, high_end = np.where(np.isnan(low), value, low), np.where(np.isnan(high), value, high)
    if (wide := high_end > low_end).any():
        look["colors"] = np.asarray(look.get("colors", [INK] * len(rows)))[wide]
        look["linewidth"] = 0.2 * marker_size()
        (axes.hlines if horizontal else axes.vlines)(np.asarray(places)[wide], low_end[wide], high_end[wide], **look)
        marker = "_" if horizontal else "|"
        name = encoding.data.interval_name(rows)
        encoding.explain(name, color=INK, marker=marker, linestyle="", markersize=2 * marker_size())
        encoding.remark(encoding.data.interval_sentence(rows, "Thin lines"))
    draw_open_ends(axes, places, rows, encoding, horizontal=horizontal)


def draw_open_ends(
    axes: Axes, places: Any, rows: pd.DataFrame, encoding: Encoding, *, horizontal: bool = False
) -> None:
    """Draw a triangle at each value whose interval has only one end, pointing to the open side."""
    value, low, high = (rows[column].to_numpy(float) for column in (VALUE, LOW, HIGH))
    carets = (
        (mpl.markers.CARETLEFTBASE, mpl.markers.CARETRIGHTBASE)
        if horizontal
        else (mpl.markers.CARETDOWNBASE, mpl.markers.CARETUPBASE)
    )
    for missing, other, marker in zip((low, high), (high, low), carets, strict=True):
        if (is_open := np.isnan(missing) & ~np.isnan(other) & ~np.isnan(value)).any():
            where = (np.asarray(places)[is_open], value[is_open])
            axes.plot(*where[:: -1 if horizontal else 1], marker=marker, linestyle="", color=INK, zorder=5)
            encoding.remark("A triangle marks an interval that has no end on that side.")


def draw_published(
    axes: Axes, places: Any, rows: pd.DataFrame, encoding: Encoding, *, horizontal: bool = False
) -> None:
    """Draw each published value as a diamond, joined to the simulated value by a dotted line in that value's colour."""
    given = rows[PUBLISHED].notna().to_numpy()
    if not given.any():
        return
    size = marker_size() * (1 if given.sum() <= _MOST_LARGE_DIAMONDS else 0.55)
    look: dict[str, Any] = {"marker": "D", "linestyle": "", "markerfacecolor": "white", "markeredgewidth": size / 4.5}
    rows, places = rows[given], np.asarray(places)[given]
    ours, theirs, keys = rows[VALUE].to_numpy(), rows[PUBLISHED].to_numpy(), encoding.colour_keys(rows)
    (axes.hlines if horizontal else axes.vlines)(
        places, ours, theirs, colors=encoding.colours_of(rows), linewidth=0.9, linestyle=":", zorder=5
    )
    for key in dict.fromkeys(keys):
        where = (places[keys == key], theirs[keys == key])
        edge = INK if encoding.data.chart.has_categories else encoding.colours[key]
        axes.plot(*where[:: -1 if horizontal else 1], markeredgecolor=edge, markersize=size, zorder=6, **look)
    encoding.explain("Published", markeredgecolor=INK, **look)
    encoding.remark("Diamonds mark the published values, each joined to ours by dots.")


LANDMARKS = "Named points to mark on top, from a table with the same x and y."
# Markers differ in shape as well as colour, and the hollow one does not hide another at the same spot.
_LOOKS = (("o", "#d55e00", 9), ("s", "white", 8), ("D", "none", 12), ("^", "#f0e442", 9))


class Landmarks(Settings):
    """Points drawn on top of a chart and named in the legend, such as an estimate and the true value."""

    table: str = Field(description="The table of the points.")
    name: str = Field(description="The column of their names.")

    def check(self, scope: Scope, x: str, y: str) -> None:
        require((x, y, self.name), scope.table(self.table, "landmarks").columns, "column", ("landmarks",))

    def draw(self, axes: Axes, encoding: Encoding, y: str) -> None:
        rows, x = encoding.data.tables[self.table], encoding.data.chart.x
        common: dict[str, Any] = {"linestyle": "", "markeredgecolor": INK, "markeredgewidth": 1.4, "zorder": 7}
        for row, (shape, fill, size) in zip(rows.to_dict("records"), itertools.cycle(_LOOKS)):
            if pd.notna(row[x]) and pd.notna(row[y]):
                look = common | {"marker": shape, "markerfacecolor": fill, "markersize": size}
                axes.plot([row[x]], [row[y]], label=str(row[self.name]), **look)
                encoding.explain(str(row[self.name]), **look)

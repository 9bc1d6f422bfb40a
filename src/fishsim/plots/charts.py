"""One panel of lines, points, bars or boxes."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from fishsim.analysis.selection import is_number
from fishsim.plots.colours import INK, Encoding
from fishsim.plots.data import HIGH, LOW, PUBLISHED, VALUE, X_HIGH, X_LOW, FigureData
from fishsim.schema.figures import Bars, Distribution, Lines, Scatter

PUBLISHED_LOOK: dict[str, Any] = {
    "marker": "D",
    "linestyle": "",
    "markersize": 5.5,
    "markerfacecolor": "white",
    "markeredgecolor": INK,
    "markeredgewidth": 1.2,
    "zorder": 6,
}
_CROWDED_PUBLISHED_LOOK = PUBLISHED_LOOK | {"markersize": 3, "markeredgewidth": 0.5}
_MOST_MARKED_POINTS = 25
_MOST_ERROR_BARS = 300
_BAR_WIDTH = 0.8


def lines(axes: Axes, rows: pd.DataFrame, figure: Lines, encoding: Encoding) -> None:
    x = _positions(axes, rows, encoding.data) / figure.x_divisor
    drawn = rows.assign(_x=x, _hue=encoding.colour_keys(rows), _style=encoding.keys(rows, figure.style)).sort_values(
        "_x"
    )
    # A missing value breaks the line, where seaborn would join its neighbours.
    drawn["_piece"] = drawn[VALUE].isna().groupby([drawn["_hue"], drawn["_style"]]).cumsum()
    sns.lineplot(
        drawn[["_x", VALUE, "_hue", "_style", "_piece"]].dropna(),
        x="_x",
        y=VALUE,
        hue="_hue",
        style="_style",
        units="_piece",
        estimator=None,
        palette=encoding.colours,
        dashes=encoding.dashes,
        marker="o" if x.nunique() <= _MOST_MARKED_POINTS else "",
        markersize=4.5,
        markeredgewidth=0,
        legend=False,
        ax=axes,
    )
    for (hue, _), line in drawn.groupby(["_hue", "_style"], sort=False):
        if not (line[HIGH] > line[LOW]).any():
            continue
        if len(line) == 1:
            axes.vlines(line["_x"], line[LOW], line[HIGH], color=encoding.colours[hue])
        else:
            axes.fill_between(line["_x"], line[LOW], line[HIGH], color=encoding.colours[hue], alpha=0.18, linewidth=0)
    is_crowded = drawn[PUBLISHED].count() > 2 * _MOST_MARKED_POINTS
    axes.plot(drawn["_x"], drawn[PUBLISHED], **(_CROWDED_PUBLISHED_LOOK if is_crowded else PUBLISHED_LOOK))


def scatter(axes: Axes, rows: pd.DataFrame, figure: Scatter, encoding: Encoding) -> None:
    drawn = rows.assign(_x=_positions(axes, rows, encoding.data), _hue=encoding.colour_keys(rows))
    drawn["_style"] = encoding.keys(rows, figure.style)
    marked = drawn[figure.mark].fillna(False).astype(bool) if figure.mark else pd.Series(True, index=drawn.index)
    size = float(np.clip(6000 / len(drawn), 7, 48))
    if len(drawn) <= _MOST_ERROR_BARS:
        colours = [encoding.colours[key] for key in drawn["_hue"]]
        axes.vlines(drawn["_x"], drawn[LOW], drawn[HIGH], colors=colours, linewidth=1, alpha=0.5)
        axes.hlines(drawn[VALUE], drawn[X_LOW], drawn[X_HIGH], colors=colours, linewidth=1, alpha=0.5)
    faint: dict[str, Any] = {"s": 0.7 * size, "alpha": 0.6, "linewidth": 0}
    if not figure.hue:
        faint["palette"] = dict.fromkeys(encoding.colours, "0.78")
    stressed = {"s": 1.3 * size, "edgecolor": INK, "linewidth": min(1.1, size / 30)}
    plain = {"s": size, "alpha": 0.9 if size > 30 else 0.5, "linewidth": 0}
    for part, look in ((drawn[~marked], faint), (drawn[marked], stressed if figure.mark else plain)):
        if part[VALUE].notna().any():
            looks = {"palette": encoding.colours, "markers": encoding.markers, "legend": False, "zorder": 3}
            sns.scatterplot(part, x="_x", y=VALUE, hue="_hue", style="_style", ax=axes, **looks | look)
    axes.plot(drawn["_x"], drawn[PUBLISHED], **PUBLISHED_LOOK)


def bars(axes: Axes, rows: pd.DataFrame, figure: Bars, encoding: Encoding) -> None:
    drawn, options, places = _categories(axes, rows, figure, encoding)
    sns.barplot(drawn, errorbar=None, saturation=1, linewidth=0, **options)
    flat = lies_flat(encoding.data)
    (axes.hlines if flat else axes.vlines)(places, drawn[LOW], drawn[HIGH], color=INK, linewidth=1.1)
    axes.plot(*(drawn[PUBLISHED], places)[:: 1 if flat else -1], **PUBLISHED_LOOK)
    _name_categories(axes, encoding.data, options["order"], drawn)


def distribution(axes: Axes, rows: pd.DataFrame, figure: Distribution, encoding: Encoding) -> None:
    drawn, options, _ = _categories(axes, rows, figure, encoding)
    sns.boxplot(drawn, saturation=1, fliersize=2.5, linewidth=1, linecolor="0.25", gap=0.15, **options)
    _name_categories(axes, encoding.data, options["order"], drawn)


def lies_flat(data: FigureData) -> bool:
    """Whether the categories go down the side, because their names would collide along the bottom."""
    if not isinstance(data.figure, Bars | Distribution):
        return False
    names = [data.level(data.figure.x, level) for level in data.rows[data.figure.x].unique()]
    return len(names) * (max(map(len, names), default=0) + 2) > 44


def _positions(axes: Axes, rows: pd.DataFrame, data: FigureData) -> pd.Series:
    x = data.figure.x
    if is_number(rows[x]):
        if (rows[x] % 1 == 0).all() and rows[x].nunique() > 1:
            axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        return rows[x].astype(float)
    codes, levels = pd.factorize(rows[x], use_na_sentinel=False)
    axes.set_xticks(range(len(levels)), [data.level(x, level) for level in levels], rotation=30, ha="right")
    return pd.Series(codes, index=rows.index, dtype=float)


def _categories(
    axes: Axes, rows: pd.DataFrame, figure: Bars | Distribution, encoding: Encoding
) -> tuple[pd.DataFrame, dict[str, Any], np.ndarray]:
    """The rows to draw, seaborn's options for them, and where along the category axis each will stand."""
    drawn = rows.assign(_x=encoding.keys(rows, figure.x), _hue=encoding.colour_keys(rows))
    order = list(drawn["_x"].unique())
    if isinstance(figure, Bars) and (figure.sort or figure.top):
        order = list(drawn.groupby("_x")[VALUE].max().sort_values(ascending=False, kind="stable").index[: figure.top])
        drawn = drawn[drawn["_x"].isin(order)]
    dodge = figure.hue not in (None, figure.x)
    hues = [key for key in encoding.colours if key in set(encoding.colour_keys(encoding.data.rows))]
    places = drawn["_x"].map(order.index).to_numpy(float)
    if dodge:
        places = places + _BAR_WIDTH * ((drawn["_hue"].map(hues.index).to_numpy(float) + 0.5) / len(hues) - 0.5)
    flat = lies_flat(encoding.data)
    options = {"x": VALUE, "y": "_x", "orient": "h"} if flat else {"x": "_x", "y": VALUE, "orient": "v"}
    looks = {"hue": "_hue", "hue_order": hues, "palette": encoding.colours, "dodge": dodge, "width": _BAR_WIDTH}
    return drawn, options | looks | {"order": order, "legend": False, "ax": axes}, places


def _name_categories(axes: Axes, data: FigureData, order: list[str], drawn: pd.DataFrame) -> None:
    levels = dict(zip(drawn["_x"], drawn[data.figure.x], strict=True))
    names = [textwrap.fill(data.level(data.figure.x, levels[key]), 34, max_lines=2) for key in order]
    if lies_flat(data):
        axes.set_yticks(range(len(order)), names)
        axes.set_ylim(len(order) - 0.5, -0.5)
    else:
        axes.set_xticks(range(len(order)), names)
        axes.set_xlim(-0.5, len(order) - 0.5)

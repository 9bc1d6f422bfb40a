"""One panel of a heat map, or of histograms through time."""

import math
import textwrap
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Rectangle

from fishsim.analysis.findings import number
from fishsim.analysis.selection import is_number
from fishsim.plots.colours import SEQUENTIAL, Encoding
from fishsim.plots.data import MEASURE, PUBLISHED, VALUE, FigureData
from fishsim.schema.figures import Heatmap, Histograms

MARK_COLOUR = "#d55e00"
_MOST_NUMBERED_CELLS = 150
_MOST_TICKS = 13
# In points: a map alone (False) or among others (True), and a letter of a tick's label.
_MAP_WIDTH = {False: 480, True: 280}
_TICK_LETTER_WIDTH = 5.5


def heatmap(axes: Axes, rows: pd.DataFrame, figure: Heatmap, encoding: Encoding) -> None:
    data = encoding.data
    across, x_levels = pd.factorize(rows[figure.x], sort=is_number(rows[figure.x]), use_na_sentinel=False)
    up, y_levels = pd.factorize(rows[figure.y], sort=is_number(rows[figure.y]), use_na_sentinel=False)
    cells = np.full((len(y_levels), len(x_levels)), np.nan)
    cells[up, across] = rows[VALUE]
    texts = np.full(cells.shape, "", dtype=object)
    if numbered := is_numbered(rows, figure):
        texts[up, across] = _cell_texts(rows, 2 if rows[VALUE].abs().max() < 1 or len(x_levels) > 8 else 3)
    longest = max(len(line) for text in texts.ravel() for line in text.split("\n"))
    width = _MAP_WIDTH[len(data.rows.drop_duplicates(data.panels)) > 1 if data.panels else False]
    alike = data.rows[data.rows[MEASURE].isin(rows[MEASURE].unique())] if figure.share_scale else rows
    sns.heatmap(
        cells,
        cmap=SEQUENTIAL if figure.centre is None else "vlag",
        norm=_norm(alike[VALUE], figure),
        annot=texts if numbered else False,
        fmt="",
        annot_kws={"fontsize": min(8.5, width / len(x_levels) / (0.62 * longest + 0.6))},
        rasterized=not numbered,
        xticklabels=False,
        yticklabels=False,
        cbar_kws={"label": textwrap.fill(data.value_label(rows), 32)},
        ax=axes,
    )
    if is_number(rows[figure.y]):
        axes.invert_yaxis()
    axes.grid(False)
    axes.set_yticks(*_ticks(data, figure.y, y_levels))
    places, names = _ticks(data, figure.x, x_levels)
    slanted = len(names) * (max(map(len, names)) + 1) * _TICK_LETTER_WIDTH > width
    axes.set_xticks(places, names, **({"rotation": 35, "ha": "right", "rotation_mode": "anchor"} if slanted else {}))  # type: ignore[arg-type]
    if figure.mark:
        marked = rows[figure.mark].fillna(False).to_numpy(bool)
        for corner in zip(across[marked], up[marked], strict=True):
            axes.add_patch(Rectangle(corner, 1, 1, fill=False, edgecolor=MARK_COLOUR, linewidth=2.5, clip_on=False))


def _cell_texts(rows: pd.DataFrame, digits: int) -> list[str]:
    return [
        number(ours, digits) + ("" if np.isnan(theirs) else f"\n({number(theirs, digits)})")
        for ours, theirs in zip(rows[VALUE], rows[PUBLISHED], strict=True)
    ]


def is_numbered(rows: pd.DataFrame, figure: Heatmap) -> bool:
    across = rows[figure.x].nunique()
    return bool(across <= 12 and across * rows[figure.y].nunique() <= _MOST_NUMBERED_CELLS)


def histograms(axes: Axes, rows: pd.DataFrame, figure: Histograms, encoding: Encoding) -> None:
    """Bars grow to the right of their sample's place, and negative ones, paler, to the left."""
    rows = rows[rows[VALUE].fillna(0) != 0]
    if rows.empty:
        return
    x = rows[figure.x].to_numpy(float) if is_number(rows[figure.x]) else pd.factorize(rows[figure.x])[0].astype(float)
    height = _least_gap(encoding.data.rows[figure.y].to_numpy(float))
    bottom = rows[figure.y].to_numpy(float) - height / 2 * (figure.bins == "middle")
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
    axes.add_collection(PolyCollection(list(corners), facecolors=colours, linewidths=0, zorder=2))
    axes.vlines(places, bottom.min(), bottom.max() + height, color="0.75", linewidth=0.6, zorder=1)
    axes.set_xlim(min(places[0] - 0.3 * room, end.min()), places[-1] + room)
    axes.set_ylim(
        min(0, bottom.min()),
        1.03 * (encoding.data.rows.loc[encoding.data.rows[VALUE].fillna(0) != 0, figure.y].max() + height),
    )
    axes.grid(False, axis="x")


def _least_gap(levels: np.ndarray) -> float:
    gaps = np.diff(np.unique(levels.round(9)))
    return float(gaps.min()) if len(gaps) else 1.0


def _norm(values: pd.Series, figure: Heatmap) -> Any:
    if figure.log and (values > 0).any():
        return mpl.colors.LogNorm(values[values > 0].min(), values.max(), clip=True)
    if figure.centre is not None:
        return mpl.colors.CenteredNorm(figure.centre, (values - figure.centre).abs().max() or 1)
    return mpl.colors.Normalize(values.min(), values.max())


def _ticks(data: FigureData, column: str, levels: pd.Index) -> tuple[np.ndarray, list[str]]:
    every = math.ceil(len(levels) / _MOST_TICKS) if is_number(levels.to_series()) or len(levels) > 40 else 1
    names = [number(level) if every > 1 and isinstance(level, float) else data.level(column, level) for level in levels]
    return np.arange(0, len(levels), every) + 0.5, names[::every]

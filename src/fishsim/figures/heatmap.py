"""A heat map.

Seaborn draws the cells. Their numbers are written once the panel's size is known, since seaborn's `annot` does not
shrink them to fit.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from fishsim.figures.chart import MapChart
from fishsim.figures.drawing.chart_data import PUBLISHED, VALUE, ChartData, spans_decades
from fishsim.figures.drawing.colours import INK, SEQUENTIAL
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.ticks import set_names
from fishsim.lazy import mpl, np, pd, sns
from fishsim.tables.selection import holds_numbers
from fishsim.tables.setting_types import Goal, Names
from fishsim.utils.formatting import number

if TYPE_CHECKING:
    from matplotlib.axes import Axes

from fishsim.figures.drawing.panel_layout import ColourKey
from fishsim.figures.drawing.text import write_in_cells
from fishsim.figures.drawing.ticks import round_ticks, tick_text

MARK_COLOUR = "#d55e00"
_MOST_NUMBERED_CELLS = 150
_MOST_TICKS = 13
_MOST_NAMES = 40


class Heatmap(MapChart):
    """A heat map of a value over the columns `x` and `y`.

    A small map prints the value in each cell, with any published value in brackets below it.
    """

    noun: ClassVar[str] = "Heat map"

    value: Names = Field(min_length=1, description="The columns or outcomes that give the colour.")
    mark: str | None = Field(None, description="Outline the cells where this column is true.")
    log: bool | None = Field(None, description="Colour on a log scale; so by default if the values span many decades.")
    centre: float | None = Field(
        None, description="Use two colours that meet at this value; by default 0 for a difference, and 1 for a ratio."
    )
    better: Goal | None = Field(None, description="Which way is better, where the model does not say.")
    share_scale: bool = Field(True, description="Panels of one outcome share their colours.")

    def values(self) -> tuple[str, ...]:
        return self.value

    def mapped(self) -> tuple[str | None, ...]:
        return (*super().mapped(), self.mark)

    def row_lines(self, encoding: Encoding) -> float:
        return 2.0 if encoding.data.has_published else 1.0

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        data = encoding.data
        (across, x_levels), (up, y_levels) = self._places(rows)
        cells = np.full((len(y_levels), len(x_levels)), np.nan)
        cells[up, across] = rows[VALUE]
        _draw_cells(axes, cells, self.colour_key(rows, encoding))
        if holds_numbers(rows[self.y]):
            axes.invert_yaxis()  # Seaborn puts the first row at the top, but numbers should rise.
        set_names(axes.xaxis, *_ticks(data, self.x, x_levels))
        set_names(axes.yaxis, *_ticks(data, self.y, y_levels))
        if np.isnan(cells).any():
            encoding.remark("A blank cell has no value.")
        if (centre := self._centre(rows, data)) is not None and (border := _border(cells, centre)):
            axes.add_collection(mpl.collections.LineCollection(border, colors=INK, linewidths=2), autolim=False)
            encoding.explain(f"Crosses {centre:g}", color=INK, linewidth=2)
        if self.mark:
            marked = rows[self.mark].fillna(False).to_numpy(bool)
            _outline(axes, across[marked], up[marked], data.quantity(self.mark).label, "-", encoding)
            if self.mark == "best" and "tie" in rows:
                tied = rows["tie"].fillna(False).to_numpy(bool) & ~marked
                _outline(axes, across[tied], up[tied], "Noise cannot tell it from the best", (0, (1.5, 1)), encoding)

    def annotate(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        (across, x_levels), (up, y_levels) = self._places(rows)
        if len(x_levels) * len(y_levels) > _MOST_NUMBERED_CELLS:
            return
        fills = self.colour_key(rows, encoding).mappable.to_rgba(np.ma.masked_invalid(rows[VALUE].to_numpy()))
        for digits in (2,) if rows[VALUE].abs().max() < 1 else (3, 2):
            texts = [
                ("" if np.isnan(ours) else number(ours, digits))
                + ("" if np.isnan(theirs) else f"\n({number(theirs, digits)})")
                for ours, theirs in zip(rows[VALUE], rows[PUBLISHED], strict=True)
            ]
            if write_in_cells(axes, across, up, texts, fills):
                if rows[PUBLISHED].notna().any():
                    encoding.remark("The published values are in brackets.")
                break

    def colour_key(self, rows: pd.DataFrame, encoding: Encoding) -> ColourKey:
        """Return the colour bar. If one direction is better, it is yellow, or blue on a diverging scale."""
        data = encoding.data
        comparable = data.comparable(rows) if self.share_scale else rows
        values, better = comparable[VALUE].dropna(), self._better(rows, data)
        positive, low, high = values[values > 0], values.min(), values.max()
        colours, norm = mpl.colormaps[SEQUENTIAL], mpl.colors.Normalize(low, high)
        is_wide = spans_decades(values) and high >= 1000 * low
        if self.log and len(positive):
            norm = mpl.colors.LogNorm(positive.min(), high if high > positive.min() else 10 * high, clip=True)
        elif (centre := self._centre(rows, data)) is not None:
            norm = mpl.colors.CenteredNorm(centre, (values - centre).abs().max() or 1)
            # Without the white middle, so that a value just past the centre shows its side.
            sides = mpl.colormaps["RdBu"](np.r_[np.linspace(0.05, 0.36, 128), np.linspace(0.64, 0.95, 128)])
            colours = mpl.colors.ListedColormap(sides if better else sides[::-1])
        elif data.is_chance(rows):
            norm = mpl.colors.Normalize(0, 1)
        elif self.log is None and is_wide:
            norm = mpl.colors.LogNorm(low, high)
        elif low == high:
            norm = mpl.colors.Normalize(min(low, 0), max(high, 0) if low else 1)
        if isinstance(norm, mpl.colors.LogNorm):
            encoding.remark("The colours are on a log scale.")
        if better:
            encoding.remark(f"{'Blue' if isinstance(norm, mpl.colors.CenteredNorm) else 'Yellow'} is better.")
        label = data.value_label(rows)
        mappable = mpl.cm.ScalarMappable(norm, colours.reversed() if better == "lower" else colours)
        return ColourKey(mappable, label, (label, norm.vmin, norm.vmax, better))

    def _places(self, rows: pd.DataFrame) -> list[tuple[np.ndarray, pd.Index]]:
        return [
            pd.factorize(rows[name], sort=holds_numbers(rows[name]), use_na_sentinel=False) for name in (self.x, self.y)
        ]

    def _better(self, rows: pd.DataFrame, data: ChartData) -> Goal | None:
        follows_outcome = data.is_absolute(rows) or data.statistic(rows) in ("difference", "ratio")
        goals = {data.better(name) for name in rows["outcome"].unique()} if follows_outcome else set()
        return self.better or data.better(data.statistic(rows)) or (goals.pop() if len(goals) == 1 else None)

    def _centre(self, rows: pd.DataFrame, data: ChartData) -> float | None:
        """Return the value at which a diverging colour scale is centred, or None for a sequential scale."""
        values = data.comparable(rows)[VALUE]
        neutral = {"difference": 0, "effect": 0, "ratio": 1}.get(data.statistic(rows))
        if self.centre is not None or self.log:
            return self.centre
        return 0 if neutral is None and values.min() < 0 < values.max() else neutral


def _draw_cells(axes: Axes, cells: np.ndarray, key: ColourKey) -> None:
    # Seaborn renders the whole figure after each map, which would take seconds with many panels. Hidden, it is skipped.
    axes.figure.set_visible(False)
    sns.heatmap(
        cells,
        ax=axes,
        cmap=key.mappable.cmap,
        norm=key.mappable.norm,
        cbar=False,
        xticklabels=False,
        yticklabels=False,
        rasterized=cells.size > _MOST_NUMBERED_CELLS,
    )
    axes.figure.set_visible(True)
    axes.grid(False)
    axes.spines[:].set_visible(True)  # The frame shows how far blank cells reach.


def _border(cells: np.ndarray, centre: float) -> list[Any]:
    """Return the edges between neighbouring cells whose values lie on opposite sides of the centre."""
    side = np.where(np.isnan(cells), np.nan, cells >= centre)
    upright = [[(x + 1, y), (x + 1, y + 1)] for y, x in np.argwhere(abs(np.diff(side, axis=1)) == 1)]
    return upright + [[(x, y + 1), (x + 1, y + 1)] for y, x in np.argwhere(abs(np.diff(side, axis=0)) == 1)]


def _outline(axes: Axes, across: np.ndarray, up: np.ndarray, label: str, dash: Any, encoding: Encoding) -> None:
    look: dict[str, Any] = {
        "fill": False,
        "edgecolor": MARK_COLOUR,
        "linewidth": 2.5 if dash == "-" else 1.6,
        "linestyle": dash,
    }
    for corner in zip(across, up, strict=True):
        axes.add_artist(mpl.patches.Rectangle(corner, 1, 1, clip_on=False, zorder=3 + (dash == "-"), **look))
        encoding.explain(label, filled=True, **look)


def _ticks(data: ChartData, column: str, levels: pd.Index) -> tuple[np.ndarray, list[str]]:
    """Return the positions and labels of an axis's ticks.

    If the levels are few, each gets a tick. Many numeric levels get ticks at round numbers, interpolated between the
    cells, or failing that at every n-th level.
    """
    middles, is_numeric = np.arange(len(levels)) + 0.5, holds_numbers(levels.to_series()) and not levels.hasnans
    if is_numeric and len(levels) > _MOST_TICKS and column not in data.layout.levels:
        numbers = levels.to_numpy(float)
        ticks = round_ticks(numbers[0], numbers[-1], log=spans_decades(levels.to_series()))
        places = np.interp(ticks, numbers, middles)
        if len(ticks) > 2 and np.diff(places).min() > len(levels) / _MOST_TICKS:
            return places, [tick_text(tick, low=numbers[0], high=numbers[-1]) for tick in ticks]
    every = -(-len(levels) // (_MOST_TICKS if is_numeric else _MOST_NAMES))
    names = [data.level(column, level) for level in levels[::every]]
    rounded = [
        number(level) if isinstance(level, float) and len(name) > 6 and name[-1].isdigit() else name
        for level, name in zip(levels[::every], names, strict=True)
    ]
    return middles[::every], rounded if len(set(rounded)) == len(rounded) else names


KIND = Heatmap

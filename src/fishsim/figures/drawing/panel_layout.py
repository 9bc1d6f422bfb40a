"""Places panels, their labels and the legends on a canvas whose height grows to fit. Lengths are in inches.

Matplotlib's constrained layout is not used: drawing takes over a quarter longer with it, and it neither wraps labels
to their panel nor makes the figure taller, so that long ones overlap or are cut off.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from fishsim.figures.drawing.style import SCREEN_FONT, page_width
from fishsim.figures.drawing.text import font_size, height_of, line_height, width_of, wrap
from fishsim.figures.drawing.ticks import fit_numbers, fit_x_names, names_of, overhang, set_names
from fishsim.lazy import mpl

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as MplFigure

_TITLE_SIZE = 1.25  # as a multiple of the base font size
_NAMES_SHARE = 0.4  # the largest share of a column's width that category names on the y axis may take
_MOST_LEGEND_COLUMNS = 14


class ColourKey(NamedTuple):
    """A colour bar. Neighbouring panels whose bars have the same `identity` share one."""

    mappable: Any
    label: str
    identity: Any


class Legend(NamedTuple):
    title: str
    handles: list[Any]


@dataclass
class Panel:
    """One plot and its labels. Draw on `axes` first; `PanelLayout.arrange` then positions it and writes the labels."""

    axes: Axes
    title: str = ""
    x_label: str = ""
    y_label: str = ""
    key: ColourKey | None = None
    names_on_top: bool = False
    # The minimum height of a category on the y axis, in lines of text.
    row_lines: float = 1.0
    # The widths that the y tick labels and the colour bar take, set during layout.
    side_room: float = field(default=0.0, init=False)
    bar_room: float = field(default=0.0, init=False)
    bar: Any = field(default=None, init=False)


def figure_width(usual: float) -> float:
    """Return the page width that the plot settings require, or else `usual`."""
    return page_width() or usual


def scaled(inches: float) -> float:
    """Scale a length chosen for the screen's font size to the font size in use."""
    return inches * font_size() / SCREEN_FONT


class PanelLayout:
    """A figure under construction: `add` its panels row by row, draw on them, then call `arrange`."""

    def __init__(self, title: str, width: float) -> None:
        from matplotlib.backends.backend_agg import FigureCanvasAgg

        self.title, self.width = title, width
        self.canvas = mpl.figure.Figure(figsize=(width, 1))
        FigureCanvasAgg(self.canvas)
        self.rows: list[list[Panel]] = []
        self.line = line_height()
        self.pad = 0.5 * self.line

    def add(self, new_row: bool = False) -> Panel:
        if new_row or not self.rows:
            self.rows.append([])
        self.rows[-1].append(Panel(self.canvas.add_axes((0, 0, 1, 1))))
        return self.rows[-1][-1]

    def arrange(self, height: float, legends: list[Legend]) -> MplFigure:
        """Position the panels, labels and legends, and return the finished figure.

        `height` is the height of each plotting area, unless the category names on its y axis need more.
        """
        across = max(map(len, self.rows))
        heights = [self._fit_sides(row, height, across) for row in self.rows]
        columns = [[row[place] for row in self.rows if len(row) > place] for place in range(across)]
        lefts = [max(map(self._left_margin, column)) for column in columns]
        rights = [max(map(self._right_margin, column)) for column in columns]
        plot = max((self.width - sum(lefts) - sum(rights)) / across, 2 * self.line)
        title_size = _TITLE_SIZE * font_size()
        title = wrap(self.title, self.width - 2 * self.line, title_size, bold=True)
        down = self.pad + height_of(title, title_size) + self.pad
        places = []
        for row, row_height in zip(self.rows, heights, strict=True):
            margins = [self._fit_across(panel, plot) for panel in row]
            down += max(above for above, _ in margins) + row_height
            for column, panel in enumerate(row):
                places.append(
                    (panel, sum(lefts[: column + 1]) + sum(rights[:column]) + column * plot, down, row_height)
                )
            down += max(below for _, below in margins) + self.pad
        made = [self._legend(legend) for legend in legends if legend.handles]
        total = down + sum(inches for _, inches in made) + self.pad
        self.canvas.set_size_inches(self.width, total)
        self.canvas.suptitle(title, y=1 - self.pad / total, fontweight="bold", fontsize=title_size)
        for panel, left, bottom, row_height in places:
            y, tall = 1 - bottom / total, row_height / total
            panel.axes.set_position((left / self.width, y, plot / self.width, tall))
            if panel.bar:
                panel.bar.ax.set_position(
                    ((left + plot + self.pad) / self.width, y, 0.7 * self.line / self.width, tall)
                )
        for legend, inches in made:
            legend.set_bbox_to_anchor((0.5, 1 - down / total))
            down += inches
        return self.canvas

    def _fit_sides(self, row: list[Panel], height: float, across: int) -> float:
        """Set a row's y ticks, y labels and colour bars, omitting a neighbour's repeats, and return its height."""
        names = [names_of(panel.axes.yaxis) for panel in row]
        y_axes = [(panel.y_label, panel.axes.get_ylim(), each) for panel, each in zip(row, names, strict=True)]
        room = _NAMES_SHARE * self.width / (1 if all(each == y_axes[0] for each in y_axes) else across)
        wrapped = [each and [wrap(name, min(room, scaled(4.2))) for name in each] for each in names]
        for panel, each in zip(row, wrapped, strict=True):
            if each:
                tallest = max(*map(height_of, each), panel.row_lines * self.line)
                height = max(height, len(each) * (tallest + 0.3 * self.line))
        for place, (panel, labels) in enumerate(zip(row, wrapped, strict=True)):
            axis = panel.axes.yaxis
            if labels is None:
                labels = fit_numbers(axis, height, upright=True)
            elif labels:
                set_names(axis, axis.get_major_locator()(), labels)
            if place and y_axes[place] == y_axes[place - 1]:
                axis.set_tick_params(labelleft=False)
                labels, panel.y_label = [], ""
            axis.set_tick_params(pad=72 * self.pad - 2.5)
            panel.side_room = max(map(width_of, labels)) + self.pad if labels else 0.0
            panel.y_label = wrap(panel.y_label, height + self.pad)
            self._label(axis, panel.y_label, (0, 0.5), (-panel.side_room - 0.6 * self.pad, 0))
            following = row[place + 1].key if place + 1 < len(row) else None
            if panel.key and not (following and following.identity == panel.key.identity):
                self._add_colour_bar(panel, panel.key, height)
        return height

    def _add_colour_bar(self, panel: Panel, key: ColourKey, height: float) -> None:
        panel.bar = self.canvas.colorbar(key.mappable, cax=self.canvas.add_axes((0, 0, 1, 1)))
        panel.bar.outline.set_visible(False)
        axis = panel.bar.ax.yaxis
        widest = max(map(width_of, fit_numbers(axis, height, upright=True)), default=0)
        self._label(axis, wrap(key.label, height + self.pad), (1, 0.5), (widest + 1.6 * self.pad, 0))
        panel.bar_room = widest + height_of(axis.get_label_text()) + 0.7 * self.line + 3 * self.pad

    def _left_margin(self, panel: Panel) -> float:
        label = height_of(panel.y_label) + 0.6 * self.pad if panel.y_label else 0
        return max(panel.side_room + label + self.pad, overhang(panel.axes.xaxis) + 0.3 * self.pad)

    def _right_margin(self, panel: Panel) -> float:
        return max(panel.bar_room + self.pad, overhang(panel.axes.xaxis) + 0.3 * self.pad)

    def _fit_across(self, panel: Panel, plot: float) -> tuple[float, float]:
        """Set a panel's x ticks, x label and title, and return the space that they need above and below it."""
        axes, gap = panel.axes, 1.2 * self.pad
        if (names := names_of(axes.xaxis)) is None:
            fit_numbers(axes.xaxis, plot, upright=False)
            ticks = self.line + gap
        else:
            ticks = fit_x_names(axes.xaxis, names, plot) + gap
        axes.xaxis.set_tick_params(pad=72 * gap - 2.5, labeltop=panel.names_on_top, labelbottom=not panel.names_on_top)
        over, under = (ticks, 0.0) if panel.names_on_top else (0.0, ticks)
        label, title = wrap(panel.x_label, plot + self.pad), wrap(panel.title, plot + self.pad, most=8)
        self._label(axes.xaxis, label, (0.5, 0), (0, -under - 0.4 * self.pad))
        axes.set_title(title, y=1, pad=72 * (over + self.pad))
        return over + height_of(title) + 1.4 * self.pad, under + height_of(label) + 0.4 * self.pad

    def _label(self, axis: Any, text: str, anchor: tuple[float, float], shift: tuple[float, float]) -> None:
        axis.set_label_text(text)
        axis.set_label_coords(
            *anchor, axis.axes.transAxes + mpl.transforms.ScaledTranslation(*shift, self.canvas.dpi_scale_trans)
        )

    def _legend(self, legend: Legend) -> tuple[Any, float]:
        """Add a legend in as few rows as fit, and return it with its height."""
        room, beside = self.width - 2 * self.pad, 3.6 * font_size() / 72
        labels = [wrap(str(handle.get_label()), room - beside) for handle in legend.handles]
        widths = [width_of(label) + beside for label in labels]
        columns = next(
            count
            for count in range(min(len(labels), _MOST_LEGEND_COLUMNS), 0, -1)
            if count == 1 or sum(map(max, _in_columns(widths, count))) <= room
        )
        made = self.canvas.legend(
            legend.handles,
            labels,
            title=wrap(legend.title, room) or None,
            ncols=math.ceil(len(labels) / math.ceil(len(labels) / columns))
            if max(widths) * columns <= room
            else columns,
            loc="upper center",
            frameon=False,
            handlelength=1.8,
            handletextpad=0.5,
            columnspacing=1.3,
            labelspacing=0.35,
            borderaxespad=0,
            borderpad=0.3,
        )
        return made, 1.03 * made.get_window_extent().height / self.canvas.dpi


def _in_columns(widths: list[float], count: int) -> list[list[float]]:
    """Split the widths into `count` columns, in the way that Matplotlib distributes a legend's entries."""
    each, longer = divmod(len(widths), count)
    starts = [column * each + min(column, longer) for column in range(count + 1)]
    return [widths[start:end] for start, end in pairwise(starts)]


def nothing_to_draw(title: str) -> MplFigure:
    """Return a figure with only the title and a note that there are no data."""
    page = PanelLayout(title, figure_width(7))
    axes = page.add().axes
    axes.set(xticks=[], yticks=[], frame_on=False)
    words = wrap("Nothing to draw: no row is selected, or all its values are missing.", 0.85 * page.width)
    axes.text(0.5, 0.5, words, ha="center", va="center")
    return page.arrange(0.7, [])

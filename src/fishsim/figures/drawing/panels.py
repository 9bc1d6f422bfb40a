"""Draws a chart: a panel for each group of its rows, with scales, labels and legends."""

import itertools
import math
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure as MplFigure
from matplotlib.lines import Line2D

from fishsim.figures.base import Picture
from fishsim.figures.drawing.captions import caption, what_is_shown
from fishsim.figures.drawing.chart import Chart, MapChart, XYChart
from fishsim.figures.drawing.colours import Encoding
from fishsim.figures.drawing.data import MEASURE, VALUE, FigureData, figure_data
from fishsim.figures.drawing.marks import lies_flat
from fishsim.figures.drawing.scales import set_scales, share_scales
from fishsim.figures.drawing.sheet import Legend, Panel, Sheet, nothing_to_draw, scaled, sheet_width
from fishsim.tables.selection import groups, holds_numbers, select, varying
from fishsim.tables.study_tables import Tables
from fishsim.utils.wording import capitalised

MOST_PANELS = 36
_MOST_ACROSS_IF_WRAPPED = 4
_MOST_IN_SEQUENCE, _PANELS_A_COLUMN = 60, 6
_SELF_EXPLAINING = ("case", "parameter", "outcome", "norm", MEASURE)
# Widths on the screen, in inches: of a figure with one panel across, and of the widest figure.
_NARROW, _WIDE = 8.0, 12.0

Group = tuple[dict[str, Any], pd.DataFrame]


def picture(figure: Chart, results: Tables) -> Picture:
    """Draw a chart from a study's results, and return it with its data, title and caption."""
    data = figure_data(figure, results.all_tables, results.layout)
    if len(data.rows) and (suited := figure.suited_to(data)) is not figure:
        data = figure_data(suited, results.all_tables, results.layout)
    shown = what_is_shown(data)
    title, alt = figure.title or shown, f"{figure.noun}: {shown}."
    if data.rows[VALUE].isna().all():
        return Picture(nothing_to_draw(title), data.table(), title, figure.caption or "", alt)
    encoding = Encoding(data)
    canvas = compose(encoding, title)
    return Picture(canvas, data.table(), title, caption(data, encoding.remarks), alt)


def compose(encoding: Encoding, title: str) -> MplFigure:
    """Draw all the panels and legends of a chart, and return the Matplotlib figure."""
    data = encoding.data
    figure = data.figure
    grid = _grid(_panels_to_draw(encoding), data)
    across = max(map(len, grid))
    sheet = Sheet(title, sheet_width({1: _NARROW, 2: 10.0}.get(across, _WIDE)))
    titled = varying(data.rows, data.panels)
    drawn: dict[tuple[str, ...], list[tuple[Axes, pd.DataFrame]]] = {}
    for number, row in enumerate(grid):
        for place, (levels, rows) in enumerate(row):
            panel = sheet.add(new_row=place == 0)
            _label_panel(panel, data, {column: levels[column] for column in titled}, rows)
            if figure.is_a_sequence and any(len(later) > place for later in grid[number + 1 :]):
                panel.x_label = ""
            if rows[VALUE].isna().all():
                panel.axes.set(xticks=[], yticks=[])
                panel.axes.text(0.5, 0.5, "undefined", ha="center", transform=panel.axes.transAxes)
                continue
            figure.draw_panel(panel.axes, rows, encoding)
            _draw_curves(panel.axes, encoding, levels)
            set_scales(panel.axes, rows, encoding)
            panel.key, panel.row_lines = figure.colour_key(rows, encoding), figure.row_lines(encoding)
            drawn.setdefault(data.scale_key(rows), []).append((panel.axes, rows))
    for alike in drawn.values():
        share_scales([axes for axes, _ in alike], data)
    usual = min(figure.aspect * (sheet.width / across - scaled(0.6)), scaled(4.2))
    if figure.is_a_sequence:
        height = scaled(max(1.0, 3 / len(grid)))
    else:
        height = scaled(0.8) if lies_flat(data) else max(usual, scaled(1.9))
    canvas = sheet.arrange(height, _legends(encoding))
    for axes, rows in itertools.chain(*drawn.values()):
        figure.annotate(axes, rows, encoding)
    return canvas


def _panels_to_draw(encoding: Encoding) -> list[Group]:
    data = encoding.data
    count = len(data.rows.drop_duplicates(data.panels)) if data.panels else 1
    most = _MOST_IN_SEQUENCE if data.figure.is_a_sequence else MOST_PANELS
    first = max(count - most, 0) if data.figure.is_a_sequence else 0
    if count > most:
        encoding.remark(f"Only the {'last' if first else 'first'} {most} of {count:,} panels are drawn.")
    return list(itertools.islice(groups(data.rows, data.panels), first, first + most))


def _grid(panels: list[Group], data: FigureData) -> list[list[Group]]:
    """Arrange the panels in rows. If each outcome has several panels, it starts a new row, so a row shares a scale."""
    least = max(data.figure.least_width, 3.9 * lies_flat(data))
    most = max(1, int(sheet_width(_WIDE) / scaled(least)))
    if data.figure.is_a_sequence:
        down = math.ceil(len(panels) / min(most, math.ceil(len(panels) / _PANELS_A_COLUMN)))
        return [panels[row::down] for row in range(down)]
    by_outcome = [list(each) for _, each in itertools.groupby(panels, lambda panel: _measured(panel[0]))]
    blocks = by_outcome if all(len(block) > 1 for block in by_outcome) else [panels]
    longest = max(map(len, blocks))
    if longest == 4 and len(blocks) == 1 and data.figure.least_width > 2.5:
        most = min(most, 2)
    if longest > most:
        most = min(most, _MOST_ACROSS_IF_WRAPPED)
    across = math.ceil(longest / math.ceil(longest / most))
    return [block[start : start + across] for block in blocks for start in range(0, len(block), across)]


def _measured(levels: dict[str, Any]) -> tuple[Any, Any]:
    return levels.get(MEASURE), levels.get("outcome")


def _label_panel(panel: Panel, data: FigureData, levels: dict[str, Any], rows: pd.DataFrame) -> None:
    """Set a panel's axis labels and title. The title says what sets the panel apart, unless an axis label does."""
    figure = data.figure
    x_label = figure.x_label or _axis_label(data, figure.x)
    y_label = figure.y_label or (
        _axis_label(data, figure.y) if isinstance(figure, MapChart) else data.value_label(rows)
    )
    panel.x_label, panel.y_label = (y_label, x_label) if lies_flat(data) else (x_label, y_label)
    is_on_axis = isinstance(figure, XYChart) and not figure.y_label
    parts = [
        capitalised(data.level(column, level)) if column in _SELF_EXPLAINING else data.named_level(column, level)
        for column, level in levels.items()
        if not (is_on_axis and column in (MEASURE, "outcome") and data.level(column, level) in y_label)
    ]
    panel.title = "\n".join(filter(None, [", ".join(parts), figure.subtitle(rows, data)]))


def _axis_label(data: FigureData, column: str) -> str:
    return "" if column in _SELF_EXPLAINING else data.label(column)


def _draw_curves(axes: Axes, encoding: Encoding, levels: dict[str, Any]) -> None:
    figure, curves = encoding.data.figure, encoding.data.curves
    if curves is not None and not figure.has_categories and holds_numbers(curves[figure.x]):
        where = {key: level for key, level in levels.items() if key in curves and key not in (MEASURE, "outcome")}
        figure.draw_curves(axes, select(curves, where).dropna(subset=VALUE), encoding)


def _legends(encoding: Encoding) -> list[Legend]:
    mark = encoding.data.figure.legend_mark
    numbers = [Line2D([], [], linestyle="", label=f"{number}: {name}") for number, name in encoding.numbered.items()]
    return [
        Legend(encoding.heading(encoding.hue), encoding.hue_handles(mark)),
        Legend(encoding.heading(encoding.style), encoding.style_handles(mark)),
        Legend("", list(encoding.explained.values())),
        Legend("", numbers),
    ]

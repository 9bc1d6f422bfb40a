"""Which panels a chart has, and how they are divided into rows."""

from __future__ import annotations

import itertools
import math
from typing import Any, NamedTuple

from fishsim.figures.drawing.chart_data import MEASURE, ChartData
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.panel_layout import figure_width, scaled
from fishsim.figures.drawing.positions import is_horizontal
from fishsim.lazy import pd
from fishsim.tables.selection import groups

_MOST_PANELS = 36
_MOST_ACROSS_IF_WRAPPED = 4
_MOST_IN_SEQUENCE, _PANELS_A_COLUMN = 60, 6
# Widths on the screen, in inches: of a figure with one panel across, with two, and with more.
_NARROW, _MEDIUM, _WIDE = 8.0, 10.0, 12.0


class PanelData(NamedTuple):
    """The levels that set one panel apart, and its rows."""

    levels: dict[str, Any]
    rows: pd.DataFrame


def panel_grid(encoding: Encoding) -> list[list[PanelData]]:
    """Return the chart's panels, row by row. If there are too many, the caption says which are left out."""
    return _in_rows(_panels_to_draw(encoding), encoding.data)


def grid_size(grid: list[list[PanelData]], data: ChartData) -> tuple[float, float]:
    """Return the width of the whole figure and the least height of one panel, in inches."""
    across = max(map(len, grid))
    width = figure_width({1: _NARROW, 2: _MEDIUM}.get(across, _WIDE))
    if data.chart.is_a_sequence:
        return width, scaled(max(1.0, 3 / len(grid)))
    if is_horizontal(data):
        return width, scaled(0.8)
    usual = min(data.chart.aspect * (width / across - scaled(0.6)), scaled(4.2))
    return width, max(usual, scaled(1.9))


def _panels_to_draw(encoding: Encoding) -> list[PanelData]:
    data = encoding.data
    count = len(data.rows.drop_duplicates(data.panels)) if data.panels else 1
    most = _MOST_IN_SEQUENCE if data.chart.is_a_sequence else _MOST_PANELS
    first = max(count - most, 0) if data.chart.is_a_sequence else 0
    if count > most:
        encoding.remark(f"Only the {'last' if first else 'first'} {most} of {count:,} panels are drawn.")
    return [PanelData(*group) for group in itertools.islice(groups(data.rows, data.panels), first, first + most)]


def _in_rows(panels: list[PanelData], data: ChartData) -> list[list[PanelData]]:
    """Arrange the panels in rows. If each outcome has several panels, it starts a new row, so a row shares a scale."""
    least = max(data.chart.least_width, 3.9 * is_horizontal(data))
    most = max(1, int(figure_width(_WIDE) / scaled(least)))
    if data.chart.is_a_sequence:
        down = math.ceil(len(panels) / min(most, math.ceil(len(panels) / _PANELS_A_COLUMN)))
        return [panels[row::down] for row in range(down)]
    by_outcome = [list(each) for _, each in itertools.groupby(panels, lambda panel: _measured(panel.levels))]
    blocks = by_outcome if all(len(block) > 1 for block in by_outcome) else [panels]
    longest = max(map(len, blocks))
    if longest == 4 and len(blocks) == 1 and data.chart.least_width > 2.5:
        most = min(most, 2)
    if longest > most:
        most = min(most, _MOST_ACROSS_IF_WRAPPED)
    across = math.ceil(longest / math.ceil(longest / most))
    return [block[start : start + across] for block in blocks for start in range(0, len(block), across)]


def _measured(levels: dict[str, Any]) -> tuple[Any, Any]:
    return levels.get(MEASURE), levels.get("outcome")

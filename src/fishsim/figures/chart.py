"""The base class of charts, which are figures that draw one table in panels, and the base class of maps."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pydantic import Field

from fishsim.figures.base import Picture
from fishsim.figures.drawing.captions import axis_label, caption, default_title, panel_title
from fishsim.figures.drawing.chart_data import MEASURE, VALUE, ChartData, chart_data
from fishsim.figures.drawing.chart_settings import ChartSettings
from fishsim.figures.drawing.encoding import Encoding
from fishsim.figures.drawing.marks import draw_curves
from fishsim.figures.drawing.panel_grid import grid_size, panel_grid
from fishsim.figures.drawing.panel_layout import ColourKey, Panel, PanelLayout, nothing_to_draw
from fishsim.figures.drawing.positions import is_horizontal
from fishsim.lazy import pd
from fishsim.tables.selection import holds_numbers, select, varying
from fishsim.tables.study_tables import Tables

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as MplFigure


class Chart(ChartSettings):
    """A figure that draws one table in panels. A subclass defines `values` and `draw_panel`."""

    # The name of this kind of chart in the alt text.
    noun: ClassVar[str] = "Chart"
    # How the legend shows a colour: "patch", "line" or "dot".
    legend_mark: ClassVar[str] = "dot"

    def draw(self, results: Tables) -> Picture:
        """Draw the chart from a study's results, and return it with its data, title and caption."""
        self.check(results.scope)
        chart, data = self, chart_data(self, results.all_tables, results.layout)
        if len(data.rows) and (chart := self.suited_to(data)) is not self:
            data = chart_data(chart, results.all_tables, results.layout)
        shown = default_title(data)
        title, alt = self.title or shown, f"{self.noun}: {shown}."
        if data.rows[VALUE].isna().all():
            return Picture(nothing_to_draw(title), data.table(), title, self.caption or "", alt)
        encoding = Encoding(data)
        canvas = chart._draw_panels(encoding, title)
        return Picture(canvas, data.table(), title, caption(data, encoding.remarks), alt)

    def suited_to(self, data: ChartData) -> Self:
        """Return this chart, or a copy with its settings adjusted if these data need that."""
        return self

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        """Draw one panel's rows on `axes`."""
        raise NotImplementedError

    def draw_curves(self, axes: Axes, curves: pd.DataFrame, encoding: Encoding) -> None:
        """Draw the rows of the `curves` table that belong to this panel."""
        draw_curves(axes, curves, encoding.data)

    def annotate(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        """Add text within a panel. This is called once the panel's size and scales are final."""

    def colour_key(self, rows: pd.DataFrame, encoding: Encoding) -> ColourKey | None:
        """Return the panel's colour bar, or None if it needs none."""
        return ColourKey(encoding.scale, encoding.heading(encoding.hue), "hue") if encoding.scale else None

    def subtitle(self, rows: pd.DataFrame, data: ChartData) -> str:
        """Return an extra line for the panel's title, or an empty string."""
        return ""

    def row_lines(self, encoding: Encoding) -> float:
        """Return the minimum height of a category on the y axis, in lines of text."""
        return 1.0

    def panel_y_label(self, rows: pd.DataFrame, data: ChartData) -> str:
        """Return the label of a panel's y axis, where `y_label` is not set."""
        return data.value_label(rows)

    def names_outcome_on_axis(self) -> bool:
        """Return whether an axis label says which outcome a panel shows, so that its title need not."""
        return False

    def set_scales(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        """Set the scales and limits of a panel's axes, once its data are drawn."""

    def share_scales(self, panels: list[Axes], data: ChartData) -> None:
        """Give the same limits to panels whose values are comparable, if this chart shares its scales."""

    def _draw_panels(self, encoding: Encoding, title: str) -> MplFigure:
        """Draw all the panels and legends, and return the Matplotlib figure."""
        data, grid = encoding.data, panel_grid(encoding)
        width, panel_height = grid_size(grid, data)
        page = PanelLayout(title, width)
        titled = varying(data.rows, data.panels)
        by_scale: dict[tuple[str, ...], list[tuple[Axes, pd.DataFrame]]] = {}
        for number, row in enumerate(grid):
            for place, (levels, rows) in enumerate(row):
                panel = page.add(new_row=place == 0)
                self._label_panel(panel, {column: levels[column] for column in titled}, rows, data)
                if self.is_a_sequence and any(len(later) > place for later in grid[number + 1 :]):
                    panel.x_label = ""
                if rows[VALUE].isna().all():
                    panel.axes.set(xticks=[], yticks=[])
                    panel.axes.text(0.5, 0.5, "undefined", ha="center", transform=panel.axes.transAxes)
                else:
                    self._fill_panel(panel, levels, rows, encoding)
                    by_scale.setdefault(data.scale_key(rows), []).append((panel.axes, rows))
        for comparable in by_scale.values():
            self.share_scales([axes for axes, _ in comparable], data)
        canvas = page.arrange(panel_height, encoding.legends(self.legend_mark))
        for axes, rows in itertools.chain(*by_scale.values()):
            self.annotate(axes, rows, encoding)
        return canvas

    def _label_panel(self, panel: Panel, levels: dict[str, Any], rows: pd.DataFrame, data: ChartData) -> None:
        x_label = self.x_label or axis_label(data, self.x)
        y_label = self.y_label or self.panel_y_label(rows, data)
        panel.x_label, panel.y_label = (y_label, x_label) if is_horizontal(data) else (x_label, y_label)
        title = panel_title(data, levels, y_label if self.names_outcome_on_axis() else "")
        panel.title = "\n".join(filter(None, [title, self.subtitle(rows, data)]))

    def _fill_panel(self, panel: Panel, levels: dict[str, Any], rows: pd.DataFrame, encoding: Encoding) -> None:
        self.draw_panel(panel.axes, rows, encoding)
        curves = encoding.data.curves
        if curves is not None and not self.has_categories and holds_numbers(curves[self.x]):
            where = {key: level for key, level in levels.items() if key in curves and key not in (MEASURE, "outcome")}
            self.draw_curves(panel.axes, select(curves, where).dropna(subset=VALUE), encoding)
        self.set_scales(panel.axes, rows, encoding)
        panel.key, panel.row_lines = self.colour_key(rows, encoding), self.row_lines(encoding)


class MapChart(Chart):
    """A chart of a value over the two columns `x` and `y`, such as a heat map."""

    is_map: ClassVar[bool] = True
    least_width: ClassVar[float] = 4.2

    y: str = Field(description="The column along the y axis.")

    def mapped(self) -> tuple[str | None, ...]:
        return (*super().mapped(), self.y)

    def spot(self) -> list[str]:
        return [self.x, self.y]

    def compared_by(self) -> tuple[str | None, ...]:
        return (self.x, self.y, *self.panels)

    def panel_y_label(self, rows: pd.DataFrame, data: ChartData) -> str:
        return axis_label(data, self.y)

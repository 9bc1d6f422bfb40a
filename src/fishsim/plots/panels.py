"""Lays out a figure: its panels, axes, title and legend."""

import itertools
import math
import textwrap
from collections.abc import Callable
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from fishsim.analysis.selection import groups, is_number, select, varying
from fishsim.plots import charts, maps
from fishsim.plots.colours import INK, Encoding
from fishsim.plots.data import MEASURE, PUBLISHED, VALUE, FigureData
from fishsim.schema.figures import Bars, ContinuousFigure, Distribution, Heatmap, Histograms, Lines, Scatter, XYFigure

MOST_PANELS = 24
_DRAW: dict[str, Callable[[Axes, pd.DataFrame, Any, Encoding], None]] = {
    "lines": charts.lines,
    "scatter": charts.scatter,
    "bars": charts.bars,
    "distribution": charts.distribution,
    "heatmap": maps.heatmap,
    "histograms": maps.histograms,
}
_LETTERS_PER_INCH = 12.5
_SELF_EXPLAINING = ("case", "parameter", "outcome", "norm", MEASURE)


def compose(data: FigureData, title: str) -> Canvas:
    if data.rows[VALUE].isna().all():
        canvas = _canvas(7, 2, title)
        canvas.text(0.5, 0.4, "Nothing to draw: no row is selected, or all its values are missing.", ha="center")
        return canvas
    panels = list(itertools.islice(groups(data.rows, data.panels), MOST_PANELS))
    across = _panels_across(data, len(panels))
    down = math.ceil(len(panels) / across)
    width, height = _panel_size(data, across, down)
    encoding = Encoding(data)
    handles = _legend(data, encoding)
    labels = [str(handle.get_label()) for handle in handles]
    columns = max(1, min(len(labels), int(width * across * _LETTERS_PER_INCH / (max(map(len, labels), default=0) + 9))))
    legend_rows = math.ceil(len(labels) / columns)
    canvas = _canvas(width * across, height * down + 0.6 + 0.25 * legend_rows, title)
    drawn: dict[tuple[str, ...], list[Axes]] = {}
    for index, (levels, rows) in enumerate(panels):
        axes = canvas.add_subplot(down, across, index + 1)
        if rows[VALUE].notna().any():
            _DRAW[data.figure.kind](axes, rows, data.figure, encoding)
            _draw_curves(axes, data, levels)
            drawn.setdefault((*rows[MEASURE].unique(), *rows["outcome"].unique()), []).append(axes)
        else:
            axes.set(xticks=[], yticks=[])
            axes.text(0.5, 0.5, "undefined here", ha="center", transform=axes.transAxes)
        _label(axes, data, rows, _panel_title(data, levels, rows), width, height)
    for alike in drawn.values():
        _share_scale(alike, data)
    _label_log_scales(canvas)
    if encoding.scale:
        canvas.colorbar(encoding.scale, ax=canvas.axes, label=data.label(str(encoding.hue)), aspect=30)
    if handles:
        heading = None if encoding.scale else encoding.legend_title()
        columns = math.ceil(len(labels) / legend_rows)
        canvas.legend(handles, labels, title=heading, loc="outside lower center", ncols=columns, frameon=False)
    _fit_together(canvas)
    return canvas


def _canvas(width: float, height: float, title: str) -> Canvas:
    wrapped = textwrap.fill(title, int(width * 9.8), max_lines=4)
    canvas = Canvas(figsize=(width, height + 0.22 * wrapped.count("\n")), layout="constrained")
    canvas.suptitle(wrapped, fontweight="bold", fontsize=12)
    return canvas


def _fit_together(canvas: Canvas) -> None:
    """Lay it out once, at the end. With a renderer attached earlier, seaborn and saving would each do it again."""
    FigureCanvasAgg(canvas)
    ConstrainedLayoutEngine(h_pad=0.07, w_pad=0.09).execute(canvas)
    canvas.set_layout_engine(None)


def _panels_across(data: FigureData, panels: int) -> int:
    measures = data.rows[MEASURE].nunique()
    if measures > 1 and panels % measures == 0 and 2 <= panels // measures <= 4:
        return int(panels // measures)
    if panels in (1, 2, 4) or charts.lies_flat(data) or (isinstance(data.figure, Heatmap | Histograms) and panels < 7):
        return min(panels, 2)
    return 3


def _panel_size(data: FigureData, across: int, down: int) -> tuple[float, float]:
    figure = data.figure
    width = {1: 8.0, 2: 5.1, 3: 4.0}.get(across, 3.3)
    height = 4.3 if across * down == 1 else 3.4 if down == 1 else 2.9
    if charts.lies_flat(data):
        assert isinstance(figure, Bars | Distribution)
        categories = min(data.rows[figure.x].nunique(), getattr(figure, "top", None) or 60)
        hues = data.rows[figure.hue].nunique() if figure.hue and figure.hue != figure.x else 1
        return width, min(16, 1.1 + categories * max(0.27, 0.11 * min(hues, 8) + 0.1))
    if isinstance(figure, Heatmap):
        levels = data.rows[figure.y].nunique()
        numbered_twice = data.rows[PUBLISHED].notna().any()
        return width + 0.9, max(height + 0.3, 1.2 + levels * (0.4 if numbered_twice else 0.28) * (levels < 30))
    return width, height


def _label(axes: Axes, data: FigureData, rows: pd.DataFrame, title: str, width: float, height: float) -> None:
    figure = data.figure
    is_map = isinstance(figure, Heatmap | Histograms)
    x_label = figure.x_label or _axis_label(data, figure.x)
    y_label = figure.y_label or (_axis_label(data, str(figure.y)) if is_map else data.value_label(rows))
    if flat := charts.lies_flat(data):
        x_label, y_label = y_label, x_label
    axes.set_xlabel(_wrapped(x_label, width - 0.8 - 1.4 * flat))
    axes.set_ylabel(_wrapped(y_label, height - 0.5))
    axes.set_title(_wrapped(title, width - 0.8 - 1.4 * flat))
    if isinstance(figure, XYFigure) and figure.reference is not None:
        (axes.axvline if flat else axes.axhline)(figure.reference, color=INK, linewidth=1, linestyle=":")
    for side in (figure.log or "") if isinstance(figure, ContinuousFigure) else "":
        axes.set(**{f"{side}scale": "log"})


def _axis_label(data: FigureData, column: str) -> str:
    return "" if column in _SELF_EXPLAINING else data.label(column)


def _wrapped(text: str, inches: float) -> str:
    """A unit that does not fit moves to the next line whole."""
    letters = int(inches * _LETTERS_PER_INCH)
    parts = text.replace(" (", "\n(").split("\n") if len(text) > letters else [text]
    return "\n".join(textwrap.fill(part, letters, max_lines=2) for part in parts[:3])


def _panel_title(data: FigureData, levels: dict[str, Any], rows: pd.DataFrame) -> str:
    """What sets this panel apart, unless its axis already says so."""
    figure = data.figure
    on_axis = isinstance(figure, XYFigure) and not figure.y_label and (rows[MEASURE] == rows["outcome"]).all()
    return ", ".join(
        data.level(column, levels[column]) if column in _SELF_EXPLAINING else data.named_level(column, levels[column])
        for column in varying(data.rows, data.panels)
        if not (on_axis and column in (MEASURE, "outcome"))
    )


def _label_log_scales(canvas: Canvas) -> None:
    """Matplotlib's own labels are in TeX, which is switched off so that a user's `$` stays a `$`."""
    for axis in (axis for axes in canvas.axes for axis in (axes.xaxis, axes.yaxis) if axis.get_scale() == "log"):
        low, high = sorted(axis.get_view_interval())
        if high < 200 * low:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if high > 5 * low else MaxNLocator(5))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_locator(NullLocator())


def _draw_curves(axes: Axes, data: FigureData, levels: dict[str, Any]) -> None:
    figure = data.figure
    if data.curves is None or not figure.curves or not isinstance(figure, Lines | Scatter | Histograms):
        return
    here = select(
        data.curves,
        {key: level for key, level in levels.items() if key in data.curves and key not in (MEASURE, "outcome")},
    )
    if is_number(here[figure.x]):
        for _, curve in groups(here.dropna(subset=VALUE), [figure.curves.each] if figure.curves.each else []):
            curve = curve.sort_values(figure.x)
            axes.plot(
                curve[figure.x] / getattr(figure, "x_divisor", 1), curve[VALUE], color=INK, linewidth=0.9, zorder=4
            )


def _share_scale(panels: list[Axes], data: FigureData) -> None:
    if isinstance(data.figure, XYFigure) and data.figure.share_y and len(panels) > 1:
        side = "x" if charts.lies_flat(data) else "y"
        limits = [getattr(axes, f"get_{side}lim")() for axes in panels]
        for axes in panels:
            axes.set(**{f"{side}lim": (min(low for low, _ in limits), max(high for _, high in limits))})


def _legend(data: FigureData, encoding: Encoding) -> list[Any]:
    figure = data.figure
    handles = encoding.legend(filled=isinstance(figure, Bars | Distribution), dashed=isinstance(figure, Lines))
    if isinstance(figure, Scatter) and figure.mark:
        fill = "white" if encoding.coloured_by else encoding.colours[""]
        ring: dict[str, Any] = {"marker": "o", "linestyle": "", "markerfacecolor": fill, "markeredgecolor": INK}
        handles.append(Line2D([], [], label=data.quantity(figure.mark).label, **ring))
    if isinstance(figure, XYFigure) and data.rows[PUBLISHED].notna().any():
        handles.append(Line2D([], [], label="Published", **charts.PUBLISHED_LOOK))
    return handles

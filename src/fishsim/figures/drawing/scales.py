"""Axis scales and limits that suit each panel's data, shared between panels that are comparable."""

from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from fishsim.figures.drawing.chart import ContinuousChart, XYChart
from fishsim.figures.drawing.colours import INK, Encoding, spans_decades
from fishsim.figures.drawing.data import HIGH, LOW, VALUE, FigureData
from fishsim.figures.drawing.marks import is_continuous, lies_flat

# Named lines differ in both dash and colour, and are named in the legend, where close ones cannot overlap.
_MARK_DASHES = ((1, 1.5), (5, 2), (5, 1.5, 1, 1.5), (2.5, 2.5), ())
_MARK_COLOURS = ("#d55e00", "#029e73", "#cc78bc", "#8c6d31", INK)
# A margin beyond 0 and 1, as a share of the axis, so that the frame does not hide a line along either.
_BEYOND_BOUND = 0.025


def set_scales(axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
    """Set a panel's log scales and the limits of its value axis, and draw its reference lines."""
    data = encoding.data
    figure = data.figure
    if not isinstance(figure, XYChart):
        return
    side = "x" if lies_flat(data) else "y"
    logs = _log_sides(figure, data, rows) if isinstance(figure, ContinuousChart) else ""
    axes.set(**{f"{each}scale": "log" for each in logs})
    if logs:
        encoding.remark("Both scales are logarithmic." if len(logs) > 1 else f"The {logs} axis is logarithmic.")
    _draw_marks(axes, figure, encoding, side)
    wanted = list(figure.y_range or ())
    from_zero = figure.starts_at_zero if figure.from_zero is None else figure.from_zero
    compared = data.alike(rows) if figure.share_y else rows
    is_chance = data.is_chance(rows) and figure.from_zero is not False
    if side not in logs:
        wanted += [0, 1] if is_chance else [0] if from_zero and not (compared[VALUE] < 0).any() else []
    if wanted:
        axes.update_datalim([(end, end) for end in wanted], updatex=side == "x", updatey=side == "y")
    axes.autoscale_view()
    if (
        0 in wanted
        and getattr(axes, f"get_autoscale{side}_on")()
        and side not in logs
        and getattr(axes.dataLim, f"{side}0") >= 0
    ):
        low, high = getattr(axes, f"get_{side}lim")()
        top = getattr(axes.dataLim, f"{side}1")
        high = 1 + _BEYOND_BOUND if top == 0 or (top == 1 and 1 in wanted) else high
        axes.set(**{f"{side}lim": (min(0, low) and -_BEYOND_BOUND * high, high)})


def share_scales(panels: list[Axes], data: FigureData) -> None:
    """Give comparable panels the same axis limits, unless the figure turns off `share_y`."""
    figure = data.figure
    if isinstance(figure, XYChart) and figure.share_y and len(panels) > 1:
        sides = "x" if lies_flat(data) else "xy" if figure.takes_outcome_as_x and is_continuous(data) else "y"
        for side in sides:
            limits = [getattr(axes, f"get_{side}lim")() for axes in panels]
            for axes in panels:
                axes.set(**{f"{side}lim": (min(low for low, _ in limits), max(high for _, high in limits))})


def _log_sides(figure: ContinuousChart, data: FigureData, rows: pd.DataFrame) -> str:
    """Return the axes to put on a log scale: "x", "y", "xy" or "".

    A time series never gets one by default, since a stock that dwindles to nothing would seem to fall gently.
    """
    if figure.log:
        return "" if figure.log == "none" else figure.log
    if "time" in data.shape.keys:
        return ""
    alike = data.alike(rows)
    values = alike[VALUE]
    is_wide = (
        spans_decades(values) and values.max() >= 1000 * values.min() and not (alike[[LOW, HIGH]] <= 0).any(axis=None)
    )
    is_free = not (figure.from_zero or figure.y_range or data.is_chance(rows))
    log_x = "x" if is_continuous(data) and spans_decades(data.rows[figure.x]) else ""
    log_y = "y" if is_wide and is_free else ""
    return log_x + log_y


def _draw_marks(axes: Axes, figure: XYChart, encoding: Encoding, side: str) -> None:
    along, across = (axes.axvline, axes.axhline) if side == "x" else (axes.axhline, axes.axvline)
    if figure.reference is not None:
        along(figure.reference, color=INK, linewidth=1, linestyle=":")
    marks = [(across, *mark) for mark in getattr(figure, "x_marks", {}).items()]
    marks += [(along, *mark) for mark in figure.y_marks.items()]
    for (draw, name, value), dashes, colour in zip(marks, cycle(_MARK_DASHES), cycle(_MARK_COLOURS)):
        look: dict[str, Any] = {"linestyle": (0, dashes), "color": colour, "linewidth": 1.3}
        draw(value, **look)
        encoding.explain(f"{name}: {value:.3g}" if abs(value) < 1000 else f"{name}: {value:.6g}", **look)

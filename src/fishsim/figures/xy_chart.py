"""The base classes of charts that draw values against a column, and the scales of their axes."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar, Literal, Self

from pydantic import Field

from fishsim.figures.chart import Chart
from fishsim.figures.drawing.chart_data import MEASURE, ChartData
from fishsim.figures.drawing.encoding import Encoding
from fishsim.lazy import pd
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.setting_types import Names
from fishsim.utils.formatting import number, percent
from fishsim.utils.validation import InvalidValueError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


from itertools import cycle
from typing import Any

from fishsim.figures.drawing.chart_data import HIGH, LOW, VALUE, spans_decades
from fishsim.figures.drawing.colours import INK
from fishsim.figures.drawing.positions import is_continuous, is_horizontal

# Named lines differ in both dash and colour, and are named in the legend, where close ones cannot overlap.
_MARK_DASHES = ((1, 1.5), (5, 2), (5, 1.5, 1, 1.5), (2.5, 2.5), ())
_MARK_COLOURS = ("#d55e00", "#029e73", "#cc78bc", "#8c6d31", INK)
# A margin beyond 0 and 1, as a share of the axis, so that the frame does not hide a line along either.
_BEYOND_BOUND = 0.025


class XYChart(Chart):
    """A chart of the values in `y` against the column `x`."""

    # Whether the value axis includes 0 when `from_zero` is not set.
    starts_at_zero: ClassVar[bool] = True

    y: Names = Field(min_length=1, description="Columns or outcomes; each gets a panel unless `outcome` is mapped.")
    hue: str | None = Field(None, description="A colour for each value of this column.")
    band: tuple[str, str] | None = Field(None, description="Two columns to show in place of the 95% interval.")
    reference: float | None = Field(None, description="Draw a line at this value.")
    y_marks: dict[str, float] = Field({}, description="A line at each of these named values, such as a limit.")
    y_range: tuple[float, float] | None = Field(None, description="The axis of the values covers at least this span.")
    from_zero: bool | None = Field(
        None,
        description="Amounts start at 0, and chances reach from 0 to 1. "
        "Both hold by default, except that the amounts in a scatter plot need not start at 0.",
    )
    share_y: bool = Field(True, description="Panels of one outcome share their scale.")

    def values(self) -> tuple[str, ...]:
        return self.y

    def mapped(self) -> tuple[str | None, ...]:
        return (*super().mapped(), self.hue, *(self.band or ()))

    def span(self, shape: Shape) -> tuple[str, str] | None:
        return self.band

    def names_outcome_on_axis(self) -> bool:
        return not self.y_label

    def log_axes(self, rows: pd.DataFrame, data: ChartData) -> str:
        """Return the axes of a panel that have a log scale: "x", "y", "xy" or ""."""
        return ""

    def set_scales(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        """Set a panel's log scales and the limits of its value axis, and draw its reference lines."""
        data = encoding.data
        side, logs = "x" if is_horizontal(data) else "y", self.log_axes(rows, data)
        axes.set(**{f"{each}scale": "log" for each in logs})
        if logs:
            encoding.remark("Both scales are logarithmic." if len(logs) > 1 else f"The {logs} axis is logarithmic.")
        self._draw_reference_lines(axes, encoding, side)
        covered = [*(self.y_range or ()), *(() if side in logs else self._natural_bounds(rows, data))]
        if covered:
            axes.update_datalim([(end, end) for end in covered], updatex=side == "x", updatey=side == "y")
        axes.autoscale_view()
        lowest, highest = getattr(axes.dataLim, f"interval{side}")
        if 0 in covered and lowest >= 0 and side not in logs and getattr(axes, f"get_autoscale{side}_on")():
            low, high = getattr(axes, f"get_{side}lim")()
            if highest == 0 or (highest == 1 and 1 in covered):
                high = 1 + _BEYOND_BOUND
            axes.set(**{f"{side}lim": (-_BEYOND_BOUND * high if low < 0 else 0, high)})

    def share_scales(self, panels: list[Axes], data: ChartData) -> None:
        if not self.share_y or len(panels) < 2:
            return
        sides = "x" if is_horizontal(data) else "xy" if self.takes_outcome_as_x and is_continuous(data) else "y"
        for side in sides:
            lows, highs = zip(*(getattr(axes, f"get_{side}lim")() for axes in panels), strict=True)
            for axes in panels:
                axes.set(**{f"{side}lim": (min(lows), max(highs))})

    def _natural_bounds(self, rows: pd.DataFrame, data: ChartData) -> tuple[float, ...]:
        """Return the values that a linear axis covers whatever the data: 0 and 1 for a chance, and 0 for an amount."""
        if self.from_zero is not False and data.is_chance(rows):
            return (0, 1)
        from_zero = self.starts_at_zero if self.from_zero is None else self.from_zero
        compared = data.comparable(rows) if self.share_y else rows
        return (0,) if from_zero and not (compared[VALUE] < 0).any() else ()

    def _draw_reference_lines(self, axes: Axes, encoding: Encoding, side: str) -> None:
        at_value, at_x = (axes.axvline, axes.axhline) if side == "x" else (axes.axhline, axes.axvline)
        if self.reference is not None:
            at_value(self.reference, color=INK, linewidth=1, linestyle=":")
        marks = [(at_x, *mark) for mark in getattr(self, "x_marks", {}).items()]
        marks += [(at_value, *mark) for mark in self.y_marks.items()]
        for (draw, name, value), dashes, colour in zip(marks, cycle(_MARK_DASHES), cycle(_MARK_COLOURS)):
            look: dict[str, Any] = {"linestyle": (0, dashes), "color": colour, "linewidth": 1.3}
            draw(value, **look)
            encoding.explain(f"{name}: {value:.3g}" if abs(value) < 1000 else f"{name}: {value:.6g}", **look)


class ContinuousChart(XYChart):
    """A chart whose x axis may be a numeric scale, as for lines and scatter plots."""

    converts_time: ClassVar[bool] = True

    style: str | None = Field(None, description="A dash or marker for each value of this column.")
    log: Literal["x", "y", "xy", "none"] | None = Field(
        None, description="The axes on a log scale; by default those whose values span several decades."
    )
    x_divisor: float = Field(1, gt=0, description="Divide x by this. Time is shown in the reader's unit without it.")
    x_marks: dict[str, float] = Field({}, description="An upright line at each of these named values of x.")

    def mapped(self) -> tuple[str | None, ...]:
        return (*super().mapped(), self.style)

    def log_axes(self, rows: pd.DataFrame, data: ChartData) -> str:
        """Return the axes that `log` names or, by default, those whose values span several decades.

        A time series never gets one by default, since a stock that dwindles to nothing would seem to fall gently.
        """
        if self.log:
            return "" if self.log == "none" else self.log
        if "time" in data.shape.keys:
            return ""
        comparable = data.comparable(rows)
        values = comparable[VALUE]
        is_wide = spans_decades(values) and values.max() >= 1000 * values.min()
        must_be_linear = is_wide and (
            self.from_zero or self.y_range or data.is_chance(rows) or (comparable[[LOW, HIGH]] <= 0).any(axis=None)
        )
        log_x = "x" if is_continuous(data) and spans_decades(data.rows[self.x]) else ""
        return log_x + ("y" if is_wide and not must_be_linear else "")


class CategoryChart(XYChart):
    """A chart of values for the categories in `x`."""

    has_categories: ClassVar[bool] = True
    legend_mark: ClassVar[str] = "patch"

    def suited_to(self, data: ChartData) -> Self:
        """Give each level of `hue` its own panel if there are too many to tell apart by colour."""
        if self.hue not in (None, self.x, *self.panels) and Encoding(data).has_too_many_hues:
            return self.model_copy(update={"panels": (*self.panels, self.hue)})
        return self

    def row_lines(self, encoding: Encoding) -> float:
        beside = 1 if self.hue in (None, self.x, *self.panels) else len(encoding.hues)
        return max(1.2, 0.65 * min(beside, 8))


class QuantileChart(ContinuousChart):
    """A chart of the quantiles of a series across runs, with a small panel for each point."""

    least_width: ClassVar[float] = 1.9
    legend_mark: ClassVar[str] = "line"

    table: str = Field("series", description="The table to draw: the series, or another of the model's.")
    note: Names = Field(
        (), description="Outcomes whose means are written above each panel, such as a chance of collapse."
    )

    def check(self, scope: Scope) -> None:
        super().check(scope)
        if "first" not in scope.tables[self.table].columns:
            raise InvalidValueError(
                f"'{self.table}' does not hold the spread of runs. Use the series or a model's table."
            )
        require(self.values(), scope.tables[self.table].outcomes, "series", ("y",))
        if self.note:
            require(self.note, scope.table("summary", "note").outcomes, "outcome", ("note",))

    def quantile(self, name: str, shape: Shape) -> str | None:
        """Return the column of a quantile such as "q50", or None if the stored results have no such column."""
        return next((column for column in (f"{name}_of_runs", name) if column in shape.columns), None)

    def statistic_of(self, value: str, shape: Shape) -> str:
        return self.statistic or self.quantile("q50", shape) or "mean"

    def span(self, shape: Shape) -> tuple[str, str] | None:
        low, high = self.quantile("q05", shape), self.quantile("q95", shape)
        return self.band or ((low, high) if low and high else None)

    def subtitle(self, rows: pd.DataFrame, data: ChartData) -> str:
        """Return the means of the `note` outcomes, but only for a panel of the first series at a single point."""
        if not self.note or rows[MEASURE].iloc[0] != self.y[0]:
            return ""
        summary = data.tables["summary"]
        points = summary.merge(rows[list(data.layout.keys)].drop_duplicates())
        lines = []
        for name in self.note:
            if len(means := points.loc[points["outcome"] == name, "mean"]) == 1 and means.notna().all():
                quantity, mean = data.layout.quantity(name), means.iloc[0]
                if name in data.layout.binary:
                    lines.append(f"{quantity.label}: {percent(mean)} of runs")
                elif quantity.unit.startswith("share of "):
                    lines.append(f"{quantity.label}: {percent(mean)}{quantity.unit.removeprefix('share')}")
                else:
                    lines.append(f"{quantity.label}: {number(mean)} {quantity.unit}".rstrip())
        return "\n".join(lines)

"""The base class of fan charts and Kobe plots."""

from __future__ import annotations

from typing import ClassVar

from pydantic import Field

from fishsim.figures.drawing.chart import ContinuousChart
from fishsim.figures.drawing.data import MEASURE, FigureData
from fishsim.lazy import pd
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.setting_types import Names
from fishsim.utils.formatting import number, percent
from fishsim.utils.validation import InvalidValueError


class SpreadChart(ContinuousChart):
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

    def subtitle(self, rows: pd.DataFrame, data: FigureData) -> str:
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

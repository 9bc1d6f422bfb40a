"""The settings that say which table and columns a chart draws."""

from typing import ClassVar

from pydantic import Field

from fishsim.figures.base import Figure
from fishsim.tables.scope import Scope, Shape, require, require_where
from fishsim.tables.setting_types import Names, Text
from fishsim.utils.validation import InvalidValueError, Settings


class Curves(Settings):
    """Lines drawn on top of a chart, from another table with the same x."""

    table: str = Field(description="The table of the curves.")
    y: str = Field(description="Their column or outcome.")
    each: str | None = Field(None, description="A line for each value of this column.")


class ChartSettings(Figure):
    """What a chart shows, which is all that the shared drawing code knows of it. `Chart` adds how it is drawn."""

    # Whether many rows may fall on one spot, as single runs do.
    overlaps: ClassVar[bool] = False
    # Whether `x` holds categories, which may go down the side.
    has_categories: ClassVar[bool] = False
    # Whether `x` may be an outcome, as well as a column.
    takes_outcome_as_x: ClassVar[bool] = False
    # Whether time along x is shown in the reader's unit, such as years.
    converts_time: ClassVar[bool] = False
    # Whether the y axis is a column of its own, so that the values are shown by colour or length instead.
    is_map: ClassVar[bool] = False
    # Whether the panels are in time order. They then run down each column, and if too many, the last are drawn.
    is_a_sequence: ClassVar[bool] = False
    # The minimum width of a panel on the screen, in inches, and its usual ratio of height to width.
    least_width: ClassVar[float] = 2.9
    aspect: ClassVar[float] = 0.62

    table: str = Field("summary", description="The table to draw: summary, runs, series, a model's or an analysis's.")
    x: str = Field(description="The column along the x axis.")
    panels: Names = Field((), description="A panel for each combination of these columns.")
    x_label: Text | None = Field(None, description="In place of the column's own label.")
    y_label: Text | None = Field(None, description="In place of the column's own label.")
    statistic: str | None = Field(None, description="For an outcome, the column to draw in place of its estimate.")
    curves: Curves | None = Field(None, description="Lines to draw on top of lines, scatter or histograms.")

    def values(self) -> tuple[str, ...]:
        """Return the columns or outcomes whose values are drawn."""
        raise NotImplementedError

    def mapped(self) -> tuple[str | None, ...]:
        """Return the other columns that the chart uses, such as x, colour and panels. Unset ones are None."""
        return (self.x, *self.panels)

    def spot(self) -> list[str]:
        """Return the columns that locate a row within a panel. Rows that agree in them all get separate panels."""
        return [name for name in (self.x, getattr(self, "hue", None), getattr(self, "style", None)) if name]

    def compared_by(self) -> tuple[str | None, ...]:
        """Return the columns across which the values are compared, for the default title. Unset ones are None."""
        return (self.x, getattr(self, "hue", None), *self.panels)

    def span(self, shape: Shape) -> tuple[str, str] | None:
        """Return the two columns to draw in place of the 95% interval, or None to draw that interval."""
        return None

    def also_drawn(self, shape: Shape) -> tuple[str, ...]:
        """Return further columns that the chart draws without being asked, to be saved with the figure's data."""
        return ()

    def check(self, scope: Scope) -> None:
        shape = scope.table(self.table, "table")
        require_where(self.where, shape, ("where",))
        columns = shape.columns_and(
            "outcome", *([self.x] if self.takes_outcome_as_x and self.x in shape.outcomes else [])
        )
        require(filter(None, [*self.mapped(), self.statistic]), columns, "column", ())
        require(self.values(), shape.columns_and(*shape.outcomes), "column or outcome", ())
        if not (shape.estimate or self.statistic) and any(name not in shape.columns for name in self.values()):
            raise InvalidValueError(f"say which statistic of '{self.table}' to draw.")
        if self.curves:
            shape = scope.table(self.curves.table, "curves")
            used = filter(None, (self.x, self.curves.y, self.curves.each))
            require(used, shape.columns_and(*shape.outcomes), "column or outcome", ("curves",))

    def statistic_of(self, value: str, shape: Shape) -> str:
        """Return the name of the column that holds the numbers for `value`, which is a column or an outcome."""
        return value if value in shape.columns else str(self.statistic or shape.estimate)

"""The base classes of charts, which are figures that draw one table in panels."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar, Literal, Self

from pydantic import Field

from fishsim.figures.base import Figure, Picture
from fishsim.lazy import pd
from fishsim.tables.scope import Scope, Shape, require, require_where
from fishsim.tables.setting_types import Names, Text
from fishsim.tables.study_tables import Tables
from fishsim.utils.validation import InvalidValueError, Settings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from fishsim.figures.drawing.colours import Encoding
    from fishsim.figures.drawing.data import FigureData
    from fishsim.figures.drawing.sheet import ColourKey


class Curves(Settings):
    """Lines drawn on top of a chart, from another table with the same x."""

    table: str = Field(description="The table of the curves.")
    y: str = Field(description="Their column or outcome.")
    each: str | None = Field(None, description="A line for each value of this column.")


class Chart(Figure):
    """A figure that draws one table in panels. A subclass defines `values` and `draw_panel`."""

    # The name of this kind of chart in the alt text.
    noun: ClassVar[str] = "Chart"
    # Whether many rows may fall on one spot, as single runs do.
    overlaps: ClassVar[bool] = False
    # Whether `x` holds categories, which may go down the side.
    has_categories: ClassVar[bool] = False
    # Whether `x` may be an outcome, as well as a column.
    takes_outcome_as_x: ClassVar[bool] = False
    # How the legend shows a colour: "patch", "line" or "dot".
    legend_mark: ClassVar[str] = "dot"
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

    def draw(self, results: Tables) -> Picture:
        from fishsim.figures.drawing.panels import picture

        self.check(results.scope)
        return picture(self, results)

    def suited_to(self, data: FigureData) -> Self:
        """Return this chart, or a copy with its settings adjusted if these data need that."""
        return self

    def draw_panel(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        """Draw one panel's rows on `axes`."""
        raise NotImplementedError

    def draw_curves(self, axes: Axes, curves: pd.DataFrame, encoding: Encoding) -> None:
        """Draw the rows of the `curves` table that belong to this panel."""
        from fishsim.figures.drawing.marks import draw_thin_lines

        draw_thin_lines(axes, curves, encoding.data)

    def annotate(self, axes: Axes, rows: pd.DataFrame, encoding: Encoding) -> None:
        """Add text within a panel. This is called once the panel's size and scales are final."""

    def colour_key(self, rows: pd.DataFrame, encoding: Encoding) -> ColourKey | None:
        """Return the panel's colour bar, or None if it needs none."""
        from fishsim.figures.drawing.sheet import ColourKey

        return ColourKey(encoding.scale, encoding.heading(encoding.hue), "hue") if encoding.scale else None

    def subtitle(self, rows: pd.DataFrame, data: FigureData) -> str:
        """Return an extra line for the panel's title, or an empty string."""
        return ""

    def row_lines(self, encoding: Encoding) -> float:
        """Return the minimum height of a category on the y axis, in lines of text."""
        return 1.0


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
        None, description="Amounts start at 0, and chances reach from 0 to 1. So by default, but in a scatter plot."
    )
    share_y: bool = Field(True, description="Panels of one outcome share their scale.")

    def values(self) -> tuple[str, ...]:
        return self.y

    def mapped(self) -> tuple[str | None, ...]:
        return (*super().mapped(), self.hue, *(self.band or ()))

    def span(self, shape: Shape) -> tuple[str, str] | None:
        return self.band


class ContinuousChart(XYChart):
    """A chart whose x axis may be a numeric scale, as for lines and scatter plots."""

    style: str | None = Field(None, description="A dash or marker for each value of this column.")
    log: Literal["x", "y", "xy", "none"] | None = Field(
        None, description="The axes on a log scale; by default those whose values span several decades."
    )
    x_divisor: float = Field(1, gt=0, description="Divide x by this. Time is shown in the reader's unit without it.")
    x_marks: dict[str, float] = Field({}, description="An upright line at each of these named values of x.")

    def mapped(self) -> tuple[str | None, ...]:
        return (*super().mapped(), self.style)


class CategoryChart(XYChart):
    """A chart of values for the categories in `x`."""

    has_categories: ClassVar[bool] = True
    legend_mark: ClassVar[str] = "patch"

    def suited_to(self, data: FigureData) -> Self:
        """Give each level of `hue` its own panel if there are too many to tell apart by colour."""
        from fishsim.figures.drawing.colours import Encoding

        if self.hue not in (None, self.x, *self.panels) and Encoding(data).has_too_many_hues:
            return self.model_copy(update={"panels": (*self.panels, self.hue)})
        return self

    def row_lines(self, encoding: Encoding) -> float:
        beside = 1 if self.hue in (None, self.x, *self.panels) else len(encoding.hues)
        return max(1.2, 0.65 * min(beside, 8))


class MapChart(Chart):
    """A chart of a value over the two columns `x` and `y`, such as a heat map."""

    least_width: ClassVar[float] = 4.2

    y: str = Field(description="The column along the y axis.")

    def mapped(self) -> tuple[str | None, ...]:
        return (*super().mapped(), self.y)

    def spot(self) -> list[str]:
        return [self.x, self.y]

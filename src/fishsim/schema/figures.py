"""The kinds of figure, and how all figures look."""

from typing import Annotated, Literal

from pydantic import Field

from fishsim.schema.common import WHERE, Names, Scope, Shape, Text, Where, require, require_where
from fishsim.validation import InvalidValueError, Settings


class PlotSettings(Settings):
    """How every figure looks."""

    format: Literal["png", "pdf", "svg"] = Field("png", description="With pdf, a PNG is also drawn for the report.")
    dpi: int = Field(110, ge=30, le=1200, description="Dots an inch.")
    style: Literal["whitegrid", "darkgrid", "white", "dark", "ticks"] = Field("whitegrid", description="Seaborn's.")
    palette: Literal["colorblind", "deep", "muted", "pastel", "bright", "dark", "tab10", "Set1", "Set2", "Dark2"] = (
        Field("colorblind", description="The colours of cases and other categories.")
    )


class Curves(Settings):
    """Lines drawn on top, from a table with the same x."""

    table: str = Field(description="The table of the curves.")
    y: str = Field(description="Their column or outcome.")
    each: str | None = Field(None, description="A line for each value of this column.")


class BaseFigure(Settings):
    table: str = Field("summary", description="The table to draw: summary, runs, series, a model's or an analysis's.")
    where: Where = Field({}, description=WHERE)
    x: str = Field(description="The column along the x axis.")
    panels: Names = Field((), description="A panel for each combination of these columns.")
    title: Text | None = Field(None, description="What is shown; made from the axes by default.")
    caption: Text | None = Field(None, description="How to read it.")
    x_label: Text | None = Field(None, description="In place of the column's own label.")
    y_label: Text | None = Field(None, description="In place of the column's own label.")
    statistic: str | None = Field(None, description="For an outcome, the column to draw in place of its estimate.")
    curves: Curves | None = Field(None, description="Lines to draw on top of lines, scatter or histograms.")

    def values(self) -> tuple[str, ...]:
        """The columns or outcomes that are drawn."""
        raise NotImplementedError

    def columns(self) -> tuple[str | None, ...]:
        """The other columns that it uses."""
        return (self.x, *self.panels)

    def check(self, scope: Scope) -> None:
        shape = scope.table(self.table, "table")
        require_where(self.where, shape, ("where",))
        require(filter(None, [*self.columns(), self.statistic]), (*shape.columns, "outcome"), "column", ())
        require(self.values(), (*shape.columns, *shape.outcomes), "column or outcome", ())
        if not (shape.estimate or self.statistic) and set(self.values()) - set(shape.columns):
            raise InvalidValueError(f"say which statistic of '{self.table}' to draw.")
        if self.curves:
            shape = scope.table(self.curves.table, "curves")
            used = filter(None, (self.x, self.curves.y, self.curves.each))
            require(used, (*shape.columns, *shape.outcomes), "column or outcome", ("curves",))

    def statistic_of(self, value: str, shape: Shape) -> str:
        """The column that holds a drawn column or outcome."""
        return value if value in shape.columns else str(self.statistic or shape.estimate)


class XYFigure(BaseFigure):
    y: Names = Field(min_length=1, description="Columns or outcomes; each gets a panel unless `outcome` is mapped.")
    hue: str | None = Field(None, description="A colour for each value of this column.")
    band: tuple[str, str] | None = Field(None, description="Two columns to show in place of the 95% interval.")
    reference: float | None = Field(None, description="Draw a line at this value.")
    share_y: bool = Field(True, description="Panels of one outcome share their scale.")

    def values(self) -> tuple[str, ...]:
        return self.y

    def columns(self) -> tuple[str | None, ...]:
        return (*super().columns(), self.hue, *(self.band or ()))


class ContinuousFigure(XYFigure):
    style: str | None = Field(None, description="A dash or marker for each value of this column.")
    log: Literal["x", "y", "xy"] | None = Field(None, description="The axes on a log scale.")

    def columns(self) -> tuple[str | None, ...]:
        return (*super().columns(), self.style)


class Lines(ContinuousFigure):
    """Lines with their intervals as bands."""

    kind: Literal["lines"]
    x_divisor: float = Field(1, gt=0, description="Divide x by this, as for months into years.")


class Scatter(ContinuousFigure):
    """Points with their intervals as bars."""

    kind: Literal["scatter"]
    mark: str | None = Field(None, description="Stress the rows where this column is true.")

    def columns(self) -> tuple[str | None, ...]:
        return (*super().columns(), self.mark)


class Bars(XYFigure):
    """Bars with their intervals, for the categories in `x`. They lie flat where the names are long."""

    kind: Literal["bars"]
    sort: bool = Field(False, description="Put the largest first.")
    top: int | None = Field(None, ge=1, description="Keep only so many of the largest.")


class Distribution(XYFigure):
    """Box plots of single runs, for the categories in `x`."""

    kind: Literal["distribution"]
    table: str = Field("runs", description="The table to draw.")


class Heatmap(BaseFigure):
    """A value over two columns. Small maps are numbered, with any published value below ours."""

    kind: Literal["heatmap"]
    y: str = Field(description="The column along the y axis.")
    value: Names = Field(min_length=1, description="The columns or outcomes that give the colour.")
    mark: str | None = Field(None, description="Outline the cells where this column is true.")
    log: bool = Field(False, description="Colour on a log scale.")
    centre: float | None = Field(None, description="Use two colours that meet at this value.")
    share_scale: bool = Field(True, description="Panels of one outcome share their colours.")

    def values(self) -> tuple[str, ...]:
        return self.value

    def columns(self) -> tuple[str | None, ...]:
        return (*super().columns(), self.y, self.mark)


class Histograms(BaseFigure):
    """A sideways histogram at each x, as for length samples through time."""

    kind: Literal["histograms"]
    y: str = Field(description="The column of the bins.")
    value: str = Field(description="The column or outcome that gives a bar's length.")
    bins: Literal["lower", "middle"] = Field("lower", description="Which part of its bin `y` gives.")

    def values(self) -> tuple[str, ...]:
        return (self.value,)

    def columns(self) -> tuple[str | None, ...]:
        return (*super().columns(), self.y)


Figure = Annotated[Lines | Scatter | Bars | Distribution | Heatmap | Histograms, Field(discriminator="kind")]

"""The base class of figures, its result, and the plot settings. The shipped kinds are in `fishsim.figures`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal

from pydantic import Field

from fishsim.errors import InputError
from fishsim.lazy import mpl, pd
from fishsim.plugins.functions import Function, class_of
from fishsim.plugins.kinds import Kind
from fishsim.tables.columns import in_words
from fishsim.tables.scope import Scope, require
from fishsim.tables.setting_types import WHERE, Text, Where
from fishsim.tables.study_tables import Tables
from fishsim.utils.validation import Settings

if TYPE_CHECKING:
    from matplotlib.figure import Figure as MplFigure


_COLUMN_WIDTHS = {"single": 85.0, "double": 180.0}


class PlotSettings(Settings):
    """The file format and appearance of every figure."""

    format: Literal["png", "pdf", "svg"] = Field("png", description="With pdf, a PNG is also drawn for the report.")
    dpi: int = Field(110, ge=30, le=1200, description="Dots an inch.")
    style: Literal["whitegrid", "darkgrid", "white", "dark", "ticks"] = Field("whitegrid", description="Seaborn's.")
    palette: Literal["colorblind", "deep", "muted", "pastel", "bright", "dark", "tab10", "Set1", "Set2", "Dark2"] = (
        Field("colorblind", description="The colours of cases and other categories.")
    )
    width: Literal["single", "double"] | Annotated[float, Field(ge=60, le=1000)] | None = Field(
        None,
        description="For a journal, with 7-point text: `single` (85 mm), `double` (180 mm) or millimetres. "
        "By default each figure has a width that suits the screen.",
    )

    @property
    def inches(self) -> float | None:
        """Return `width` in inches, or None if it is not set."""
        millimetres = _COLUMN_WIDTHS[self.width] if isinstance(self.width, str) else self.width
        return millimetres and millimetres / 25.4


@dataclass(frozen=True)
class Picture:
    """A drawn figure with its data, title and caption. `alt` describes it to a reader who cannot see it."""

    canvas: MplFigure
    data: pd.DataFrame
    title: str
    caption: str
    alt: str


class Figure(Kind):
    """A figure of an experiment's results. Every kind takes these keys.

    In a kind of your own, the fields are its settings, and `draw` draws it.
    """

    folder: ClassVar[str] = "figures"
    function: ClassVar[str] = "draw"

    where: Where = Field({}, description=WHERE)
    title: Text | None = Field(None, description="What is shown; made from the axes by default.")
    caption: Text | None = Field(None, description="How to read it.")

    @classmethod
    def of_function(cls, function: Callable[..., Any]) -> type[Any]:
        return class_of(FunctionFigure, function)

    def check(self, scope: Scope) -> None:
        """Check that the tables and columns which the figure names will exist. This is called before any job runs."""

    def draw(self, results: Tables) -> Picture:
        raise NotImplementedError


class FunctionFigure(Function, Figure):
    """A figure written as a plain function, `draw(results, **settings)`, which returns a Matplotlib Figure."""

    def check(self, scope: Scope) -> None:
        require(self.where, scope.keys, "column", ("where",))

    def draw(self, results: Tables) -> Picture:
        canvas = type(self).called(results.view(self.where), **self.arguments())
        if not isinstance(canvas, mpl.figure.Figure):
            hint = " Return its `.figure`." if hasattr(canvas, "figure") else ""
            raise InputError(f"`draw` returned {type(canvas).__name__}, but must return a Matplotlib Figure.{hint}")
        if canvas.canvas.manager:
            from matplotlib import pyplot

            pyplot.close(canvas)  # or pyplot would hold every figure, and a notebook show it twice
        title = self.title or canvas.get_suptitle() or in_words(self.kind)
        return Picture(canvas, pd.DataFrame(), title, self.caption or "", f"{title}.")

"""Named points on a chart, such as an estimate and the truth."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING, Any

from pydantic import Field

from fishsim.figures.drawing.colours import INK
from fishsim.lazy import pd
from fishsim.tables.scope import Scope, require
from fishsim.utils.validation import Settings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from fishsim.figures.drawing.colours import Encoding

LANDMARKS = "Named points to mark on top, from a table with the same x and y."
# Markers differ in shape as well as colour, and the hollow one does not hide another at the same spot.
_LOOKS = (("o", "#d55e00", 9), ("s", "white", 8), ("D", "none", 12), ("^", "#f0e442", 9))


class Landmarks(Settings):
    """Points drawn on top of a chart and named in the legend, such as an estimate and the true value."""

    table: str = Field(description="The table of the points.")
    name: str = Field(description="The column of their names.")

    def check(self, scope: Scope, x: str, y: str) -> None:
        require((x, y, self.name), scope.table(self.table, "landmarks").columns, "column", ("landmarks",))

    def draw(self, axes: Axes, encoding: Encoding, y: str) -> None:
        rows, x = encoding.data.tables[self.table], encoding.data.figure.x
        common: dict[str, Any] = {"linestyle": "", "markeredgecolor": INK, "markeredgewidth": 1.4, "zorder": 7}
        for row, (shape, fill, size) in zip(rows.to_dict("records"), itertools.cycle(_LOOKS)):
            if pd.notna(row[x]) and pd.notna(row[y]):
                look = common | {"marker": shape, "markerfacecolor": fill, "markersize": size}
                axes.plot([row[x]], [row[y]], label=str(row[self.name]), **look)
                encoding.explain(str(row[self.name]), **look)

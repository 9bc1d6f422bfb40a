"""Text in the cells of a grid, as in a heat map or a scorecard."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from fishsim.figures.drawing.colours import INK
from fishsim.figures.drawing.text import font_size, height_of, width_of
from fishsim.lazy import mpl, np

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_SMALLEST = 0.62  # the smallest readable text, as a multiple of the base font size
_LUMINANCE = (0.2126, 0.7152, 0.0722)


def write_in_cells(axes: Axes, across: Any, up: Any, texts: list[str], fills: Any) -> bool:
    """Write each text in its cell, in a colour that contrasts with the cell's fill, and return True.

    Cells are 1 by 1 in data units, with corners at `across` and `up`. Return False, and write nothing, if the text
    would be too small to read.
    """
    width, height = np.abs(axes.transData.transform((1, 1)) - axes.transData.transform((0, 0))) / axes.figure.dpi
    if not any(texts):
        return True
    scale = min(0.92, 0.9 * width / max(map(width_of, texts)), 0.95 * height / max(map(height_of, texts)))
    if scale < _SMALLEST:
        return False
    for x, y, text, fill in zip(across, up, texts, fills, strict=True):
        if text:
            *colour, opacity = mpl.colors.to_rgba(fill)
            is_dark = opacity and np.dot(np.array(colour) ** 2.2, _LUMINANCE) < 0.2
            look: dict[str, Any] = {"color": "white" if is_dark else INK, "size": scale * font_size(), "zorder": 5}
            axes.text(x + 0.5, y + 0.5, text, ha="center", va="center", **look)
    return True

"""Measures and wraps text before it is drawn, and writes it in the cells of a grid. Lengths are in inches.

Matplotlib measures the text. Its own `wrap=True` breaks lines only at the edge of the figure, so that the long titles
of neighbouring panels run into each other.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from fishsim.figures.drawing.colours import INK
from fishsim.lazy import mpl, np

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# It ships with Matplotlib, so figures are the same everywhere.
FONT = "DejaVu Sans"
_LINE_SPACING = 1.2
# Hinting makes small letters a little wider than their outlines.
_SLACK = 1.04
_MOST_LINES = 5
_SMALLEST_IN_CELL = 0.62  # as a multiple of the base font size
_LUMINANCE = (0.2126, 0.7152, 0.0722)


def font_size() -> float:
    """Return the base font size, in points."""
    return float(mpl.rcParams["font.size"])


def line_height(size: float | None = None) -> float:
    return 1.05 * _LINE_SPACING * (size or font_size()) / 72


def height_of(text: str, size: float | None = None) -> float:
    return (text.count("\n") + 1) * line_height(size) if text else 0.0


def width_of(text: str, size: float | None = None, bold: bool = False) -> float:
    widest = max(_width_in_ems(line, bold) for line in text.split("\n"))
    return _SLACK * widest * (size or font_size()) / 72


def wrap(text: str, inches: float, size: float | None = None, bold: bool = False, most: int = _MOST_LINES) -> str:
    """Wrap text to a width in inches.

    Beyond `most` lines the middle is left out, since names that differ tend to do so at one end.
    """

    def fits(line: str) -> bool:
        return width_of(line, size, bold) <= inches

    lines: list[str] = []
    for paragraph in text.split("\n"):
        start, bracket, unit = paragraph.rpartition(" (")
        if fits(paragraph):
            lines.append(paragraph)
        elif bracket and fits(start) and fits(f"({unit}"):
            lines += [start, f"({unit}"]
        else:
            first, *words = paragraph.split(" ")
            lines += _break_word(first, fits)
            for word in words:
                if fits(longer := f"{lines[-1]} {word}"):
                    lines[-1] = longer
                else:
                    lines += _break_word(word, fits)
    if len(lines) > most:
        lines = [*lines[: most - 1], "\N{HORIZONTAL ELLIPSIS}" + lines[-1][0 if fits(f"\u2026{lines[-1]}") else 2 :]]
    return "\n".join(lines)


def _break_word(word: str, fits: Callable[[str], bool]) -> list[str]:
    """Split a word into pieces that each fit on a line."""
    if fits(word):
        return [word]
    pieces = [""]
    for letter in word:
        if pieces[-1] and not fits(pieces[-1] + letter):
            pieces.append("")
        pieces[-1] += letter
    return pieces


@lru_cache(maxsize=10_000)
def _width_in_ems(line: str, bold: bool) -> float:
    """Return the width of one line of text, as a multiple of the font size."""
    font = mpl.font_manager.FontProperties(family=[FONT], weight="bold" if bold else "normal", size=1)
    width, _, _ = mpl.textpath.TextToPath().get_text_width_height_descent(line, font, ismath=False)
    return float(width)


def write_in_cells(axes: Axes, across: Any, up: Any, texts: list[str], fills: Any) -> bool:
    """Write each text in its cell, in a colour that contrasts with the cell's fill, and return True.

    Cells are 1 by 1 in data units, with corners at `across` and `up`. Return False, and write nothing, if the text
    would be too small to read.
    """
    width, height = np.abs(axes.transData.transform((1, 1)) - axes.transData.transform((0, 0))) / axes.figure.dpi
    if not any(texts):
        return True
    scale = min(0.92, 0.9 * width / max(map(width_of, texts)), 0.95 * height / max(map(height_of, texts)))
    if scale < _SMALLEST_IN_CELL:
        return False
    for x, y, text, fill in zip(across, up, texts, fills, strict=True):
        if text:
            *colour, opacity = mpl.colors.to_rgba(fill)
            is_dark = opacity and np.dot(np.array(colour) ** 2.2, _LUMINANCE) < 0.2
            look: dict[str, Any] = {"color": "white" if is_dark else INK, "size": scale * font_size(), "zorder": 5}
            axes.text(x + 0.5, y + 0.5, text, ha="center", va="center", **look)
    return True

"""Measures and wraps text without drawing it, so that a figure is laid out in one pass. Lengths are in inches."""

from __future__ import annotations

import os
from functools import cache
from typing import TYPE_CHECKING, Any

from fishsim.figures.drawing.colours import INK
from fishsim.lazy import mpl, np

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# It ships with Matplotlib, so figures are the same everywhere.
FONT = "DejaVu Sans"
LINE_SPACING = 1.2
# Hinting makes small letters a little wider than their outlines.
_SLACK = 1.04
_MEASURED_AT = 100
_MOST_LINES = 5


def font_size() -> float:
    """Return the base font size, in points."""
    return float(mpl.rcParams["font.size"])


def line_height(size: float | None = None) -> float:
    return 1.05 * LINE_SPACING * (size or font_size()) / 72


def height_of(text: str, size: float | None = None) -> float:
    return (text.count("\n") + 1) * line_height(size) if text else 0.0


def width_of(text: str, size: float | None = None, bold: bool = False) -> float:
    widest = max(sum(_advance(letter, bold) for letter in line) for line in text.split("\n"))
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
        if not fits(paragraph) and bracket and fits(start) and fits(f"({unit}"):
            lines += [start, f"({unit}"]
            continue
        line = ""
        for word in paragraph.split(" "):
            if line and not fits(f"{line} {word}"):
                lines.append(line)
                line = ""
            for letter in f" {word}" if line else word:
                if line and not fits(line + letter):
                    lines.append(line)
                    line = ""
                line += letter
        lines.append(line)
    if len(lines) > most:
        lines = [*lines[: most - 1], "\N{HORIZONTAL ELLIPSIS}" + lines[-1][0 if fits(f"\u2026{lines[-1]}") else 2 :]]
    return "\n".join(lines)


@cache
def _advance(letter: str, bold: bool) -> float:
    """Return a letter's width, as a share of the font size.

    A letter that the font lacks gets a generous width, since it is drawn as a box or by another font.
    """
    font = _font(bold)
    if not font.get_char_index(ord(letter)):
        return 1.2
    return float(font.load_char(ord(letter)).linearHoriAdvance) / 65536 / _MEASURED_AT


@cache
def _font(bold: bool) -> Any:
    path = mpl.font_manager.findfont(
        mpl.font_manager.FontProperties(family=[FONT], weight="bold" if bold else "normal")
    )
    font = mpl.ft2font.FT2Font(path)
    font.set_size(_MEASURED_AT, 72)
    return font


if hasattr(os, "register_at_fork"):
    # A font keeps its file open, and forked jobs would otherwise share one file offset.
    os.register_at_fork(after_in_child=_font.cache_clear)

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

"""Chooses an axis's ticks so that their labels fit its length. Lengths are in inches."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.category import StrCategoryLocator
from matplotlib.ticker import FixedFormatter, FixedLocator, FuncFormatter, MaxNLocator, NullLocator

from fishsim.figures.drawing.text import font_size, height_of, line_height, width_of, wrap

_MOST_STEPS = 8
_OVERHANG_LINES = 1.6
_MOST_HORIZONTAL_LINES = 5
_SMALLEST = 0.78  # the smallest multiple of the base font size used to keep names horizontal
_LONGEST_UPRIGHT_NAME = 12  # in line heights


class RoundTicks(MaxNLocator):
    """A tick locator that gives round numbers, none of them beyond the axis limits."""

    def __init__(self, steps: int = _MOST_STEPS, *, whole: bool = False) -> None:
        super().__init__(steps, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1 if whole or steps < 2 else 2)
        self.whole = whole

    def tick_values(self, vmin: float, vmax: float) -> Any:
        low, high = sorted((vmin, vmax))
        ticks, rounding = np.asarray(super().tick_values(low, high)), 1e-9 * (high - low)
        return np.where(abs(ticks) < rounding, 0, ticks)[(ticks >= low - rounding) & (ticks <= high + rounding)]


def tick_text(value: float, _place: int | None = None, *, commas: bool = True) -> str:
    return f"{value + 0:{',' if commas else ''}.10g}".replace("-", "\N{MINUS SIGN}")


def names_of(axis: Axis) -> list[str] | None:
    """Return the tick labels of a category axis, or None if the axis is numeric."""
    locator = axis.get_major_locator()
    if not isinstance(locator, FixedLocator | StrCategoryLocator | NullLocator):
        return None
    return list(axis.get_major_formatter().format_ticks(list(locator())))


def fit_numbers(axis: Axis, inches: float, upright: bool) -> list[str]:
    """Set as many numeric ticks as fit with space between their labels, and return the labels."""
    low, high = sorted(axis.get_view_interval())
    # Numbers of four digits may be years, so they get no thousands separator.
    text = partial(tick_text, commas=max(-low, high) >= 1e4)
    axis.set_major_formatter(FuncFormatter(text))
    axis.set_minor_locator(NullLocator())
    is_log = axis.get_scale() == "log"
    whole = getattr(axis.get_major_locator(), "whole", False)
    for steps in range(_MOST_STEPS, 0, -1):
        locator = _log_ticks(low, high, steps) if is_log else RoundTicks(steps, whole=whole)
        ticks = np.asarray(locator.tick_values(low, high), float)
        labels = [text(tick) for tick in ticks]
        gaps = np.diff(np.log(ticks)) / math.log(high / low) if is_log else np.diff(ticks) / (high - low)
        needed = 1.6 * line_height() if upright else max(map(width_of, labels), default=0) + 1.2 * line_height()
        if (gaps * inches >= needed).all():
            break
    else:
        locator, labels = FixedLocator(ticks[:1].tolist()), labels[:1]
    axis.set_major_locator(locator)
    return labels


def round_ticks(low: float, high: float, *, log: bool) -> np.ndarray:
    return np.asarray((_log_ticks(low, high, _MOST_STEPS) if log else RoundTicks()).tick_values(low, high), float)


def overhang(axis: Axis) -> float:
    """Return how far a tick label at the end of the x axis may extend beyond the axis."""
    if (names := names_of(axis)) is None:
        return _widest_number(axis) / 2
    spacing, to_end = _spacing_and_end(axis) if names else (0, 0)
    return _OVERHANG_LINES * line_height() if 2.01 * to_end < spacing else 0.0


def _spacing_and_end(axis: Axis) -> tuple[float, float]:
    """Return the smallest distance between ticks, and from a tick to an end, as shares of the axis's length."""
    low, high = sorted(axis.get_view_interval())
    shares = (np.sort(np.asarray(axis.get_major_locator()(), float)) - low) / (high - low)
    return float(np.diff(shares).min(initial=1)), max(float(min(shares[0], 1 - shares[-1])), 0)


def _widest_number(axis: Axis) -> float:
    """Return the width of the widest tick label that the axis may get, estimated before its length is known."""
    low, high = sorted(axis.get_view_interval())
    return max((width_of(tick_text(tick)) for tick in round_ticks(low, high, log=axis.get_scale() == "log")), default=0)


def fit_names_across(axis: Axis, names: list[str], inches: float) -> float:
    """Fit category names along the x axis, and return the height that they take.

    Names are horizontal and wrapped if they fit, and otherwise turned upright. If they still collide, only every n-th
    is shown.
    """
    if not names:
        return 0.0
    places = np.asarray(axis.get_major_locator()(), float)
    spacing, to_end = _spacing_and_end(axis)
    slot = min(inches * spacing, 2 * (inches * to_end + overhang(axis)))
    room = slot - 0.4 * line_height()
    most_lines = _MOST_HORIZONTAL_LINES + max(name.count("\n") for name in names)
    widest_word = max((width_of(word) for name in names for word in name.split()), default=0)
    if _SMALLEST * widest_word <= room:
        size = font_size() * (1 if widest_word <= room else 0.999 * room / widest_word)
        horizontal = [wrap(name, room, size, most=99) for name in names]
        if all(name.count("\n") < most_lines for name in horizontal):
            set_names(axis, places, horizontal)
            axis.set_tick_params(labelsize=size)
            return max(height_of(name, size) for name in horizontal)
    lines = int(slot / line_height())
    every = 1 if lines else math.ceil(line_height() / slot)
    longest = _LONGEST_UPRIGHT_NAME * line_height() * (1 if lines > 2 else 2)
    turned = [wrap(name.replace("\n", ": "), longest, most=99) for name in names[::every]]
    turned = [_within_lines(name, longest, max(lines, 1)) for name in turned]
    set_names(axis, places[::every], turned)
    axis.set_tick_params(labelrotation=90)
    return max(map(width_of, turned))


def set_names(axis: Axis, places: Any, names: Sequence[str]) -> None:
    """Set fixed ticks and labels. Unlike `set_ticks`, this does not create every tick object at once."""
    axis.set_major_locator(FixedLocator(list(places)))
    axis.set_major_formatter(FixedFormatter(list(names)))


def _within_lines(wrapped: str, inches: float, lines: int) -> str:
    """Shorten wrapped text to so many lines, replacing its middle with an ellipsis."""
    if lines > 1 or "\n" not in wrapped:
        return wrap(wrapped, inches, most=lines)
    pieces = wrap(wrapped.replace("\n", " "), inches / 2, most=99).split("\n")
    return f"{pieces[0]}\N{HORIZONTAL ELLIPSIS}{pieces[-1]}"


def _log_ticks(low: float, high: float, steps: int) -> Any:
    if high < 5 * low:
        return RoundTicks(steps)
    decades = np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    span = math.log10(high / low)
    if 2 * span <= steps or span < 1.5:
        ticks = np.outer(10.0**decades, (1, 2, 5) if 3 * span <= steps + 1 else (1, 3)).ravel()
    else:
        ticks = 10.0 ** decades[decades % math.ceil(span / steps) == 0]
    return FixedLocator(ticks[(ticks >= low) & (ticks <= high)].tolist())

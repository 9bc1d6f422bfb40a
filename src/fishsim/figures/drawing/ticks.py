"""Chooses an axis's ticks so that their labels fit its length. Lengths are in inches.

Matplotlib's locators place the ticks, but their number is chosen here: its automatic number takes each label to be
three letters wide, so that numbers such as 1,200,000 overlap, and it never wraps, turns or thins category names.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from fishsim.figures.drawing.text import font_size, height_of, line_height, width_of, wrap
from fishsim.lazy import mpl, np

if TYPE_CHECKING:
    from matplotlib.axis import Axis
    from matplotlib.ticker import Locator

_ROUND_STEPS = (1, 2, 5, 10)
_MOST_STEPS = 8
_OVERHANG_LINES = 1.6
_MOST_HORIZONTAL_LINES = 5
_SMALLEST = 0.78  # the smallest multiple of the base font size used to keep names horizontal
_LONGEST_UPRIGHT_NAME = 12  # in line heights


def tick_text(value: float, _place: int | None = None, *, low: float, high: float) -> str:
    """Return the label of a tick on an axis that runs from `low` to `high`."""
    # A locator may give a rounding error in place of 0.
    is_zero = low <= 0 and abs(value) <= 1e-9 * (high - low)
    # Numbers of four digits may be years, so they get no thousands separator.
    separator = "," if max(-low, high) >= 1e4 else ""
    return mpl.ticker.Formatter.fix_minus("0" if is_zero else f"{value:{separator}.10g}")


def set_names(axis: Axis, places: Any, names: Sequence[str]) -> None:
    """Put ticks at these places, with these names. Unlike `set_ticks`, this does not create every tick at once."""
    axis.set_major_locator(mpl.ticker.FixedLocator(list(places)))
    axis.set_major_formatter(mpl.ticker.FixedFormatter(list(names)))


def names_of(axis: Axis) -> list[str] | None:
    """Return the tick labels of a category axis, or None if the axis is numeric."""
    from matplotlib.category import StrCategoryLocator

    locator = axis.get_major_locator()
    if not isinstance(locator, mpl.ticker.FixedLocator | StrCategoryLocator | mpl.ticker.NullLocator):
        return None
    return list(axis.get_major_formatter().format_ticks(list(locator())))


def fit_numbers(axis: Axis, inches: float, upright: bool) -> list[str]:
    """Set as many numeric ticks as fit with space between their labels, and return the labels."""
    low, high = sorted(axis.get_view_interval())
    text = partial(tick_text, low=low, high=high)
    axis.set_major_formatter(mpl.ticker.FuncFormatter(text))
    axis.set_minor_locator(mpl.ticker.NullLocator())
    is_log, given = axis.get_scale() == "log", axis.get_major_locator()
    for steps in range(_MOST_STEPS, 0, -1):
        locator = _log_locator(low, high, steps) if is_log else _linear_locator(steps, given)
        ticks = _ticks_within(locator, low, high)
        labels = [text(tick) for tick in ticks]
        gaps = np.diff(np.log(ticks)) / math.log(high / low) if is_log else np.diff(ticks) / (high - low)
        needed = 1.6 * line_height() if upright else max(map(width_of, labels), default=0) + 1.2 * line_height()
        if (gaps * inches >= needed).all():
            break
    else:
        locator, labels = mpl.ticker.FixedLocator(ticks[:1].tolist()), labels[:1]
    axis.set_major_locator(locator)
    return labels


def round_ticks(low: float, high: float, *, log: bool) -> np.ndarray:
    """Return a few round numbers from `low` to `high`, evenly spread on a linear or a log scale."""
    return _ticks_within(_log_locator(low, high, _MOST_STEPS) if log else _linear_locator(_MOST_STEPS), low, high)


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
    ticks = round_ticks(low, high, log=axis.get_scale() == "log")
    return max((width_of(tick_text(tick, low=low, high=high)) for tick in ticks), default=0)


def fit_x_names(axis: Axis, names: list[str], inches: float) -> float:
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


def _within_lines(wrapped: str, inches: float, lines: int) -> str:
    """Shorten wrapped text to so many lines, replacing its middle with an ellipsis."""
    if lines > 1 or "\n" not in wrapped:
        return wrap(wrapped, inches, most=lines)
    pieces = wrap(wrapped.replace("\n", " "), inches / 2, most=99).split("\n")
    return f"{pieces[0]}\N{HORIZONTAL ELLIPSIS}{pieces[-1]}"


def _linear_locator(steps: int, given: Locator | None = None) -> Locator:
    """Return a locator of at most so many round steps. One that is `given` is reused, as it may keep to integers."""
    locator = given if isinstance(given, mpl.ticker.MaxNLocator) else mpl.ticker.MaxNLocator()
    locator.set_params(nbins=steps, steps=_ROUND_STEPS)
    if steps == 1:
        locator.set_params(min_n_ticks=1)
    return locator


def _log_locator(low: float, high: float, steps: int) -> Locator:
    """Return a locator for a log scale, with ticks between the powers of ten if the axis spans few of them."""
    decades = math.log10(high / low)
    if high < 5 * low:
        return _linear_locator(steps)
    if 2 * decades <= steps or decades < 1.5:
        multiples = (1, 2, 5) if 3 * decades <= steps + 1 else (1, 3)
        return mpl.ticker.LogLocator(subs=multiples, numticks=2 * _MOST_STEPS)
    return mpl.ticker.LogLocator(numticks=steps + 1)


def _ticks_within(locator: Locator, low: float, high: float) -> np.ndarray:
    """Return a locator's ticks, without those beyond the limits, which Matplotlib does not draw."""
    ticks = np.asarray(locator.tick_values(low, high), float)
    rounding = 1e-9 * (low if isinstance(locator, mpl.ticker.LogLocator) else high - low)
    return ticks[(ticks >= low - rounding) & (ticks <= high + 1e-9 * (high - low))]

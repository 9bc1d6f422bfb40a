"""Rounding of stored numbers for display, to no more digits than their uncertainty supports."""

import math
import re

from fishsim.utils.formatting import significant


def cell_number(cell: str, digits: int = 4) -> str:
    """Format a stored number as `significant` does, always with commas between its thousands.

    Text that is not a number is returned unchanged.
    """
    try:
        value = float(cell)
    except ValueError:
        return cell
    return re.sub(r"^-?\d{4,}", lambda whole: f"{int(whole[0]):,}", significant(value, digits))


def estimate_and_interval(value: str, low: str, high: str, digits: int) -> tuple[str, str]:
    """Return the texts of an estimate and of its interval, rounded to suit the interval's width.

    An interval with one end missing reads "at least" or "at most".
    """
    if not value or low == high:
        return cell_number(value, digits), ""
    if not (low and high):
        end = f"at least {cell_number(low, 3)}" if low else f"at most {cell_number(high, 3)}"
        return cell_number(value, 3), f"({end})"
    numbers = [float(cell) for cell in (value, low, high)]
    half_width, size = abs(numbers[2] - numbers[1]) / 2, max(map(abs, numbers))
    if not math.isfinite(size) or not 1e-5 < size < 1e12:
        shown = [cell_number(cell, 3) for cell in (value, low, high)]
    elif half_width < 1e-9 * size:
        return cell_number(value, digits), ""
    else:
        # Round so that the half-width has one significant digit, or two if it starts with 1 or 2.
        places = -math.floor(math.log10(half_width / 3))
        shown = [_to_places(number, places) for number in numbers]
    return shown[0], f"({shown[1]} to {shown[2]})"


def _to_places(number: float, places: int) -> str:
    """Format a number to `places` decimals, or more if it would wrongly read as 0, or a probability as 1."""
    if number and not round(number, places):
        return f"{number:.1g}" if abs(number) < 1 else f"{number:,.0f}"
    while 0.5 < number < 1 and round(number, places) == 1 and places < 6:
        places += 1
    return f"{round(number, places) + 0:,.{max(places, 0)}f}"

"""Formats numbers, percentages and intervals for use in sentences."""

import math
from typing import Any

from fishsim.lazy import pd


def significant(value: float, digits: int = 3) -> str:
    """Format a number to `digits` significant digits, but below 1e12 keep every digit before the decimal point."""
    return f"{value:,.0f}" if 10**digits - 0.5 <= abs(value) < 1e12 else f"{value + 0:.{digits}g}"


def number(value: Any, digits: int = 3) -> str:
    """Format a table's value as `significant` does, or as "missing" if it is None or NaN."""
    return "missing" if value is None or math.isnan(value) else significant(value, digits)


def interval_text(value: str, low: str, high: str) -> str:
    return f"{value} (95% interval {low} to {high})"


def with_interval(estimate: Any, low: Any, high: Any) -> str:
    """Format an estimate and its 95% interval, with enough digits for the two ends to differ.

    The interval is omitted if an end is missing, or if the ends differ only by floating-point error.
    """
    if pd.isna(low) or pd.isna(high) or math.isclose(low, high, rel_tol=1e-9):
        return number(estimate)
    digits = next((digits for digits in range(3, 11) if number(low, digits) != number(high, digits)), 11)
    return interval_text(number(estimate, digits), number(low, digits), number(high, digits))


def percent(share: float) -> str:
    """Format a share as a percentage, to two significant digits or as many as it takes not to round to 100%."""
    digits = next((digits for digits in range(2, 9) if float(f"{100 * share:.{digits}g}") != 100), 2)
    return f"{number(float(f'{100 * share:.{digits}g}'), max(digits, 3))}%"


def share_with_interval(share: float, low: float, high: float) -> str:
    """Format a share and its 95% interval as percentages. An interval that is missing or has no width is omitted."""
    if not low < high:
        return percent(share)
    return interval_text(percent(share), percent(low), percent(high))

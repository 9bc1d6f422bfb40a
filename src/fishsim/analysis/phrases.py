"""Formatting of numbers, levels and lists for use in sentences."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from fishsim.lazy import np, pd

_MOST_LISTED = 6


def number(value: Any, digits: int = 3) -> str:
    """Format a number to `digits` significant digits, but below 1e12 keep every digit before the decimal point."""
    if value is None or math.isnan(value):
        return "missing"
    return f"{value:,.0f}" if 10**digits - 0.5 <= abs(value) < 1e12 else f"{value + 0:.{digits}g}"


def with_interval(estimate: Any, low: Any, high: Any) -> str:
    """Format an estimate and its 95% interval, with enough digits for the two ends to differ.

    The interval is omitted if an end is missing, or if the ends differ only by floating-point error.
    """
    if pd.isna(low) or pd.isna(high) or math.isclose(low, high, rel_tol=1e-9):
        return number(estimate)
    digits = next((digits for digits in range(3, 11) if number(low, digits) != number(high, digits)), 11)
    return f"{number(estimate, digits)} (95% interval {number(low, digits)} to {number(high, digits)})"


def listed(items: list[str]) -> str:
    """Join the first few items with semicolons, and say how many more there are."""
    more = f"; and {len(items) - _MOST_LISTED} more" if len(items) > _MOST_LISTED else ""
    return "; ".join(items[:_MOST_LISTED]) + more


def level_text(value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return str(bool(value)).lower()
    if value is None or value != value:
        return "none"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def describe(row: Mapping[str, Any], columns: Sequence[str]) -> str:
    """Name a row by its values in these columns, such as 'quota, fishers=30'."""
    return ", ".join(level_text(row[name]) if name == "case" else f"{name}={level_text(row[name])}" for name in columns)


def under(name: str) -> str:
    return f" under {name}" if name else ""


def percent(share: float) -> str:
    """Format a share as a percentage, to two significant digits or as many as it takes not to round to 100%."""
    digits = next((digits for digits in range(2, 9) if float(f"{100 * share:.{digits}g}") != 100), 2)
    return f"{number(float(f'{100 * share:.{digits}g}'), max(digits, 3))}%"


def share_with_interval(share: float, low: float, high: float) -> str:
    if not low < high:
        return percent(share)
    return f"{percent(share)} (95% interval {percent(low)} to {percent(high)})"

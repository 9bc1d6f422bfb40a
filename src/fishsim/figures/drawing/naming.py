"""The choice of columns that name a point in a figure, and the rounding of their levels."""

from __future__ import annotations

from typing import Any

from fishsim.lazy import pd
from fishsim.tables.layout import Layout
from fishsim.tables.selection import varying

_MOST_AXES_IN_A_NAME = 4
_SAMPLED_DIGITS = 3


def naming_columns(rows: pd.DataFrame, layout: Layout) -> list[str]:
    """Return the columns that tell these points apart.

    A sampled point is named by its levels or, if it has many axes, by its number.
    """
    keys = varying(rows, layout.keys)
    if "point" not in keys:
        return keys
    axes = [key for key in keys if key not in ("case", "point")]
    return [key for key in keys if key not in (("point",) if 0 < len(axes) <= _MOST_AXES_IN_A_NAME else axes)]


def readable(rows: pd.DataFrame, columns: list[str]) -> list[dict[str, Any]]:
    """Return these columns of each row as a dictionary, with sampled levels rounded to three significant digits."""
    is_sampled = rows["point"].notna() if "point" in rows else [False] * len(rows)
    return [
        {
            key: float(f"{level:.{_SAMPLED_DIGITS}g}") if sampled and isinstance(level, float) and level % 1 else level
            for key, level in ((key, row[key]) for key in columns)
        }
        for row, sampled in zip(rows.to_dict("records"), is_sampled, strict=True)
    ]

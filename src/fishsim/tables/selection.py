"""Selecting and grouping rows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from fishsim.errors import InputError
from fishsim.lazy import np, pd
from fishsim.tables.level_labels import level_text
from fishsim.tables.matching import as_number, is_same_level, level_order
from fishsim.tables.setting_types import Condition

if TYPE_CHECKING:
    from numpy.typing import NDArray


def matches(frame: pd.DataFrame, where: Mapping[str, Any]) -> NDArray[np.bool_]:
    """Return a mask of the rows that meet every condition in `where`."""
    keep = np.ones(len(frame), dtype=bool)
    for column, wanted in where.items():
        if isinstance(wanted, Condition):
            keep &= ~_is_any_of(frame[column], wanted.other_than)
            if wanted.at_least is not None or wanted.at_most is not None:
                numbers = pd.to_numeric(frame[column], errors="coerce").to_numpy(float)
                keep &= numbers >= (-np.inf if wanted.at_least is None else wanted.at_least)
                keep &= numbers <= (np.inf if wanted.at_most is None else wanted.at_most)
        else:
            keep &= _is_any_of(frame[column], wanted)
    return keep


def select(frame: pd.DataFrame, where: Mapping[str, Any]) -> pd.DataFrame:
    return frame[matches(frame, where)] if where else frame


def why_none(frame: pd.DataFrame, where: Mapping[str, Any]) -> str:
    """Name the first column whose levels in `where` match no row, or return "" if there is none."""
    for column, wanted in where.items():
        if len(frame) and not isinstance(wanted, Condition) and not matches(frame, {column: wanted}).any():
            named = " or ".join(map(level_text, wanted if isinstance(wanted, tuple) else [wanted]))
            return f"no row has {column} {named}"
    return ""


def groups(frame: pd.DataFrame, columns: Sequence[str]) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    """Yield the labels and rows of each combination of these columns, in order of appearance.

    A missing value is a level like any other.
    """
    if not columns:
        yield from [({}, frame)] if len(frame) else []
        return
    for levels, rows in frame.groupby(list(columns), sort=False, dropna=False):
        yield dict(zip(columns, levels, strict=True)), rows


def first_by_name(frame: pd.DataFrame, columns: Sequence[str]) -> Any:
    """Return the index of the row that sorts first by these columns, so that a tie does not depend on row order."""
    return min(frame.index, key=lambda index: [level_order(frame.at[index, name]) for name in columns])


def varying(frame: pd.DataFrame, columns: Sequence[str]) -> list[str]:
    """Return those of the columns that exist in the frame and hold more than one value."""
    return [name for name in columns if name in frame and frame[name].nunique(dropna=False) > 1]


def _is_any_of(column: pd.Series, wanted: Any) -> NDArray[np.bool_]:
    options = list(wanted) if isinstance(wanted, tuple | list) else [wanted]
    if not holds_numbers(column):
        places, levels = pd.factorize(column, use_na_sentinel=False)
        named = [any(is_same_level(option, level) for option in options) for level in levels.tolist()]
        return np.array(named, dtype=bool)[places]
    values = column.to_numpy(float)
    numbers = np.array([as_number(option) for option in options], dtype=float)
    found = np.isclose(values[:, None], numbers, rtol=1e-9, atol=0).any(axis=1)
    return found | (np.isnan(values) & any(is_same_level(option, None) for option in options))


def holds_numbers(column: pd.Series) -> bool:
    return bool(pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column))


def require_numbers(rows: pd.DataFrame, column: str, table: str) -> None:
    if len(rows) and not holds_numbers(rows[column]):
        raise InputError(f"the column '{column}' of '{table}' holds no numbers.")

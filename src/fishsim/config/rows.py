"""Reads a CSV file of published numbers or calibration targets."""

from functools import lru_cache
from pathlib import Path
from typing import Any

from fishsim.config.documents import scalar
from fishsim.utils.delimited import Columns, Row, read_columns
from fishsim.utils.hashing import file_digest
from fishsim.utils.limits import MOST_YAML_BYTES
from fishsim.utils.validation import show


def read_rows(path: Path, name: str) -> tuple[list[dict[str, Any]], list[str]]:
    """The rows below the headings, as the config would hold them, and notices for the user."""
    rows, notices = _rows_in(path, name, file_digest(path))
    return [dict(row) for row in rows], list(notices)


@lru_cache(maxsize=32)
def _rows_in(path: Path, name: str, _digest: str | None) -> tuple[list[dict[str, Any]], list[str]]:
    """Kept by content, since every `run_experiment` reads all the papers' tables."""
    columns = read_columns(
        path, name, required=["value"], known=["case", "outcome"], text=["case"], most_bytes=MOST_YAML_BYTES
    )
    rows = [{heading: _content(columns, row, heading) for heading in columns.headings} for row in columns.rows]
    return rows, list(columns.notices)


def _content(columns: Columns, row: Row, heading: str) -> Any:
    cell = row.values[heading]
    # YAML has further spellings of numbers, such as 1_000 and .inf.
    content = scalar(cell) if isinstance(cell, str) and heading != "case" else cell
    if heading == "value" and (isinstance(content, bool) or not isinstance(content, int | float)):
        written = str(cell).lower() if isinstance(cell, bool) else cell
        raise columns.error(row, heading, f"{show(written)} is not a number.")
    return cell if content is None else content

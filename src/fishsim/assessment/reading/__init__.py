"""Length data as people keep it, read into a `LengthTable`.

A file becomes cells (`delimited`, `workbook`), the cells a table with headings (`structure`), and the table a tally of
fish by length and sample (`layouts`, then `long` or `wide`), which `binning` puts into even bins.
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fishsim.assessment.table import LengthTable

__all__ = ["read_lengths"]


def read_lengths(path: str | os.PathLike[str], **options: Any) -> LengthTable:
    """Read a CSV, TSV or xlsx file of lengths. The options are the fields of `ReadingOptions`.

    Whatever was assumed is in the table's `notes`. A file that is ambiguous or faulty raises `InputError`.
    """
    from fishsim.assessment.reading.reader import read  # the planner imports `options`, and must not pay for NumPy

    return read(path, options)

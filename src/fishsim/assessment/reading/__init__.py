"""The reader of length files, which turns the layouts in common use into a `LengthTable`.

A file becomes cells (`files`), and the cells a table with headings (`blocks` and `structure`, or `datras` or
`dlmtool`). `layouts` decides what each column holds, and `selection` keeps the rows asked for. Then `long`, `wide` or
`transposed` makes a tally of fish by length and sample, which `samples` and `binning` turn into the `LengthTable`.
`doubts` adds warnings about suspect data.
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, overload

if TYPE_CHECKING:
    from fishsim.assessment.table import LengthTable

__all__ = ["EmptyGroupsWarning", "read_lengths"]


class EmptyGroupsWarning(UserWarning):
    """A warning that some groups of the option `by` hold no fish, and so get no table."""


@overload
def read_lengths(path: str | os.PathLike[str], *, by: None = None, **options: Any) -> LengthTable: ...
@overload
def read_lengths(path: str | os.PathLike[str], *, by: str | int, **options: Any) -> dict[str, LengthTable]: ...
def read_lengths(
    path: str | os.PathLike[str], *, by: str | int | None = None, **options: Any
) -> LengthTable | dict[str, LengthTable]:
    r"""Read a file of fish lengths into counts by length bin and sample.

    Args:
        path: A CSV, TSV or xlsx file, which may be compressed with gzip.
        by: A column, such as "stock". Each of its values then gets a table of its own.
        **options: What the file itself does not say. The commonest are `where` (the rows to keep, as
            `{"species": "cod"}`), `pool` ("month", "quarter" or "year"), `missing` (a mark such as -9), `year` (of
            months that lack one), `length_unit`, `bin_width` and `date_order`. docs/length-files.md lists them all.

    Returns:
        A `LengthTable`, or with `by` a mapping of each group's name to one. Its `warnings` give reasons to distrust it,
        and its `notes` say what was assumed.

    Raises:
        InputError: If a cell is faulty, or the file can be read in two ways. The message names the cell or the option.

    Example:
        >>> import pathlib, tempfile
        >>> folder = tempfile.TemporaryDirectory()
        >>> file = pathlib.Path(folder.name, "survey.csv")
        >>> _ = file.write_text("date,species,length\n2024-03-01,cod,31\n2024-03-09,cod,32\n2024-03-09,dab,29\n")
        >>> read_lengths(file, where={"species": "cod"}, pool="month").describe()
        'a row a fish: 1 dated sample, 2 fish, 2 bins of width 1.'
        >>> {species: table.total for species, table in read_lengths(file, by="species").items()}
        {'cod': 2.0, 'dab': 1.0}
        >>> folder.cleanup()
    """
    from fishsim.assessment.reading.reader import read  # imported late, as the planner needs no NumPy

    return read(path, options | {"by": by})

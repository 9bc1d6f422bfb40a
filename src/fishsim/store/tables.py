"""Tables as files that open safely in a spreadsheet, and read back exactly."""

import tempfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from fishsim.errors import InputError
from fishsim.store.format import CONFIG, CONTENTS, PROVENANCE, guard, read_json, table_file, to_json, unguard
from fishsim.store.receipts import Content
from fishsim.utils.notes import as_note

_MOST_CELLS_IN_MEMORY = 5_000_000


def csv_text(table: pd.DataFrame) -> str:
    guarded = table.copy(deep=False)
    for name in table:
        if _type_of(table[name]) == "text":
            risky = {
                cell: guard(cell) for cell in table[name].unique() if isinstance(cell, str) and guard(cell) != cell
            }
            guarded[name] = table[name].astype(object).replace(risky) if risky else table[name]
    return str(guarded.rename(columns=guard).to_csv(index=False, lineterminator="\n"))


def _parquet(table: pd.DataFrame) -> Content:
    """A large table waits on the disk, since in memory it would be there twice."""
    if table.size <= _MOST_CELLS_IN_MEMORY:
        return table.to_parquet(index=False)
    file = tempfile.TemporaryFile()  # noqa: SIM115 - write_step closes it
    table.to_parquet(file, index=False)
    return file


def table_files(
    tables: Mapping[str, pd.DataFrame], contents: dict[str, Any], config: dict[str, Any], provenance: dict[str, Any]
) -> dict[str, Content]:
    """Return every file of the tables step, by name.

    `contents` gains each note's code and severity, where each table is, and the types of its columns.
    """
    files: dict[str, Content] = {}
    stored = {}
    for name, table in tables.items():
        file = table_file(name)
        if file.endswith(".parquet"):
            files[file] = _parquet(table)
        else:
            files[file] = csv_text(table)
        stored[name] = {"file": file, "rows": len(table), "types": {key: _type_of(table[key]) for key in table}}
        if dtypes := {key: dtype for key in table if (dtype := _extension_dtype(table[key]))}:
            stored[name]["dtypes"] = dtypes
    notes = [as_note(note, "unclassified").to_data() for note in contents.get("notes", [])]
    files[CONTENTS] = to_json(contents | {"coded_notes": notes, "stored": stored})
    files[CONFIG] = yaml.dump(
        config, Dumper=getattr(yaml, "CSafeDumper", yaml.SafeDumper), sort_keys=False, allow_unicode=True
    )
    files[PROVENANCE] = to_json(provenance)
    return files


class StoredTables(Mapping[str, pd.DataFrame]):
    """A folder's tables, each read when it is first wanted."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.contents: dict[str, Any] = read_json(folder / CONTENTS)
        self._read: dict[str, pd.DataFrame] = {}

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._read:
            stored = self.contents["stored"][name]
            path = self.folder / stored["file"]
            try:
                table = pd.read_parquet(path) if path.suffix == ".parquet" else _read_csv(path, stored)
                if len(table) != stored["rows"]:
                    raise ValueError(f"it has {len(table)} rows, not {stored['rows']}")
            except (OSError, ValueError) as error:
                raise InputError(f"cannot read {path}: {error}. Run the workflow again to write it anew.") from None
            self._read[name] = table
        return self._read[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.contents["stored"])

    def __len__(self) -> int:
        return len(self.contents["stored"])


def _type_of(column: pd.Series) -> str:
    values = column.cat.categories if isinstance(column.dtype, pd.CategoricalDtype) else column
    return {"b": "bool", "i": "int64", "u": "int64", "f": "float64"}.get(values.dtype.kind, "text")


def _extension_dtype(column: pd.Series) -> str | None:
    """Return the name of a dtype that pandas adds to NumPy's, such as Int64, but not of its default for text."""
    dtype = column.dtype
    if not pd.api.types.is_extension_array_dtype(dtype) or str(dtype) == "str":
        return None
    return f"string[{dtype.storage}]" if isinstance(dtype, pd.StringDtype) else str(dtype)


def _read_csv(path: Path, stored: dict[str, Any]) -> pd.DataFrame:
    if not (types := stored["types"]):
        return pd.DataFrame()
    # Only an empty cell is missing: a case may be named NULL, or 007.
    table = pd.read_csv(path, header=0, names=list(types), dtype=str, keep_default_na=False, na_values=[""])
    for name, kind in types.items():
        table[name] = _parsed(table[name], kind)
        if dtype := stored.get("dtypes", {}).get(name):
            # A dtype that this pandas lacks, or cannot make from text, leaves the plain values and their gaps.
            with suppress(TypeError, ValueError, NotImplementedError, ImportError):
                table[name] = _with_dtype(table[name], dtype)
    return table


def _parsed(cells: pd.Series, kind: str) -> Any:
    """Return the values of a column of text. Whole numbers and truth values are nullable if they have gaps."""
    if kind == "text":
        return cells.map(unguard, na_action="ignore")
    if kind == "float64":
        return cells.to_numpy(object).astype(kind)  # by Python's own floats, which are exact to the last digit
    gaps = cells.isna().to_numpy()
    if kind == "bool":
        truths = (cells == "True").to_numpy()
        return pd.arrays.BooleanArray(truths, gaps) if gaps.any() else truths
    digits = cells.fillna("0").to_numpy(object)
    try:
        numbers = digits.astype("int64")
    except OverflowError:
        numbers = digits.astype("uint64")
    return pd.arrays.IntegerArray(numbers, gaps) if gaps.any() else numbers


def _with_dtype(column: pd.Series, name: str) -> pd.Series:
    dtype = pd.api.types.pandas_dtype(name)
    if dtype.kind == "M":
        column = pd.to_datetime(column, format="ISO8601", utc=column.str.contains(r"[+-]\d\d:\d\d$").any())
    elif dtype.kind == "m":
        column = pd.to_timedelta(column)
    return column.astype(dtype)

"""Replaces the name of a CSV file, given as a claim's value or a calibration's target, by its rows."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from fishsim.config.checked_config import Config
from fishsim.config.dependencies import result_named_by, result_path
from fishsim.config.documents import scalar
from fishsim.config.tree import Tree
from fishsim.errors import InputError
from fishsim.utils.delimited import Columns, Row, read_columns
from fishsim.utils.hashing import file_digest
from fishsim.utils.limits import MOST_YAML_BYTES
from fishsim.utils.validation import Location, show


def inline_tables(config: Config, tree: Tree, overridden: bool) -> None:
    """Put in the rows of each table that an experiment names. `overridden` says whether the tree has the overrides."""
    for study, settings in tree.studies():
        with tree.setting_aside(study):
            for location, holder in named_tables(settings, study) if study[0] == "experiment" else ():
                key = str(location[-1])
                if not (result := result_named_by(config, holder[key])):
                    folders = config.folders_of(location) if overridden else tree.extended[study].folders
                    holder[key] = rows_named(config, holder[key], folders)
                    continue
                path = result_path(config, *result)
                try:
                    holder[key] = rows_named(config, path.name, [path.parent], or_published=False)
                except InputError as error:  # The other study may have yet to write the file.
                    config.unread.setdefault(study[1], f"{study[1]}: {error} The study {result[0]} makes that file.")


def named_tables(value: Any, location: Location = ()) -> Iterator[tuple[Location, dict[str, Any]]]:
    """Yield the location of each CSV file's name within a value, with the mapping that holds the name."""
    if isinstance(value, dict):
        key = {"value": "value", "calibration": "target"}.get(str(value.get("kind")))
        if key and isinstance(name := value.get(key), str) and name.lower().endswith(".csv"):
            yield (*location, key), value
            return
    if isinstance(value, dict | list):
        for each, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from named_tables(item, (*location, each))


def rows_named(config: Config, name: str, folders: list[Path], or_published: bool = True) -> list[dict[str, Any]]:
    """Return the rows of the file of that name in the first of these folders, or of published/, that has one."""
    places = [*folders, *(top / "published" for top in reversed(config.project.config_folders) if or_published)]
    path = next((place / name for place in places if (place / name).is_file()), folders[0] / name)
    # Every place is watched, since a file that appears in an earlier one takes over.
    config.data_files += [place / name for place in places if place / name not in config.data_files]
    rows, notices = read_rows(path, config.project.show(path))
    config.notify(*notices)
    return rows


def read_rows(path: Path, name: str) -> tuple[list[dict[str, Any]], list[str]]:
    """Return the rows below the headings, as the config would hold them, and notices for the user."""
    rows, notices = _cached_rows(path, name, file_digest(path))
    return [dict(row) for row in rows], list(notices)


@lru_cache(maxsize=32)
def _cached_rows(path: Path, name: str, _digest: str | None) -> tuple[list[dict[str, Any]], list[str]]:
    """Read a file once for each content, since every `run_experiment` reads all the papers' tables."""
    columns = read_columns(
        path, name, required=["value"], known=["case", "outcome"], text=["case"], most_bytes=MOST_YAML_BYTES
    )
    rows = [{heading: _cell_value(columns, row, heading) for heading in columns.headings} for row in columns.rows]
    return rows, list(columns.notices)


def _cell_value(columns: Columns, row: Row, heading: str) -> Any:
    cell = row.values[heading]
    # YAML has further spellings of numbers, such as 1_000 and .inf.
    content = scalar(cell) if isinstance(cell, str) and heading != "case" else cell
    if heading == "value" and (isinstance(content, bool) or not isinstance(content, int | float)):
        written = str(cell).lower() if isinstance(cell, bool) else cell
        raise columns.error(row, heading, f"{show(written)} is not a number.")
    return cell if content is None else content

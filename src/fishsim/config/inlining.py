"""Replaces the name of a CSV file, given as a claim's value or a calibration's target, by its rows."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fishsim.config.dependencies import result_named_by, result_path
from fishsim.config.loaded import Config
from fishsim.config.rows import read_rows
from fishsim.config.trees import Tree
from fishsim.errors import InputError
from fishsim.utils.validation import Location


def named_tables(value: Any, location: Location = ()) -> Iterator[tuple[Location, dict[str, Any]]]:
    """Yield the location of each such name, with the mapping that holds it."""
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
    # One that appears in an earlier place takes over.
    config.data_files += [place / name for place in places if place / name not in config.data_files]
    rows, notices = read_rows(path, config.project.show(path))
    config.notices += [notice for notice in notices if notice not in config.notices]
    return rows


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
                except InputError as error:  # the other study may have yet to write it
                    config.unread.setdefault(study[1], f"{study[1]}: {error} The study {result[0]} makes that file.")

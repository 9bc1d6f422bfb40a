"""The splitting of a length file by the option `by`, so that each group gets its own assessment."""

import re
import warnings
from dataclasses import dataclass
from pathlib import Path

from fishsim.assessment.reading.options import ReadingOptions, Wanted
from fishsim.assessment.reading.parsing.spelling import fold
from fishsim.utils.notes import Note, warning


@dataclass(frozen=True)
class FileGroup:
    """One group of a file's rows. `name` is safe as a folder name, `label` is for display, and `where` selects it."""

    name: str
    label: str
    where: dict[str, Wanted]


def split_by(path: Path, settings: ReadingOptions) -> tuple[list[FileGroup], list[Note]]:
    """Return the groups that hold fish, and a list with a warning of any that hold none."""
    # Imported late, as the command line loads this module and needs no NumPy to start.
    from fishsim.assessment.reading.reader import EmptyGroupsWarning, read_lengths

    options = {name: getattr(settings, name) for name in ReadingOptions.model_fields if name != "by"}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        tables = read_lengths(path, by=str(settings.by), **options)
    groups: dict[str, FileGroup] = {}
    for value in tables:
        name = stem = re.sub(r"[^a-z0-9]+", "_", fold(value)).strip("_") or "group"
        for number in range(2, len(tables) + 2):
            name = f"{stem}_{number}" if name in groups else name
        groups[name] = FileGroup(name, f"{settings.by} {value}", (settings.where or {}) | {str(settings.by): value})
    notices = [str(each.message) for each in caught if each.category is EmptyGroupsWarning]
    return list(groups.values()), [warning("empty_groups", notice) for notice in notices]

"""Fingerprints of the files that code depends on, which tell whether any of them has changed since."""

import glob
import os
import re
from collections.abc import Mapping
from pathlib import Path

from fishsim.tracking.code_digests import syntax_digest
from fishsim.utils.hashing import digest, file_digest

# A path and its fingerprint, which is None for a file that is absent. After PATTERN comes a glob, whose matches count.
Reads = dict[str, str | None]
PATTERN = "matching:"
# Absolute paths that code has spelt out, each with whether it was spelt from the project's folder.
Anchors = set[tuple[str, bool]]
_FIXED = "/./"
_ESCAPED = re.compile(r"\[([*?[])\]")


def fingerprint_of(entry: str) -> str | None:
    """Return a hash of a file's content, of a module's syntax, or of the names that a pattern matches."""
    if entry.startswith(PATTERN):
        return digest([file.name for file in matches(entry.removeprefix(PATTERN))])
    return syntax_digest(Path(entry)) if entry.endswith(".py") else file_digest(Path(entry))


def matches(pattern: str) -> list[Path]:
    found = map(Path, glob.glob(pattern, recursive=True))  # noqa: PTH207 (Path.glob takes no absolute pattern)
    return sorted(file for file in found if "__pycache__" not in file.parts)


def first_changed(reads: Mapping[str, str | None]) -> str | None:
    """Return the first path or pattern whose fingerprint is no longer the recorded one."""
    changed = (entry for entry, fingerprint in reads.items() if fingerprint_of(entry) != fingerprint)
    return next((entry.removeprefix(PATTERN) for entry in changed), None)


def spellings(entry: str, project: Path, anchors: Anchors) -> list[str]:
    """Spell an absolute entry so that it shows whether it moves with the project, as `relative_to` needs to know.

    A file in the project moves with it and any other does not, unless the nearest anchor around it says otherwise.
    Then it is spelt `/project/../data/x.csv` or `/./project/x.csv`, which is still the same file. It may be both.
    """
    path, start = _split(entry, project)
    is_inside = path.startswith(f"{start}{os.sep}")
    if is_inside and path.endswith(".py"):  # a project's Python file always moves with it
        return [entry]
    plain = Path(_ESCAPED.sub(r"\1", path) if entry.startswith(PATTERN) else path)
    for folder in (plain, *plain.parents):
        if ways := [moves for moves in (True, False) if (str(folder), moves) in anchors]:
            other = _FIXED + path.lstrip(os.sep) if is_inside else f"{start}{os.sep}{os.path.relpath(path, start)}"
            return [entry if moves == is_inside else entry.removesuffix(path) + other for moves in ways]
        if folder == project:
            break
    return [entry]


def relative_to(root: Path, reads: Mapping[str, str | None]) -> Reads:
    """Give the paths that move with the project from its folder, so that they hold in a copy of it."""
    relative = {}
    for entry, fingerprint in reads.items():
        path, start = _split(entry, root)
        portable = os.path.normpath(path) if path.startswith(_FIXED) else path.removeprefix(f"{start}{os.sep}")
        relative[entry.removesuffix(path) + portable] = fingerprint
    return dict(sorted(relative.items()))


def _split(entry: str, folder: Path) -> tuple[str, str]:
    """Return the entry's path or pattern, and the folder as it would be written there."""
    return entry.removeprefix(PATTERN), glob.escape(str(folder)) if entry.startswith(PATTERN) else str(folder)

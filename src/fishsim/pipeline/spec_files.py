"""Writes each job's spec under .snakemake/, named by its digest, where the rules declare it as an input."""

import os
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from fishsim.utils.files import write_whole
from fishsim.utils.hashing import digest
from fishsim.utils.locations import STATE_FOLDER

# How far to backdate an output, so that it is older than its spec on any file system.
_CLEARLY_OLDER_SECONDS = 5


class SpecFile(NamedTuple):
    """A spec's file. It `is_new` if the results on disk were not made from it, or have changed since."""

    path: str
    is_new: bool


def spec_path(folder: Path, name: str) -> Path:
    """Return the place of a spec for the results in `folder`."""
    return STATE_FOLDER / "specs" / f"{folder.name}-{digest(str(folder))[:8]}" / f"{name}.json"


class SpecFiles:
    """The specs that one command has declared."""

    def __init__(self) -> None:
        self._declared: dict[Path, tuple[str, bool]] = {}

    def declare(self, path: Path, spec: str, is_new: bool, outputs: Iterable[Path]) -> SpecFile:
        """Write a spec, which is a JSON object. If it is new, see that Snakemake finds it newer than `outputs`."""
        if self._declared.get(path) not in ((spec, True), (spec, is_new)):
            start = f'{spec.removesuffix("}")}, "planned_at": '.encode()
            if is_new or not (path.is_file() and path.read_bytes().startswith(start)):
                # Snakemake ignores a newer input with the same checksum as last time. The time makes it differ.
                write_whole(path, start + f"{time.time()}}}".encode())
            self._declared[path] = spec, is_new
        if is_new and (output := next((file for file in outputs if file.exists()), None)):
            written = path.stat().st_mtime
            if output.stat().st_mtime >= written:  # by a clock that was wrong, or coarse
                os.utime(output, (written - _CLEARLY_OLDER_SECONDS,) * 2)
        return SpecFile(str(path), is_new)

    def remove_others(self) -> None:
        """Remove earlier commands' specs for the same studies."""
        for folder in {path.parent for path in self._declared}:
            for path in set(folder.glob("*.json")) - self._declared.keys():
                path.unlink(missing_ok=True)

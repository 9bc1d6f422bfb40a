"""The files that a user's source names, which count as read even if Python never sees them opened."""

import glob
import os
from contextlib import suppress
from fnmatch import fnmatchcase
from pathlib import Path

from fishsim.tracking.file_states import PATTERN, Anchors, Reads, fingerprint_of, matches
from fishsim.tracking.libraries import is_library, is_system
from fishsim.tracking.path_expressions import UNKNOWN
from fishsim.tracking.source_paths import Use, is_input, project_of, uses_in_source
from fishsim.utils.locations import PROJECT_FOLDERS, RECEIPTS

_NO_DATA_SETS = (*PROJECT_FOLDERS, "config", "results")


class NamedFiles:
    """The files that one source and its helpers name, as they are now.

    `outputs` are the patterns of the files that the source seems to write, and `awaited` of those that it waits for.
    """

    def __init__(self, file: Path) -> None:
        self._project, uses = project_of(file), uses_in_source(file)
        self.outputs = {path for path, use in uses.items() if Use.WRITTEN in use}
        self.awaited = {path for path, use in uses.items() if Use.AWAITED in use and Use.READ not in use}
        self.anchors: Anchors = set()
        self._inputs: dict[str, tuple[Use, Reads, object]] = {}
        for path, use in uses.items():
            if (start := _known_start(path)).strip(os.sep):
                self.anchors.add((self._absolute(start), not Path(start).is_absolute()))
            if Path(start).parent.is_relative_to(os.pardir):  # for its neighbours, whose names may be computed
                self.anchors.add((self._absolute(f"{start}/.."), True))
            if is_input(path, use, self._project) and (entries := self._entries(path, use)):
                self._inputs[path] = use, {entry: fingerprint_of(entry) for entry in entries}, _stamps(entries)

    @property
    def reads(self) -> Reads:
        return {entry: fingerprint for _, reads, _ in self._inputs.values() for entry, fingerprint in reads.items()}

    def reads_of_runs(self, written: set[str], started_program: bool) -> Reads:
        """Return `reads` without the files that the code has since written itself, also out of Python's sight.

        A file that has changed is taken for the code's own unless the source only reads it and started no program. One
        such file rules out all that its pattern or folder holds, which other jobs are writing too.
        """
        kept: Reads = {}
        outputs = written | set(map(self._absolute, self.outputs))
        for path, (use, reads, stamps) in self._inputs.items():
            holds_outputs = any(output.startswith(self._absolute(path) + os.sep) for output in outputs)
            may_be_own = started_program or holds_outputs or Use.WRITTEN in use or not use & (Use.READ | Use.CHECKED)
            if written.isdisjoint(reads) and not (may_be_own and _stamps(self._entries(path, use)) != stamps):
                kept |= reads
        return kept

    def _entries(self, path: str, use: Use) -> list[str]:
        whole = self._absolute(path)
        if is_library(whole, self._project) or is_system(path, self._project):
            return []
        pattern = UNKNOWN.join(map(glob.escape, whole.split(UNKNOWN)))
        if os.path.isdir(whole):  # noqa: PTH112
            if use is Use.CHECKED:
                return [PATTERN + pattern]
            if Path(whole, RECEIPTS).is_dir() and not _holds_results(Path(whole)):
                # One study's results, as `load_results` takes them. Its figures and its page may be written later.
                tables = (*Path(whole).glob("*.csv"), *Path(whole).glob("*.parquet"))
                return [str(file) for file in tables if not file.name.startswith("figure_")]
            return [] if path in _NO_DATA_SETS or _holds_results(Path(whole)) else self._all_of(f"{pattern}/**/*")
        if UNKNOWN not in path:
            # A fingerprint cannot tell a folder from nothing, and a name with no ending may yet become a folder.
            return [whole] if os.path.isfile(whole) or Path(path).suffix else [whole, PATTERN + pattern]  # noqa: PTH113
        start = _known_start(path)
        if UNKNOWN in str(Path(path).parent) and (start == "results" or _holds_results(self._project / start)):
            return []
        return self._all_of(pattern)

    def _all_of(self, pattern: str) -> list[str]:
        files = [str(file) for file in matches(pattern) if file.is_file()]
        # An output of which only the ending is known could be any file, so it rules none out.
        outputs = [self._absolute(path) for path in self.outputs if not path.startswith(UNKNOWN)]
        outputs = [output for output in outputs if Path(output).suffix and self._absolute(pattern) != output]
        inputs = [file for file in files if not any(fnmatchcase(file, output) for output in outputs)]
        may_gain_outputs = any(fnmatchcase(output, pattern.replace("**/", "")) for output in outputs)
        return inputs if may_gain_outputs else [PATTERN + pattern, *inputs]

    def _absolute(self, path: str) -> str:
        return os.path.normpath(self._project / path)


def _known_start(path: str) -> str:
    """Return the path or, of a pattern, the folder before its first wildcard."""
    return os.path.dirname(path.partition(UNKNOWN)[0]) if UNKNOWN in path else path  # noqa: PTH120


def _holds_results(folder: Path) -> bool:
    return any(folder.glob(f"*/{RECEIPTS}"))


def _stamps(entries: list[str]) -> dict[str, tuple[int, int]]:
    """Return what shows that a file was written, even with the content that it had."""
    stamps = dict.fromkeys(entries, (0, 0))
    for entry in entries:
        with suppress(OSError):
            status = Path(entry).stat()
            stamps[entry] = status.st_size, status.st_mtime_ns
    return stamps

"""Which files a user's code reads, as Python's audit events show, and whether any of them has changed since."""

import glob
import json
import os
import sys
import sysconfig
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache, wraps
from importlib.util import source_from_cache
from pathlib import Path
from types import FrameType
from typing import IO, Any

from fishsim.fingerprint import PACKAGE, digest, file_digest, syntax_digest

# A path and its fingerprint, which is None for a file that is absent. After PATTERN comes a glob, whose matches count.
Reads = dict[str, str | None]
PATTERN = "matching:"

_SYSTEM = ("/proc/", "/sys/", "/dev/", "/etc/", "/usr/", "/lib/", "/run/", "/System/", "/Library/")
_NEVER_DATA = ("-packages/", ".dist-info", ".egg-info", "/.snakemake/", "/.git/", ".nbi", ".nbc", "/compile.lock")
_WRITING = os.O_WRONLY | os.O_TRUNC | os.O_APPEND | os.O_EXCL
_TEMPORARY_FOLDERS_KEPT = 100
_LOOKED_FOR = "fishsim.looked_for"
# These list folders for ends of their own.
_LISTERS = ("importlib", "_frozen_importlib_external", "glob", "shutil", "tempfile", "pkgutil")


def fingerprint_of(entry: str) -> str | None:
    if entry.startswith(PATTERN):
        return digest([file.name for file in matches(entry.removeprefix(PATTERN))])
    return syntax_digest(Path(entry)) if entry.endswith(".py") else file_digest(Path(entry))


def matches(pattern: str) -> list[Path]:
    found = map(Path, glob.glob(pattern, recursive=True))  # noqa: PTH207 (Path.glob takes no absolute pattern)
    return sorted(file for file in found if "__pycache__" not in file.parts)


def first_changed(reads: Mapping[str, str | None]) -> str | None:
    changed = (entry for entry, held in reads.items() if fingerprint_of(entry) != held)
    return next((entry.removeprefix(PATTERN) for entry in changed), None)


def relative_to(root: Path, reads: Mapping[str, str | None]) -> Reads:
    """With paths from the project's folder, so that they hold after it is moved."""
    prefix = f"{root}{os.sep}"
    relative = {
        PATTERN + entry.removeprefix(PATTERN).removeprefix(glob.escape(prefix))
        if entry.startswith(PATTERN)
        else entry.removeprefix(prefix): held
        for entry, held in reads.items()
    }
    return dict(sorted(relative.items()))


class Recording:
    """What some code has read, as each file was when first opened. What the code itself wrote is left out.

    With a `journal`, it also learns what forked processes read. Files in `home` count even among the system's.
    """

    def __init__(self, home: Path, journal: IO[bytes] | None = None) -> None:
        self._home, self._journal = f"{home}{os.sep}", journal
        self._seen: Reads = {}
        self._written: set[str] = set()
        self._writable: set[str] = set()
        self._temporary: tuple[str, ...] = ()
        self._first_program: float | None = None

    @property
    def reads(self) -> Reads:
        if self._journal:
            self._journal.seek(0)
            for use, entry, held in map(json.loads, self._journal.read().splitlines()):
                if use == "read":
                    self._seen.setdefault(entry, held)
                elif use == "wrote" or fingerprint_of(entry) != self._seen.get(entry):
                    self._written.add(entry)
        return {entry: held for entry, held in self._seen.items() if not self._is_scratch(entry)}

    def read(self, path: str, is_pattern: bool = False) -> None:
        entry = PATTERN + path if is_pattern else path
        if entry in self._seen or entry in self._written or not self._counts(path):
            return
        if self._made_by_program(path):
            self.wrote(path)
        else:
            with unobserved():
                self._seen[entry] = fingerprint_of(entry)
            self._share("read", entry, self._seen[entry])

    def declare(self, reads: Reads) -> None:
        """Files that are read out of Python's sight."""
        self._seen = reads | self._seen

    def wrote(self, path: str) -> None:
        if path not in self._written and self._counts(path):
            self._written.add(path)
            self._share("wrote", path, None)

    def controls_presence(self, path: str) -> None:
        """For a folder that the code makes, or a file that it waits for: whether that is there is no data."""
        if (entry := PATTERN + glob.escape(path)) not in self._written and self._counts(path):
            self._written.add(entry)
            self._share("wrote", entry, None)

    def may_write(self, path: str) -> None:
        """For a file that is open for both, such as a database: it is the code's own if it changes meanwhile."""
        if path in self._seen and path not in self._writable:
            self._writable.add(path)
            self._share("may write", path, None)

    def made_folder(self, path: str) -> None:
        self._temporary = (*self._temporary[-_TEMPORARY_FOLDERS_KEPT:], os.fsdecode(path))

    def started_program(self) -> None:
        if self._first_program is None:
            # By the file system's clock, which can lag behind Python's.
            with unobserved(), tempfile.TemporaryFile() as file:
                self._first_program = os.fstat(file.fileno()).st_mtime

    def _made_by_program(self, path: str) -> bool:
        """Whether it was written, out of Python's sight, since the code first started another program."""
        with suppress(OSError):
            return self._first_program is not None and self._first_program <= Path(path).stat().st_mtime <= time.time()
        return False

    def _is_scratch(self, entry: str) -> bool:
        if entry.startswith(PATTERN) and entry not in self._written:
            return any(Path(path).match(entry.removeprefix(PATTERN)) for path in self._written)
        return entry in self._written

    def _counts(self, path: str) -> bool:
        if is_library(path) or path.startswith(self._temporary):
            return False
        return path.startswith(self._home) or not path.startswith(_settings_and_system())

    def _share(self, *entry: object) -> None:
        if self._journal:
            self._journal.write(json.dumps(entry).encode() + b"\n")


def is_library(path: str) -> bool:
    return path.startswith(_libraries()) or any(part in path for part in _NEVER_DATA)


@cache
def _libraries() -> tuple[str, ...]:
    return tuple(f"{folder}{os.sep}" for folder in (PACKAGE, *map(sysconfig.get_path, ("stdlib", "platstdlib"))))


@cache
def _settings_and_system() -> tuple[str, ...]:
    return (*_SYSTEM, f"{sys.prefix}/", f"{sys.base_prefix}/", f"{Path.home()}/.", f"{Path.home()}/Library/Caches/")


_recording: list[Recording] = []
_followed: dict[str, list[Recording]] = {}
_thread = threading.local()


@contextmanager
def recording(into: Recording) -> Iterator[Recording]:
    """Record all that the process reads meanwhile."""
    _listen()
    _recording.append(into)
    try:
        yield into
    finally:
        _recording.remove(into)


@contextmanager
def recording_with_forks(home: Path) -> Iterator[Recording]:
    with tempfile.TemporaryFile("a+b", buffering=0) as journal, recording(Recording(home, journal)) as reads:
        yield reads


def follow(source: Path, into: Recording) -> None:
    """From now on, record what is read while code of this file runs."""
    _listen()
    _followed.setdefault(str(source), []).append(into)


def unfollow(recording: Recording) -> None:
    for source, recordings in list(_followed.items()):
        _followed[source] = [other for other in recordings if other is not recording]


def callers() -> Iterator[Recording]:
    """The recordings of the followed files whose code is running, the innermost first."""
    frame: FrameType | None = sys._getframe(1)
    while frame:
        yield from _followed.get(frame.f_code.co_filename, ())
        frame = frame.f_back


def read_so_far() -> Reads:
    """By all followed code in this process."""
    recordings = dict.fromkeys(each for recordings in _followed.values() for each in recordings)
    return {entry: held for each in recordings for entry, held in each.reads.items()}


@contextmanager
def unobserved() -> Iterator[None]:
    before, _thread.busy = getattr(_thread, "busy", False), True
    try:
        yield
    finally:
        _thread.busy = before


def _absolute(path: Any) -> str | None:
    return os.path.abspath(os.fsdecode(path)) if isinstance(path, str | bytes | os.PathLike) else None  # noqa: PTH100


def _opened(into: Recording, file: Any, mode: str | None = None, flags: int = 0) -> None:
    if not (path := _absolute(file)) or path.endswith(">"):  # tracebacks look for files such as <string>
        return
    if "__pycache__" in path:
        with suppress(ValueError):
            into.read(source_from_cache(path))
    elif flags & _WRITING:
        into.wrote(path)
    elif Path(path).is_file() or not Path(path).exists():
        into.read(path)
        if flags & os.O_RDWR:
            into.may_write(path)


def _replaced(into: Recording, file: Any) -> None:
    if (path := _absolute(file)) and "__pycache__" not in path:
        into.wrote(path)


def _listed(into: Recording, folder: Any) -> None:
    frame = sys._getframe(2)
    module = frame.f_globals.get("__name__", "").partition(".")[0]
    if module not in _LISTERS and not (module == "pathlib" and frame.f_code.co_name != "iterdir"):
        _globbed(into, folder, "*")


def _globbed(into: Recording, folder: Any, pattern: Any) -> None:
    # All of the working folder would take in the results themselves.
    if (path := _absolute(folder or ".")) and (pattern not in ("*", "**/*") or Path(path) != Path.cwd()):
        into.read(str(Path(glob.escape(path), os.fsdecode(pattern))), is_pattern=True)


def _looked_for(into: Recording, file: Any, is_awaited: bool) -> None:
    """As a pattern, since only whether it is there counts."""
    if (path := _absolute(file)) and is_awaited:
        into.controls_presence(path)
    elif path:
        into.read(glob.escape(path), is_pattern=True)


def _made_folder(into: Recording, folder: Any, *_: Any) -> None:
    if (path := _absolute(folder)) and not Path(path).exists():
        into.controls_presence(path)


_EVENTS = {
    _LOOKED_FOR: _looked_for,
    "os.mkdir": _made_folder,
    "open": _opened,
    "sqlite3.connect": lambda into, file: _opened(into, file, None, os.O_RDWR) if file != ":memory:" else None,
    "ctypes.dlopen": lambda into, file: _opened(into, file) if os.sep in str(file) else None,
    "import": lambda into, name, compiled_file, *_: _opened(into, compiled_file),
    "os.rename": lambda into, old, new, *_: _replaced(into, new),
    "os.remove": lambda into, file, *_: _replaced(into, file),
    "os.listdir": _listed,
    "os.scandir": _listed,
    "glob.glob/2": lambda into, pattern, recursive, folder, _: _globbed(into, folder, pattern),
    "pathlib.Path.glob": _globbed,
    "pathlib.Path.rglob": lambda into, folder, pattern: _globbed(into, folder, f"**/{pattern}"),
    "tempfile.mkdtemp": lambda into, folder: into.made_folder(folder),
    "subprocess.Popen": lambda into, *_: into.started_program(),
    "os.system": lambda into, *_: into.started_program(),
}


def _on_event(event: str, arguments: tuple[Any, ...]) -> None:
    if event in _EVENTS and (_recording or _followed) and not getattr(_thread, "busy", False):
        # Most events are the imports of libraries, which must stay quick.
        if event == "open" and isinstance(path := arguments[0], str) and is_library(path):
            return
        # An error here would surface in the user's own call, which is better placed to explain a bad path.
        with unobserved(), suppress(OSError, ValueError):
            for each in {*_recording, *(callers() if _followed else ())}:
                _EVENTS[event](each, *arguments)  # type: ignore[operator]


def _reporting(check: Callable[..., bool]) -> Callable[..., bool]:
    """Python raises no audit event for asking whether a file exists, though the answer can steer a model."""

    @wraps(check)
    def reported(*arguments: Any, **options: Any) -> bool:
        is_there, caller = check(*arguments, **options), sys._getframe(1)
        if arguments and caller.f_code.co_filename in _followed:
            is_awaited = getattr(_thread, "last_check", None) == (caller, arguments[0], not is_there)
            _thread.last_check = (caller, arguments[0], is_there)
            _on_event(_LOOKED_FOR, (arguments[0], is_awaited))
        return is_there

    return reported


@cache
def _listen() -> None:
    _libraries()  # now, since finding them opens files
    sys.addaudithook(_on_event)
    for owner, checks in ((Path, ("exists", "is_file", "is_dir")), (os.path, ("exists", "isfile", "isdir"))):
        for name in checks:
            setattr(owner, name, _reporting(getattr(owner, name)))

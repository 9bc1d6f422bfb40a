"""Records which files a user's code reads, from Python's audit events."""

import glob
import json
import os
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.util import source_from_cache
from pathlib import Path
from types import FrameType
from typing import IO, Any
from urllib.parse import unquote, urlsplit

from fishsim.tracking.file_states import PATTERN, Anchors, Reads, fingerprint_of, spellings
from fishsim.tracking.libraries import is_installed, is_library, is_system

_WRITING = os.O_WRONLY | os.O_TRUNC | os.O_APPEND | os.O_EXCL
_TEMPORARY_FOLDERS_KEPT = 100
# These list folders for ends of their own.
_LISTERS = ("importlib", "_frozen_importlib_external", "glob", "shutil", "tempfile", "pkgutil")


class Recording:
    """What some code has read, as each file was when first opened. What the code itself wrote is left out.

    Processes that share a `journal` learn what each other did. `named` holds the files that the code's source names,
    and `home` is the project's folder.
    """

    def __init__(self, home: Path, journal: IO[bytes] | None = None) -> None:
        self.home, self.journal = home, journal
        self.named: Reads = {}
        self.anchors: Anchors = set()
        self.written: set[str] = set()
        self.first_program: float | None = None
        self._seen: Reads = {}
        self._databases: set[str] = set()
        self._temporary: tuple[str, ...] = ()

    @property
    def reads(self) -> Reads:
        self.catch_up()
        found = self.named | self._seen
        kept = (entry for entry in found if not self._is_scratch(entry))
        return {spelt: found[entry] for entry in kept for spelt in spellings(entry, self.home, self.anchors)}

    def rewritten(self, declared: Collection[str]) -> list[str]:
        """Return the databases and `declared` files that were there when the code read them, and that it changed."""
        self.catch_up()
        return sorted(file for file in self.written if self._seen.get(file) and file in {*self._databases, *declared})

    def catch_up(self) -> None:
        """Take in the journal. A file that was open to read and write is the code's own if it has changed since."""
        if self.journal:
            shared = os.pread(self.journal.fileno(), os.fstat(self.journal.fileno()).st_size, 0)
            for fact in shared.split(b"\n")[:-1]:
                self._learn(*json.loads(fact))
            with unobserved():
                self.written |= {file for file in self._databases if fingerprint_of(file) != self._seen.get(file)}

    def declare(self, reads: Reads) -> None:
        """Add files that are read out of Python's sight."""
        self._seen = reads | self._seen

    def take_in(self, other: "Recording") -> None:
        self.declare({entry: fingerprint for entry, fingerprint in other._seen.items() if entry not in other.written})
        self.anchors |= other.anchors

    def read(self, name: Any, pattern: str = "", may_write: bool = False) -> None:
        """Note a file that is opened or, with a `pattern`, a folder that is searched."""
        if not (path := self._data_path(name)) or is_system(pattern, self.home):
            return
        entry = PATTERN + os.path.normpath(Path(glob.escape(path), pattern)) if pattern else path
        if entry not in self._seen and entry not in self.written:
            if self._made_by_program(path):
                self._note("wrote", entry)
            else:
                self._note("read", entry, fingerprint_of(entry))
            if not Path(os.fsdecode(name)).is_absolute() and Path.cwd() == self.home:
                self._note("relative", os.path.normpath(Path(path, pattern)))
        if may_write and path not in self._databases:
            self._note("may write", path)

    def wrote(self, name: Any) -> None:
        if (path := self._data_path(name)) and path not in self.written and "__pycache__" not in path:
            self._note("wrote", path)

    def made_temporary(self, folder: Any) -> None:
        self._temporary = (*self._temporary[-_TEMPORARY_FOLDERS_KEPT:], os.fsdecode(folder))

    def started_program(self) -> None:
        if self.first_program is None:
            with tempfile.TemporaryFile() as file:  # for the file system's clock, which can lag behind Python's
                self._note("program", "", os.fstat(file.fileno()).st_mtime)

    def _note(self, *fact: Any) -> None:
        self._learn(*fact)
        if self.journal:
            self.journal.write(json.dumps(fact).encode() + b"\n")

    def _learn(self, use: str, entry: str, value: Any = None) -> None:
        if use == "read":
            self._seen.setdefault(entry, value)
        elif use == "program":
            self.first_program = self.first_program or value
        elif use == "relative":
            self.anchors.add((entry, True))
        else:
            (self.written if use == "wrote" else self._databases).add(entry)

    def _data_path(self, name: Any) -> str | None:
        """Return the absolute path, unless it is a library's, the system's or in a temporary folder."""
        if not isinstance(name, str | bytes | os.PathLike) or (given := os.fsdecode(name)).endswith(">"):
            return None  # a descriptor, or a traceback's search for <string>
        path = os.path.abspath(given)  # noqa: PTH100 (Path.absolute keeps "..")
        is_foreign = is_library(path, self.home) or is_system(given, self.home) or path.startswith(self._temporary)
        return None if is_foreign else path

    def _made_by_program(self, path: str) -> bool:
        """Return whether it was written, out of Python's sight, since the code first started another program."""
        with suppress(OSError):
            return self.first_program is not None and self.first_program <= Path(path).stat().st_mtime <= time.time()
        return False

    def _is_scratch(self, entry: str) -> bool:
        if entry.startswith(PATTERN) and entry not in self.written:
            return any(Path(path).match(entry.removeprefix(PATTERN)) for path in self.written)
        return entry in self.written


active: list[Recording] = []
# Each of these records what is read while code of that source file runs.
followed: dict[Recording, set[str]] = {}
_thread = threading.local()
# Where `os.chdir` has gone since this was last cleared. Asking the system after every run would be slow.
entered_folders: set[object] = set()


@contextmanager
def recording(into: Recording) -> Iterator[Recording]:
    """Record all that the process reads meanwhile."""
    listen()
    active.append(into)
    try:
        yield into
    finally:
        active.remove(into)


def callers() -> Iterator[Recording]:
    """Yield the recordings of the followed files whose code is running, the innermost first."""
    for frame in _stack(sys._getframe(1)):
        yield from (each for each, sources in list(followed.items()) if frame.f_code.co_filename in sources)


def read_so_far() -> Reads:
    """Return the files that the users' modules which are loaded in this process have read, or name in their source."""
    return {entry: fingerprint for each in list(followed) for entry, fingerprint in each.reads.items()}


@contextmanager
def unobserved() -> Iterator[None]:
    """Record nothing that this thread does meanwhile."""
    before, _thread.busy = getattr(_thread, "busy", False), True
    try:
        yield
    finally:
        _thread.busy = before


def _stack(frame: FrameType | None) -> Iterator[FrameType]:
    while frame:
        yield frame
        frame = frame.f_back


def _opened(into: Recording, file: Any, mode: str | None = None, flags: int = 0) -> None:
    if flags & _WRITING:
        into.wrote(file)
    elif "__pycache__" in (name := os.fsdecode(file)):
        into.read(source_from_cache(name))
    elif Path(name).is_file() or not Path(name).exists():
        into.read(name, may_write=bool(flags & os.O_RDWR))


def _connected(into: Recording, database: Any) -> None:
    """Note a SQLite database, which may be given as a URI."""
    name = os.fsdecode(database)
    path = unquote(urlsplit(name).path) if name.startswith("file:") else name
    if path not in ("", ":memory:") and "mode=memory" not in name:
        _opened(into, path, None, os.O_RDWR)


def _listed(into: Recording, folder: Any) -> None:
    for frame in _stack(sys._getframe(2)):
        module = frame.f_globals.get("__name__", "").partition(".")[0]
        # pathlib lists folders for `iterdir` and `walk`, and for globs, which have events of their own.
        if module in _LISTERS or (module == "pathlib" and frame.f_code.co_name in ("glob", "rglob")):
            return
        if module != "pathlib":
            _globbed(into, folder, "*")
            return


def _globbed(into: Recording, folder: Any, pattern: Any) -> None:
    # All of the project's folder would take in the results themselves.
    if pattern not in ("*", "**/*") or Path(os.fsdecode(folder or ".")).resolve() != into.home:
        into.read(folder or ".", os.fsdecode(pattern))


_EVENTS: dict[str, Callable[..., None]] = {
    "open": _opened,
    "sqlite3.connect": _connected,
    "ctypes.dlopen": lambda into, file: _opened(into, file) if os.sep in str(file) else None,
    "import": lambda into, name, compiled_file, *_: _opened(into, compiled_file) if compiled_file else None,
    "os.rename": lambda into, old, new, *_: into.wrote(new),
    "os.remove": lambda into, file, *_: into.wrote(file),
    "os.listdir": _listed,
    "os.scandir": _listed,
    "glob.glob/2": lambda into, pattern, recursive, folder, _: _globbed(into, folder, pattern),
    "pathlib.Path.glob": _globbed,
    "pathlib.Path.rglob": lambda into, folder, pattern: _globbed(into, folder, f"**/{pattern}"),
    "tempfile.mkdtemp": Recording.made_temporary,
    "subprocess.Popen": lambda into, *_: into.started_program(),
    "os.system": lambda into, *_: into.started_program(),
}


def _on_event(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "os.chdir":
        entered_folders.add(arguments[0])
    elif event in _EVENTS and (active or followed) and not getattr(_thread, "busy", False):
        # Most events are the imports of libraries, which must stay quick.
        if event == "open" and isinstance(path := arguments[0], str) and is_installed(path):
            return
        # An error here would surface in the user's own call, which is better placed to explain a bad path.
        with unobserved(), suppress(OSError, TypeError, ValueError):
            for each in {*active, *callers()}:
                _EVENTS[event](each, *arguments)


@cache
def listen() -> None:
    """Install the audit hook, which Python cannot remove again."""
    sys.addaudithook(_on_event)

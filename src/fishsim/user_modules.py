"""Runs a user's Python file as a module, and again once it, a helper or a file that it read has changed."""

import importlib
import os
import sys
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType

from fishsim.fingerprint import PACKAGE, digest, file_digest, source_files
from fishsim.reads import Reads, Recording, callers, first_changed, follow, recording, unfollow


@dataclass
class _Loaded:
    module: ModuleType
    sources: dict[Path, str | None]
    recording: Recording
    # For a user's own `cache=True`, which misses an edit to a helper or to data.
    compiled: tempfile.TemporaryDirectory[str] = field(default_factory=tempfile.TemporaryDirectory)

    is_ready: bool = False

    def is_current(self) -> bool:
        untouched = all(file_digest(source) == held for source, held in self.sources.items())
        return untouched and not first_changed(self.recording.reads)


_loaded: dict[Path, _Loaded] = {}


def run_file(file: Path, compiled: Path | None = None) -> ModuleType:
    """The module that a file gives. `compiled` is a folder in which numba's own cache can be trusted."""
    file = file.resolve()
    if (earlier := _loaded.get(file)) and earlier.is_current():
        _forget_namesakes(file)
        return earlier.module
    sources = {source: file_digest(source) for source in source_files([file]) if not source.is_relative_to(PACKAGE)}
    _forget_helpers(file, sources)
    if earlier:
        unfollow(_loaded.pop(file).recording)
    module = ModuleType(f"_fishsim_model_{digest([str(file), sorted(map(str, sources.values()))])}")
    module.__file__ = str(file)
    loaded = _Loaded(module, sources, Recording(file.parent.parent))
    for source in sources:
        follow(source, loaded.recording)
    _loaded[file], sys.modules[module.__name__] = loaded, module
    try:
        numba_cache = numba_cache_in(compiled or Path(loaded.compiled.name))
        with _importing_from(file.parent), numba_cache, recording(loaded.recording):
            exec(compile(file.read_bytes(), file, "exec"), module.__dict__)
    except BaseException:
        _forget_helpers(file, sources)
        unfollow(_loaded.pop(file).recording)
        del sys.modules[module.__name__]
        raise
    loaded.is_ready = True
    _forget_namesakes(file)
    return module


def declare_reads(file: Path, reads: Reads) -> None:
    """Have a file that was run be run again when one of these changes."""
    _loaded[file.resolve()].recording.declare(reads)


def _forget_helpers(file: Path, sources: Collection[Path]) -> None:
    """So that they are imported anew, and what they read meanwhile is seen."""
    helpers = set(map(str, sources))
    for other, loaded in _loaded.items():
        helpers |= {
            read for read in loaded.recording.reads if other == file or Path(read).is_relative_to(other.parents[1])
        }
    modules = {name: getattr(module, "__dict__", {}) for name, module in list(sys.modules.items())}
    packages = {name.partition(".")[0] for name, module in modules.items() if module.get("__file__") in helpers}
    packages -= {"__main__", *(loaded.module.__name__ for loaded in _loaded.values())}
    for name, module in modules.items():
        if name.partition(".")[0] in packages:
            del sys.modules[name]
            # Python's own cache misses an edit that keeps a file's size within the same second.
            with suppress(OSError):
                Path(module.get("__cached__") or "").unlink()
    importlib.invalidate_caches()


def _forget_namesakes(file: Path) -> None:
    """Python keeps one module a name, so an import in the midst of a run could get another folder's helper."""
    helpers = {read for loaded in _loaded.values() for read in loaded.recording.reads if read.endswith(".py")}
    if not helpers:
        return
    neighbours = _of_same_project(file)
    for name in [name for name in sys.modules if "." not in name]:
        source = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
        if source in helpers and _meanings(name, neighbours) - {source}:
            for part in [part for part in sys.modules if part.partition(".")[0] == name]:
                del sys.modules[part]


def _of_same_project(file: Path) -> list[Path]:
    return [other for other in _loaded if other.parts[:-2] == file.parts[:-2]]


def _meanings(name: str, loaded: list[Path]) -> set[str]:
    """The files that a module's name stands for, to the code of these loaded files."""
    specs = (_find_beside(name, file) for file in loaded)
    return {spec.origin for spec in specs if spec and spec.origin}


def _find_beside(name: str, file: Path) -> ModuleSpec | None:
    return PathFinder.find_spec(name, [str(file.parent), str(file.parent.parent)])


@contextmanager
def _importing_from(folder: Path) -> Iterator[None]:
    if _ProjectFinder not in sys.meta_path:
        sys.meta_path.append(_ProjectFinder)
    sys.path.insert(0, str(folder))
    wrote_bytecode, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        yield
    finally:
        sys.path.remove(str(folder))
        sys.dont_write_bytecode = wrote_bytecode


class _ProjectFinder:
    """Lets a user's code import from its own folder and from the project's, in the midst of a run too."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        running = None if path else next(callers(), None)
        for file, loaded in _loaded.items():
            if loaded.recording is running:
                spec = _find_beside(name, file)
                if spec and loaded.is_ready and len(files := _meanings(name, _of_same_project(file))) > 1:
                    raise ImportError(
                        f"{' and '.join(sorted(files))} have the same name, so neither can be imported inside a "
                        "function. Import it at the top of the file, or rename one."
                    )
                return spec
        return None


@contextmanager
def numba_cache_in(folder: Path) -> Iterator[None]:
    """Where functions that are declared meanwhile keep their compiled code, whether or not numba is loaded yet."""

    def choose(folder: str | None) -> None:
        os.environ.pop("NUMBA_CACHE_DIR", None)
        os.environ.update({"NUMBA_CACHE_DIR": folder} if folder else {})
        if config := sys.modules.get("numba.core.config"):
            config.reload_config()

    before = os.environ.get("NUMBA_CACHE_DIR")
    choose(str(folder))
    try:
        yield
    finally:
        choose(before)

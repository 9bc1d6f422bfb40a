"""Runs a user's Python file as a module, and again once it, a helper or a file that it read has changed."""

import importlib
import os
import sys
import tempfile
from collections.abc import Collection, Iterator
from contextlib import chdir, contextmanager, suppress
from dataclasses import dataclass, field
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType

from fishsim.tracking.code_digests import source_files, sources_digest
from fishsim.tracking.file_states import Reads, first_changed
from fishsim.tracking.named_files import NamedFiles
from fishsim.tracking.reads import Recording, active, callers, followed, recording, unobserved
from fishsim.tracking.source_paths import project_of
from fishsim.utils.hashing import file_digest
from fishsim.utils.locations import PACKAGE

# The package that lets any process import a user's file by its module's name.
MODULE_PREFIX = "fishsim.plugins.user_files."


@dataclass
class _Loaded:
    module: ModuleType
    sources: dict[Path, str | None]
    recording: Recording
    named: NamedFiles
    # For a user's own `cache=True`, which misses an edit to a helper or to data.
    compiled: tempfile.TemporaryDirectory[str] = field(default_factory=tempfile.TemporaryDirectory)
    # Where the file went with `os.chdir` as it ran, if anywhere.
    working_folder: Path | None = None
    is_ready: bool = False

    def is_current(self) -> bool:
        with unobserved():
            untouched = all(file_digest(source) == held for source, held in self.sources.items())
            return untouched and not first_changed(self.recording.reads)


_loaded: dict[Path, _Loaded] = {}


def run_file(file: Path, compiled: Path | None = None) -> ModuleType:
    """The module that a file gives. `compiled` is a folder in which numba's own cache can be trusted."""
    file = file.resolve()
    if (earlier := _loaded.get(file)) and earlier.is_current():
        for each in active:  # to which it is as if the file ran again
            each.take_in(earlier.recording)
        _forget_namesakes(file)
        return earlier.module
    sources = {source: file_digest(source) for source in source_files([file]) if not source.is_relative_to(PACKAGE)}
    _forget_helpers(file, sources)
    if earlier:
        del followed[_loaded.pop(file).recording]
        end_joblib_workers()
    module = ModuleType(f"{MODULE_PREFIX}v{sources_digest(sources)}_{os.fsencode(file).hex()}")
    module.__file__, module.__package__ = str(file), ""
    with unobserved():
        loaded = _Loaded(module, sources, Recording(project_of(file)), NamedFiles(file))
    loaded.recording.named, loaded.recording.anchors = loaded.named.reads, set(loaded.named.anchors)
    followed[loaded.recording] = set(map(str, sources))
    _loaded[file], sys.modules[module.__name__] = loaded, module
    try:
        numba_cache = numba_cache_in(compiled or Path(loaded.compiled.name))
        with _importing_from(file.parent), numba_cache, recording(loaded.recording), chdir(start := Path.cwd()):
            exec(compile(file.read_bytes(), file, "exec"), module.__dict__)
            loaded.working_folder = None if Path.cwd() == start else Path.cwd()
    except BaseException:
        _forget_helpers(file, sources)
        del followed[_loaded.pop(file).recording]
        del sys.modules[module.__name__]
        raise
    loaded.is_ready = True
    _forget_namesakes(file)
    return module


def declare_reads(file: Path, reads: Reads) -> None:
    """Have a file that was run be run again when one of these changes."""
    _loaded[file.resolve()].recording.declare(reads)


def file_of_module(name: str) -> Path:
    """Return the user's file that a module of this name came from, in this process or another."""
    return Path(os.fsdecode(bytes.fromhex(name.rpartition("_")[2])))


def working_folder_of(file: Path) -> Path | None:
    """Return the folder that a user's file changed to as it ran, in which its functions expect to be called."""
    return _loaded[file].working_folder if file in _loaded else None


def import_folders_of(file: Path) -> list[str]:
    """Return the folders that a process which the file's code starts needs on its path, to import the helpers.

    There are none if two folders have helpers of one name, which the path would let be taken for each other.
    """
    if file not in _loaded:
        return []
    neighbours = _of_same_project(file)
    with unobserved():
        if any(len(_meanings(helper.stem, neighbours)) > 1 for helper in file.parent.glob("[!_]*.py")):
            return []
    return [str(file.parent), str(file.parent.parent)]


def named_in(file: Path) -> NamedFiles:
    """Return the files that a user's source names, as they were before it ran."""
    with unobserved():
        return _loaded[file].named if file in _loaded else NamedFiles(file)


def read_by_kinds() -> Reads:
    """Return what users' designs, analyses and figures have read, at the end of a job. Shards record the model's."""
    reads: Reads = {}
    for file, loaded in _loaded.items():
        if file.parent.name != "models":
            seen = loaded.recording
            seen.named = loaded.named.reads_of_runs(seen.written, bool(seen.first_program))
            reads |= seen.reads
    return reads


def end_joblib_workers() -> None:
    """End the processes that joblib keeps for minutes after a call, with the helpers and data that they loaded."""
    if loky := sys.modules.get("joblib.externals.loky"):
        loky.get_reusable_executor(reuse=True).shutdown()


def _forget_helpers(file: Path, sources: Collection[Path]) -> None:
    """So that they are imported anew, and what they read meanwhile is seen."""
    helpers = set(map(str, sources))
    for other, loaded in _loaded.items():
        helpers |= {
            read for read in loaded.recording.reads if other == file or Path(read).is_relative_to(other.parents[1])
        }
    modules = {name: getattr(module, "__dict__", {}) for name, module in list(sys.modules.items())}
    packages = {name.partition(".")[0] for name, module in modules.items() if module.get("__file__") in helpers}
    packages -= {"__main__", "__mp_main__", "fishsim"}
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

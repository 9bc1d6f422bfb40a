"""The loader of users' Python files, which reloads one when it, a helper or a file that it read has changed.

A helper is a module that the file imports from its own folder or from the project's.
"""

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

from fishsim.plugins.numba_cache import numba_cache_in
from fishsim.tracking.code_digests import source_files, sources_digest
from fishsim.tracking.file_states import Reads, first_changed
from fishsim.tracking.named_files import NamedFiles
from fishsim.tracking.reads import Recording, active, callers, followed, recording, unobserved
from fishsim.tracking.source_paths import project_of
from fishsim.utils.hashing import file_digest
from fishsim.utils.locations import PACKAGE

# Users' files are loaded as submodules of the import hook, so that any process can import them by name.
MODULE_PREFIX = "fishsim.plugins.import_hook."


@dataclass
class _LoadedFile:
    """A user's file as it was loaded: its module, the hashes of its source and helpers, and the files that it read."""

    module: ModuleType
    sources: dict[Path, str | None]
    recording: Recording
    named: NamedFiles
    # A fresh folder for the user's own `numba.njit(cache=True)`, which would not notice an edit to a helper or to data.
    compiled: tempfile.TemporaryDirectory[str] = field(default_factory=tempfile.TemporaryDirectory)
    # The folder to which the file changed with `os.chdir` while it loaded, if any.
    working_folder: Path | None = None
    has_finished_loading: bool = False

    def is_current(self) -> bool:
        """Return whether the source, the helpers and the files that were read are all unchanged."""
        with unobserved():
            unchanged = all(file_digest(source) == digest for source, digest in self.sources.items())
            return unchanged and not first_changed(self.recording.reads)


_loaded: dict[Path, _LoadedFile] = {}


def run_file(file: Path, compiled: Path | None = None) -> ModuleType:
    """Run a user's file and return it as a module, or return the earlier module if nothing that it uses has changed.

    `compiled` is a folder for numba's cache, named by a hash of all that the code depends on. By default the cache is
    temporary.
    """
    file = file.resolve()
    if (earlier := _loaded.get(file)) and earlier.is_current():
        for each in active:  # they get the reads that running the file again would have made
            each.take_in(earlier.recording)
        _unload_shadowed_modules(file)
        return earlier.module
    sources = {source: file_digest(source) for source in source_files([file]) if not source.is_relative_to(PACKAGE)}
    _unload_helpers(file, sources)
    if earlier:
        del followed[_loaded.pop(file).recording]
        end_joblib_workers()
    module = ModuleType(f"{MODULE_PREFIX}v{sources_digest(sources)}_{os.fsencode(file).hex()}")
    module.__file__, module.__package__ = str(file), ""
    with unobserved():
        loaded = _LoadedFile(module, sources, Recording(project_of(file)), NamedFiles(file))
    loaded.recording.named, loaded.recording.anchors = loaded.named.reads, set(loaded.named.anchors)
    followed[loaded.recording] = set(map(str, sources))
    _loaded[file], sys.modules[module.__name__] = loaded, module
    try:
        numba_cache = numba_cache_in(compiled or Path(loaded.compiled.name))
        with _importing_from(file.parent), numba_cache, recording(loaded.recording), chdir(start := Path.cwd()):
            exec(compile(file.read_bytes(), file, "exec"), module.__dict__)
            loaded.working_folder = None if Path.cwd() == start else Path.cwd()
    except BaseException:
        _unload_helpers(file, sources)
        del followed[_loaded.pop(file).recording]
        del sys.modules[module.__name__]
        raise
    loaded.has_finished_loading = True
    _unload_shadowed_modules(file)
    return module


def declare_reads(file: Path, reads: Reads) -> None:
    """Add files to those that a loaded file depends on, so that it is reloaded when one of them changes."""
    _loaded[file.resolve()].recording.declare(reads)


def file_of_module(name: str) -> Path:
    """Return the path of the user's file that is encoded in a module's name."""
    return Path(os.fsdecode(bytes.fromhex(name.rpartition("_")[2])))


def working_folder_of(file: Path) -> Path | None:
    """Return the folder that a user's file changed to as it ran, in which its functions expect to be called."""
    return _loaded[file].working_folder if file in _loaded else None


def import_folders_of(file: Path) -> list[str]:
    """Return the folders to put on `sys.path` so that a process started by the file's code can import its helpers.

    The list is empty if two of the project's folders have helpers of the same name, since the wrong one could be
    imported.
    """
    if file not in _loaded:
        return []
    project_files = _loaded_from_same_project(file)
    with unobserved():
        if any(len(_candidate_files(helper.stem, project_files)) > 1 for helper in file.parent.glob("[!_]*.py")):
            return []
    return [str(file.parent), str(file.parent.parent)]


def named_in(file: Path) -> NamedFiles:
    """Return the data files whose paths appear in a user's source, with their fingerprints from before it ran."""
    with unobserved():
        return _loaded[file].named if file in _loaded else NamedFiles(file)


def read_by_kinds() -> Reads:
    """Return the files that users' designs, analyses and figures have read in this process.

    What a model reads is left out, since each shard records that.
    """
    reads: Reads = {}
    for file, loaded in _loaded.items():
        if file.parent.name != "models":
            seen = loaded.recording
            seen.named = loaded.named.reads_of_runs(seen.written, bool(seen.first_program))
            reads |= seen.reads
    return reads


def end_joblib_workers() -> None:
    """End the idle workers that joblib keeps for minutes after a call, which may hold outdated helpers and data."""
    if loky := sys.modules.get("joblib.externals.loky"):
        from multiprocessing import active_children

        # fishsim's own workers import loky too. With no child left, asking for the executor would only create one.
        if active_children():
            loky.get_reusable_executor(reuse=True).shutdown()


def _unload_helpers(file: Path, sources: Collection[Path]) -> None:
    """Remove a file's helpers from `sys.modules`, so that they are imported again and their reads are recorded."""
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
            # Python's bytecode cache misses an edit that keeps a file's size within the same second.
            with suppress(OSError):
                Path(module.get("__cached__") or "").unlink()
    importlib.invalidate_caches()


def _unload_shadowed_modules(file: Path) -> None:
    """Remove from `sys.modules` each helper whose name also belongs to another helper in the file's project.

    Python keeps one module for each name, so an import inside a function could otherwise get another folder's helper.
    """
    helpers = {read for loaded in _loaded.values() for read in loaded.recording.reads if read.endswith(".py")}
    if not helpers:
        return
    project_files = _loaded_from_same_project(file)
    for name in [name for name in sys.modules if "." not in name]:
        source = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
        if source in helpers and _candidate_files(name, project_files) - {source}:
            for part in [part for part in sys.modules if part.partition(".")[0] == name]:
                del sys.modules[part]


def _loaded_from_same_project(file: Path) -> list[Path]:
    return [other for other in _loaded if other.parts[:-2] == file.parts[:-2]]


def _candidate_files(name: str, loaded: list[Path]) -> set[str]:
    """Return the paths to which `import name` could resolve, from any of these loaded files."""
    specs = (_find_helper(name, file) for file in loaded)
    return {spec.origin for spec in specs if spec and spec.origin}


def _find_helper(name: str, file: Path) -> ModuleSpec | None:
    """Look for a module in the folder of a user's file, and then in the project's folder."""
    return PathFinder.find_spec(name, [str(file.parent), str(file.parent.parent)])


@contextmanager
def _importing_from(folder: Path) -> Iterator[None]:
    """Put a folder first on `sys.path` within the block, and write no bytecode files there."""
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
    """An import finder that lets a user's code import its helpers, even from a function that is called later."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        running = None if path else next(callers(), None)
        for file, loaded in _loaded.items():
            if loaded.recording is running:
                spec = _find_helper(name, file)
                if (
                    spec
                    and loaded.has_finished_loading
                    and len(files := _candidate_files(name, _loaded_from_same_project(file))) > 1
                ):
                    raise ImportError(
                        f"{' and '.join(sorted(files))} have the same name, so neither can be imported inside a "
                        "function. Import it at the top of the file, or rename one."
                    )
                return spec
        return None

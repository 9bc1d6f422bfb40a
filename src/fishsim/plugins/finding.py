"""Discovery and loading of plug-ins, which may be shipped, in a project's folder, or in other packages."""

import importlib
import os
import re
import sys
import traceback
from collections.abc import Collection, Iterator
from contextlib import chdir, contextmanager
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType

from fishsim.errors import FishsimError, InputError
from fishsim.plugins.user_modules import run_file, working_folder_of
from fishsim.utils.locations import PACKAGE


def find_origins(
    folder: str, project: Path | None, declares: str, files: str = "[!._]*.py", may_replace: Collection[str] = ()
) -> dict[str, str]:
    """Return the name and origin of each model or kind that belongs in `folder`, without importing any.

    An origin is the path of a project's file, or `module:attribute`. A project's file is a plug-in if its name matches
    the glob `files` and its source matches the regular expression `declares`; other files are helpers. Two plug-ins of
    one name raise `InputError`, unless the first is shipped and its name is in `may_replace`.
    """
    local = _files_matching(project / folder, files, declares) if project else []
    installed = _installed_origins(folder, declares, tuple(sys.path))
    origins: dict[str, str] = {}
    for name, origin in [*installed, *((file.stem, str(file.resolve())) for file in local)]:
        is_shipped = origins.get(name, "").startswith("fishsim.")
        if name in origins and origins[name] != origin and not (is_shipped and name in may_replace):
            taken = "fishsim ships" if is_shipped else f"{origins[name]} gives"
            raise InputError(f"{origin}: the name '{name}' is taken, as {taken} one of that name. Rename it.")
        origins.pop(name, None)
        origins[name] = origin
    return origins


@cache
def _installed_origins(folder: str, declares: str, import_path: tuple[str, ...]) -> list[tuple[str, str]]:
    """Return the name and origin of each shipped plug-in, and of each that a package declares as an entry point.

    `import_path` only keys the cache, since the entry points depend on `sys.path`.
    """
    package = f"fishsim.{folder.replace('/', '.')}"
    modules = [file.stem for file in _files_matching(PACKAGE / folder, "[!_]*.py", declares)]
    packages = [file.parent.name for file in _files_matching(PACKAGE / folder, "*/__init__.py", declares)]
    return [
        *((name, f"{package}.{name}:") for name in sorted(modules + packages)),
        *((entry.name, f"{entry.module}:{entry.attr or ''}") for entry in entry_points(group=package)),
    ]


def _files_matching(folder: Path, files: str, declares: str) -> list[Path]:
    """Return the folder's files that match the glob `files` and whose source matches the expression `declares`."""
    pattern = re.compile(declares.encode(), re.MULTILINE)
    return [file for file in sorted(folder.glob(files)) if pattern.search(file.read_bytes())]


def load_module(origin: str, noun: str, compiled: Path | None = None) -> tuple[ModuleType, str]:
    """Load the module at an origin, and return it with the name of the attribute that the origin gives, or "".

    `noun` is what an error calls the plug-in, such as "model". `compiled` is passed to `run_file`.
    """
    is_file = origin.endswith(".py")
    name, attribute = (origin, "") if is_file else origin.split(":")
    try:
        return (run_file(Path(origin), compiled) if is_file else importlib.import_module(name)), attribute
    except Exception as error:
        location = _error_location(error, origin)
        raise InputError(f"{location}: cannot load the {noun}. {type(error).__name__}: {error}") from error


@contextmanager
def blaming(file: Path) -> Iterator[None]:
    """Run a block that calls a user's code, and turn its errors into an `InputError` that names the file and line.

    The block runs in the working folder that the file expects, and the caller's is restored afterwards. Errors from
    fishsim's own files, and those that already locate a setting, are raised unchanged.
    """
    try:
        with chdir(working_folder_of(file) or os.curdir):
            yield
    except (Exception, SystemExit) as error:
        if file.is_relative_to(PACKAGE) or (isinstance(error, FishsimError) and hasattr(error, "location")):
            raise
        cause = str(error) if isinstance(error, FishsimError) else f"{type(error).__name__}: {error}"
        raise InputError(f"{_error_location(error, str(file))}: {cause}") from error


def _error_location(error: BaseException, file: str) -> str:
    """Return the file's name with the last of its lines in the error's traceback, if there is one."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    return f"{file}, line {lines[-1]}" if lines else file

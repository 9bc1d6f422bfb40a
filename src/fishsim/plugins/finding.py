"""Finds and loads what can be plugged in: modules that are shipped, in a project's folder, or in other packages."""

import importlib
import os
import re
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

    An origin is the path of a project's file, or `module:attribute`. One of the project's `files` counts if its
    source matches the pattern `declares`; the others are helpers. Only the shipped names in `may_replace` may be
    given twice.
    """
    local = _declaring(project / folder, files, declares) if project else []
    origins: dict[str, str] = {}
    for name, origin in [*_installed(folder, declares), *((file.stem, str(file.resolve())) for file in local)]:
        is_shipped = origins.get(name, "").startswith("fishsim.")
        if name in origins and origins[name] != origin and not (is_shipped and name in may_replace):
            taken = "fishsim ships" if is_shipped else f"{origins[name]} gives"
            raise InputError(f"{origin}: the name '{name}' is taken, as {taken} one of that name. Rename it.")
        origins.pop(name, None)
        origins[name] = origin
    return origins


@cache
def _installed(folder: str, declares: str) -> list[tuple[str, str]]:
    package = f"fishsim.{folder.replace('/', '.')}"
    modules = [file.stem for file in _declaring(PACKAGE / folder, "[!_]*.py", declares)]
    packages = [file.parent.name for file in _declaring(PACKAGE / folder, "*/__init__.py", declares)]
    return [
        *((name, f"{package}.{name}:") for name in sorted(modules + packages)),
        *((entry.name, f"{entry.module}:{entry.attr or ''}") for entry in entry_points(group=package)),
    ]


def _declaring(folder: Path, files: str, declares: str) -> list[Path]:
    pattern = re.compile(declares.encode(), re.MULTILINE)
    return [file for file in sorted(folder.glob(files)) if pattern.search(file.read_bytes())]


def load_module(origin: str, noun: str, compiled: Path | None = None) -> tuple[ModuleType, str]:
    """The module, and the attribute that the origin names, if any."""
    is_file = origin.endswith(".py")
    name, attribute = (origin, "") if is_file else origin.split(":")
    try:
        return (run_file(Path(origin), compiled) if is_file else importlib.import_module(name)), attribute
    except Exception as error:
        place = _place(error, origin)
        raise InputError(f"{place}: cannot load the {noun}. {type(error).__name__}: {error}") from error


@contextmanager
def blaming(file: Path) -> Iterator[None]:
    """Name a user's file, and its line, in whatever its code raises. Undo any change of the working folder."""
    try:
        with chdir(working_folder_of(file) or os.curdir):
            yield
    except (Exception, SystemExit) as error:
        if file.is_relative_to(PACKAGE) or (isinstance(error, FishsimError) and hasattr(error, "location")):
            raise
        cause = str(error) if isinstance(error, FishsimError) else f"{type(error).__name__}: {error}"
        raise InputError(f"{_place(error, str(file))}: {cause}") from error


def _place(error: BaseException, file: str) -> str:
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    return f"{file}, line {lines[-1]}" if lines else file

"""Finds and loads what can be plugged in: modules that are shipped, in a project's folder, or in other packages."""

import importlib
import os
import re
import traceback
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType

from fishsim.errors import FishsimError, InputError
from fishsim.fingerprint import PACKAGE
from fishsim.user_modules import run_file, working_folder_of


def find_origins(folder: str, project: Path | None, declares: str) -> dict[str, str]:
    """Each name, and a path to its file or `module:attribute`. A project's file counts if it matches `declares`."""
    pattern = re.compile(declares.encode(), re.MULTILINE)
    # Other files in the project's folder are helpers.
    local = sorted((project / folder).glob("[!._]*.py")) if project else []
    origins: dict[str, str] = {}
    for name, origin in [
        *_installed(folder),
        *((file.stem, str(file.resolve())) for file in local if pattern.search(file.read_bytes())),
    ]:
        if origins.setdefault(name, origin) != origin:
            taken = "fishsim ships" if origins[name].startswith("fishsim.") else f"{origins[name]} gives"
            raise InputError(f"{origin}: the name '{name}' is taken, as {taken} one of that name. Rename it.")
    return origins


@cache
def _installed(folder: str) -> list[tuple[str, str]]:
    shipped = sorted(file.stem for file in (PACKAGE / folder).glob("[!_]*.py"))
    return [
        *((name, f"fishsim.{folder}.{name}:") for name in shipped),
        *((entry.name, f"{entry.module}:{entry.attr or ''}") for entry in entry_points(group=f"fishsim.{folder}")),
    ]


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

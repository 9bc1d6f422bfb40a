"""Finds models: those shipped, those in a project's models/ folder, and those of other packages."""

import glob
import re
from dataclasses import dataclass
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from fishsim.errors import InputError, suggest
from fishsim.file_states import PATTERN, Reads, fingerprint_of, matches
from fishsim.files import with_home
from fishsim.models.interface import Model
from fishsim.plugins import load_module
from fishsim.user_modules import declare_reads, working_folder_of

ENTRY_POINT_GROUP = "fishsim.models"
LOCAL_FOLDER = "models"
# Shipped after the first release, with their experiments. A project may already use the name, and then keeps it.
NEWER_MODELS = {"stock": ("stock_procedures", "stock_tuning")}
_GIVEN: WeakValueDictionary[str, Model[Any]] = WeakValueDictionary()
_LOADED: dict[str, "FoundModel"] = {}


@dataclass(frozen=True)
class FoundModel:
    """A model, the file that declares it, and an origin from which `load_model` finds it again in a job.

    `compiled` is the folder that it was given for numba's cache. The name of a user's `module` changes with its code.
    """

    model: Model[Any]
    file: Path
    origin: str
    compiled: Path | None = None
    module: str = ""


def model_origins(project: Path) -> dict[str, str]:
    """Each model's name and origin: a path to a file, or `module:attribute`. Nothing is imported."""
    shipped = sorted(file.parent.name for file in Path(__file__).parent.glob("*/__init__.py"))
    # Other files in the folder are the models' helpers.
    local = [file for file in sorted((project / LOCAL_FOLDER).glob("*.py")) if _declares_model(file)]
    origins: dict[str, str] = {}
    for name, origin in [
        *((name, f"fishsim.models.{name}:MODEL") for name in shipped),
        *((entry.name, f"{entry.module}:{entry.attr or 'MODEL'}") for entry in entry_points(group=ENTRY_POINT_GROUP)),
        *((file.stem, str(file.resolve())) for file in local),
    ]:
        if name in NEWER_MODELS and is_shipped(origins.get(name, "")):
            del origins[name]
        if origins.setdefault(name, origin) != origin:
            raise InputError(f"two models are named '{name}': {origins[name]} and {origin}. Rename one.")
    return origins


def is_shipped(origin: str) -> bool:
    return origin.startswith("fishsim.models.")


def find_model(name: str, origins: dict[str, str]) -> FoundModel:
    if name not in origins:
        raise InputError(f"unknown model '{name}'. {suggest(name, origins)}")
    found = load_model(origins[name])
    if found.model.name != name:
        raise InputError(f"{found.file}: the model is found as '{name}' but names itself '{found.model.name}'.")
    return found


def origin_of(model: Model[Any]) -> str:
    """An origin for a model that Python hands over itself. It holds in this process, while the model lives."""
    _GIVEN[origin := f"object:{id(model)}"] = model
    return origin


def load_model(origin: str, compiled: Path | None = None) -> FoundModel:
    """`compiled` is a folder for numba's own cache, named by all that the model's code depends on."""
    if origin in _GIVEN:
        return FoundModel(_GIVEN[origin], Path(origin), origin)
    module, named = load_module(origin, "model", compiled)
    attribute = named or "MODEL"
    model = getattr(module, attribute, None)
    if not isinstance(model, Model):
        raise InputError(f"{origin}: expected `{attribute} = fishsim.models.Model(...)`.")
    if earlier := where_found(model):
        compiled = compiled or earlier.compiled
    found = _LOADED[origin] = FoundModel(model, Path(str(module.__file__)), origin, compiled, module.__name__)
    if origin.endswith(".py"):
        declare_reads(found.file, declared_files(found))
    return found


def where_found(model: Model[Any]) -> FoundModel | None:
    """Return how `load_model` came by the model, or None for one that Python handed over itself."""
    return next((found for found in _LOADED.values() if found.model is model), None)


def declared_files(found: FoundModel) -> Reads:
    """The model's `files`, which are relative to its project, and which files each of them matches."""
    project = found.file.parents[1] if found.origin.endswith(".py") else Path.cwd()
    entries = []
    for name in found.model.files:
        path = project / with_home(name)
        if not path.exists() and (entered := working_folder_of(found.file)) and (entered / name).exists():
            path = entered / name
        pattern = glob.escape(str(path)) if path.exists() else str(Path(glob.escape(str(project)), with_home(name)))
        pattern += "/**/*" * path.is_dir()
        if not (files := [file for file in matches(pattern) if file.is_file()]):
            raise InputError(f"{found.file}: files: no file in {project} matches '{name}'.")
        entries += [PATTERN + pattern, *map(str, files)]
    return {entry: fingerprint_of(entry) for entry in entries}


def _declares_model(file: Path) -> bool:
    return re.search(rb"^MODEL\b", file.read_bytes(), re.MULTILINE) is not None

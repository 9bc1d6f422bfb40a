"""Discovery and loading of models: shipped ones, those in a project's models/ folder, and those of other packages."""

import glob
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from fishsim.errors import InputError, suggest
from fishsim.models.interface.model import Model
from fishsim.plugins.finding import find_origins, load_module
from fishsim.plugins.user_modules import declare_reads, working_folder_of
from fishsim.tracking.file_states import PATTERN, Reads, fingerprint_of, matches
from fishsim.utils.files import with_home

LOCAL_FOLDER = "models"
# Models added after the first release, and their experiments. A user's model of the same name takes precedence.
NEWER_MODELS = {"stock": ("stock_procedures", "stock_tuning")}
_MODEL_OBJECTS: WeakValueDictionary[str, Model[Any]] = WeakValueDictionary()
_LOADED: dict[str, "FoundModel"] = {}


@dataclass(frozen=True)
class FoundModel:
    """A loaded model, with the file that declares it and the origin from which a job can load it again.

    `compiled` is the folder that was given for numba's cache. `module` is the name of the model's module; for a user's
    file, that name changes whenever the code does.
    """

    model: Model[Any]
    file: Path
    origin: str
    compiled: Path | None = None
    module: str = ""


def model_origins(project: Path) -> dict[str, str]:
    """Map each model's name to its origin, which is a file's path or `module:attribute`. Nothing is imported."""
    return find_origins(LOCAL_FOLDER, project, r"^MODEL\b", "*.py", may_replace=NEWER_MODELS)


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
    """Register a model object that was passed in from Python, and return an origin for it.

    The origin is valid only in this process, and only while the model exists.
    """
    _MODEL_OBJECTS[origin := f"object:{id(model)}"] = model
    return origin


def load_model(origin: str, compiled: Path | None = None) -> FoundModel:
    """Load the model at an origin.

    `compiled` is a folder for numba's own cache, named by a hash of everything that the model's code depends on.
    """
    if origin in _MODEL_OBJECTS:
        return FoundModel(_MODEL_OBJECTS[origin], Path(origin), origin)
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
    """Return the record of how `load_model` loaded a model, or None if it was passed in as an object."""
    return next((found for found in _LOADED.values() if found.model is model), None)


def declared_files(found: FoundModel) -> Reads:
    """Return fingerprints of the patterns in the model's `files`, and of every file that they match.

    Paths are relative to the model's project. Raise `InputError` if an entry matches no file.
    """
    project = found.file.parents[1] if found.origin.endswith(".py") else Path.cwd()
    entries = []
    for name in found.model.files:
        path = project / with_home(name)
        if not path.exists() and (entered := working_folder_of(found.file)) and (entered / name).exists():
            path = entered / name
        pattern = glob.escape(str(path)) if path.exists() else str(Path(glob.escape(str(project)), with_home(name)))
        if path.is_dir():
            pattern += "/**/*"
        if not (files := [file for file in matches(pattern) if file.is_file()]):
            raise InputError(f"{found.file}: files: no file in {project} matches '{name}'.")
        entries += [PATTERN + pattern, *map(str, files)]
    return {entry: fingerprint_of(entry) for entry in entries}

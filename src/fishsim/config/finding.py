"""Finds the files of a project's models and studies."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from fishsim.config.composition import Composer
from fishsim.config.documents import Document
from fishsim.config.loaded import Config
from fishsim.config.overrides import STUDY_GROUPS
from fishsim.config.trees import Sources, Study
from fishsim.errors import InputError, suggest
from fishsim.models.registry import NEWER_MODELS, is_shipped
from fishsim.utils.limits import MOST_YAML_DEPTH


def find_sources(config: Config, given: Mapping[str, Mapping[str, Any]], only: Collection[str] | None) -> Sources:
    """Return the files to compose: each model's, and those of the studies that are wanted or `given` as mappings."""
    project = config.project
    files = {group: project.files(group) for group in ("model", *STUDY_GROUPS)}
    _drop_displaced(config, files)
    for name, file in files["model"].items():
        if name not in config.origins:
            raise InputError(f"{project.show(file)}: unknown model '{name}'. {suggest(name, config.origins)}")
    found: dict[Study, Path | Document | InputError] = {}
    for group, members in files.items():
        found |= {(group, name): path for name, path in members.items()}
        found |= {(group, name): InputError(problem) for name, problem in project.misnamed(group).items()}
    for name, mapping in given.items():
        found["experiment", name] = Document(project.root / name, "the experiment's mapping", _as_data(mapping))
    known: dict[str, Collection[str]] = {"model": list(config.origins)}
    known |= {group: [name for each, name in found if each == group] for group in STUDY_GROUPS}
    if only is not None:
        wanted = {*only, *given, *(key for override in config.overrides for key in override.keys[1:2])}
        found = {(group, name): source for (group, name), source in found.items() if group == "model" or name in wanted}
    return Sources(Composer(project, config.notices), found, known, config.origins)


def _drop_displaced(config: Config, files: dict[str, dict[str, Path]]) -> None:
    """A shipped model's files go with it, where a model of the user's has taken its name."""
    for model, experiments in NEWER_MODELS.items():
        if not is_shipped(config.origins[model]):
            for group, name in [("model", model), *(("experiment", name) for name in experiments)]:
                with suppress(InputError):  # a broken file is the user's own
                    if name in files[group] and config.project.is_as_shipped(group, files[group][name]):
                        del files[group][name]


def _as_data(value: Any, key: str = "", depth: int = 0) -> Any:
    """A copy in the types that a file gives, so that overrides reach into it and leave the caller's own alone."""
    if depth > MOST_YAML_DEPTH:
        raise InputError(f"the experiment's mapping is nested past the limit of {MOST_YAML_DEPTH} levels.")
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(name) if key == "cases" else name: _as_data(item, name, depth + 1) for name, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_as_data(item, "", depth + 1) for item in value]
    return str(value) if isinstance(value, Path) else value

"""Loads a project's config: its files, composed, overridden and checked, with each error traced to its source."""

import copy
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fishsim.config.composition import compose_groups, resolve_interpolations
from fishsim.config.documents import Document, read_yaml
from fishsim.config.overrides import Override, apply_override
from fishsim.config.project import Project, yaml_files
from fishsim.config.rows import read_rows
from fishsim.errors import InputError, suggest
from fishsim.models.registry import model_origins
from fishsim.schema.claims import Paper
from fishsim.schema.designs import factors_as_mapping
from fishsim.schema.experiment import cases_as_mapping
from fishsim.schema.root import Root
from fishsim.validation import InvalidValueError, Location, validate

STUDY_GROUPS = ("experiment", "assessment")


@dataclass
class Config:
    """`root` has the overrides; `unchanged` is what the files alone say."""

    project: Project
    overrides: list[Override]
    origins: dict[str, str]
    documents: dict[Location, Document] = field(default_factory=dict)
    papers: dict[str, Paper] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    data_files: list[Path] = field(default_factory=list)
    root: Root = field(init=False)
    unchanged: dict[str, Any] = field(init=False)

    def place(self, location: Location) -> str:
        """The override, or the file and line, that a value came from."""
        for override in reversed(self.overrides):
            if override.touches(location) and len(override.keys) <= len(location) + 1:
                return f"override {override.text}"
        for depth in (2, 1, 0):
            if document := self.documents.get(location[:depth]):
                return document.place(location[depth:])
        return "config"

    @contextmanager
    def explaining(self, subject: str, *prefix: str | int) -> Iterator[None]:
        """Add to an error what it is about and where it was written. A location that starts with '/' is absolute."""
        try:
            yield
        except InvalidValueError as error:
            location = error.location[1:] if error.location[:1] == ("/",) else (*prefix, *error.location)
            raise InputError(f"{subject}: {error}\n  in {self.place(location)}") from None


def load_config(project: Project, overrides: list[Override], only: Collection[str] | None = None) -> Config:
    """With `only`, experiments and assessments that are neither named there nor overridden are not read."""
    config = Config(project, overrides, model_origins(project.root))
    files = {group: project.files(group) for group in ("size", "model", *STUDY_GROUPS)}
    _check_names(config, files)
    wanted = None if only is None else {*only, *(key for override in overrides for key in override.keys[1:2])}
    groups: dict[str, dict[str, Any]] = {group: {} for group in files}
    chosen = []
    for group, members in files.items():
        for name in members:
            if group not in STUDY_GROUPS or wanted is None or name in wanted:
                _read_with_defaults(config, group, name, members, groups[group])
                chosen += [(group, name)] * (group != "size")
    tree = compose_groups(_primary(config, files["size"]), groups, chosen)
    for name, experiment in tree.get("experiment", {}).items():
        _spell_out(experiment)
        _inline_rows(config, experiment, files["experiment"][name].parent)
    config.unchanged = copy.deepcopy(tree)
    for override in overrides:
        if override.keys != ("size",):
            apply_override(tree, override)
            _inline_rows(config, tree.get("experiment"), project.root)
    if overrides:
        config.unchanged = resolve_interpolations(config.unchanged)
    with config.explaining("config"):
        config.root = validate(Root, resolve_interpolations(tree))
    _read_papers(config, files["experiment"])
    config.notices += [
        f"{project.show(files['experiment'][name])} takes the place of the shipped experiment and its claims."
        for name in sorted(project.replaced("experiment") & set(groups["experiment"]))
    ]
    return config


def _read(config: Config, path: Path, *location: str) -> Document:
    document = config.documents[location] = read_yaml(path, config.project.show(path))
    config.notices += document.notices
    return document


def _read_with_defaults(config: Config, group: str, name: str, files: dict[str, Path], read: dict[str, Any]) -> None:
    """Read a group's file, and those that its own defaults list builds on."""
    if name in read:
        return
    document = _read(config, files[name], group, name)
    data = read[name] = {"name": name} | document.data if group == "size" else document.data
    if "defaults" in data:
        bases = data["defaults"]
        if not isinstance(bases, list) or not all(isinstance(base, str) for base in bases):
            raise InputError(f"{document.place(('defaults',))}: defaults must be a list of names in config/{group}/.")
        for base in set(bases) - {"_self_"}:
            if base not in files:
                raise InputError(f"{document.place(('defaults',))}: unknown {group} '{base}'. {suggest(base, files)}")
            _read_with_defaults(config, group, base, files, read)
        data["defaults"] = bases if "_self_" in bases else [*bases, "_self_"]


def _primary(config: Config, sizes: dict[str, Path]) -> dict[str, Any]:
    """The shipped config.yaml, under the user's, with the size that is chosen."""
    primary: dict[str, Any] = {}
    for folder in config.project.config_folders:
        if path := yaml_files(folder).get("config"):
            data = _read(config, path).data
            primary |= data | {
                key: primary[key] | item
                for key, item in data.items()
                if isinstance(item, dict) and isinstance(primary.get(key), dict)
            }
    listed = primary.get("defaults")
    chosen = [entry["size"] for entry in listed if isinstance(entry, dict) and "size" in entry] if listed else []
    chosen += [primary.pop("size")] if isinstance(primary.get("size"), str) else []
    chosen += [override.value() for override in config.overrides if override.keys == ("size",)]
    if not chosen:
        raise InputError(f"{config.place(('defaults',))}: the defaults list must choose a size, as in `- size: paper`.")
    if str(chosen[-1]) not in sizes:
        raise InputError(f"unknown size '{chosen[-1]}'. {suggest(chosen[-1], sizes)}")
    config.documents[("size",)] = config.documents["size", chosen[-1]]
    return primary | {"defaults": [{"size": chosen[-1]}, "_self_"]}


def _check_names(config: Config, files: dict[str, dict[str, Path]]) -> None:
    known = {"model": list(config.origins)} | {group: list(files[group]) for group in STUDY_GROUPS}
    for name, file in files["model"].items():
        if name not in config.origins:
            raise InputError(f"{config.project.show(file)}: unknown model '{name}'. {suggest(name, config.origins)}")
    for override in config.overrides:
        group, *rest = override.keys
        if group not in Root.model_fields:
            raise InputError(f"override {override.text}: unknown key '{group}'. {suggest(group, Root.model_fields)}")
        if group in known and not rest:
            raise InputError(
                f"override {override.text}: write {group}.<name>.<key>=<value>. To run one, name it as a target."
            )
        if group in known and rest[0] not in known[group]:
            raise InputError(f"override {override.text}: unknown {group} '{rest[0]}'. {suggest(rest[0], known[group])}")


def _spell_out(experiment: dict[str, Any]) -> None:
    """Turn the shorthand lists into mappings, so that an override can reach into them."""
    if "cases" in experiment:
        experiment["cases"] = cases_as_mapping(experiment["cases"])
    if isinstance(design := experiment.get("design"), dict) and "parameters" in design:
        design["parameters"] = factors_as_mapping(design["parameters"])


def _inline_rows(config: Config, value: Any, folder: Path) -> None:
    """Replace the name of a CSV file, given as a claim's value or a calibration's target, by its rows."""
    if isinstance(value, dict):
        key = {"value": "value", "calibration": "target"}.get(str(value.get("kind")))
        if key and isinstance(name := value.get(key), str) and name.lower().endswith(".csv"):
            places = [folder, *(top / "published" for top in reversed(config.project.config_folders))]
            path = next((place / name for place in places if (place / name).is_file()), folder / name)
            config.data_files.append(path)
            value[key], notices = read_rows(path, config.project.show(path))
            config.notices += notices
            return
    for item in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        _inline_rows(config, item, folder)


def _read_papers(config: Config, experiments: Collection[str]) -> None:
    for name, path in config.project.files("published").items():
        data = _read(config, path, "published", name).data
        _inline_rows(config, data, path.parent)
        with config.explaining(name, "published", name):
            paper = config.papers[name] = validate(Paper, data)
            for experiment in paper.claims:
                if experiment not in experiments:
                    problem = f"unknown experiment '{experiment}'. {suggest(experiment, experiments)}"
                    raise InvalidValueError(problem, ("claims", experiment))

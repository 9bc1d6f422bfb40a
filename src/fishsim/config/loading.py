"""Loads a project's config: its files, composed, overridden and checked."""

import copy
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from fishsim.config.composition import compose_groups, resolve_interpolations
from fishsim.config.documents import Document, read_yaml
from fishsim.config.extending import Extended, extend, spell_out
from fishsim.config.loaded import Config
from fishsim.config.model_files import edited_values, fixed_defaults, is_as_generated
from fishsim.config.overrides import STUDY_GROUPS, TOP_KEYS, Override, apply_override, size_in_defaults
from fishsim.config.project import Project, yaml_files
from fishsim.config.rows import read_rows
from fishsim.config.settling import settle
from fishsim.config.sweeps import refuse_interpolated, swept_parameters
from fishsim.errors import InputError, suggest
from fishsim.limits import MOST_YAML_DEPTH
from fishsim.models.registry import NEWER_MODELS, find_model, is_shipped, model_origins
from fishsim.schema.claims import Paper
from fishsim.schema.root import Root
from fishsim.validation import InvalidValueError, validate

__all__ = ["STUDY_GROUPS", "Config", "load_config"]

Files = dict[str, dict[str, Path]]


def load_config(
    project: Project,
    overrides: list[Override],
    only: Collection[str] | None = None,
    *,
    experiments: Mapping[str, Mapping[str, Any]] | None = None,
    origins: Mapping[str, str] | None = None,
) -> Config:
    """With `only`, experiments and assessments that are neither named there nor overridden are not read.

    `experiments` are further ones by name, each a mapping in place of a file. `origins` are further models.
    """
    config = Config(project, overrides, model_origins(project.root) | dict(origins or {}))
    files = {group: project.files(group) for group in ("size", "model", *STUDY_GROUPS)}
    _drop_displaced(config, files)
    given = dict(experiments or {})
    _check_names(config, files, given, only)
    tree = _compose(config, files, given, only)
    config.unchanged = copy.deepcopy(tree)
    _apply_overrides(config, tree)
    listed = {name: config.extended["model", name].data for name in files["model"]}
    config.unchanged = resolve_interpolations(config.unchanged, listed)
    tree = resolve_interpolations(tree, listed)
    guessed = {
        location: text for override in overrides for location, text in override.guessed if _stands(config, override)
    }
    leftovers = [(*study, *keys) for study, extended in config.extended.items() for keys in extended.leftovers]
    settle(tree, guessed, leftovers, config.origins, config.kinds)
    settle(config.unchanged, {}, leftovers, config.origins, config.kinds)
    with config.explaining("config"):
        config.root = validate(Root, tree)
    _read_papers(config, files["experiment"])
    _note_replaced(config)
    return config


def _drop_displaced(config: Config, files: Files) -> None:
    """A shipped model's files go with it, where a model of the user's has taken its name."""
    for model, experiments in NEWER_MODELS.items():
        if not is_shipped(config.origins[model]):
            for group, name in [("model", model), *(("experiment", name) for name in experiments)]:
                if name in files[group] and config.project.is_as_shipped(group, files[group][name]):
                    del files[group][name]


def _compose(
    config: Config, files: Files, given: dict[str, Mapping[str, Any]], only: Collection[str] | None
) -> dict[str, Any]:
    """The tree as the files alone give it. Of a model's file, only what differs from the model's own defaults."""
    wanted = None if only is None else {*only, *(key for override in config.overrides for key in override.keys[1:2])}
    groups: dict[str, dict[str, Any]] = {group: {} for group in files}
    for group, members in files.items():
        for name, path in members.items():
            if group not in STUDY_GROUPS or ((wanted is None or name in wanted) and name not in given):
                groups[group][name] = _with_bases(config, group, name, _read(config, path), members)
    for name in groups["size"]:
        groups["size"][name] |= {"name": config.documents["size", name].data.get("name", name)}
    groups["model"] = {name: _changed_defaults(config, name, values) for name, values in groups["model"].items()}
    chosen = [(group, name) for group, members in groups.items() if group != "size" for name in members]
    tree = compose_groups(_primary(config, files["size"]), groups, chosen)
    for name, mapping in given.items():
        document = Document(config.project.root / name, "the experiment's mapping", _as_data(mapping))
        tree.setdefault("experiment", {})[name] = _with_bases(config, "experiment", name, document, files["experiment"])
    for name, experiment in tree.get("experiment", {}).items():
        # An experiment may also stand in config.yaml itself.
        sources = config.extended.get(("experiment", name), Extended()).sources or [config.documents[()]]
        _spell_out(experiment)
        _inline_rows(config, experiment, [source.path.parent for source in sources])
    return tree


def _read(config: Config, path: Path) -> Document:
    document = read_yaml(path, config.project.show(path))
    config.notices += [notice for notice in document.notices if notice not in config.notices]
    return document


def _with_bases(config: Config, group: str, name: str, document: Document, files: dict[str, Path]) -> dict[str, Any]:
    def read_base(base: str, user: Document) -> Document:
        """A file that takes the place of a shipped one can build on it by its own name."""
        path = files[base]
        return _read(config, config.project.shipped(group).get(base, path) if path == user.path else path)

    config.documents[group, name] = document
    extended = config.extended[group, name] = extend(document, group, files, read_base)
    return dict(extended.data)


def _changed_defaults(config: Config, name: str, values: dict[str, Any]) -> dict[str, Any]:
    document = config.documents["model", name]
    if not values or (config.project.is_as_shipped("model", document.path) and is_as_generated(document)):
        return {}
    return edited_values(values, find_model(name, config.origins).model)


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


def _primary(config: Config, sizes: dict[str, Path]) -> dict[str, Any]:
    """The shipped config.yaml, under the user's, with the size that is chosen."""
    primary: dict[str, Any] = {}
    chosen, own_first = [], False
    for folder in config.project.config_folders:
        if path := yaml_files(folder).get("config"):
            document = config.documents[()] = _read(config, path)
            data = dict(document.data)
            if (entries := data.pop("defaults", None)) is not None:
                chosen.append(size_in_defaults(entries, document.place(("defaults",))))
                own_first = isinstance(entries, list) and "_self_" in entries[:-1]
            chosen += [data.pop("size")] if isinstance(data.get("size"), str) else []
            primary |= data | {
                key: primary[key] | item
                for key, item in data.items()
                if isinstance(item, dict) and isinstance(primary.get(key), dict)
            }
    chosen += [override.value() for override in config.overrides if override.keys == ("size",)]
    size = next((name for name in reversed(chosen) if name is not None), None)
    if size is None:
        raise InputError(f"{config.place(('defaults',))}: the defaults list must choose a size, as in `- size: paper`.")
    if size not in sizes:
        raise InputError(f"unknown size '{size}'. {suggest(size, sizes)}")
    config.extended[("size",)] = Extended(sources=config.extended["size", size].sources)
    return primary | {"defaults": ["_self_", {"size": size}] if own_first else [{"size": size}, "_self_"]}


def _check_names(config: Config, files: Files, given: Collection[str], only: Collection[str] | None) -> None:
    known = {"model": list(config.origins), "experiment": [*files["experiment"], *given]}
    known["assessment"] = list(files["assessment"])
    for name, file in files["model"].items():
        if name not in config.origins:
            raise InputError(f"{config.project.show(file)}: unknown model '{name}'. {suggest(name, config.origins)}")
    for override in config.overrides:
        group, *rest = override.keys
        if group not in TOP_KEYS:
            of_a_parameter = f" To set a parameter, write experiment.<name>.set.{override.text}" * (not rest)
            hint = suggest(group, TOP_KEYS) + of_a_parameter
            raise InputError(f"override {override.text}: unknown key '{group}'. {hint}")
        if group not in known:
            continue
        if not (names := override.selects or rest[:1]):
            raise InputError(
                f"override {override.text}: write {group}.<name>.<key>=<value>. To run one, name it as a target."
            )
        for name in names:
            if name not in known[group]:
                raise InputError(f"override {override.text}: unknown {group} '{name}'. {suggest(name, known[group])}")
            if override.selects and only is not None and name not in only:
                raise InputError(f"override {override.text}: this selects a study, but another is named already.")


def _apply_overrides(config: Config, tree: dict[str, Any]) -> None:
    config.sweeps = swept_parameters(config.overrides)
    for override in config.overrides:
        if override.keys[0] == "model" and override.keys[2:]:
            _prepare_parameter(config, tree, override)
        if not (override.keys == ("size",) or override.selects or override.is_sweep):
            apply_override(tree, override)
            _inline_rows(config, tree.get("experiment"), [config.project.root])
    refuse_interpolated(config.sweeps, tree)


def _prepare_parameter(config: Config, tree: dict[str, Any], override: Override) -> None:
    """Check a swept parameter's name, and put a default list or mapping where an override can reach into it."""
    _, model_name, name, *within = override.keys
    if not (within or override.raw_value.startswith("{") or override.is_sweep):
        return
    model = find_model(model_name, config.origins).model
    if name not in model.parameters.model_fields:
        hint = suggest(name, model.parameters.model_fields)
        raise InputError(f"override {override.text}: unknown parameter '{name}' for model {model_name}. {hint}")
    if not override.is_sweep and isinstance(default := fixed_defaults(model).get(name), list | dict):
        tree.setdefault("model", {}).setdefault(model_name, {}).setdefault(name, default)


def _stands(config: Config, override: Override) -> bool:
    """Whether no later override sets the same key, or one around it."""
    later = config.overrides[config.overrides.index(override) + 1 :]
    return not any(each.touches(override.keys) and len(each.keys) <= len(override.keys) for each in later)


def _spell_out(experiment: dict[str, Any]) -> None:
    """Turn the shorthand lists into mappings, so that an override can reach into them."""
    for holder, key in ((experiment, "cases"), (experiment.get("design"), "parameters")):
        if isinstance(holder, dict) and key in holder:
            holder[key] = spell_out(key, holder[key])


def _note_replaced(config: Config) -> None:
    """A shipped experiment keeps its claims while it, and all that it builds on, say what was shipped."""
    for name in sorted(config.project.shipped("experiment").keys() & config.root.experiment.keys()):
        sources = config.extended.get(("experiment", name), Extended()).sources
        if own := next((each for each in sources if not config.project.is_as_shipped("experiment", each.path)), None):
            how = (
                "takes the place of the shipped experiment and"
                if own.path.stem == name
                else f"changes {name}, and drops"
            )
            config.replaced[name] = f"{own.name} {how} its claims."


def _inline_rows(config: Config, value: Any, folders: list[Path]) -> None:
    """Replace the name of a CSV file, given as a claim's value or a calibration's target, by its rows."""
    if isinstance(value, dict):
        key = {"value": "value", "calibration": "target"}.get(str(value.get("kind")))
        if key and isinstance(name := value.get(key), str) and name.lower().endswith(".csv"):
            places = [*folders, *(top / "published" for top in reversed(config.project.config_folders))]
            path = next((place / name for place in places if (place / name).is_file()), folders[0] / name)
            config.data_files += [place / name for place in places]  # one that appears in an earlier place takes over
            value[key], notices = read_rows(path, config.project.show(path))
            config.notices += notices
            return
    for item in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        _inline_rows(config, item, folders)


def _read_papers(config: Config, experiments: Collection[str]) -> None:
    for name, path in config.project.files("published").items():
        document = config.documents["published", name] = _read(config, path)
        data = document.data
        _inline_rows(config, data, [path.parent])
        with config.explaining(name, "published", name):
            paper = config.papers[name] = validate(Paper, data)
            for experiment in paper.claims:
                if experiment not in experiments:
                    problem = f"unknown experiment '{experiment}'. {suggest(experiment, experiments)}"
                    raise InvalidValueError(problem, ("claims", experiment))

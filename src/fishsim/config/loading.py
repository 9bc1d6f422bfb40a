"""Loads a project's config: its files, composed, overridden and checked."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from fishsim.config.applying import apply_overrides
from fishsim.config.choices import Choice, choice_in
from fishsim.config.composition import Composer
from fishsim.config.dependencies import find_needs, redirect, result_named_by, result_path
from fishsim.config.documents import Document
from fishsim.config.extending import Extended
from fishsim.config.inlining import named_tables, rows_named
from fishsim.config.interpolation import start_time
from fishsim.config.loaded import Config
from fishsim.config.names import check_override_names, set_aside_clashes
from fishsim.config.overrides import STUDY_GROUPS, TOP_KEYS, Override
from fishsim.config.project import Project
from fishsim.config.resolving import Resolver
from fishsim.config.settling import settle
from fishsim.config.sweeps import refuse_interpolated, swept_parameters
from fishsim.config.trees import Sources, Study, Tree
from fishsim.errors import InputError, suggest
from fishsim.limits import MOST_YAML_DEPTH
from fishsim.models.registry import NEWER_MODELS, is_shipped, model_origins
from fishsim.schema.claims import Paper
from fishsim.schema.root import Root
from fishsim.validation import InvalidValueError, validate

__all__ = ["STUDY_GROUPS", "Config", "load_config"]


def load_config(
    project: Project,
    overrides: list[Override],
    only: Collection[str] | None = None,
    *,
    experiments: Mapping[str, Mapping[str, Any]] | None = None,
    origins: Mapping[str, str] | None = None,
) -> Config:
    """Return the project's config. A study that cannot be read is no error here, but an entry of `broken`.

    With `only`, experiments and assessments that are neither named there nor overridden are not read.
    `experiments` are further ones by name, each a mapping in place of a file. `origins` are further models.
    """
    project = replace(project)  # one that is kept between calls remembers the folders that it saw
    config = Config(project, list(overrides), model_origins(project.root) | dict(origins or {}))
    sources = _sources(config, experiments or {}, only)
    check_override_names(config, sources.known, only)
    typed = " ".join(override.text for override in overrides)
    resolver = Resolver(project, config.origins, typed, start_time(), sources.composer.notify)

    tree = _overridden(config, sources, resolver)
    unchanged = _for_comparison(config, sources, resolver, [each for each in overrides if each.keys == ("size",)])
    _note_reach(config, tree, unchanged, sources, resolver)
    if only is None:
        set_aside_clashes(config, tree)
    _link_results(config, tree, unchanged, sources)
    for each in (tree, unchanged):
        _inline_tables(config, each, overridden=each is tree)
    standing = [override for override in overrides if _stands(overrides, override)]
    guessed = {location: text for override in standing for location, text in override.guessed}
    settle(tree.data, guessed, _leftovers(tree), config.origins, config.kinds)
    settle(unchanged.data, {}, _leftovers(unchanged), config.origins, config.kinds)

    _note_broken(config, tree, unchanged, sources)
    config.unchanged = unchanged.data
    with config.explaining("config"):
        config.root = validate(Root, tree.data)
    _read_papers(config, sources)
    _note_replaced(config, unchanged)
    return config


def _sources(config: Config, given: Mapping[str, Mapping[str, Any]], only: Collection[str] | None) -> Sources:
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


def _parted(config: Config, overrides: list[Override]) -> tuple[list[Choice], list[Override]]:
    """The choices of options, which Hydra composes with, and the overrides that then set values."""
    made = [(choice_in(override, config.project.groups), override) for override in overrides]
    return [choice for choice, _ in made if choice], [override for choice, override in made if not choice]


def _overridden(config: Config, sources: Sources, resolver: Resolver) -> Tree:
    choices, values = _parted(config, config.overrides)
    tree = sources.tree(choices)
    for choice in choices:
        is_unread = choice.package and tuple(choice.package.split(".")[:2]) in tree.broken
        if choice.place not in sources.composer.matched and choice == _last(choices, choice.key) and not is_unread:
            hint = f" To add one, write +{choice.key}=OPTION." * bool(choice.options)
            raise InputError(f"{choice.place}: no defaults list has an entry for {choice.key}.{hint}")
    config.extended.update(tree.extended.items())
    config.sweeps = swept_parameters(values)
    apply_overrides(config, tree, values, resolver)
    refuse_interpolated(config.sweeps, tree.data)
    resolver.resolve(tree, config.place)
    return tree


def _last(choices: list[Choice], key: str) -> Choice:
    return next(choice for choice in reversed(choices) if choice.key == key)


def _for_comparison(config: Config, sources: Sources, resolver: Resolver, overrides: list[Override]) -> Tree:
    """The tree with only some of the overrides. It may well lack a value that one of the others gives."""
    choices, values = _parted(config, overrides)
    try:
        tree = sources.tree(choices)
    except InputError:  # as where config.yaml has `gear: ???`
        left_out = [Choice(each.key) for each in _parted(config, config.overrides)[0] if each.key != "size"]
        tree = sources.tree([*choices, *left_out])
    with suppress(InputError):
        apply_overrides(config, tree, values, resolver)
    replace(resolver, notify=lambda _: None).resolve(tree, config.place, strict=False)
    return tree


def _note_reach(config: Config, tree: Tree, unchanged: Tree, sources: Sources, resolver: Resolver) -> None:
    """An override of a group may set anything, so the studies that it reaches are found by comparing two trees."""
    of_groups = [
        override
        for override in config.overrides
        if override.keys[0] not in TOP_KEYS
        or (override.keys != ("size",) and choice_in(override, config.project.groups))
    ]
    if not of_groups:
        return
    others = [override for override in config.overrides if override not in of_groups]
    without = _for_comparison(config, sources, resolver, others) if others else unchanged
    changed = frozenset(study[1] for study, _ in tree.studies() if _basis(tree, study) != _basis(without, study))
    config.overrides = [replace(each, changed=changed) if each in of_groups else each for each in config.overrides]
    if repr(tree.data) == repr(without.data):
        config.notices.append(f"{' '.join(each.text for each in of_groups)} changes no setting of these studies.")


def _basis(tree: Tree, study: Study) -> str:
    """All that a study's tables depend on. It is text, since true is not 1."""
    settings = dict(tree.studies()).get(study, {})
    changes = tree.data["model"].get(str(settings.get("model"))) if isinstance(tree.data.get("model"), dict) else None
    own = {key: item for key, item in settings.items() if key not in ("figures", "default_figures")}
    return repr([own, changes or {}, tree.data.get("seed"), tree.data.get("size")])


def _link_results(config: Config, tree: Tree, unchanged: Tree, sources: Sources) -> None:
    """Find the paths to other studies' results, and point them to the present `output_dir`."""
    folders = (each.data.get("output_dir") for each in (tree, unchanged))
    config.output_dirs = [str(folder).replace("\0", "") for folder in folders]
    studies = dict(tree.studies())
    config.study_names = {name for _, name in studies} | {name for each in STUDY_GROUPS for name in sources.known[each]}
    # One that was not read may have `by`.
    config.splitting = {name for name in sources.known["assessment"] if ("assessment", name) not in sources.files}
    config.splitting |= {name for (group, name), each in studies.items() if group == "assessment" and each.get("by")}
    for each in (tree, unchanged):
        redirect(config, [each.data.get("model"), *(settings for _, settings in each.studies())])
    redirect(config, [sweep.levels for sweep in config.sweeps])
    find_needs(config, tree)


def _inline_tables(config: Config, tree: Tree, overridden: bool) -> None:
    for study, settings in tree.studies():
        with tree.setting_aside(study):
            for location, holder in named_tables(settings, study) if study[0] == "experiment" else ():
                key = str(location[-1])
                if not (result := result_named_by(config, holder[key])):
                    folders = config.folders_of(location) if overridden else tree.extended[study].folders
                    holder[key] = rows_named(config, holder[key], folders)
                    continue
                path = result_path(config, *result)
                try:
                    holder[key] = rows_named(config, path.name, [path.parent], or_published=False)
                except InputError as error:  # the other study may have yet to write it
                    config.unread.setdefault(study[1], f"{study[1]}: {error} The study {result[0]} makes that file.")


def _leftovers(tree: Tree) -> list[tuple[str | int, ...]]:
    return [(*study, *keys) for study, extended in tree.extended.items() for keys in extended.leftovers]


def _stands(overrides: list[Override], override: Override) -> bool:
    """Whether no later override sets the same key, or one around it."""
    later = overrides[overrides.index(override) + 1 :]
    return not any(each.touches(override.keys) and len(each.keys) <= len(override.keys) for each in later)


def _note_broken(config: Config, tree: Tree, unchanged: Tree, sources: Sources) -> None:
    """A broken study keeps a place in the tree, with no more than its model and its question."""
    for (group, name), message in tree.broken.items():
        config.broken.setdefault(name, message)
        if isinstance(studies := tree.data.get(group), dict):
            known = studies.get(name) or {}
            with suppress(InputError, KeyError):
                known = known or sources.document((group, name)).data
            studies[name] = {key: known[key] for key in ("model", "question") if isinstance(known.get(key), str)}
    for group, name in unchanged.broken:
        if isinstance(unchanged.data.get(group), dict):
            unchanged.data[group].pop(name, None)


def _note_replaced(config: Config, unchanged: Tree) -> None:
    """A shipped experiment keeps its claims while it, and all that it builds on, say what was shipped."""
    for name in sorted(config.project.shipped("experiment").keys() & config.root.experiment.keys()):
        sources = unchanged.extended.get(("experiment", name), Extended()).sources
        if own := next((each for each in sources if not config.project.is_as_shipped("experiment", each.path)), None):
            how = (
                "takes the place of the shipped experiment and"
                if own.path.stem == name
                else f"changes {name}, and drops"
            )
            config.replaced[name] = f"{own.name} {how} its claims."


def _read_papers(config: Config, sources: Sources) -> None:
    experiments = sources.known["experiment"]
    for name, path in config.project.files("published").items():
        document = config.documents["published", name] = sources.composer.read(path)
        for location, holder in named_tables(document.data):
            key = str(location[-1])
            holder[key] = rows_named(config, holder[key], [path.parent])
        with config.explaining(name, "published", name):
            paper = config.papers[name] = validate(Paper, document.data)
            for experiment in paper.claims:
                if experiment not in experiments:
                    problem = f"unknown experiment '{experiment}'. {suggest(experiment, experiments)}"
                    raise InvalidValueError(problem, ("claims", experiment))

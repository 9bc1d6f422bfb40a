"""Checks the names of the studies, and the names that the overrides use."""

from collections.abc import Collection, Mapping

from fishsim.config.loaded import Config
from fishsim.config.overrides import STUDY_GROUPS
from fishsim.config.project import RESERVED_NAMES
from fishsim.config.trees import Tree
from fishsim.errors import InputError, suggest
from fishsim.models.registry import NEWER_MODELS


def check_override_names(config: Config, known: Mapping[str, Collection[str]], only: Collection[str] | None) -> None:
    """Refuse an override that names no known model, study or config group. `known` has the first two by group."""
    for override in config.overrides:
        group, *rest = override.keys
        if any(sign in group for sign in "@/") and (name := group.partition("@")[0]) not in config.project.groups:
            hint = suggest(name, config.project.groups)
            raise InputError(f"override {override.text}: unknown config group '{name}'. {hint}")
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


def taken_names(config: Config) -> dict[str, str]:
    """Return the targets that no study can have as its name, in lower case, each with what it stands for."""
    models = {name.casefold(): "a model" for name in config.origins if name not in NEWER_MODELS}
    return dict.fromkeys(RESERVED_NAMES, "a part of the workflow") | models


def set_aside_clashes(config: Config, tree: Tree) -> None:
    """Set aside each study whose name, as a target, would stand for something else as well."""
    taken = taken_names(config)
    studies = [study for study, _ in tree.studies()] + list(tree.broken)
    for group, name in sorted(studies, key=lambda study: STUDY_GROUPS.index(study[0])):
        if owner := taken.get(name.casefold()):
            problem = f"'{name}' is already taken, as the name of {owner}. Rename the file."
            tree.broken.setdefault((group, name), f"{config.place((group, name))}: {problem}")
        taken.setdefault(name.casefold(), f"an {group}")

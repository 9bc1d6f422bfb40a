"""Loads a project's config: its files, composed, overridden and checked."""

import copy
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from fishsim.config.dependencies import link_results
from fishsim.config.finding import find_sources
from fishsim.config.inlining import inline_tables
from fishsim.config.interpolation import start_time
from fishsim.config.loaded import Config
from fishsim.config.names import check_override_names, set_aside_clashes
from fishsim.config.overrides import STUDY_GROUPS, Override
from fishsim.config.overriding import note_reach, overridden_tree, tree_for_comparison
from fishsim.config.papers import note_replaced, read_papers
from fishsim.config.project import Project
from fishsim.config.resolving import Resolver
from fishsim.config.settling import settle
from fishsim.config.trees import Sources, Tree
from fishsim.errors import InputError
from fishsim.models.registry import model_origins
from fishsim.schema.root import Root
from fishsim.utils.validation import validate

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
    sources = find_sources(config, experiments or {}, only)
    check_override_names(config, sources.known, only)
    typed = " ".join(override.text for override in overrides)
    resolver = Resolver(project, config.origins, typed, start_time(), sources.composer.notify)

    tree = overridden_tree(config, sources, resolver)
    sizes = [override for override in overrides if override.keys == ("size",)]
    sets_nothing = all(override in sizes or override.selects for override in overrides)
    unchanged = tree if sets_nothing else tree_for_comparison(config, sources, resolver, sizes)
    note_reach(config, tree, unchanged, sources, resolver)
    if only is None:
        set_aside_clashes(config, tree)
    link_results(config, tree, unchanged, sources)
    inline_tables(config, tree, overridden=True)
    standing = [override for override in overrides if _stands(overrides, override)]
    guessed = {location: text for override in standing for location, text in override.guessed}
    settle(tree.data, guessed, _leftovers(tree), config.origins, config.kinds)
    if unchanged is tree:
        unchanged = replace(tree, data=copy.deepcopy(tree.data))
    else:
        inline_tables(config, unchanged, overridden=False)
        settle(unchanged.data, {}, _leftovers(unchanged), config.origins, config.kinds)

    _note_broken(config, tree, unchanged, sources)
    config.unchanged, config.unchanged_origins = unchanged.data, unchanged.extended[()]
    with config.explaining("config"):
        config.root = validate(Root, tree.data)
    read_papers(config, sources)
    note_replaced(config, unchanged)
    return config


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

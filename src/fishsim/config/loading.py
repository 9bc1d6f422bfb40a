"""Loads a project's config: its files, composed, overridden and checked."""

import copy
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from fishsim.config.catalogue import set_aside_taken_names
from fishsim.config.checked_config import Config
from fishsim.config.coercion import fit_to_schemas
from fishsim.config.dependencies import link_results
from fishsim.config.group_overrides import Choice, choice_in, split_overrides
from fishsim.config.group_values import GroupValues
from fishsim.config.interpolation import Interpolator
from fishsim.config.overrides import TOP_KEYS, Override
from fishsim.config.papers import note_replaced, read_papers
from fishsim.config.project import Project
from fishsim.config.rows import inline_tables
from fishsim.config.sweeps import refuse_interpolated, swept_parameters
from fishsim.config.tree import Study, Tree, changed_defaults
from fishsim.config.tree_builder import TreeBuilder
from fishsim.config.value_overrides import apply_overrides, check_override_names
from fishsim.errors import InputError
from fishsim.models.registry import model_origins
from fishsim.schema.root import Root
from fishsim.utils.validation import validate

__all__ = ["Config", "load_config"]


def load_config(
    project: Project,
    overrides: list[Override],
    only: Collection[str] | None = None,
    *,
    experiments: Mapping[str, Mapping[str, Any]] | None = None,
    origins: Mapping[str, str] | None = None,
) -> Config:
    """Return the project's config. A study that cannot be read is no error here, but an entry of `broken`.

    With `only`, experiments and assessments that are not named there, overridden or interpolated are not read.
    `experiments` are further ones by name, each a mapping in place of a file. `origins` are further models.
    """
    project = replace(project)  # A project remembers its groups, and the caller's may have gained one since.
    config = Config(project, list(overrides), model_origins(project.root) | dict(origins or {}))
    builder = TreeBuilder(config, experiments or {}, only)
    check_override_names(overrides, builder.names, only)

    tree, unchanged = _Trees(config, builder).with_and_without_overrides()
    if only is None:
        set_aside_taken_names(config, tree)
    link_results(config, tree, unchanged, builder)
    inline_tables(config, tree, overridden=True)
    fit_to_schemas(config, tree, overrides)
    if unchanged is tree:
        unchanged = replace(tree, data=copy.deepcopy(tree.data))
    else:
        inline_tables(config, unchanged, overridden=False)
        fit_to_schemas(config, unchanged, [])

    _note_broken(config, tree, unchanged, builder)
    config.unchanged, config.unchanged_origins = unchanged.data, unchanged.extended[()]
    with config.explaining("config"):
        config.root = validate(Root, tree.data)
    read_papers(config, builder.names["experiment"])
    note_replaced(config, unchanged)
    return config


class _Trees:
    """Makes resolved trees with all of a command's overrides or with some, so as to tell what the overrides change."""

    def __init__(self, config: Config, builder: TreeBuilder) -> None:
        self._config, self._builder = config, builder
        self._group_values = GroupValues(config)
        self._interpolator = Interpolator(config, self._group_values)
        self._choices, self._values = split_overrides(config.overrides, config.project.groups)

    def with_and_without_overrides(self) -> tuple[Tree, Tree]:
        """Return the tree with the overrides, and the one with no more than the size. They may be the same object."""
        overrides = self._config.overrides
        sizes = [override for override in overrides if override.keys == ("size",)]
        tree = self._with_all_overrides()
        sets_nothing = all(override in sizes or override.selects for override in overrides)
        unchanged = tree if sets_nothing else self._with_only(sizes)
        self._note_what_groups_change(tree, unchanged)
        return tree, unchanged

    def _with_all_overrides(self) -> Tree:
        config = self._config
        tree = self._builder.build(self._choices)
        self._builder.composer.check_used(self._choices, tree.broken)
        config.extended.update(tree.extended.items())
        config.sweeps = swept_parameters(self._values)
        apply_overrides(config, tree, self._values, self._group_values)
        refuse_interpolated(config.sweeps, tree.data)
        self._interpolator.resolve(tree)
        return tree

    def _with_only(self, overrides: list[Override]) -> Tree:
        """Return a tree for comparison. It is made leniently, since it may lack what another override gives."""
        choices, values = split_overrides(overrides, self._config.project.groups)
        try:
            tree = self._builder.build(choices)
        except InputError:  # The files may leave a choice to the overrides, as `gear: ???` does.
            tree = self._builder.build([*choices, *(Choice(each.key) for each in self._choices if each.key != "size")])
        with suppress(InputError):
            apply_overrides(self._config, tree, values, self._group_values)
        self._interpolator.resolve(tree, for_comparison=True)
        return tree

    def _note_what_groups_change(self, tree: Tree, unchanged: Tree) -> None:
        """Note the studies that the overrides of groups change. An option may set anything, so trees are compared."""
        config = self._config
        of_groups = [
            override
            for override in config.overrides
            if override.keys[0] not in TOP_KEYS
            or (override.keys != ("size",) and choice_in(override, config.project.groups))
        ]
        if not of_groups:
            return
        others = [override for override in config.overrides if override not in of_groups]
        without = self._with_only(others) if others else unchanged
        after, before = _inputs_of_studies(tree), _inputs_of_studies(without)
        changed = frozenset(study[1] for study in after if after[study] != before.get(study))
        config.overrides = [replace(each, changed=changed) if each in of_groups else each for each in config.overrides]
        if repr(tree.data) == repr(without.data):
            config.notify(f"{' '.join(each.text for each in of_groups)} changes no setting of these studies.")


def _inputs_of_studies(tree: Tree) -> dict[Study, str]:
    """Return all that each study's tables depend on. It is text, since Python takes True for equal to 1."""
    inputs = {}
    for study, settings in tree.studies():
        own = {key: item for key, item in settings.items() if key not in ("figures", "default_figures")}
        defaults = changed_defaults(tree.data, str(settings.get("model")))
        inputs[study] = repr([own, defaults, tree.data.get("seed"), tree.data.get("size")])
    return inputs


def _note_broken(config: Config, tree: Tree, unchanged: Tree, builder: TreeBuilder) -> None:
    """Note each broken study's error, and keep only its model and its question in the tree, for the catalogue."""
    for (group, name), message in tree.broken.items():
        config.broken.setdefault(name, message)
        if isinstance(studies := tree.data.get(group), dict):
            known = studies.get(name) or {}
            with suppress(InputError, KeyError):
                known = known or builder.document(group, name).data
            studies[name] = {key: known[key] for key in ("model", "question") if isinstance(known.get(key), str)}
    for group, name in unchanged.broken:
        if isinstance(unchanged.data.get(group), dict):
            unchanged.data[group].pop(name, None)

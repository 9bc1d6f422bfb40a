"""Applies the overrides that set values to a composed tree."""

from collections.abc import Collection, Mapping
from typing import Any

from fishsim.config.checked_config import Config
from fishsim.config.group_values import GroupValues
from fishsim.config.merging import merge_override
from fishsim.config.model_files import fixed_defaults
from fishsim.config.overrides import STUDY_GROUPS, TOP_KEYS, Override
from fishsim.config.rows import named_tables, rows_named
from fishsim.config.tree import Tree
from fishsim.errors import InputError, suggest
from fishsim.models.registry import find_model
from fishsim.utils.validation import show


def check_override_names(
    overrides: list[Override], known: Mapping[str, Collection[str]], only: Collection[str] | None
) -> None:
    """Raise `InputError` for an override of a model or a study that is not among the `known` names of its group."""
    for override in overrides:
        group, *rest = override.keys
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


def apply_overrides(config: Config, tree: Tree, overrides: list[Override], group_values: GroupValues) -> None:
    """Apply the overrides in their order. One of the shared part also reaches each study's own version of that part."""
    for override in overrides:
        key = override.keys[0]
        if override.selects or override.keys[:2] in tree.broken:
            continue
        if key in STUDY_GROUPS:
            _apply_to_study(config, tree, override, group_values)
        elif key in TOP_KEYS:
            for data in tree.shared_parts():
                if key == "model" and override.keys[2:]:
                    _prepare_parameter(config, data, override)
                if not override.is_sweep:
                    _apply(data, override)
        else:
            _apply_to_group(config, tree, override, group_values)


def _apply_to_study(config: Config, tree: Tree, override: Override, group_values: GroupValues) -> None:
    if override.is_sweep:
        return
    study = (override.keys[0], override.keys[1])
    if override.keys[3:] and override.keys[2] in (groups := group_values.of_study(tree, study)):
        _check_keys_exist(override, groups, override.keys[2:])
    for location, holder in named_tables(tree.data[study[0]].get(study[1]), study):
        # An override may reach into the rows of a table that the study only names.
        if len(override.keys) > len(location) and override.touches(location):
            key = str(location[-1])
            holder[key] = rows_named(config, holder[key], config.folders_of(location, overrides_before=override))
    _apply(tree.data, override)


def _apply_to_group(config: Config, tree: Tree, override: Override, group_values: GroupValues) -> None:
    """Set a group's value wherever the group is chosen. No schema knows these keys, so a new one needs Hydra's `+`."""
    key, top = override.keys[0], tree.data
    holders = [data for data in tree.shared_parts() if key in data]
    holders += [settings for study, settings in tree.studies() if key in group_values.of_study(tree, study)]
    if not holders and key in config.project.groups:
        raise InputError(f"override {override.text}: no option of {key} has put values there. Add {key}=OPTION.")
    if not holders and not (override.adds and group_values.is_interpolated(key)):
        setting = override.text.lstrip("+")
        of_a_parameter = "" if override.keys[1:] else f" To set a parameter, write experiment.<name>.set.{setting}"
        hint = suggest(
            key, [*TOP_KEYS, "overrides", *config.project.groups, *(each for each in top if each not in TOP_KEYS)]
        )
        raise InputError(f"override {override.text}: unknown key '{key}'. {hint}{of_a_parameter}")
    faults = []
    for holder in holders or [top]:
        try:
            _check_keys_exist(override, holder, override.keys)
        except InputError as error:
            faults.append(error)
        else:
            _apply(holder, override)
    if faults and len(faults) == len(holders):
        raise faults[0]


def _check_keys_exist(override: Override, holder: Any, keys: tuple[str, ...]) -> None:
    """Raise `InputError` if an override without `+` would add a key to a group's values."""
    if override.adds:
        return
    if not override.removes and override.raw_value.startswith("{"):
        paths = [(*keys, key) for key in override.value()]
    else:
        paths = [keys]
    for path in paths:
        within = holder
        for key in path:
            if isinstance(within, dict) and key not in within:
                raise InputError(f"override {override.text}: unknown key '{key}'. {suggest(key, within)}")
            within = within[key] if isinstance(within, dict) else None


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


def _apply(tree: dict[str, Any], override: Override) -> None:
    """Set or remove the one key that an override names, making the mappings on the way to it."""
    holder: Any = tree
    for depth, key in enumerate(override.keys):
        path = ".".join(override.keys[:depth])
        if isinstance(holder, list):
            if not key.isdecimal() or int(key) >= len(holder):
                raise InputError(f"override {override.text}: {path} is a list, of entries 0 to {len(holder) - 1}.")
        elif not isinstance(holder, dict):
            raise InputError(f"override {override.text}: {path} is {show(holder)}, which has no keys.")
        elif override.removes and key not in holder:
            raise InputError(f"override {override.text}: there is no '{key}' to remove. {suggest(key, holder)}")
        slot: Any = int(key) if isinstance(holder, list) else key
        present = holder[slot] if isinstance(holder, list) else holder.get(slot)
        if depth < len(override.keys) - 1:
            holder[slot] = {} if present is None else present
            holder = holder[slot]
        elif not override.removes:
            holder[slot] = merge_override(present, override.value())
        elif override.raw_value and override.value() != present:
            raise InputError(f"override {override.text}: its value is {show(present)}, so it is not removed.")
        else:
            del holder[slot]

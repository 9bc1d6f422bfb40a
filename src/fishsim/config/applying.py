"""Applies the overrides that set values to a composed tree."""

from typing import Any

from fishsim.config.inlining import named_tables, rows_named
from fishsim.config.loaded import Config
from fishsim.config.model_files import fixed_defaults
from fishsim.config.overrides import STUDY_GROUPS, TOP_KEYS, Override, apply_override
from fishsim.config.resolving import Resolver
from fishsim.config.trees import Tree
from fishsim.errors import InputError, suggest
from fishsim.models.registry import find_model


def apply_overrides(config: Config, tree: Tree, overrides: list[Override], resolver: Resolver) -> None:
    """Apply them in their order, to the tree and to each study's own view of it."""
    shared = [tree.data, *(view.data for view in tree.views.values())]
    for override in overrides:
        key = override.keys[0]
        if override.selects or override.keys[:2] in tree.broken:
            continue
        if key in STUDY_GROUPS:
            _apply_to_study(config, tree, override, resolver)
        elif key in TOP_KEYS:
            for data in shared:
                if key == "model" and override.keys[2:]:
                    _prepare_parameter(config, data, override)
                if not override.is_sweep:
                    apply_override(data, override)
        else:
            own = [settings for study, settings in tree.studies() if key in resolver.own_groups(tree, study)]
            _apply_to_group(config, override, [data for data in (*shared, *own) if key in data], tree.data)


def _apply_to_study(config: Config, tree: Tree, override: Override, resolver: Resolver) -> None:
    if override.is_sweep:
        return
    study = (override.keys[0], override.keys[1])
    if override.keys[3:] and override.keys[2] in (groups := resolver.own_groups(tree, study)):
        _check_keys(override, groups, override.keys[2:])
    for location, holder in named_tables(tree.data[study[0]].get(study[1]), study):
        # An override may reach into the rows of a table that the study only names.
        if len(override.keys) > len(location) and override.touches(location):
            key = str(location[-1])
            holder[key] = rows_named(config, holder[key], config.folders_of(location, overrides_before=override))
    apply_override(tree.data, override)


def _apply_to_group(config: Config, override: Override, holders: list[dict[str, Any]], top: dict[str, Any]) -> None:
    """Set a group's value wherever the group is chosen. No schema knows these keys, so a new one needs Hydra's `+`."""
    key = override.keys[0]
    if not holders and key in config.project.groups:
        raise InputError(f"override {override.text}: no option of {key} has put values there. Add {key}=OPTION.")
    if not holders and not (override.text.startswith("+") and f"${{{key}" in repr(top)):
        of_a_parameter = f" To set a parameter, write experiment.<name>.set.{override.text}" * (not override.keys[1:])
        hint = suggest(key, [*TOP_KEYS, *config.project.groups, *(each for each in top if each not in TOP_KEYS)])
        raise InputError(f"override {override.text}: unknown key '{key}'. {hint}{of_a_parameter}")
    faults = []
    for holder in holders or [top]:
        try:
            _check_keys(override, holder, override.keys)
        except InputError as error:
            faults.append(error)
        else:
            apply_override(holder, override)
    if faults and len(faults) == len(holders):
        raise faults[0]


def _check_keys(override: Override, holder: Any, keys: tuple[str, ...]) -> None:
    if override.text.startswith("+"):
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

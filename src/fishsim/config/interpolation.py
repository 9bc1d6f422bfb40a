"""OmegaConf resolves the interpolations, such as `${gear.mesh}`, `${oc.env:HOME}` and `${now:%Y}`.

A value that is still OmegaConf's `???` after that is an error.
"""

import copy
import os
import re
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from fishsim.config.checked_config import Config
from fishsim.config.documents import MISSING, PROSE_KEYS
from fishsim.config.group_values import GroupValues, interpolates
from fishsim.config.merging import merge_values
from fishsim.config.overrides import COMMON_KEYS, NAMED_GROUPS, STUDY_GROUPS, TOP_KEYS
from fishsim.config.tree import Study, Tree, changed_defaults, holder_of, put
from fishsim.errors import InputError, suggest
from fishsim.models.registry import find_model
from fishsim.utils.validation import InvalidValueError, Location

# Hydra's `now` reads the clock anew in each process, and the name may be a calling application's.
_NOW = "fishsim.now"
_STARTED_VARIABLE = "FISHSIM_STARTED"


def texts_in(value: Any, location: Location = ()) -> Iterator[tuple[Location, str]]:
    """Yield each text within a value, with its location. Prose, such as a question, is left out."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from texts_in(item, (*location, key))
    elif isinstance(value, str) and not (location and location[-1] in PROSE_KEYS):
        yield location, value


class Interpolator:
    """Resolves trees, all with the same time for `${now:...}`."""

    def __init__(self, config: Config, group_values: GroupValues) -> None:
        self._config, self._group_values, self._started = config, group_values, _start_time(config.project.started)

    def resolve(self, tree: Tree, for_comparison: bool = False) -> None:
        """Resolve a tree in place, and drop the groups' values from it.

        A tree `for_comparison` gives no notices, and a shared value in it may be left unresolved.
        """
        try:
            shared = self._resolved_shared(tree, tree.data, strict=not for_comparison)
        except InvalidValueError as error:
            raise InputError(f"config: {error}\n  in {self._config.place(error.location)}") from None
        if not for_comparison:
            self._group_values.note_unused(tree)
        studies = {group: copy.copy(tree.data[group]) for group in STUDY_GROUPS if group in tree.data}
        for study, _ in tree.studies():
            with tree.setting_aside(study):
                try:
                    studies[study[0]][study[1]] = self._resolved_study(tree, study, shared, for_comparison)
                except InvalidValueError as error:
                    raise InputError(f"{study[1]}: {error}\n  in {self._place(tree, study, error.location)}") from None
        tree.data = shared | studies

    def _resolved_shared(self, tree: Tree, scope: dict[str, Any], strict: bool = True) -> dict[str, Any]:
        """Return the resolved part of a scope that all studies share, without the groups' values."""
        if strict:
            self._group_values.check_top_keys(scope)
        shared = {key: scope[key] for key in (*COMMON_KEYS, "model") if key in scope}
        for key in shared:
            try:
                shared[key] = _resolved((key,), shared[key], _with_model_files(scope, tree), self._started)
                if shared[key] == MISSING:
                    raise InvalidValueError(_to_be_given((key,)), (key,))
            except InvalidValueError:
                if strict:
                    raise
        return shared

    def _resolved_study(self, tree: Tree, study: Study, shared: dict[str, Any], quiet: bool) -> dict[str, Any]:
        """Return a study's resolved settings. Its interpolations see its own options in place of the shared ones."""
        scope, groups = tree.data, self._group_values.of_study(tree, study)
        if own_shared := tree.own_shared.get(study):
            scope = own_shared.data | {group: tree.data.get(group, {}) for group in STUDY_GROUPS}
        scope = scope | {key: merge_values(scope.get(key), item) for key, item in groups.items() if key not in TOP_KEYS}
        for key in groups:
            if not (quiet or interpolates(repr(scope), key)):
                self._config.notify(
                    f"{study[1]}: the group {key} has no effect, as nothing interpolates its values. To make them "
                    f"parameters, write `- /{key}@set: OPTION` in the defaults list."
                )
        settings = {key: item for key, item in tree.data[study[0]][study[1]].items() if key not in groups}
        _refuse_broken_references(settings, study, tree.broken)
        settings = _resolved(study, settings, _with_model_files(scope, tree), self._started)
        if own_shared:
            self._group_values.set_own_defaults(settings, study, self._resolved_shared(tree, scope), shared)
        self._check_parameters_given(settings, study, shared)
        return settings

    def _check_parameters_given(self, settings: dict[str, Any], study: Study, shared: dict[str, Any]) -> None:
        """Raise `InvalidValueError` for a parameter that is `???`, unless a case, the design or a sweep may give it."""
        model = str(settings.get("model"))
        own = settings["set"] if isinstance(settings.get("set"), dict) else {}
        unset = [name for name, value in (changed_defaults(shared, model) | own).items() if value == MISSING]
        if not unset or model not in self._config.origins:
            return
        givers = [settings.get("cases"), settings.get("design"), [sweep.name for sweep in self._config.sweeps]]
        if "'preset'" in repr(givers):
            givers.append(find_model(model, self._config.origins).model.cases)
        for name in unset:
            if repr(name) not in repr(givers):
                location = (*study, "set", name) if name in own else ("model", model, name)
                raise InvalidValueError(_to_be_given(location), location)

    def _place(self, tree: Tree, study: Study, location: Location) -> str:
        """Return where a value that a study sees was written."""
        if location[0] in self._group_values.of_study(tree, study).keys() - set(TOP_KEYS):
            in_study = (*study, *location)
            location = in_study if holder_of(tree.data, in_study) is not None else location
        own_shared = tree.own_shared.get(study) if location[:2] != study else None
        return own_shared.place(location) if own_shared else self._config.place(location)


def _start_time(started: datetime) -> datetime:
    """Return the time that `${now:...}` gives: the one in FISHSIM_STARTED, or else the command's start."""
    text = os.environ.get(_STARTED_VARIABLE)
    try:
        return datetime.fromisoformat(text) if text else started
    except ValueError:
        raise InputError(f"{_STARTED_VARIABLE} is '{text}', but must be a time such as 2030-01-31T09:30:00.") from None


def _with_model_files(data: dict[str, Any], tree: Tree) -> dict[str, Any]:
    """Return the data with all the values in the models' files, since an interpolation may name an unedited one."""
    changes = data.get("model", {})
    if not (isinstance(changes, dict) and all(isinstance(values, dict) for values in changes.values())):
        return data  # The schema will say what is wrong with it.
    files = tree.model_files
    return data | {"model": {name: files.get(name, {}) | changes.get(name, {}) for name in files | changes}}


def _resolved(at: Location, value: Any, tree: dict[str, Any], started: datetime) -> Any:
    """Return a copy of a value that stands `at` a location in the tree, with its interpolations resolved.

    Raises `InvalidValueError`, with the location in the tree, for one that cannot be resolved.
    """
    result = [copy.deepcopy(value)]  # In a list, a value that is itself an interpolation can be replaced too.
    texts = {location: text for location, text in texts_in(value) if "${" in text}
    if not texts:
        return result[0]
    OmegaConf.register_new_resolver(_NOW, lambda pattern: started.strftime(pattern), replace=True)
    location: Location = ()
    try:
        for location in texts:
            OmegaConf.create([texts[location]])  # A malformed one would otherwise fail below, with no location.
        config = OmegaConf.create(_escaped(_within_reach(tree, at, value)))
        for location in texts:
            node: Any = config
            for key in (*at, *location):
                node = node[key]
            plain = OmegaConf.to_container(node, resolve=True) if OmegaConf.is_config(node) else node
            put(result, (0, *location), plain)
    except (OmegaConfBaseException, RecursionError) as error:
        at_fault, text = _source_of_fault((*at, *location), texts[location], tree)
        raise InvalidValueError(f"cannot resolve {text}: {_reason(error, tree)}", at_fault) from None
    return result[0]


def _refuse_broken_references(settings: dict[str, Any], study: Study, broken: dict[Study, str]) -> None:
    """Raise `InvalidValueError` where a study interpolates a broken one, for which `oc.select` would fall back."""
    for (group, name), error in broken.items():
        for location, text in texts_in(settings, study):
            if f"{group}.{name}" in text and interpolates(text, name):
                raise InvalidValueError(f"cannot resolve {text}, since {name} is broken: {error}", location)


def _source_of_fault(location: Location, text: str, tree: dict[str, Any]) -> tuple[Location, str]:
    """Follow a failed interpolation, while it is no more than a reference, to the one that has to be mended."""
    seen = {location}
    while reference := re.fullmatch(r"\$\{([\w-]+(?:\.[\w-]+)*)\}", text):
        target = tuple(reference[1].split("."))
        value = holder[target[-1]] if (holder := holder_of(tree, target)) else None
        if target in seen or not isinstance(value, str) or not ("${" in value or value == MISSING):
            break
        seen.add(target)
        location, text = target, text if value == MISSING else value
    return location, text


def _to_be_given(location: Location) -> str:
    key = ".".join(map(str, location))
    return f"{key} is {MISSING}, so it must be given, as in {key}=VALUE."


def _within_reach(tree: dict[str, Any], at: Location, value: Any) -> dict[str, Any]:
    """Return the tree without the studies and models that nothing names, since OmegaConf is slow to take them in."""
    groups = [group for group in NAMED_GROUPS if isinstance(tree.get(group), dict)]
    part = tree | {group: {} for group in groups}
    named = repr([at, value, part])
    while found := [(group, name) for group in groups for name in tree[group].keys() - part[group] if name in named]:
        for group, name in found:
            part[group][name] = tree[group][name]
            named += repr(tree[group][name])
    return part


def _escaped(value: Any, key: str = "") -> Any:
    """Return a value as OmegaConf is to see it: with `${` escaped in prose, and `now` under its name here."""
    if isinstance(value, dict):
        return {name: _escaped(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_escaped(item) for item in value]
    if not isinstance(value, str):
        return value
    if key in PROSE_KEYS:
        return re.sub(r"(\\*)\$\{", lambda match: 2 * match[1] + "\\${", value)
    return re.sub(r"(?<!\\)\$\{\s*now\s*:", f"${{{_NOW}:", value)


def _reason(error: BaseException, tree: dict[str, Any]) -> str:
    """Return OmegaConf's error as a sentence, with the nearest name for a key that is not there."""
    reason = re.sub(r"^\w+ raised while resolving interpolation: ", "", str(error).partition("\n")[0]).strip('"')
    if unset := re.search(r"Missing mandatory value: (\S+)", reason):
        return _to_be_given((unset[1],))
    if missing := re.fullmatch(r"Interpolation key '(\w[^']*)' not found", reason):
        holder: Any = tree
        for key in missing[1].split("."):
            if isinstance(holder, dict) and key not in holder:
                return f"there is no key '{key}'. {suggest(key, holder)}"
            holder = holder[key] if isinstance(holder, dict) else None
    return f"{reason.rstrip('.')}."

"""Resolves a tree's interpolations, and then drops the groups' values, which are there only to be interpolated."""

import copy
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from fishsim.config.documents import read_text
from fishsim.config.interpolation import put, resolved
from fishsim.config.model_files import fixed_defaults
from fishsim.config.overrides import STUDY_GROUPS, TOP_KEYS
from fishsim.config.project import YAML_SUFFIXES, Project
from fishsim.config.skeletons import merge_values
from fishsim.config.trees import Study, Tree
from fishsim.errors import InputError, suggest
from fishsim.models.registry import find_model
from fishsim.schema.assessment import AssessmentFile
from fishsim.schema.experiment import Experiment
from fishsim.utils.validation import InvalidValueError, Location

_COMMON = ("seed", "size", "output_dir", "plot")
_FIELDS = {"experiment": Experiment.model_fields, "assessment": AssessmentFile.model_fields}


@dataclass
class Resolver:
    """`typed` is the text of the overrides, and `started` the time that `${now:...}` gives."""

    project: Project
    origins: dict[str, str]
    typed: str
    started: datetime
    notify: Callable[[str], None]

    def resolve(self, tree: Tree, place: Callable[[Location], str], strict: bool = True) -> None:
        """Resolve the tree in place. Unless `strict`, a value that studies share may be left unresolved."""
        written = tree.data
        try:
            shared = self._shared(written, tree, strict)
        except InvalidValueError as error:
            raise InputError(f"config: {error}\n  in {place(error.location)}") from None
        studies = {group: copy.copy(written[group]) for group in STUDY_GROUPS if group in written}
        for study, settings in tree.studies():
            with tree.setting_aside(study):
                try:
                    studies[study[0]][study[1]] = self._study(tree, study, settings, shared)
                except InvalidValueError as error:
                    view = tree.views.get(study) if error.location[:2] != study else None
                    where = view.place(error.location) if view else place(error.location)
                    raise InputError(f"{study[1]}: {error}\n  in {where}") from None
        tree.data = shared | studies

    def own_groups(self, tree: Tree, study: Study) -> dict[str, Any]:
        """Return the values that a study's defaults list has put beside its settings."""
        sources = tree.extended[study].sources if study in tree.extended else []
        settings = tree.data[study[0]][study[1]] if len(sources) > 1 else {}
        extra = {key: item for key, item in settings.items() if key not in _FIELDS[study[0]]}
        return {key: item for key, item in extra.items() if isinstance(item, dict) and self._is_of_a_group(key, item)}

    def _shared(self, written: dict[str, Any], tree: Tree, strict: bool = True) -> dict[str, Any]:
        """All but the studies, resolved, and without the groups' values."""
        for key, item in written.items():
            if strict and key not in TOP_KEYS and not self._is_of_a_group(key, item):
                hint = suggest(key, [*TOP_KEYS, *(group for group in self.project.groups if group != key)])
                if key in self.project.groups:
                    hint = f"To choose an option, write `- {key}: {item}` in the defaults list."
                raise InvalidValueError(f"unknown key '{key}'. {hint}", (key,))
        shared = copy.deepcopy({key: written[key] for key in (*_COMMON, "model") if key in written})
        for key, item in list(shared.items()):
            try:
                for location, value in resolved(item, (key,), _with_listed(written, tree), self.started).items():
                    put(shared, (key, *location), value)
            except InvalidValueError:
                if strict:
                    raise
        return shared

    def _study(self, tree: Tree, study: Study, settings: dict[str, Any], shared: dict[str, Any]) -> dict[str, Any]:
        scope, groups = tree.data, self.own_groups(tree, study)
        if view := tree.views.get(study):
            scope = view.data | {group: tree.data.get(group, {}) for group in STUDY_GROUPS}
        scope = scope | {key: merge_values(scope.get(key), item) for key, item in groups.items() if key not in TOP_KEYS}
        for key in groups:
            if not _interpolates(repr(scope), key):
                self.notify(
                    f"{study[1]}: the group {key} has no effect, as nothing interpolates its values. To make them "
                    f"parameters, write `- /{key}@set: OPTION` in the defaults list."
                )
        result = copy.deepcopy({key: item for key, item in settings.items() if key not in groups})
        for location, value in resolved(result, study, _with_listed(scope, tree), self.started).items():
            put(result, location, value)
        if view:
            self._take_over(result, study, self._shared(scope, tree), shared)
        return result

    def _take_over(self, settings: dict[str, Any], study: Study, own: dict[str, Any], shared: dict[str, Any]) -> None:
        """Where a study's own groups give its model other defaults, the study sets those parameters itself."""
        for key in _COMMON:
            if own.get(key) != shared.get(key):
                raise InvalidValueError(
                    f"its defaults list changes {key}, which all studies share. Choose that option in config.yaml, "
                    "or on the command line.",
                    (key,),
                )
        model = str(settings.get("model"))
        if study[0] != "experiment" or model not in self.origins:
            return
        mine, usual = (_defaults_in(each, model) for each in (own, shared))
        if mine != usual and isinstance(settings.setdefault("set", {}), dict):
            values = fixed_defaults(find_model(model, self.origins).model) | mine
            for key in usual.keys() - values.keys():
                raise InvalidValueError(f"its own option of a group must set {key}, as config.yaml's does.", study)
            changed = [key for key in usual | mine if key not in usual or values[key] != usual[key]]
            settings["set"] = {key: values[key] for key in changed} | settings["set"]

    def _is_of_a_group(self, key: str, value: Any) -> bool:
        """Whether a key that no schema has is a group's, or is there to be interpolated. Any other is misspelt."""
        return (isinstance(value, dict) and key in self.project.groups) or _interpolates(self._all_text, key)

    @cached_property
    def _all_text(self) -> str:
        """Of every file, so that what is a fault does not depend on the studies that are read."""
        texts = [self.typed]
        for file in (file for folder in self.project.config_folders for file in folder.rglob("*")):
            try:
                texts += [read_text(file, file.name)[0]] if file.suffix.lower() in YAML_SUFFIXES else []
            except InputError:
                continue  # it is reported where it is used
        return "\n".join(texts)


def _interpolates(text: str, key: str) -> bool:
    return bool(re.search(rf"\$\{{(?:[^}}]*[.:,])?\s*{re.escape(str(key))}\s*[.\[,}}]", text))


def _defaults_in(shared: dict[str, Any], model: str) -> dict[str, Any]:
    changes = shared["model"].get(model) if isinstance(shared.get("model"), dict) else None
    return changes if isinstance(changes, dict) else {}


def _with_listed(data: dict[str, Any], tree: Tree) -> dict[str, Any]:
    """The tree has only the changes to a model's defaults, but may refer to all that the model's file lists."""
    changes = data.get("model", {})
    if not (isinstance(changes, dict) and all(isinstance(values, dict) for values in changes.values())):
        return data  # and the schema says what is wrong with it
    return data | {"model": {name: tree.listed.get(name, {}) | changes.get(name, {}) for name in tree.listed | changes}}

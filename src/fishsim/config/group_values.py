"""The values that a user's own config groups put in the tree, to be interpolated or to serve as a model's defaults."""

import re
from contextlib import suppress
from functools import cached_property
from typing import Any

from fishsim.config.checked_config import Config
from fishsim.config.documents import read_text
from fishsim.config.model_files import fixed_defaults
from fishsim.config.overrides import COMMON_KEYS, TOP_KEYS
from fishsim.config.tree import Study, Tree, changed_defaults
from fishsim.errors import InputError, suggest
from fishsim.models.registry import find_model
from fishsim.schema.assessment import AssessmentFile
from fishsim.schema.experiment import Experiment
from fishsim.utils.validation import InvalidValueError

_STUDY_KEYS = {"experiment": Experiment.model_fields, "assessment": AssessmentFile.model_fields}


class GroupValues:
    """Tells a group's values from misspelt keys, and keeps those of a study's own options to that study."""

    def __init__(self, config: Config) -> None:
        self._config = config

    def of_study(self, tree: Tree, study: Study) -> dict[str, Any]:
        """Return the groups' values that a study's defaults list has put beside its settings."""
        sources = tree.extended[study].sources if study in tree.extended else []
        settings = tree.data[study[0]][study[1]] if len(sources) > 1 else {}
        extra = {key: item for key, item in settings.items() if key not in _STUDY_KEYS[study[0]]}
        return {key: item for key, item in extra.items() if isinstance(item, dict) and self._is_meant(key, item)}

    def set_own_defaults(
        self, settings: dict[str, Any], study: Study, own: dict[str, Any], shared: dict[str, Any]
    ) -> None:
        """Add to a study's `set` each parameter for which its own options give another default than the shared ones."""
        for key in COMMON_KEYS:
            if own.get(key) != shared.get(key):
                raise InvalidValueError(
                    f"its defaults list changes {key}, which all studies share. Choose that option in config.yaml, "
                    "or on the command line.",
                    (key,),
                )
        model = str(settings.get("model"))
        if study[0] != "experiment" or model not in self._config.origins:
            return
        mine, usual = (changed_defaults(each, model) for each in (own, shared))
        if mine != usual and isinstance(settings.setdefault("set", {}), dict):
            values = fixed_defaults(find_model(model, self._config.origins).model) | mine
            for key in usual.keys() - values.keys():
                raise InvalidValueError(f"its own option of a group must set {key}, as config.yaml's does.", study)
            changed = [key for key in usual | mine if key not in usual or values[key] != usual[key]]
            settings["set"] = {key: values[key] for key in changed} | settings["set"]

    def check_top_keys(self, data: dict[str, Any]) -> None:
        """Raise `InvalidValueError` for a key at the top of the tree that seems to be misspelt."""
        groups = self._config.project.groups
        for key, item in data.items():
            if key not in TOP_KEYS and not self._is_meant(key, item):
                hint = suggest(key, [*TOP_KEYS, *groups])
                if key in groups:
                    hint = f"To choose an option, write `- {key}: {item}` in the defaults list."
                raise InvalidValueError(f"unknown key '{key}'. {hint}", (key,))

    def note_unused(self, tree: Tree) -> None:
        """Give a notice for each shared group whose values nothing interpolates, as when its header is forgotten."""
        for key in tree.data:
            if key not in TOP_KEYS and not self.is_interpolated(key):
                self._config.notify(
                    f"{tree.extended[()].place((key,))}: the group {key} has no effect, as nothing interpolates its "
                    "values. To make them settings, give the file a header such as `# @package model.NAME`."
                )

    def is_interpolated(self, key: str) -> bool:
        """Return whether any file or override has an interpolation that names this key."""
        return interpolates(self._all_text, key)

    def _is_meant(self, key: str, value: Any) -> bool:
        """Return whether a key that no schema has is a group's name, or is interpolated somewhere."""
        return (isinstance(value, dict) and key in self._config.project.groups) or self.is_interpolated(key)

    @cached_property
    def _all_text(self) -> str:
        """The text of the overrides and of every file, so that a fault does not depend on which studies are read."""
        texts = [override.text for override in self._config.overrides]
        for file in self._config.project.all_files:
            with suppress(InputError):  # A file that cannot be read is reported where it is used.
                texts.append(read_text(file, file.name)[0])
        return "\n".join(texts)


def interpolates(text: str, key: str) -> bool:
    """Return whether an interpolation in the text names this key."""
    return bool(re.search(rf"\$\{{(?:[^}}]*[.:,])?\s*{re.escape(str(key))}\s*[.\[,}}]", text))

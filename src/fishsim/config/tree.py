"""The config as nested mappings while it is being loaded, and the ways to reach a value in it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from fishsim.config.overrides import STUDY_GROUPS
from fishsim.config.traced_values import TracedValues
from fishsim.errors import InputError
from fishsim.utils.validation import Location

# A study's group and name, as in ("experiment", "shark_strategies").
Study = tuple[str, str]


@dataclass
class Tree:
    """The whole config, before its schema checks it.

    Attributes:
        data: The values. Of a model's defaults, it has only those that differ from the model's own.
        extended: The files and lines of each study, and under the key `()` those of the part that studies share.
        own_shared: For each study that chooses options for itself, the shared part as those options make it.
        model_files: All the values in each model's file, edited or not.
        broken: The error of each study that cannot be used.
    """

    data: dict[str, Any] = field(default_factory=dict)
    extended: dict[tuple[str, ...], TracedValues] = field(default_factory=dict)
    own_shared: dict[Study, TracedValues] = field(default_factory=dict)
    model_files: dict[str, dict[str, Any]] = field(default_factory=dict)
    broken: dict[Study, str] = field(default_factory=dict)

    def studies(self) -> list[tuple[Study, dict[str, Any]]]:
        """Return each study that is not broken, with its settings."""
        groups = [group for group in STUDY_GROUPS if isinstance(self.data.get(group), dict)]
        found = [((group, name), settings) for group in groups for name, settings in self.data[group].items()]
        return [(study, settings) for study, settings in found if study not in self.broken and type(settings) is dict]

    def shared_parts(self) -> list[dict[str, Any]]:
        """Return `data`, and each study's own version of the part of it that studies share."""
        return [self.data, *(own.data for own in self.own_shared.values())]

    @contextmanager
    def setting_aside(self, study: Study) -> Iterator[None]:
        """Keep an error as the reason why this study is broken, since only a study that is wanted has to be right."""
        try:
            yield
        except InputError as error:
            self.broken.setdefault(study, str(error))


def holder_of(data: Any, location: Location) -> Any:
    """Return the mapping or list that holds the value at a location, or None if there is no such value."""
    holder = None
    for key in location:
        try:
            holder, data = data, data[key]
        except (LookupError, TypeError):
            return None
    return holder


def put(data: Any, location: Location, value: Any) -> None:
    """Replace the value at a location."""
    holder_of(data, location)[location[-1]] = value


def changed_defaults(data: dict[str, Any], model: str) -> dict[str, Any]:
    """Return a tree's changes to a model's defaults. Malformed ones count as none, and the schema reports them."""
    changes = data["model"].get(model) if isinstance(data.get("model"), dict) else None
    return changes if isinstance(changes, dict) else {}

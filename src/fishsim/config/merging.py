"""The one merge, which is OmegaConf's: mappings merge, and all else replaces.

What Hydra and OmegaConf merge is each file's skeleton: its keys, with a number in place of each value. The numbers lead
back from the merged tree to files and lines, which Hydra does not keep. They also let a list of levels take the place
of a mapping of steps, which OmegaConf refuses, and keep it from reading `${` in a question.

A mapping that names another `kind` needs a step more. In a file it inherits the keys that the new kind has
(`_keys_of_other_kinds`), and in an override it inherits none (`merge_override`). Users rely on both, and either rule
in the other's place would change their designs without a word.
"""

import copy
from collections.abc import Collection
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf

from fishsim.config.documents import MISSING, PROSE_KEYS, Document
from fishsim.config.traced_values import TracedValues, Written
from fishsim.schema.experiment import cases_as_mapping
from fishsim.utils.validation import Location

Skeleton = dict[str, Any]

# Each mapping has one more key, which starts with this. A merged mapping thus lists all that went into it, in order.
_MARK = "\0"


def merge(base: Any, over: Any) -> Any:
    """Return the merge of two skeletons, as Hydra would make it."""
    if not (base and isinstance(base, dict) and isinstance(over, dict)):
        return over
    return OmegaConf.to_container(OmegaConf.merge(base, over))


def merge_values(base: Any, over: Any) -> Any:
    """Return the merge of two plain values, whose files and lines are not wanted."""
    skeletons, nowhere = Skeletons(), Document(Path(), "")
    return skeletons.fill(merge(*(skeletons.make(nowhere, value, ("",)) for value in (base, over)))).data


def merge_override(present: Any, new: Any) -> Any:
    """Return the value that an override leaves. A mapping that names another `kind` starts afresh."""
    return merge_values(_without_other_kinds(present, new), new) if isinstance(new, dict) else new


def children(skeleton: Any) -> Skeleton:
    """Return the keys that the files wrote in a mapping, with their skeletons. Anything else has none."""
    items = skeleton.items() if isinstance(skeleton, dict) else ()
    return {key: item for key, item in items if not key.startswith(_MARK)}


def expand_shorthand(key: str | int, value: Any) -> Any:
    """Return the mapping that a list of cases, or of a design's parameters, stands for. Other values stay the same."""
    if key == "cases":
        return cases_as_mapping(value)
    if key == "parameters" and isinstance(value, list) and all(isinstance(name, str) for name in value):
        return {name: {} for name in value}
    return value


class Skeletons:
    """Makes skeletons, and keeps the values that their numbers stand for."""

    def __init__(self) -> None:
        self._written: list[Written] = []

    def make(self, document: Document, value: Any, location: Location = ()) -> Any:
        """Return the skeleton of a value that stands at this location in the document."""
        if isinstance(value, str) and value == MISSING and location[-1] not in PROSE_KEYS:
            return MISSING
        number = len(self._written)
        self._written.append(Written(document, location, value))
        if not isinstance(value, dict):
            return number
        items = {str(key): self.make(document, item, (*location, key)) for key, item in value.items()}
        return {f"{_MARK}{number}": number} | items

    def fill(self, skeleton: Any) -> TracedValues:
        """Return the values of a skeleton, with their files and lines."""
        result = TracedValues()
        result.data = self._value_of(skeleton, (), result)
        return result

    def part_from(self, skeleton: Skeleton, files: Collection[Path]) -> Skeleton:
        """Return the part of a merged skeleton whose values these files gave."""
        part: Skeleton = {}
        for key, item in skeleton.items():
            if isinstance(item, dict):
                part |= {key: within} if (within := self.part_from(item, files)) else {}
            elif item != MISSING and self._written[item].document.path in files:
                part[key] = item
        return part

    def _value_of(self, skeleton: Any, location: Location, result: TracedValues) -> Any:
        if skeleton == MISSING:
            return MISSING
        if not isinstance(skeleton, dict):
            _note_origin(result, location, [self._written[skeleton]])
            return copy.deepcopy(self._written[skeleton].value)
        parts = [self._written[number] for key, number in skeleton.items() if key.startswith(_MARK)]
        _note_origin(result, location, parts)
        result.of_other_kinds += [(*location, key) for key in _keys_of_other_kinds(parts)]
        # The keys of a mapping from Python may be numbers, which a skeleton holds as text.
        keys = {str(key): key for part in parts for key in part.value}
        data = {
            keys.get(key, key): self._value_of(self._with_shorthand(key, item, parts), (*location, key), result)
            for key, item in children(skeleton).items()
        }
        # No file holds a mapping that a package made, so it is traced to the file that was put there.
        if not parts and (within := result.origins.get((*location, next(iter(data), "")))):
            result.origins[location] = within
        return data

    def _with_shorthand(self, key: str, skeleton: Any, parts: list[Written]) -> Any:
        """Bring back a shorthand list, such as `cases: [a, b]`, that a later mapping replaced but is to add to."""
        lists = [part for part in parts if isinstance(part.value.get(key), list)]
        if isinstance(skeleton, dict) and lists:
            document, location, holder = lists[-1]
            if isinstance(expanded := expand_shorthand(key, holder[key]), dict):
                return merge(self.make(document, expanded, (*location, key)), skeleton)
        return skeleton


def _note_origin(result: TracedValues, location: Location, parts: list[Written]) -> None:
    for part in reversed(parts):
        result.origins.setdefault(location, part)
        if not any(part.document is source for source in result.sources):
            result.sources.append(part.document)


def _keys_of_other_kinds(parts: list[Written]) -> list[str]:
    """Return the keys that a mapping inherited from one of another `kind`. `coercion` drops those that do not fit."""
    earlier: dict[str, Any] = {}
    keys = []
    for _, _, own in parts:
        if "kind" in own and "kind" in earlier and own["kind"] != earlier["kind"]:
            keys += [key for key in earlier if key not in own]
        earlier |= own
    return keys


def _without_other_kinds(present: Any, new: Any) -> Any:
    """Return the present value, with each mapping emptied for which the new value names another `kind`."""
    if not (isinstance(present, dict) and isinstance(new, dict)):
        return present
    if "kind" in new and new["kind"] != present.get("kind"):
        return {}
    return {key: _without_other_kinds(item, new.get(key)) for key, item in present.items()}

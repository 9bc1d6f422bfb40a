"""Hydra merges each file's skeleton: its keys, with a number in place of each value.

The numbers lead back from the merged tree to files and lines, which Hydra does not keep. They also let a list of levels
take the place of a mapping of steps, which OmegaConf refuses, and keep it from reading `${` in a question.
"""

import copy
from pathlib import Path
from typing import Any

from fishsim.config.documents import PROSE_KEYS, Document
from fishsim.config.extending import Extended, Written
from fishsim.utils.validation import Location

Skeleton = dict[str, Any]

MISSING = "???"
# Each mapping has one more key, which starts with this. A merged mapping thus lists all that went into it, in order.
_MARK = "\0"


class Skeletons:
    """Makes skeletons, and keeps the values that their numbers stand for."""

    def __init__(self) -> None:
        self._written: list[Written] = []

    def of(self, document: Document, value: Any, location: Location = ()) -> Any:
        """Return the skeleton of a value that stands at this location in the document."""
        if isinstance(value, str) and value == MISSING and location[-1] not in PROSE_KEYS:
            return MISSING
        number = len(self._written)
        self._written.append(Written(document, location, value))
        if not isinstance(value, dict):
            return number
        items = {str(key): self.of(document, item, (*location, key)) for key, item in value.items()}
        return {f"{_MARK}{number}": number} | items

    def filled(self, skeleton: Any) -> Extended:
        """Return the values of a skeleton, with their origins."""
        result = Extended()
        result.data = self._fill(skeleton, (), result)
        return result

    def _fill(self, skeleton: Any, location: Location, result: Extended) -> Any:
        if skeleton == MISSING:
            return MISSING
        if not isinstance(skeleton, dict):
            _record(result, location, [self._written[skeleton]])
            return copy.deepcopy(self._written[skeleton].value)
        parts = [self._written[number] for key, number in skeleton.items() if key.startswith(_MARK)]
        _record(result, location, parts)
        result.leftovers += [(*location, key) for key in _of_other_kinds(parts)]
        keys = {str(key): key for part in parts for key in part.value}  # those of a mapping from Python may be numbers
        data = {
            keys.get(key, key): self._fill(self._over_shorthand(key, item, parts), (*location, key), result)
            for key, item in members(skeleton).items()
        }
        # No file holds a mapping that a package made, so it is traced to the file that was put there.
        if not parts and (within := result.origins.get((*location, next(iter(data), "")))):
            result.origins[location] = within
        return data

    def _over_shorthand(self, key: str, skeleton: Any, parts: list[Written]) -> Any:
        """A mapping has replaced any list before it, but is meant to add to a list that is short for a mapping."""
        lists = [part for part in parts if isinstance(part.value.get(key), list)]
        if isinstance(skeleton, dict) and lists:
            document, location, holder = lists[-1]
            if isinstance(spelt_out := spell_out(key, holder[key]), dict):
                return merge(self.of(document, spelt_out, (*location, key)), skeleton)
        return skeleton


def members(skeleton: Any) -> Skeleton:
    """Return the keys that the files wrote in a mapping, with their skeletons. Anything else has none."""
    items = skeleton.items() if isinstance(skeleton, dict) else ()
    return {key: item for key, item in items if not key.startswith(_MARK)}


def merge(base: Any, over: Any) -> Any:
    """Merge two skeletons as Hydra does: mappings merge, and all else replaces."""
    if not (base and isinstance(base, dict) and isinstance(over, dict)):
        return over
    from omegaconf import OmegaConf

    return OmegaConf.to_container(OmegaConf.merge(base, over))


def merge_values(base: Any, over: Any) -> Any:
    """Merge two values that come from no file."""
    skeletons, nowhere = Skeletons(), Document(Path(), "")
    return skeletons.filled(merge(*(skeletons.of(nowhere, value, ("",)) for value in (base, over)))).data


def spell_out(key: str | int, value: Any) -> Any:
    """Return the mapping that a shorthand list of cases, or of a design's parameters, stands for."""
    from fishsim.schema.experiment import cases_as_mapping  # a run with nothing to do needs no schema

    if key == "cases":
        return cases_as_mapping(value)
    if key == "parameters" and isinstance(value, list) and all(isinstance(name, str) for name in value):
        return {name: {} for name in value}
    return value


def _record(result: Extended, location: Location, parts: list[Written]) -> None:
    for part in reversed(parts):
        result.origins.setdefault(location, part)
        if not any(part.document is source for source in result.sources):
            result.sources.append(part.document)


def _of_other_kinds(parts: list[Written]) -> list[str]:
    """The keys that a mapping took over from an earlier one of another `kind`."""
    earlier: dict[str, Any] = {}
    keys = []
    for _, _, own in parts:
        if "kind" in own and "kind" in earlier and own["kind"] != earlier["kind"]:
            keys += [key for key in earlier if key not in own]
        earlier |= own
    return keys

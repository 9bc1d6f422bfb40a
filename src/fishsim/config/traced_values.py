"""A part of the config that several files have made, with the file and line that each value came from."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from fishsim.config.documents import Document
from fishsim.utils.validation import Location


class Written(NamedTuple):
    """A value, and where it stands in its file."""

    document: Document
    location: Location
    value: Any


@dataclass
class TracedValues:
    """Merged values, and where they came from.

    Attributes:
        origins: Where each value of `data` was written, by its location.
        sources: The files that went into it, starting with the one that has the last word.
        of_other_kinds: The keys that were written for another `kind` than the one that a later file chose.
    """

    data: Any = None
    origins: dict[Location, Written] = field(default_factory=dict)
    sources: list[Document] = field(default_factory=list)
    of_other_kinds: list[Location] = field(default_factory=list)

    @property
    def folders(self) -> list[Path]:
        """The folders of the files, from which a relative path among the values may start."""
        return [source.path.parent for source in self.sources]

    def place(self, location: Location) -> str:
        """Return the file and line of the deepest of these keys that a file holds."""
        for depth in range(len(location), -1, -1):
            if origin := self.origins.get(location[:depth]):
                return origin.document.place((*origin.location, *location[depth:]))
        return self.sources[0].name if self.sources else "config"

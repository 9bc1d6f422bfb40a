"""Notes: the sentences that qualify a result, each with a stable code and a severity."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Self

import yaml

Severity = Literal["warning", "info"]


class Note(str):
    """A sentence that qualifies a result. It is a `str`, with further attributes.

    Attributes:
        code: A short name for the kind of note, such as `skewed_runs`. It stays the same when the wording changes.
        severity: `warning` if what it says could change the answer, and otherwise `info`.
        analysis: The name of the analysis that gave it, with which it then begins. It is empty for any other note.

    Example:
        >>> note = Note("The stock never recovers within the horizon.", "short_horizon", "warning")
        >>> note.code, note.severity, note.startswith("The stock")
        ('short_horizon', 'warning', True)
    """

    code: str
    severity: Severity
    analysis: str = ""

    def __new__(cls, text: str, code: str, severity: Severity = "warning") -> Self:
        if severity not in ("warning", "info"):
            raise ValueError(f"a note's severity is 'warning' or 'info', not {severity!r}")
        if not (isinstance(code, str) and re.fullmatch(r"[\w.-]+", code)):
            raise ValueError(f"a note's code is one word, such as 'short_horizon', not {code!r}. Its text comes first.")
        note = super().__new__(cls, text)
        note.code, note.severity = code, severity
        return note

    def __eq__(self, other: object) -> bool:
        """Compare as text. Two notes must also agree in code and severity, so that neither hides the other in a set."""
        if isinstance(other, Note) and (self.code, self.severity) != (other.code, other.severity):
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__

    def __getnewargs__(self) -> tuple[str, str, Severity]:  # type: ignore[override]
        return str(self), self.code, self.severity

    def reworded(self, text: str) -> "Note":
        """Return a note of the same code and severity with other words. String operations would return a bare `str`."""
        return Note(text, self.code, self.severity)

    def prefixed(self, start: str) -> "Note":
        """Return the note with these words before it."""
        return self.reworded(start + self)

    def of_analysis(self, name: str) -> "Note":
        """Return the note as a study lists it, beginning with the name of the analysis that gave it."""
        note = self.prefixed(f"{name}: ")
        note.analysis = name
        return note

    def without_analysis(self) -> "Note":
        """Return the note as its analysis gave it, without that analysis's name."""
        return self.reworded(self.removeprefix(f"{self.analysis}: ")) if self.analysis else self

    def to_data(self) -> dict[str, str]:
        """Return the note as a mapping that JSON can hold."""
        data = {"text": str(self), "code": self.code, "severity": self.severity}
        return data | {"analysis": self.analysis} if self.analysis else data

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        """Return the note that `to_data` gave this mapping for."""
        note = cls(data["text"], data["code"], data["severity"])
        note.analysis = data.get("analysis", "")
        return note


# PyYAML knows a type only by its exact class, and notes were plain text to programs that save them.
for _dumper in (yaml.SafeDumper, yaml.Dumper):
    yaml.add_representer(Note, lambda dumper, note: dumper.represent_str(str(note)), Dumper=_dumper)


def warning(code: str, text: str) -> Note:
    """Return a note on something that could change the answer."""
    return Note(text, code, "warning")


def info(code: str, text: str) -> Note:
    """Return a note that says how the result was reached, and gives no reason to distrust it."""
    return Note(text, code, "info")


def as_note(text: str, code: str, severity: Severity = "warning") -> Note:
    """Return a note as it is, and give a bare sentence, such as one from a user's code, this code and severity."""
    return text if isinstance(text, Note) else Note(str(text), code, severity)


def warnings_among(notes: Iterable[Note]) -> list[Note]:
    """Return the notes that could change the answer. A plain sentence among them counts as one."""
    return [note for note in notes if getattr(note, "severity", "warning") == "warning"]


def in_fixed_order(notes: Iterable[Note]) -> list[Note]:
    """Sort notes by their text, and those with the same text by code and severity."""
    return sorted(notes, key=lambda note: (str(note), note.code, note.severity))

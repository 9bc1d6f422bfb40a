"""Notes: the sentences that qualify a result, each with a stable code and a severity."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, Self

Severity = Literal["warning", "info"]


class Note(str):
    """A sentence that qualifies a result. It is a `str`, with two further attributes.

    Attributes:
        code: A short name for the kind of note, such as `skewed_runs`. It stays the same when the wording changes.
        severity: `warning` if what it says could change the answer, and otherwise `info`.

    Example:
        >>> note = Note("The stock never recovers within the horizon.", "short_horizon", "warning")
        >>> note.code, note.severity, note.startswith("The stock")
        ('short_horizon', 'warning', True)
    """

    code: str
    severity: Severity

    def __new__(cls, text: str, code: str, severity: Severity = "warning") -> Self:
        if severity not in ("warning", "info"):
            raise ValueError(f"a note's severity is 'warning' or 'info', not {severity!r}")
        note = super().__new__(cls, text)
        note.code, note.severity = code, severity
        return note

    def __getnewargs__(self) -> tuple[str, str, Severity]:  # type: ignore[override]
        return str(self), self.code, self.severity

    def reworded(self, text: str) -> "Note":
        """Return a note of the same code and severity with other words. String operations would return a bare `str`."""
        return Note(text, self.code, self.severity)

    def to_data(self) -> dict[str, str]:
        """Return the note as a mapping that JSON can hold."""
        return {"text": str(self), "code": self.code, "severity": self.severity}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        return cls(data["text"], data["code"], data["severity"])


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
    return [note for note in notes if note.severity == "warning"]

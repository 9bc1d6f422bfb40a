"""Reads the provenance and the notes of stored results, whichever release wrote them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from fishsim.errors import InputError
from fishsim.store.format import FORMAT_VERSION, PROVENANCE, read_json
from fishsim.store.receipts import was_interrupted
from fishsim.utils.notes import Note, as_note


def read_provenance(path: Path) -> dict[str, Any]:
    """Return the provenance of a folder whose results are whole, and in a format that this release reads."""
    if not (path / PROVENANCE).is_file():
        inside = sorted(file.parent.name for file in path.glob(f"*/{PROVENANCE}"))
        hint = f" Open one of its folders, such as {path / inside[0]}." if inside else ""
        raise InputError(f"{path} holds no fishsim results: it has no {PROVENANCE}.{hint}")
    provenance = read_json(path / PROVENANCE)
    version = provenance.get("format_version") if isinstance(provenance, dict) else None
    if not isinstance(version, int):
        raise InputError(f"{path / PROVENANCE} names no format version, so fishsim did not write it.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} is in format {version}, written by fishsim {provenance.get('fishsim')}, which is newer than "
            f"this one reads (format {FORMAT_VERSION}). Upgrade fishsim."
        )
    if was_interrupted(path):
        raise InputError(f"{path} was being written when its run stopped. Run the workflow again.")
    return provenance


def stored_notes(contents: Mapping[str, Any]) -> list[Note]:
    """Return the notes of a study's contents.json, each with its code and severity."""
    if "coded_notes" in contents:
        return [Note.from_data(data) for data in contents["coded_notes"]]
    return [_unclassified(text, contents["layout"]["tables"]) for text in contents["notes"]]


def _unclassified(text: str, tables: Mapping[str, Any]) -> Note:
    """Return a note that 0.1.0 or 0.2.0 stored as words alone. It may be grave, so it is a warning."""
    note = as_note(text, "unclassified")
    name, colon, _ = text.partition(": ")
    note.analysis = name if colon and name in tables else ""
    return note


class NotesToShow(NamedTuple):
    """A study's notes in the three groups in which pages and the terminal show them.

    `leading` are the warnings about an assessment's data themselves, which must be read before the answer. The other
    `warnings` follow the answer, and `info` is folded away.
    """

    leading: list[Note]
    warnings: list[Note]
    info: list[Note]


def notes_to_show(contents: Mapping[str, Any]) -> NotesToShow:
    """Sort the notes of a study's contents.json into their groups."""
    shown, about_data = NotesToShow([], [], []), contents.get("warnings", [])
    for note in stored_notes(contents):
        if note.severity == "info":
            shown.info.append(note)
        else:
            (shown.leading if note in about_data else shown.warnings).append(note)
    return shown

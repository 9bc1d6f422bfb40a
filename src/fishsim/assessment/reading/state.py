"""The state of reading one file, which every stage of the reader receives and adds to."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from fishsim.assessment.reading.options import ReadingOptions, Wanted
from fishsim.errors import InputError
from fishsim.utils.notes import Note


class NoFishError(InputError):
    """An error raised when a file, or the chosen part of it, is valid but holds no fish."""


@dataclass
class ReadingState:
    """The state of reading one file: the user's options, and the facts, notes and warnings gathered so far."""

    name: str
    options: ReadingOptions
    notes: list[Note] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
    unit: str | None = None
    layout: str = ""  # the name of a standard format, if one was recognised
    lengths_are: str = ""  # what the lengths stand for in that format, such as "lower_edges"
    bins_by_sex: bool = False
    year_supplied: bool = False  # whether the option `year` went into the dates
    date_parts: dict[str, Wanted] = field(default_factory=dict)  # conditions of `where` on a sample's year or month
    weighed_columns: tuple[int, ...] = ()  # columns for which a row of units gives a unit of weight
    dome_gears: tuple[str, ...] = ()
    hidden_rows: tuple[int, ...] = ()
    hidden_columns: tuple[int, ...] = ()

    def narrowed(self, where: dict[str, Wanted]) -> ReadingState:
        """Return a copy with extra `where` conditions, and with its own lists of notes and warnings."""
        options = self.options.model_copy(update={"where": (self.options.where or {}) | where})
        return replace(self, options=options, notes=[*self.notes], warnings=[*self.warnings], date_parts={})

    def add(self, note: Note) -> None:
        """Record a note, unless it is already recorded: among the `warnings` if it is one, and else the `notes`."""
        recorded = self.warnings if note.severity == "warning" else self.notes
        if note not in recorded:
            recorded.append(note)

    def no_fish(self) -> NoFishError:
        return NoFishError(f"{self.name}: the table holds no fish.")

    def error(self, text: str) -> InputError:
        return InputError(f"{self.name}: {text}")

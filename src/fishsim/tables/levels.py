"""The levels that an experiment runs, from which default figures are laid out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Levels:
    """The levels that an experiment runs. `points` holds each point's labels, and `keys` identify a point."""

    points: list[dict[str, Any]]
    keys: tuple[str, ...]
    _found: dict[str, list[Any]] = field(default_factory=dict, init=False, compare=False, repr=False)

    @property
    def plain_keys(self) -> list[str]:
        """Return the keys for the case and the axes, without a design's own labels."""
        return [key for key in self.keys if key not in ("point", "parameter", "direction")]

    @property
    def are_plain(self) -> bool:
        """Return whether the case and the axes are the only keys."""
        return len(self.plain_keys) == len(self.keys)

    def of(self, column: str) -> list[Any]:
        """Return a column's distinct levels, in order of first appearance."""
        if column not in self._found:
            self._found[column] = list(dict.fromkeys([point.get(column) for point in self.points]))
        return list(self._found[column])

    def varying(self, columns: Sequence[str]) -> list[str]:
        """Return the columns that have more than one level, those with the most levels first."""
        counts = {name: len(self.of(name)) for name in columns}
        return sorted((name for name in columns if counts[name] > 1), key=lambda name: -counts[name])

    def is_numeric(self, column: str) -> bool:
        return all(issubclass(kind, int | float) and kind is not bool for kind in set(map(type, self.of(column))))

    def lay_out(self, columns: Sequence[str]) -> dict[str, Any]:
        """Return the settings of a default figure over these columns.

        It draws lines along the numeric column with the most levels, or bars if no numeric column varies. The next
        column (the case, if it varies) gets the colours, and the rest get panels.
        """
        varying = self.varying(columns)
        x = next((name for name in varying if self.is_numeric(name)), None) or next(iter(varying), "case")
        rest = sorted((name for name in varying if name != x), key=lambda name: name != "case")
        return {"kind": "lines" if self.is_numeric(x) else "bars", "x": x} | colour_then_panels(rest)


def colour_then_panels(columns: list[str]) -> dict[str, Any]:
    """Return figure settings that map the first column to colour and the rest to panels."""
    return {"hue": next(iter(columns), None), "panels": columns[1:]}

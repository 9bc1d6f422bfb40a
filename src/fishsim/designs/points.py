"""The design of explicitly listed points, for a few chosen scenarios."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pydantic import Field

from fishsim.designs.base import Design, DesignPoint, Start
from fishsim.utils.validation import Location


class Points(Design):
    """A design whose points you list one by one."""

    points: tuple[dict[str, Any], ...] = Field(min_length=1, description="Each is a mapping of parameters to values.")

    def axis_names(self) -> list[str]:
        return list(dict.fromkeys(name for point in self.points for name in point))

    def size(self) -> int:
        return len(self.points)

    def in_words(self) -> str:
        return f"{len(self.points)} listed settings of {', '.join(self.axis_names())}"

    def parameters_named(self) -> dict[str, Location]:
        return {name: ("points", index, name) for index, point in enumerate(self.points) for name in point}

    def swept(self, written: dict[str, Any], name: str, levels: list[Any]) -> dict[str, Any] | None:
        if name in self.axis_names():
            return None
        return written | {"points": [point | {name: level} for point in written["points"] for level in levels]}

    def expand(self, start: Start) -> Iterator[DesignPoint]:
        return (DesignPoint(changes, {}) for changes in self.points)


KIND = Points

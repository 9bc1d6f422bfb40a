"""The full factorial design, for parameter sweeps and maps."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import ClassVar

from pydantic import Field

from fishsim.designs.axes import Axis, axes_in_words, combinations, levels
from fishsim.designs.base import Design, DesignPoint, Start
from fishsim.utils.validation import Location


class Grid(Design):
    """A full factorial design, which runs every combination of the axes' levels."""

    is_crossed: ClassVar[bool] = True

    axes: dict[str, Axis] = Field(min_length=1, description="For each parameter, a list of levels or steps.")

    def axis_names(self) -> list[str]:
        return list(self.axes)

    def size(self) -> int:
        return math.prod(len(levels(axis)) for axis in self.axes.values())

    def in_words(self) -> str:
        return f"a grid of {axes_in_words(self.axes)}"

    def parameters_named(self) -> dict[str, Location]:
        return {name: ("axes", name) for name in self.axes}

    def expand(self, start: Start) -> Iterator[DesignPoint]:
        return (DesignPoint(changes, {}) for changes in combinations(self.axes))


KIND = Grid

"""The design that multiplies one parameter at a time by each of several factors."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, ClassVar

from pydantic import Field, field_validator

from fishsim.designs.axes import Axis, axes_in_words, levels
from fishsim.designs.base import Design, DesignPoint, Start
from fishsim.tables.setting_types import Names
from fishsim.utils.validation import InvalidValueError, Location, show


class Scaled(Design):
    """A design that multiplies one parameter at a time by each of `scales`.

    The columns `parameter` and `scale` identify the points.
    """

    trailing_keys: ClassVar[tuple[str, ...]] = ("parameter", "scale")
    drawn_as: ClassVar[Any] = "nothing"

    parameters: Names = Field(min_length=1, description="The parameters. A whole number is rounded once scaled.")
    scales: Axis = Field(description="A list of factors, or steps. 1 leaves the parameter as it is.")

    @field_validator("parameters", mode="before")
    @classmethod
    def _names_only(cls, given: Any) -> Any:
        """Turn a mapping of bare names back into a list.

        The config converts every design's list of parameters to a mapping, so that an override can address one entry.
        """
        return tuple(given) if isinstance(given, dict) and not any(given.values()) else given

    def axis_names(self) -> list[str]:
        return []

    def size(self) -> int:
        return len(self.parameters) * len(levels(self.scales))

    def in_words(self) -> str:
        return f"{', '.join(self.parameters)}, each alone at {axes_in_words({'scales': self.scales})}"

    def parameters_named(self) -> dict[str, Location]:
        return dict.fromkeys(self.parameters, ("parameters",))

    def expand(self, start: Start) -> Iterator[DesignPoint]:
        scales = levels(self.scales)
        if wrong := [scale for scale in scales if not _is_number(scale)]:
            raise InvalidValueError(f"scales has {show(wrong[0])}, but each must be a number.", ("scales",))
        for name in dict.fromkeys(self.parameters):
            value = start.values[name]
            if not _is_number(value) or value == 0:
                problem = f"'{name}' is {show(value)}, which cannot be scaled. Give it a number other than 0 in `set`."
                raise InvalidValueError(problem, ("parameters",))
            for scale in dict.fromkeys(scales):
                scaled = round(value * scale) if start.is_whole(name) else float(f"{value * scale:.14g}")
                yield DesignPoint({name: scaled}, {"parameter": name, "scale": float(scale)})


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


KIND = Scaled

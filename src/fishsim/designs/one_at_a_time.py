"""The one-at-a-time design, for local sensitivity analysis."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from typing import Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, Field, model_validator

from fishsim.designs.axes import Axis, axes_in_words, combinations, levels
from fishsim.designs.base import Design, DesignPoint, Start
from fishsim.tables.scope import require
from fishsim.tables.setting_types import Names, names_as_mapping
from fishsim.utils.validation import InvalidValueError, Location, Settings, show


class Shifted(Settings):
    """The lower or upper side of a factor, given as explicit parameter values instead of by scaling."""

    set: dict[str, Any] = Field(min_length=1, description="The parameters' shifted values.")
    shift: float = Field(gt=0, description="The relative shift that this counts as.")


class Factor(Settings):
    """A factor of a one-at-a-time design. Without `lower` and `upper`, its name is a parameter, which is scaled."""

    lower: Shifted | None = Field(None, description="The lower side.")
    upper: Shifted | None = Field(None, description="The upper side.")
    cases: Names | None = Field(None, description="Shift it only in these cases.")

    @model_validator(mode="after")
    def _check_sides(self) -> Self:
        if (self.lower is None) != (self.upper is None):
            raise ValueError("give both lower and upper, or neither")
        return self

    def shifted_parameters(self, name: str) -> list[str]:
        return [*self.lower.set, *self.upper.set] if self.lower and self.upper else [name]


Factors = Annotated[
    dict[str, Factor], BeforeValidator(names_as_mapping, json_schema_input_type=list[str] | dict[str, Factor | None])
]


class OneAtATime(Design):
    """A design for local sensitivity: a reference point, then each factor shifted down and up, one at a time.

    Integer parameters are rounded.
    """

    trailing_keys: ClassVar[tuple[str, ...]] = ("parameter", "direction")
    default_analysis: ClassVar[str | None] = "local_sensitivity"
    drawn_where: ClassVar[dict[str, Any]] = {"direction": "reference"}
    is_crossed: ClassVar[bool] = True

    parameters: Factors = Field(min_length=1, description="A list of parameters, or a mapping of names to factors.")
    shift: float = Field(0.15, gt=0, lt=1, description="The relative shift.")
    axes: dict[str, Axis] = Field({}, description="Repeat it all at every point of this grid.")

    def axis_names(self) -> list[str]:
        return list(self.axes)

    def size(self) -> int:
        return (1 + 2 * len(self.parameters)) * math.prod(len(levels(axis)) for axis in self.axes.values())

    def in_words(self) -> str:
        grid = f", at {axes_in_words(self.axes)}" if self.axes else ""
        return f"{', '.join(self.parameters)}, each shifted alone by {100 * self.shift:g}%{grid}"

    def parameters_named(self) -> dict[str, Location]:
        named: dict[str, Location] = {name: ("axes", name) for name in self.axes}
        for name, factor in self.parameters.items():
            named = dict.fromkeys(factor.shifted_parameters(name), ("parameters", name)) | named
        return named

    def described_columns(self) -> list[str]:
        return [
            "shift",
            *(each for name, factor in self.parameters.items() for each in factor.shifted_parameters(name)),
        ]

    def check(self, cases: Collection[str], keys: Collection[str]) -> None:
        for name, factor in self.parameters.items():
            require(factor.cases or (), cases, "case", ("parameters", name, "cases"))
            if axes := set(factor.shifted_parameters(name)) & set(keys):
                problem = f"'{min(axes)}' is both shifted and an axis. Make that two experiments."
                raise InvalidValueError(problem, ("parameters", name))

    def expand(self, start: Start) -> Iterator[DesignPoint]:
        for changes in combinations(self.axes):
            yield DesignPoint(changes, {"parameter": "none", "direction": "reference", "shift": 0.0})
            for name, factor in self.parameters.items():
                if factor.cases is None or start.case in factor.cases:
                    yield from self._sides(name, factor, changes, start)

    def _sides(self, name: str, factor: Factor, changes: dict[str, Any], start: Start) -> Iterator[DesignPoint]:
        for direction, side, sign in (("lower", factor.lower, -1), ("upper", factor.upper, 1)):
            if side:
                shifted, shift = side.set, side.shift
            else:
                value, shift = _scaled(name, (start.values | changes)[name], sign * self.shift, start.is_whole(name))
                shifted = {name: value}
            yield DesignPoint(changes | shifted, {"parameter": name, "direction": direction, "shift": shift})


def _scaled(name: str, value: Any, shift: float, whole: bool) -> tuple[float, float]:
    """Return the shifted value and the size of the actual relative shift, which rounding an integer can change."""
    if isinstance(value, bool) or not isinstance(value, int | float) or value == 0:
        problem = f"'{name}' is {show(value)}, which cannot be shifted by a share. Give its lower and upper sides."
        raise InvalidValueError(problem, ("parameters", name))
    if not whole:
        return float(f"{value * (1 + shift):.14g}"), abs(shift)
    step = max(1, math.floor(abs(value * shift) + 0.5 + 1e-9))
    return value + math.copysign(step, value * shift), step / abs(value)


KIND = OneAtATime

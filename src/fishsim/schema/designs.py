"""Designs: which settings of the parameters an experiment runs."""

import math
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fishsim.limits import MOST_POINTS
from fishsim.schema.common import Names
from fishsim.validation import Settings, show


class Steps(Settings):
    """Evenly spaced levels. Both ends are included, and no floating-point error builds up."""

    start: float = Field(description="The first level.")
    stop: float = Field(description="The last level.")
    step: float = Field(gt=0, description="The distance between levels.")

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        if self.start > self.stop:
            raise ValueError(f"start ({self.start:g}) is above stop ({self.stop:g})")
        if self._intervals >= MOST_POINTS:
            raise ValueError(f"this axis has {self._intervals + 1:.3g} levels; the limit is {MOST_POINTS:,} points")
        if abs(self._intervals - round(self._intervals)) > Decimal("1e-9"):
            raise ValueError(
                f"steps of {self.step:g} from {self.start:g} do not land on stop ({self.stop:g}); "
                "change one of them, or list the levels"
            )
        return self

    @property
    def _intervals(self) -> Decimal:
        return (Decimal(repr(self.stop)) - Decimal(repr(self.start))) / Decimal(repr(self.step))

    def levels(self) -> tuple[float, ...]:
        start, step = Decimal(repr(self.start)), Decimal(repr(self.step))
        return (*(float(start + index * step) for index in range(round(self._intervals))), self.stop)


Axis = Annotated[tuple[Any, ...], Field(min_length=1)] | Steps


def levels(axis: Axis) -> tuple[Any, ...]:
    return axis.levels() if isinstance(axis, Steps) else axis


def _axes_in_words(axes: dict[str, Axis]) -> str:
    return " x ".join(
        f"{name} {axis.start:g} to {axis.stop:g} by {axis.step:g}"
        if isinstance(axis, Steps)
        else f"{name} {show(axis)}"
        for name, axis in axes.items()
    )


class Grid(Settings):
    """Every combination of the axes' levels."""

    kind: Literal["grid"]
    axes: dict[str, Axis] = Field(min_length=1, description="For each parameter, a list of levels or steps.")

    def axis_names(self) -> list[str]:
        return list(self.axes)

    def size(self) -> int:
        return math.prod(len(levels(axis)) for axis in self.axes.values())

    def in_words(self) -> str:
        return f"a grid of {_axes_in_words(self.axes)}"


class Points(Settings):
    """Settings listed one by one."""

    kind: Literal["points"]
    points: tuple[dict[str, Any], ...] = Field(min_length=1, description="Each is a mapping of parameters to values.")

    def axis_names(self) -> list[str]:
        return list(dict.fromkeys(name for point in self.points for name in point))

    def size(self) -> int:
        return len(self.points)

    def in_words(self) -> str:
        return f"{len(self.points)} listed settings of {', '.join(self.axis_names())}"


class Shifted(Settings):
    """One side of a factor that is not simply scaled."""

    set: dict[str, Any] = Field(min_length=1, description="The parameters' shifted values.")
    shift: float = Field(gt=0, description="The relative shift that this counts as.")


class Factor(Settings):
    """What is shifted. Without `lower` and `upper`, the factor's name is a parameter, which is scaled."""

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


def factors_as_mapping(value: Any) -> Any:
    if isinstance(value, tuple | list) and all(isinstance(name, str) for name in value):
        return {name: {} for name in value}
    return {name: {} if item is None else item for name, item in value.items()} if isinstance(value, dict) else value


Factors = Annotated[
    dict[str, Factor], BeforeValidator(factors_as_mapping, json_schema_input_type=list[str] | dict[str, Factor | None])
]


class OneAtATime(Settings):
    """A reference point, then each factor shifted down and up alone. Whole numbers are rounded."""

    kind: Literal["one_at_a_time"]
    parameters: Factors = Field(min_length=1, description="A list of parameters, or a mapping of names to factors.")
    shift: float = Field(0.15, gt=0, lt=1, description="The relative shift.")
    axes: dict[str, Axis] = Field({}, description="Repeat it all at every point of this grid.")

    def axis_names(self) -> list[str]:
        return list(self.axes)

    def size(self) -> int:
        return (1 + 2 * len(self.parameters)) * math.prod(len(levels(axis)) for axis in self.axes.values())

    def in_words(self) -> str:
        grid = f", at {_axes_in_words(self.axes)}" if self.axes else ""
        return f"{', '.join(self.parameters)}, each shifted alone by {100 * self.shift:g}%{grid}"


class Range(Settings):
    """A range to sample: `low` and `high`, or `choices`. A whole-number parameter gets whole numbers."""

    low: float | None = Field(None, description="The least value.")
    high: float | None = Field(None, description="The greatest value.")
    scale: Literal["linear", "log", "integer"] = Field(
        "linear", description="Uniform, log-uniform, or each whole number equally often."
    )
    choices: tuple[Any, ...] | None = Field(None, min_length=2, description="Equally likely values.")

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        if self.choices is not None:
            if self.low is not None or self.high is not None:
                raise ValueError("give either choices, or low and high")
        elif self.low is None or self.high is None:
            raise ValueError("give both low and high, or choices")
        elif self.low >= self.high:
            raise ValueError(f"low ({self.low:g}) must be below high ({self.high:g})")
        elif self.scale == "log" and self.low <= 0:
            raise ValueError(f"low is {self.low:g}, but must be above 0 on a log scale")
        return self


class Sampled(Settings):
    """A design that samples ranges."""

    kind: str
    ranges: dict[str, Range] = Field(min_length=1, description="For each parameter, the range to sample.")
    samples: int

    def axis_names(self) -> list[str]:
        return list(self.ranges)

    def size(self) -> int:
        return self.samples

    def in_words(self) -> str:
        ranges = [
            f"{name} {show(span.choices) if span.choices else f'{span.low:g} to {span.high:g}'}"
            + " (log scale)" * (span.scale == "log")
            for name, span in self.ranges.items()
        ]
        return f"{self.samples:,} {self.kind.replace('_', ' ').capitalize()} samples of {', '.join(ranges)}"


class LatinHypercube(Sampled):
    """Points that cover every range evenly."""

    kind: Literal["latin_hypercube"]
    samples: int = Field(200, ge=2, description="The number of points.")


class Sobol(Sampled):
    """Saltelli's design for Sobol's indices: samples x (factors + 2) points, or x (2 factors + 2) with interactions."""

    kind: Literal["sobol"]
    samples: int = Field(256, ge=8, description="The base sample, a power of two.")
    interactions: bool = Field(False, description="Also estimate the index of each pair.")

    @model_validator(mode="after")
    def _check_samples(self) -> Self:
        if self.samples.bit_count() != 1:
            above = 1 << self.samples.bit_length()
            raise ValueError(f"samples is {self.samples}, but must be a power of two, such as {above // 2} or {above}")
        if self.interactions and len(self.ranges) < 2:
            raise ValueError("interactions need two or more ranges")
        return self

    def size(self) -> int:
        return self.samples * (len(self.ranges) * (1 + self.interactions) + 2)


class Morris(Sampled):
    """Morris's trajectories, to screen many factors cheaply: samples x (factors + 1) points."""

    kind: Literal["morris"]
    samples: int = Field(20, ge=4, description="The number of trajectories.")
    levels: Literal[4, 6, 8, 10] = Field(4, description="The levels on each range.")

    def size(self) -> int:
        return self.samples * (len(self.ranges) + 1)


Design = Annotated[Grid | Points | OneAtATime | LatinHypercube | Sobol | Morris, Field(discriminator="kind")]

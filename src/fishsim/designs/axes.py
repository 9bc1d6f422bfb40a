"""Axes of listed or evenly spaced levels, for the designs that cross them."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from fishsim.utils.limits import MOST_POINTS
from fishsim.utils.validation import Settings, show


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


def axes_in_words(axes: dict[str, Axis]) -> str:
    return " x ".join(
        f"{name} {axis.start:g} to {axis.stop:g} by {axis.step:g}"
        if isinstance(axis, Steps)
        else f"{name} {show(axis)}"
        for name, axis in axes.items()
    )


def combinations(axes: dict[str, Axis]) -> Iterator[dict[str, Any]]:
    return (dict(zip(axes, values, strict=True)) for values in itertools.product(*map(levels, axes.values())))

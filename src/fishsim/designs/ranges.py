"""Ranges of parameters, and the designs that sample them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from fishsim.designs.base import Design, DesignPoint, Start
from fishsim.lazy import np
from fishsim.tables.matching import level_order
from fishsim.utils.validation import InvalidValueError, Location, Settings, show

if TYPE_CHECKING:
    from fishsim.utils.arrays import Numbers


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

    def map_onto(self, shares: Numbers, whole: bool) -> list[Any]:
        """Map numbers in the unit interval onto this range.

        Choices get equal parts of the interval, as do whole numbers unless the scale is logarithmic.
        """
        if self.choices is not None:
            bins = np.minimum((shares * len(self.choices)).astype(int), len(self.choices) - 1)
            choices = sorted(self.choices, key=level_order)  # the order in which they are listed must not matter
            return [choices[index] for index in bins]
        assert self.low is not None
        assert self.high is not None
        low, high = (math.ceil(self.low), math.floor(self.high) + 1) if whole else (self.low, self.high)
        values = low * (high / low) ** shares if self.scale == "log" else low + shares * (high - low)
        return (np.clip(np.floor(values), low, high - 1) if whole else np.clip(values, low, high)).tolist()


def ranges_in_words(ranges: dict[str, Range]) -> str:
    return ", ".join(
        f"{name} {show(span.choices) if span.choices else f'{span.low:g} to {span.high:g}'}"
        + " (log scale)" * (span.scale == "log")
        for name, span in ranges.items()
    )


class Sampled(Design):
    """A design that samples ranges."""

    leading_keys: ClassVar[tuple[str, ...]] = ("point",)
    drawn_as: ClassVar[Literal["axes", "runs", "nothing"]] = "nothing"

    ranges: dict[str, Range] = Field(min_length=1, description="For each parameter, the range to sample.")
    samples: int

    def axis_names(self) -> list[str]:
        return list(self.ranges)

    def size(self) -> int:
        return self.samples

    def luck_group(self, point: DesignPoint) -> int:
        """Return the index of the point's sample. A sample's points, such as a Morris trajectory, are consecutive."""
        return int(point.labels["point"] // (self.size() // self.samples))

    def in_words(self) -> str:
        return f"{self.samples:,} {self.kind.replace('_', ' ').capitalize()} samples of {ranges_in_words(self.ranges)}"

    def parameters_named(self) -> dict[str, Location]:
        return {name: ("ranges", name) for name in self.ranges}

    def capped(self, most_samples: int) -> Self:
        return self.model_copy(update={"samples": min(self.samples, most_samples)})

    def unit_sample(self, seed: int) -> Numbers:
        """Return the sample in the unit cube, with a row for each point. Every case gets the same sample."""
        raise NotImplementedError

    def unit_problem(self) -> dict[str, Any]:
        """Return SALib's `problem` dictionary for the design, on the unit cube."""
        return {"num_vars": len(self.ranges), "names": list(self.ranges), "bounds": [[0, 1]] * len(self.ranges)}

    def expand(self, start: Start) -> Iterator[DesignPoint]:
        sample = self.unit_sample(start.seed)
        columns = {}
        for index, (name, span) in enumerate(self.ranges.items()):
            whole = start.is_whole(name) or span.scale == "integer"
            if whole and any(end % 1 for end in (span.low or 0, span.high or 0)):
                raise InvalidValueError(
                    f"'{name}' takes whole numbers, so low and high must be whole.", ("ranges", name)
                )
            columns[name] = span.map_onto(sample[:, index], whole)
        changes: list[dict[str, Any]] = [{} for _ in range(len(sample))]
        for name, column in columns.items():
            for point, value in zip(changes, column, strict=True):
                point[name] = value
        return (DesignPoint(point, {"point": number}) for number, point in enumerate(changes))

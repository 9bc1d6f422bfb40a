"""The base class of designs, with its input and output types. The shipped kinds are in `fishsim.designs`."""

from __future__ import annotations

import itertools
import json
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal, NamedTuple, Self

from pydantic import Field

from fishsim.errors import InputError
from fishsim.models import Parameters
from fishsim.models.interface.parameters import is_whole
from fishsim.plugins.finding import blaming
from fishsim.plugins.functions import Function, class_of
from fishsim.plugins.kinds import Kind
from fishsim.utils.limits import MOST_POINTS
from fishsim.utils.seeds import stream_key
from fishsim.utils.validation import Location, plain

Luck = Literal["shared", "own"]


class DesignPoint(NamedTuple):
    """One point of a design: the parameters that it `changes`, and any further `labels` for its row."""

    changes: dict[str, Any]
    labels: dict[str, Any]


@dataclass(frozen=True)
class Start:
    """The starting point of a design in one case. `values` holds every parameter before the design changes any."""

    case: str
    values: dict[str, Any]
    parameters: type[Parameters]
    seed: int

    def is_whole(self, name: str) -> bool:
        return is_whole(self.parameters, name)


def with_axis(written: dict[str, Any], name: str, levels: list[Any]) -> dict[str, Any]:
    """Return a copy of a design's raw settings with this axis added to `axes`."""
    return written | {"axes": written.get("axes", {}) | {name: levels}}


class Design(Kind):
    """The rule that chooses which settings of the parameters an experiment runs."""

    folder: ClassVar[str] = "designs"
    function: ClassVar[str] = "points"
    # The columns other than the axes that identify a point. They come before and after the axes in a table.
    leading_keys: ClassVar[tuple[str, ...]] = ()
    trailing_keys: ClassVar[tuple[str, ...]] = ()
    # The kind of analysis that is added by default.
    default_analysis: ClassVar[str | None] = None
    # How default figures show the outcomes: along the axes, as single runs against each axis, or not at all.
    drawn_as: ClassVar[Literal["axes", "runs", "nothing"]] = "axes"
    # A `where` filter for the points that the default figures show.
    drawn_where: ClassVar[dict[str, Any]] = {}
    # Whether it runs every combination of its axes' levels.
    is_crossed: ClassVar[bool] = False
    usual_luck: ClassVar[Luck] = "shared"

    luck: Luck | None = Field(
        None,
        description="Whether its points meet the same streams and draws in a replicate. By default they do, but not "
        "in `sobol` and `morris`, or where an `abc` analysis reads them.",
    )

    @classmethod
    def of_function(cls, function: Callable[..., Any]) -> type[Any]:
        return class_of(FunctionDesign, function)

    def axis_names(self) -> list[str]:
        """Return the names of the parameters that the design varies. Each becomes a column."""
        raise NotImplementedError

    def size(self) -> int:
        """Return the number of points, or an upper bound on it, without generating them."""
        raise NotImplementedError

    def expand(self, start: Start) -> Iterator[DesignPoint]:
        """Yield the design's points for one case."""
        raise NotImplementedError

    def luck_group(self, point: DesignPoint) -> int:
        """Return the number of the point's random streams under `luck: own`. Points with equal numbers share them.

        The number depends on the point's levels, not on its position in the design.
        """
        known = point.changes | point.labels
        keys = sorted({*self.leading_keys, *self.axis_names(), *self.trailing_keys} & known.keys())
        levels = json.dumps([[key, plain(known[key])] for key in keys], sort_keys=True, default=str)
        return stream_key(0, None, levels) >> 1

    def in_words(self) -> str:
        return f"{self.size():,} settings of {', '.join(self.axis_names())}"

    def parameters_named(self) -> dict[str, Location]:
        """Return the parameters that the design sets, each with its location in the design's settings, for errors."""
        return dict.fromkeys(self.axis_names(), ())

    def described_columns(self) -> list[str]:
        """Return the columns that describe a point but are not needed to identify it."""
        return []

    def swept(self, written: dict[str, Any], name: str, levels: list[Any]) -> dict[str, Any] | None:
        """Return the raw settings `written`, changed to repeat each point at these levels of the parameter `name`.

        Return None if the design cannot take a sweep.
        """
        return with_axis(written, name, levels) if "axes" in type(self).model_fields else None

    def capped(self, most_samples: int) -> Self:
        """Return the design limited to `most_samples` samples. A design that takes no samples is unchanged."""
        return self

    def check(self, cases: Collection[str], keys: Collection[str]) -> None:
        """Check the design against the experiment's cases, and against the `keys` that identify its points."""


class FunctionDesign(Function, Design):
    """A design written as a plain function, `points(**settings)`, which returns each point's parameter values."""

    leading: ClassVar[int] = 0

    @cached_property
    def listed(self) -> list[dict[str, Any]]:
        with blaming(self.file()):
            found = type(self).called(**self.arguments())
            listed = list(itertools.islice(found, MOST_POINTS + 1)) if isinstance(found, Iterator) else found
            if not (isinstance(listed, list | tuple) and listed and all(isinstance(each, Mapping) for each in listed)):
                raise InputError("`points` must return a list of one or more mappings of parameters to values.")
        return [dict(point) for point in listed]

    def axis_names(self) -> list[str]:
        return list(dict.fromkeys(name for point in self.listed for name in point))

    def size(self) -> int:
        return len(self.listed)

    def expand(self, start: Start) -> Iterator[DesignPoint]:
        return (DesignPoint(changes, {}) for changes in self.listed)

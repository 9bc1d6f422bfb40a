"""What a kind of design is told and gives. The kinds themselves are in `fishsim.designs`."""

from __future__ import annotations

import itertools
import json
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal, NamedTuple, Self

from pydantic import Field

from fishsim.errors import InputError
from fishsim.limits import MOST_POINTS
from fishsim.models import Parameters
from fishsim.models.parameters import is_whole
from fishsim.plugins import blaming
from fishsim.schema.functions import Function, class_of
from fishsim.schema.kinds import Kind
from fishsim.seeds import stream_key
from fishsim.validation import Location, plain

Luck = Literal["shared", "own"]


class DesignPoint(NamedTuple):
    """The parameters that a point sets, and any labels beyond them."""

    changes: dict[str, Any]
    labels: dict[str, Any]


@dataclass(frozen=True)
class Start:
    """What a design starts from in one case. `values` holds every parameter, before the design."""

    case: str
    values: dict[str, Any]
    parameters: type[Parameters]
    seed: int

    def is_whole(self, name: str) -> bool:
        return is_whole(self.parameters, name)


def with_axis(written: dict[str, Any], name: str, levels: list[Any]) -> dict[str, Any]:
    return written | {"axes": written.get("axes", {}) | {name: levels}}


class Design(Kind):
    """A kind of design: which settings of the parameters an experiment runs."""

    folder: ClassVar[str] = "designs"
    function: ClassVar[str] = "points"
    # The columns beyond its axes that tell its points apart, before the axes and after them.
    leading_keys: ClassVar[tuple[str, ...]] = ()
    trailing_keys: ClassVar[tuple[str, ...]] = ()
    # The kind of analysis that it gets without asking.
    default_analysis: ClassVar[str | None] = None
    # How its outcomes are drawn without asking: along its axes, as single runs against each axis, or not at all.
    drawn_as: ClassVar[Literal["axes", "runs", "nothing"]] = "axes"
    # The points that those figures show.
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
        """The parameters that it varies, each of which becomes a column."""
        raise NotImplementedError

    def size(self) -> int:
        """The number of points, or a bound on it, without making them."""
        raise NotImplementedError

    def expand(self, start: Start) -> Iterator[DesignPoint]:
        raise NotImplementedError

    def luck_group(self, point: DesignPoint) -> int:
        """With their own luck, the points that have the same number here still share theirs.

        It follows from the point's levels, and not from its place among the others.
        """
        known = point.changes | point.labels
        keys = sorted({*self.leading_keys, *self.axis_names(), *self.trailing_keys} & known.keys())
        levels = json.dumps([[key, plain(known[key])] for key in keys], sort_keys=True, default=str)
        return stream_key(0, None, levels) >> 1

    def in_words(self) -> str:
        return f"{self.size():,} settings of {', '.join(self.axis_names())}"

    def parameters_named(self) -> dict[str, Location]:
        """The parameters that it sets, and where it says so."""
        return dict.fromkeys(self.axis_names(), ())

    def described_columns(self) -> list[str]:
        """Columns that only describe its points."""
        return []

    def swept(self, written: dict[str, Any], name: str, levels: list[Any]) -> dict[str, Any] | None:
        """Its settings, as `written`, with each point repeated at these levels; or None if it cannot take a sweep."""
        return with_axis(written, name, levels) if "axes" in type(self).model_fields else None

    def capped(self, most_samples: int) -> Self:
        """As it is at a size that caps samples."""
        return self

    def check(self, cases: Collection[str], keys: Collection[str]) -> None:
        """Check it against the experiment's cases, and the columns that tell all its points apart."""


class FunctionDesign(Function, Design):
    """`points(**settings)`, which returns a mapping of parameters to values for each point."""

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

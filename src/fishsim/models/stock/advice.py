"""The advice that a management procedure returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


@dataclass(frozen=True, kw_only=True)
class Advice:
    """Management advice, which applies until the next advice is given.

    Give exactly one of `catch`, `effort` and `f`, as a single number or as one per replicate. `catch` limits a year's
    removals, and `effort` is a multiple of the last historical year's F. Both are subject to implementation error. `f`
    is applied without error, so it is useful only as a reference. Without a `size_limit`, the historical one applies.
    """

    catch: ArrayLike | None = None
    effort: ArrayLike | None = None
    f: ArrayLike | None = None
    size_limit: ArrayLike | None = None

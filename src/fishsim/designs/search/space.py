"""The ranges of a search, as the unit cube in which the optimiser works."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from fishsim.designs.ranges import Range
from fishsim.lazy import np
from fishsim.models import Parameters
from fishsim.models.interface.parameters import is_whole
from fishsim.tables.matching import level_order

if TYPE_CHECKING:
    from fishsim.utils.arrays import Numbers

Setting = dict[str, Any]


class Space:
    """A search's parameter ranges, with the mapping from the unit cube to settings.

    Levels are rounded to `digits` significant digits before they are run, so that they can be quoted in full.
    """

    def __init__(self, ranges: Mapping[str, Range], parameters: type[Parameters], digits: int = 6) -> None:
        # Sorted, so that results do not depend on the order in which the config lists the ranges.
        self.ranges, self._digits = dict(sorted(ranges.items())), digits
        self.whole = {name for name, span in ranges.items() if is_whole(parameters, name) or span.scale == "integer"}
        self.is_choice = np.array([span.choices is not None for span in self.ranges.values()])

    def settings(self, places: Numbers) -> list[Setting]:
        """Map each row of unit-cube coordinates to a setting. Coordinates outside the cube are clipped."""
        columns = []
        for shares, (name, span) in zip(np.clip(places, 0, 1).T, self.ranges.items(), strict=True):
            levels = span.map_onto(shares, name in self.whole)
            if not span.choices:
                levels = [int(level) if name in self.whole else self._rounded(level, span) for level in levels]
            columns.append(levels)
        return [dict(zip(self.ranges, levels, strict=True)) for levels in zip(*columns, strict=True)]

    def every_setting(self, most: int) -> list[Setting] | None:
        """Return every possible setting, or None if a range is continuous or there are more than `most`."""
        levels: list[Any] = []
        for name, span in self.ranges.items():
            if span.choices:
                levels.append(list({repr(level): level for level in sorted(span.choices, key=level_order)}.values()))
            elif name in self.whole:
                levels.append(range(int(span.low or 0), int(span.high or 0) + 1))
            else:
                return None
        if math.prod(map(len, levels)) > most:
            return None
        return [dict(zip(self.ranges, each, strict=True)) for each in itertools.product(*levels)]

    def distance(self, one: Setting, other: Setting) -> float:
        """Return the largest difference in any parameter, as a share of its range. Different choices are 1 apart."""
        return max(_scaled_distance(span, one[name], other[name]) for name, span in self.ranges.items())

    def _rounded(self, level: float, span: Range) -> float:
        assert span.low is not None
        assert span.high is not None
        # A narrow range far from 0 still gets a thousand levels.
        fewest = 3 - math.floor(math.log10(span.high - span.low))
        decimals = max(fewest, self._digits - 1 - math.floor(math.log10(abs(level)))) if level else 0
        if span.scale != "log":
            decimals = min(decimals, fewest + self._digits)
        return float(min(max(round(level, decimals), span.low), span.high))


def _scaled_distance(span: Range, one: Any, other: Any) -> float:
    if span.low is None or span.high is None:
        return float(one != other)
    if span.scale == "log":
        return abs(math.log(one / other)) / math.log(span.high / span.low)
    return abs(one - other) / (span.high - span.low)

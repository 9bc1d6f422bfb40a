"""The colours that all figures share, and the colour of each case."""

from __future__ import annotations

import zlib
from collections.abc import Mapping, Sequence

from fishsim.lazy import mpl

Colour = tuple[float, float, float]
INK: Colour = (0.1, 0.1, 0.1)
GREY: Colour = (0.4, 0.4, 0.4)
SEQUENTIAL = "viridis"
# With more categories than this, colour alone cannot tell them apart.
MOST_TOLD_BY_COLOUR = 8


def case_colours(
    cases: Sequence[str], model_cases: Sequence[str], chosen: Mapping[str, str] | None = None
) -> dict[str, Colour]:
    """Return a colour for each case: the same in every study, unless two cases in one study would then share it.

    The model's own cases are coloured by their order, and other cases by a hash of their name. Colours in `chosen` take
    precedence.
    """
    places = {case: list(model_cases).index(case) for case in cases if case in model_cases}
    count = max(len(palette()), len(cases), max(places.values(), default=0) + 1)
    # Use the colours that the model's own cases leave free, if there are enough; otherwise the most distinct ones.
    unused = range(len(model_cases), count)
    own = sorted(case for case in cases if case not in places)
    choices = (
        unused if model_cases and len(unused) >= MOST_TOLD_BY_COLOUR // 2 else range(min(count, MOST_TOLD_BY_COLOUR))
    )
    wanted = {case: 0 if case == "default" else choices[zlib.crc32(case.encode()) % len(choices)] for case in own}
    for case in own:
        if wanted[case] not in places.values():
            places[case] = wanted[case]
    free = (place for place in [*choices, *range(count)] if place not in places.values())
    for case in own:
        if case not in places:
            places[case] = next(free)
    colours = palette(count)
    given = {case: mpl.colors.to_rgb(colour) for case, colour in (chosen or {}).items()}
    return {case: colours[places[case]] for case in cases} | given


def palette(count: int | None = None) -> list[Colour]:
    """Return `count` colours, by default the current palette's. Any beyond the palette have widely spaced hues."""
    own = [mpl.colors.to_rgb(colour) for colour in mpl.rcParams["axes.prop_cycle"].by_key()["color"]]
    golden_angle = 0.381966
    more = [mpl.colors.hsv_to_rgb((step * golden_angle % 1, 0.6, 0.75)) for step in range((count or 0) - len(own))]
    return [*own, *((red, green, blue) for red, green, blue in more)][:count]

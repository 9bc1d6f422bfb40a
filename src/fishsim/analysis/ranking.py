"""The phrase that names the most influential factor, with no more confidence than the intervals allow."""

from __future__ import annotations

import math

from fishsim.analysis.intervals import Estimate, level_among, normal, runs_needed
from fishsim.analysis.phrases import number


def leader_in_words(sizes: dict[str, Estimate], n: int, runs: str = "replicates") -> str:
    """Name the factor with the largest effect, such as 'fishers (0.62)', with any ties or caveats.

    Each size was estimated from `n` observations, and `runs` is the word for them. Return "" if every size is missing.
    """
    known = {name: size for name, size in sorted(sizes.items()) if not math.isnan(size.value)}
    if not known:
        return ""
    name = max(known, key=lambda each: known[each].value)
    value, low, high = known[name]
    if all(size == (0, 0, 0) for size in known.values()):
        return "none of these factors"
    if math.isnan(low):
        return f"perhaps {name} ({number(value)}), but these runs cannot tell an effect from noise"
    # The largest of several effects stands out by chance more often, so correct for multiple comparisons.
    half_width = (value - low) * normal(level_among(len(known), sides=1)) / normal()
    if not value > half_width:
        return f"no factor that noise cannot explain ({runs_needed(n, high - value, value / 2)} {runs} might show one)"
    rivals = [other for other, size in known.items() if other != name and not size.high < low]
    return f"{name} ({number(value)}{', tied with ' + ' and '.join(rivals) if rivals else ''})"

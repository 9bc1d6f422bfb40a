"""The comparison of an estimate with a threshold. A verdict needs the whole 95% range on one side."""

import math
from typing import Literal

from fishsim.stats.estimate import Estimate

SPR_LIMIT, SPR_TARGET = 0.2, 0.4
# With fewer draws, the ends of a 95% range are little more than the smallest and largest draw.
LEAST_DRAWS = 40
# Draws do not fail at random, so a range from a minority of them may be biased.
_LEAST_SHARE_OF_DRAWS = 0.5

Side = Literal["below", "above", "cannot tell"]
CANNOT_TELL: Side = "cannot tell"


def with_range(estimate: Estimate, draws: int) -> Estimate:
    """Return the estimate with its range widened to include its value, or with no range if too few draws support it.

    `draws` is the number of draws that were attempted.
    """
    if draws < LEAST_DRAWS or estimate.n < _LEAST_SHARE_OF_DRAWS * draws:
        return Estimate(estimate.value, n=estimate.n)
    return estimate._replace(low=min(estimate.low, estimate.value), high=max(estimate.high, estimate.value))


def side(estimate: Estimate, threshold: float, unproven: Side | None = None) -> Side:
    """Return whether the estimate's whole range is "below" or "above" the threshold, or else "cannot tell".

    `unproven` is the side towards which a suspected bias pushes the estimate. A range on that side gives "cannot tell".
    """
    found: Side = "below" if estimate.high < threshold else "above" if estimate.low > threshold else CANNOT_TELL
    return CANNOT_TELL if found == unproven else found


def in_words(estimate: Estimate) -> str:
    """Format an estimate as text, such as '0.31 (95% range 0.18 to 0.52)'."""
    ends = f" (95% range {short(estimate.low)} to {short(estimate.high)})" if estimate.low <= estimate.high else ""
    return short(estimate.value) + ends


def short(value: float) -> str:
    """Format a value with two decimals, or none from 10 up, and NaN as "no fit".

    A value from 0.0001 to 0.01 gets one significant digit, so that it does not show as 0.
    """
    if math.isnan(value):
        return "no fit"
    return f"{value:.1g}" if 1e-4 <= value < 0.01 else f"{value:.2f}" if value < 10 else f"{value:.0f}"

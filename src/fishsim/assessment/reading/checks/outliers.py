"""Checks for lengths and samples that lie far from the others, as after a typing error or a change of unit."""

import numpy as np

from fishsim.assessment.reading.cells import Mask, first, row_listing
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.tally import Tally
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import warning

_FEW_OUTLIERS, _MANY_OUTLIERS = 0.02, 0.1  # shares of the fish


def find_outliers(tally: Tally) -> Mask:
    """Return a mask of the outliers: lengths of a few fish that a wide gap separates from all the others."""
    low = tally.lengths.low
    fish = np.bincount(tally.length_index, weights=tally.counts, minlength=len(low))
    present = (fish > 0) & np.isfinite(low) & (low > 0)
    values, index = np.unique(low[present], return_inverse=True)
    total = fish[present].sum()
    if len(values) < 3 or total < 5:
        return np.zeros(len(low), dtype=bool)
    below = np.cumsum(np.bincount(index, weights=fish[present]))[:-1]
    ratios, gaps = values[1:] / values[:-1], np.diff(values)
    wide = gaps > 3 * np.quantile(gaps, 0.5, method="lower")
    # A misplaced decimal mark or another unit leaves a far wider gap than a cohort does, and may affect more fish.
    few = np.maximum(np.where(ratios > 4, _MANY_OUTLIERS, _FEW_OUTLIERS) * total, 1)
    largest = values[:-1][wide & (ratios > 1.8) & (total - below <= few)].min(initial=np.inf)
    smallest = values[1:][wide & (ratios > 3) & (below <= few)].max(initial=0)
    return np.asarray(present & ((low > largest) | (low < smallest)))


def describe_outliers(tally: Tally, outliers: Mask) -> str:
    lengths = tally.lengths
    shaped = outliers.reshape(lengths.cells.codes.shape)
    cell = first(shaped)
    present = np.isin(np.arange(len(outliers)), tally.length_index[tally.counts > 0])
    others = lengths.low[present & np.isfinite(lengths.low) & ~outliers]
    rest = np.flatnonzero(shaped.any(axis=1))[1:]
    more = (
        f" So do those in {row_listing(lengths.cells.rows[rest])}."
        if len(rest) and not lengths.cells.transposed
        else ""
    )
    text, advice = lengths.cells.text(*cell), "It was kept: if it is a slip, correct it."
    if set(text) <= set("9.,0") and text.startswith("99"):
        advice += f" If it marks a missing value, set {option('missing', text)} and {option('skip_incomplete')}."
    span = f"{others.min():g} to {others.max():g}"
    return f"The length {text} in {lengths.cells.place(*cell)} lies far from the others ({span}).{more} {advice}"


def median_lengths(mid_lengths: Numbers, counts: Numbers) -> Numbers:
    return np.asarray(mid_lengths[(np.cumsum(counts, axis=0) >= counts.sum(axis=0) / 2).argmax(axis=0)])


def mention_odd_samples(mid_lengths: Numbers, counts: Numbers, names: list[str], reading: ReadingState) -> None:
    totals = counts.sum(axis=0)
    if (counts % 1 > 0).any() and any(np.allclose(totals, whole, rtol=0.01) for whole in (1, 100)):
        reading.add(
            warning(
                "counts_may_be_shares",
                f"Every sample adds up to {totals[0]:.0f}, so these seem to be shares, and not numbers of fish.",
            )
        )
    medians = median_lengths(mid_lengths, counts)
    sized = np.flatnonzero(totals >= 3)
    if len(sized) and medians[sized].max() > 7 * medians[sized].min() > 0:
        small, large = sized[medians[sized].argmin()], sized[medians[sized].argmax()]
        reading.add(
            warning(
                "units_may_differ",
                f"The median length is {medians[small]:g} in {names[small]}, but {medians[large]:g} in {names[large]}. "
                "If their units differ, give each row's in a column headed 'unit'.",
            )
        )
    else:
        _mention_two_scales(mid_lengths, counts.sum(axis=1), reading)


def _mention_two_scales(mid_lengths: Numbers, counts: Numbers, reading: ReadingState) -> None:
    """Warn if the lengths seem to mix units, such as millimetres and centimetres, in too many fish to be outliers."""
    lengths, below = mid_lengths[counts > 0], np.cumsum(counts[counts > 0])[:-1] / counts.sum()
    width = np.diff(mid_lengths).min(initial=np.inf)
    apart = (lengths[1:] > 3 * (lengths[:-1] + width)) & (np.minimum(below, 1 - below) > _MANY_OUTLIERS)
    for gap in np.flatnonzero(apart)[:1]:
        reading.add(
            warning(
                "units_may_differ",
                f"No fish is between {lengths[gap]:g} and {lengths[gap + 1]:g} long, but {below[gap]:.0%} are shorter "
                "and the rest longer. If their units differ, give each row's in a column headed 'unit'.",
            )
        )

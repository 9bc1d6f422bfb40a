"""Samples pooled by month for the growth methods, with a cap on each month's effective sample size."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fishsim.assessment.table import LengthTable
from fishsim.utils.arrays import Numbers

# The cap on effective sample size: fish of one haul are alike, so a large sample tells less than its count suggests.
MOST_FISH = 500
_GAIN_POINTS = 20


@dataclass(frozen=True, eq=False)
class MonthlySamples:
    """Length frequencies pooled by month.

    `counts` has a row for each sample, rescaled to sum to its effective sample size. `fish` holds the original totals.
    """

    names: list[str]
    times: Numbers
    counts: Numbers
    fish: Numbers
    mid_lengths: Numbers
    bin_width: float

    def percentile(self, percent: ArrayLike) -> Numbers:
        """Return a percentile of length over all samples together, interpolated within bins."""
        totals = self.counts.sum(axis=0)
        below = np.concatenate([[0], totals.cumsum()])
        wanted = np.asarray(percent) / 100 * below[-1]
        length_bin = (np.searchsorted(below, wanted) - 1).clip(0, len(totals) - 1)
        share = (wanted - below[length_bin]) / (totals[length_bin] if totals.any() else 1)
        return self.mid_lengths[length_bin] + (share - 0.5) * self.bin_width

    @property
    def usual_lengths(self) -> Numbers:
        """Return evenly spaced lengths from the 5th to the 95th percentile, over which annual growth is averaged."""
        return np.linspace(self.percentile(5), self.percentile(95), _GAIN_POINTS)


def by_month(table: LengthTable) -> MonthlySamples:
    """Pool the samples of each month, at the mean time of their fish, and drop empty ones.

    Undated samples are not pooled.
    """
    months = [f"{date:%Y-%m}" for date in table.dates] if table.dates else table.sample_names
    totals = table.counts.sum(axis=0)
    names = list(dict.fromkeys(month for month, total in zip(months, totals, strict=True) if total > 0))
    belongs = np.equal.outer(np.array(names, dtype=str), np.array(months, dtype=str)).astype(float)
    fish = belongs @ totals
    times = belongs @ (totals * table.times) / fish if table.dates else np.full(len(names), np.nan)
    were_counted = np.array_equal(table.counts, table.counts.round())
    weights = np.minimum(fish, MOST_FISH) if were_counted else MOST_FISH
    counts = belongs @ table.counts.T * (weights / fish)[:, None]
    return MonthlySamples(names, times, counts, fish, table.mid_lengths, table.bin_width)

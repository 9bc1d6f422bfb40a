"""Detection and removal of heaping: lengths that pile up at round numbers, as when some were rounded.

A growth fit would mistake such heaps for very slow-growing cohorts.
"""

import math
from dataclasses import replace

import numpy as np

from fishsim.assessment.growth.monthly_samples import MonthlySamples
from fishsim.utils.arrays import Numbers

# Rules of thumb. Heaping needs enough round lengths with enough fish, most of them more frequent than their neighbours,
# and a total excess that is unlikely by chance.
_FEWEST_HEAPS = 4
_FEWEST_FISH = 20
_USUAL_EXCESS = 1.15
_MOST_SHARE = 0.75
_LEAST_Z_SCORE = 4.0
_ROUNDING = 1e-6


def without_heaps(samples: MonthlySamples) -> MonthlySamples:
    """Return the samples in bins 5 or 10 times as wide if every 5th or 10th bin is heaped, and otherwise unchanged."""
    lowest_edge = samples.mid_lengths[0] / samples.bin_width - 0.5
    five, ten = (-math.ceil(lowest_edge - _ROUNDING) % period for period in (5, 10))
    totals = samples.counts.sum(axis=0)
    between_tens = _z_score(*_round_bins(totals, (ten + 5) % 10, 10))
    if _is_heaped(totals, ten, 10) and between_tens < _LEAST_Z_SCORE / 2:
        return _merged(samples, ten, 10)
    if _is_heaped(totals, five, 5) or _is_heaped(totals, ten, 10):
        return _merged(samples, five, 5)
    return samples


def _round_bins(totals: Numbers, first: int, period: int) -> tuple[Numbers, Numbers]:
    """Return the counts in every `period`-th bin from `first`, and the mean count of each one's two neighbours.

    Bins with too few fish in and beside them are left out.
    """
    padded = np.pad(totals, 1)
    places = np.arange(first + 1, len(padded) - 1, period)
    heaps, beside = padded[places], (padded[places - 1] + padded[places + 1]) / 2
    can_judge = heaps + 2 * beside >= _FEWEST_FISH
    return heaps[can_judge], beside[can_judge]


def _z_score(heaps: Numbers, beside: Numbers) -> float:
    """Return the z-score of the round bins' total excess over their neighbours, assuming Poisson counts."""
    return float((heaps - beside).sum() / math.sqrt((heaps + beside / 2).sum() or 1))


def _is_heaped(totals: Numbers, first: int, period: int) -> bool:
    heaps, beside = _round_bins(totals, first, period)
    return bool(
        len(heaps) >= _FEWEST_HEAPS
        and np.mean(heaps > _USUAL_EXCESS * beside) > 0.5
        and np.mean(heaps > beside) >= _MOST_SHARE
        and _z_score(heaps, beside) > _LEAST_Z_SCORE
    )


def _merged(samples: MonthlySamples, first: int, period: int) -> MonthlySamples:
    before = (period // 2 - first) % period
    counts = np.pad(samples.counts, [(0, 0), (before, 0)])
    counts = np.add.reduceat(counts, np.arange(0, counts.shape[1], period), axis=1)
    lowest_edge, width = samples.mid_lengths[0] - (before + 0.5) * samples.bin_width, period * samples.bin_width
    mid_lengths = lowest_edge + width * (np.arange(counts.shape[1]) + 0.5)
    return replace(samples, counts=counts, mid_lengths=mid_lengths, bin_width=width)

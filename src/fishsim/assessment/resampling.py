"""Bootstrap resampling of the fish in a length table."""

from dataclasses import replace

import numpy as np

from fishsim.assessment.table import LengthTable
from fishsim.utils.seeds import generator

# A larger sample has usually been raised to the total catch, and resampling that many would
# give far too narrow intervals.
MOST_FISH_A_SAMPLE = 5000


def resample_for(table: LengthTable, seed: int, refit: int) -> LengthTable:
    """Return the resample for one bootstrap refit. It depends only on `seed` and `refit`, so all methods share it."""
    return resample(table, generator(seed, refit, "bootstrap"))


def resample(table: LengthTable, random: np.random.Generator) -> LengthTable:
    """Resample each sample's fish with replacement. Every sample keeps its total, even a fractional one."""
    totals = table.counts.sum(axis=0)
    has_fish = totals > 0
    draws = totals[has_fish].round().clip(1, MOST_FISH_A_SAMPLE).astype(np.int64)
    counts = np.zeros(table.counts.shape)
    drawn = random.multinomial(draws, (table.counts[:, has_fish] / totals[has_fish]).T)
    counts[:, has_fish] = drawn.T * (totals[has_fish] / draws)
    return replace(table, counts=counts)

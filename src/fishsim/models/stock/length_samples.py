"""A sample of the lengths in last year's landings."""

import math

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import lean_kernel
from fishsim.kernels.random import uniform
from fishsim.models.stock.population import Population
from fishsim.models.stock.schedules import BINS, SAMPLING_TIMES
from fishsim.utils.arrays import Numbers


def sample_lengths(population: Population, keys: NDArray[np.uint64]) -> Numbers:
    """Sample last year's landings, and return counts by replicate and length bin: all 0 if nothing was landed."""
    counts = np.zeros((len(keys), BINS))
    _count_fish(counts, landed_lengths(population).cumsum(axis=1), population.stock.parameters.fish_measured, keys)
    return counts


def landed_lengths(population: Population) -> Numbers:
    """Return the relative numbers landed last year, by replicate and length bin."""
    schedules, state, record = population.stock.schedules, population.state, population.record
    last_year = population.year - 1
    peak = np.maximum(state.dead.max(axis=1), math.ulp(0))
    z = schedules.parameters.natural_mortality + (record.f[:, last_year] / peak)[:, None] * state.dead
    alive = state.mean_numbers[:, None] * np.exp(-schedules.step * SAMPLING_TIMES[:, None] * z[:, None])
    # A separate matrix product per replicate, so that its rounding does not depend on the size of the batch.
    at_length = (alive.reshape(len(alive), 1, -1) @ schedules.sampling_keys)[:, 0]
    return np.asarray(at_length * population.landed_at_length * (record.landings[:, last_year, None] > 0))


@lean_kernel
def _count_fish(counts: Numbers, cumulative: Numbers, fish: int, keys: NDArray[np.uint64]) -> None:
    """Add a multinomial sample of `fish` fish to each row of `counts`, given the cumulative weights of the bins."""
    for run in range(len(keys)):
        total, state = cumulative[run, BINS - 1], keys[run : run + 1]
        for _ in range(fish if total > 0 else 0):
            drawn, bins_below = uniform(state) * total, 0
            for edge in range(BINS - 1):
                bins_below += cumulative[run, edge] <= drawn
            counts[run, bins_below] += 1

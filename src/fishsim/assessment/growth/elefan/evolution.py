"""Differential evolution (Storn & Price 1997) over growth curves. It suits ELEFAN's score, a step function.

Slow curves score fairly well almost anywhere, while the true curve through sharp peaks is a very narrow optimum. A
single population would drift to slow curves before it found that optimum. So each band of K first evolves its own
population, and the best members of all bands then evolve together.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishsim.assessment.growth.elefan.scoring import (
    AMPLITUDE,
    ANCHOR,
    CURVE_LIMITS,
    LINF,
    WINTER_POINT,
    K,
    Peaks,
    explained_sum,
)
from fishsim.kernels.jit import inline, lean_kernel
from fishsim.kernels.random import State, below, uniform
from fishsim.utils.arrays import Numbers

Rows = NDArray[np.int64]


class _Stage(NamedTuple):
    members: int
    generations: int


_BANDS = 10
# The first stage runs within each band of K, and the second on the best members of all bands.
_PLAIN_STAGES = _Stage(members=50, generations=15), _Stage(members=80, generations=40)
_SEASONAL_STAGES = _Stage(members=130, generations=24), _Stage(members=150, generations=130)
_VACANT = -1
_CROSSOVER = 0.9
_LEAST_STEP, _MOST_STEP = 0.1, 0.6


def search(
    peaks: Peaks, linf_range: tuple[float, float], k_range: tuple[float, float], seasonal: bool, key: int
) -> tuple[Numbers, Numbers]:
    """Search for the best curve, and return every curve tried, a row each, with its explained sum of peaks (ESP)."""
    in_band, together = _SEASONAL_STAGES if seasonal else _PLAIN_STAGES
    # On a log scale, the ridge of curves with equal phi' is straight, so differences between members point along it.
    ranges = [np.log(linf_range), np.log(k_range), *[(0.0, 1.0)] * (3 if seasonal else 1)]
    lower, upper = np.array(ranges).T.copy()
    band_rows = math.prod(in_band)
    tried = np.zeros((_BANDS * band_rows + math.prod(together), len(CURVE_LIMITS)))
    explained = np.empty(len(tried))
    state = np.array([key], dtype=np.uint64)

    bands = np.full((_BANDS, in_band.members), _VACANT, dtype=np.int64)
    edges = np.linspace(lower[K], upper[K], _BANDS + 1)
    band_lower, band_upper = lower.copy(), upper.copy()
    for band, members in enumerate(bands):
        band_lower[K], band_upper[K] = edges[band : band + 2]
        start = band * band_rows
        _evolve(peaks, band_lower, band_upper, state, members, start, tried[: start + band_rows], explained)
    best = bands.ravel()[np.argsort(-explained[bands.ravel()], kind="stable")[: together.members]]
    _evolve(peaks, lower, upper, state, best, _BANDS * band_rows, tried, explained)

    tried[:, LINF] = np.exp(tried[:, LINF]).clip(*linf_range)
    tried[:, K] = np.exp(tried[:, K]).clip(*k_range)
    return tried, explained


@lean_kernel
def _evolve(
    peaks: Peaks,
    lower: Numbers,
    upper: Numbers,
    state: State,
    members: Rows,
    start: int,
    tried: Numbers,
    explained: Numbers,
) -> None:
    """Evolve the population, writing each trial curve to `tried` and its ESP to `explained`, from row `start` on.

    `members` holds the population as row numbers. Each trial challenges the next member in turn, and replaces it if it
    scores at least as well.
    """
    for row in range(start, len(tried)):
        member = (row - start) % len(members)
        founder = members[member] == _VACANT
        if founder:
            _scatter(state, lower, upper, tried, row)
        else:
            _breed(state, lower, upper, tried, row, members, member)
        linf, k, anchor = math.exp(tried[row, LINF]), math.exp(tried[row, K]), tried[row, ANCHOR]
        explained[row] = explained_sum(peaks, linf, k, anchor, tried[row, AMPLITUDE], tried[row, WINTER_POINT])
        # A tie goes to the trial curve, so that the population spreads over a plateau.
        if founder or explained[row] >= explained[members[member]]:
            members[member] = row


@inline
def _scatter(state: State, lower: Numbers, upper: Numbers, tried: Numbers, row: int) -> None:
    for axis in range(len(lower)):
        tried[row, axis] = lower[axis] + uniform(state) * (upper[axis] - lower[axis])


@inline
def _breed(state: State, lower: Numbers, upper: Numbers, tried: Numbers, row: int, members: Rows, member: int) -> None:
    """Move a random member by a share of the difference between two others, and cross the result with `member`."""
    size = len(members)
    parent, base = members[member], members[below(state, size)]
    first = below(state, size)
    second = first + 1 + below(state, size - 1)
    head, tail = members[first], members[second - size * (second >= size)]
    share = _LEAST_STEP + uniform(state) * (_MOST_STEP - _LEAST_STEP)
    surely_crossed = below(state, len(lower))
    for axis in range(len(lower)):
        difference = tried[head, axis] - tried[tail, axis]
        if axis in (ANCHOR, WINTER_POINT):  # times of year, which wrap round
            value = tried[base, axis] + share * (difference - math.floor(difference + 0.5))
            value -= math.floor(value)
        else:
            value = tried[base, axis] + share * difference
            if not lower[axis] <= value <= upper[axis]:
                value = (tried[base, axis] + (lower[axis] if value < lower[axis] else upper[axis])) / 2
        crossed = (uniform(state) < _CROSSOVER) | (axis == surely_crossed)
        tried[row, axis] = value if crossed else tried[parent, axis]

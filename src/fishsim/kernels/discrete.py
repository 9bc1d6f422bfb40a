"""Random integers for compiled code."""

import math

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import inline
from fishsim.kernels.random import State, bits, uniform

# Marsaglia & Tsang's (2000) ziggurat covers exp(-x) with layers of equal area. The lowest includes the tail.
_LAYERS = 256
_TAIL_START = 7.69711747013105


def _layer_widths() -> NDArray[np.float64]:
    widths = [_TAIL_START + 1, _TAIL_START]
    area = widths[0] * math.exp(-_TAIL_START)
    while len(widths) < _LAYERS:
        widths.append(-math.log(math.exp(-widths[-1]) + area / widths[-1]))
    return np.array([*widths, 0.0])


_WIDTHS = _layer_widths()
_HEIGHTS = np.exp(-_WIDTHS)


@inline
def pick(word: np.uint64, count: int) -> tuple[int, np.uint64]:
    """Split 64 random bits into a uniform choice from 0..count-1, and a word of bits for the next choice.

    The two are the high and low halves of the 128-bit product `word * count`, for a count below 2**32. A choice uses up
    log2(count) bits, so one word serves a few small choices, with no slow conversion to a float and back.
    """
    factor, half = np.uint64(count), np.uint64(32)
    high, low = word >> half, word & np.uint64(0xFFFFFFFF)
    return int(np.int64((high * factor + (low * factor >> half)) >> half)), word * factor


@inline
def failures(state: State, spacing: float, most: int) -> int:
    """Draw the number of failures before the first success (a geometric variate), capped at `most`.

    `spacing` is -1 / log(chance of failure): 0 if success is certain, and infinite if it is impossible.
    """
    count = _exponential(state) * spacing
    return int(count) if count < most else most


@inline
def _exponential(state: State) -> float:
    """Draw an exponential variate with mean 1, by the ziggurat method.

    All but 2% of draws avoid a logarithm or exponential, which would be most of their cost.
    """
    start = 0.0
    while True:
        word = bits(state)
        layer = word & np.uint64(_LAYERS - 1)
        x = float(np.int64(word >> np.uint64(11))) * 2.0**-53 * _WIDTHS[layer]
        above = layer + np.uint64(1)
        if x < _WIDTHS[above]:
            return start + x
        if layer == 0:
            start += _TAIL_START  # the distribution is memoryless, so the tail is a shifted copy of it
        elif _HEIGHTS[layer] + uniform(state) * (_HEIGHTS[above] - _HEIGHTS[layer]) < math.exp(-x):
            return start + x

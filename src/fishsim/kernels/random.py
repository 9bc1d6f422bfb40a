"""The SplitMix64 random generator (Steele, Lea & Flood 2014) for compiled code.

Its state is one 64-bit word, which starts at a stream's key.
"""

import math

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import inline, step

State = NDArray[np.uint64]

_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MULTIPLIER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MULTIPLIER = np.uint64(0x94D049BB133111EB)


@inline
def bits(state: State) -> np.uint64:
    """Draw 64 random bits and advance `state`, which is an array of one word, such as `keys[run : run + 1]`."""
    word = state[0] + _INCREMENT
    state[0] = word
    word = (word ^ (word >> np.uint64(30))) * _FIRST_MULTIPLIER
    word = (word ^ (word >> np.uint64(27))) * _SECOND_MULTIPLIER
    return word ^ (word >> np.uint64(31))


@inline
def uniform(state: State) -> float:
    """Draw a uniform variate on [0, 1)."""
    return float(np.int64(bits(state) >> np.uint64(11))) * 2.0**-53


@inline
def below(state: State, count: int) -> int:
    """Draw an integer uniformly from 0..count-1."""
    return int(uniform(state) * count)


@inline
def exponential(state: State) -> float:
    """Draw an exponential variate with mean 1."""
    return -math.log(1.0 - uniform(state))


@step
def normal(state: State) -> float:
    """Draw a standard normal variate, by Marsaglia's polar method."""
    while True:
        x = 2.0 * uniform(state) - 1.0
        y = 2.0 * uniform(state) - 1.0
        radius_squared = x * x + y * y
        if 0.0 < radius_squared < 1.0:
            return x * math.sqrt(-2.0 * math.log(radius_squared) / radius_squared)

"""Standard normal draws, made before a run so that decisions cannot disturb the common random numbers."""

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import lean_kernel
from fishsim.kernels.random import normal


def standard_normals(keys: NDArray[np.uint64], count: int, noise: bool = True) -> NDArray[np.float64]:
    """Return a row of `count` draws from each key's stream, advancing the keys; or zeros if `noise` is False."""
    draws = np.zeros((len(keys), count))
    if noise:
        _fill(draws, keys)
    return draws


@lean_kernel
def _fill(draws: NDArray[np.float64], keys: NDArray[np.uint64]) -> None:
    for run in range(len(keys)):
        state = keys[run : run + 1]
        for index in range(draws.shape[1]):
            draws[run, index] = normal(state)

"""The seasonal von Bertalanffy curve (Somers 1988), which the simulator and the estimators share."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fishsim.errors import InputError


def length_at_age(
    age: ArrayLike, linf: float, k: float, birth: ArrayLike = 0.0, amplitude: float = 0.0, winter_point: float = 0.0
) -> NDArray[np.float64]:
    """The length of a fish born at time `birth` with length 0. Growth is slowest at `winter_point` of each year."""
    age = np.asarray(age, dtype=float)
    phase = np.asarray(birth, dtype=float) - winter_point
    lag = amplitude / math.tau * (np.sin(math.tau * (phase + age)) - np.sin(math.tau * phase))
    return -linf * np.expm1(-k * (age - lag))


def phi_prime(linf: float, k: float) -> float:
    """The growth performance index of Pauly & Munro (1984). Data pin it down better than either Linf or K."""
    if not (0 < linf < math.inf and 0 < k < math.inf):
        raise InputError(f"linf is {linf} and k is {k}, but both must be finite numbers above 0.")
    return math.log10(k) + 2 * math.log10(linf)

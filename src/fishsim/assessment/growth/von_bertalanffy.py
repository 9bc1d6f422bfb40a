"""The seasonal von Bertalanffy curve (Somers 1988), which the simulator and the estimators share."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fishsim.errors import InputError


def length_at_age(
    age: ArrayLike, linf: float, k: float, birth: ArrayLike = 0.0, amplitude: float = 0.0, winter_point: float = 0.0
) -> NDArray[np.float64]:
    """Return the length at age on a seasonal von Bertalanffy curve (Somers 1988).

    Args:
        age: Years since it had length 0.
        linf: The length that it approaches.
        k: How fast it does so, per year.
        birth: When it was born, as a share of the year.
        amplitude: The yearly swing in growth: 0 is none, and at 1 growth just stops.
        winter_point: When growth is slowest, as a share of the year.

    Returns:
        The lengths, in the shape of `age` and `birth` together.

    Example:
        >>> length_at_age([0.25, 1.5], linf=80, k=0.5, birth=0.25, amplitude=0.75).round(2).tolist()
        [13.49, 46.46]
    """
    age = np.asarray(age, dtype=float)
    phase = np.asarray(birth, dtype=float) - winter_point
    lag = amplitude / math.tau * (np.sin(math.tau * (phase + age)) - np.sin(math.tau * phase))
    return -linf * np.expm1(-k * (age - lag))


def phi_prime(linf: float, k: float) -> float:
    """Return phi', the growth performance index of Pauly & Munro (1984). Data fix it better than Linf or K.

    Args:
        linf: The asymptotic length. Published values of the index take centimetres.
        k: The growth coefficient, per year.

    Returns:
        log10 K + 2 log10 Linf.

    Example:
        >>> phi_prime(linf=100, k=0.1)
        3.0
    """
    if not (0 < linf < math.inf and 0 < k < math.inf):
        raise InputError(f"linf is {linf} and k is {k}, but both must be finite numbers above 0.")
    return math.log10(k) + 2 * math.log10(linf)


def yearly_gain(linf: ArrayLike, k: ArrayLike, lengths: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the mean annual growth increment of fish of these lengths. Data fix it better than Linf or K."""
    return _gains(linf, k, lengths).mean(axis=-1)


def gain_error(curve: tuple[float, float], truth: tuple[float, float], lengths: NDArray[np.float64]) -> float:
    """Return the error in the annual growth increments of `curve`, relative to those of `truth`.

    Both are (Linf, K). The error is the mean absolute difference over `lengths`, divided by the mean true increment. It
    is infinite if fish of these lengths do not grow under `truth`.
    """
    true_gains = _gains(*truth, lengths)
    return (
        float(np.abs(_gains(*curve, lengths) - true_gains).sum() / true_gains.sum()) if true_gains.any() else math.inf
    )


def _gains(linf: ArrayLike, k: ArrayLike, lengths: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.maximum(np.asarray(linf)[..., None] - lengths, 0) * -np.expm1(-np.asarray(k)[..., None])

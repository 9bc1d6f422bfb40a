"""Samples of the unit cube, by SciPy and SALib, and how they map onto ranges."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fishsim.schema.designs import Morris, Range, Sampled, Sobol
from fishsim.seeds import generator


def unit_problem(design: Sampled) -> dict[str, Any]:
    """The design as SALib describes one."""
    return {"num_vars": len(design.ranges), "names": list(design.ranges), "bounds": [[0, 1]] * len(design.ranges)}


def unit_sample(design: Sampled, seed: int) -> NDArray[np.float64]:
    """A row a point, in the order that SALib's analyses rely on. Every case gets the same sample."""
    random = generator(seed, None, "design")
    if isinstance(design, Sobol):
        from SALib.sample import sobol

        return sobol.sample(unit_problem(design), design.samples, calc_second_order=design.interactions, seed=random)
    if isinstance(design, Morris):
        from SALib.sample import morris

        return morris.sample(unit_problem(design), design.samples, num_levels=design.levels, seed=random)
    from scipy.stats import qmc

    return qmc.LatinHypercube(len(design.ranges), rng=random).random(design.size())


def map_onto(shares: NDArray[np.float64], span: Range, whole: bool) -> list[Any]:
    """Choices and whole numbers get equal bins of the unit interval."""
    if span.choices is not None:
        bins = np.minimum((shares * len(span.choices)).astype(int), len(span.choices) - 1)
        return [span.choices[index] for index in bins]
    assert span.low is not None
    assert span.high is not None
    low, high = (math.ceil(span.low), math.floor(span.high) + 1) if whole else (span.low, span.high)
    values = low * (high / low) ** shares if span.scale == "log" else low + shares * (high - low)
    return (np.clip(np.floor(values), low, high - 1) if whole else np.clip(values, low, high)).tolist()

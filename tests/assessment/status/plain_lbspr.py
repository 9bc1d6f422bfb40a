"""LBSPR's fit, slowly and plainly, for bins that start at 0 and reach past the largest fish."""

import math
from itertools import pairwise

import numpy as np
from scipy import optimize, stats


def shares(edges, linf, m_over_k, selectivity_50, selectivity_95, f_over_m, cv=0.1):
    def selected(length):
        return 1 / (1 + 19 ** min(-(length - selectivity_50) / (selectivity_95 - selectivity_50), 200))

    caught = np.zeros(len(edges) - 1)
    for z in np.linspace(-2, 2, 13):
        top, alive = linf * (1 + cv * z), math.exp(-z * z / 2)
        for i, (lower, upper) in enumerate(pairwise(edges)):
            mortality = m_over_k * ((i > 0) + f_over_m * selected(lower))
            dying = -math.expm1(mortality * math.log((top - upper) / (top - lower))) if upper < top else 1
            caught[i] += alive * dying / mortality * selected((lower + upper) / 2)
            alive *= 1 - dying
    return caught / caught.sum()


def fit(edges, counts, linf, m_over_k, cv=0.1):
    """S50, S95 and F/M."""

    def estimates(logs):
        x, spread, f_over_m = np.exp(logs)
        return np.array([x * linf, (x + spread) * linf, f_over_m])

    def objective(logs):
        predicted = shares(edges, linf, m_over_k, *estimates(logs), cv)
        misfit = -counts @ np.log((predicted + 1e-6) / (counts / counts.sum() + 1e-6))
        return misfit * (1 + stats.beta.pdf(math.exp(logs[0]), 5, 0.01))

    found = optimize.minimize(objective, np.log([0.5, 0.1, 0.5]), method="Nelder-Mead", options={"xatol": 1e-6})
    return estimates(found.x)

"""The reserve model written out plainly for `solve_ivp`, at the default parameters unless told otherwise."""

import numpy as np
from scipy.integrate import solve_ivp

NORMS = (1, 2, 3, 4, 5, 6, np.inf)


def plain_reserve(r=0.3, alpha=0.95, gamma=3, sigma=0.2, m=1, n=1, fishing=0.0025 * 95, s=0.1, rates=None, **options):
    """Rows are x, y, z, the catch and, with `integrals`, the integrals of x, y and z. Columns are weeks 0 to 49."""
    r1, r2, b1, b2, u1, u2 = rates or [r] * 6
    integrals = options.pop("integrals", False)

    def slope(time, state):
        x, y, z = state[:3]
        flow = sigma * (x / alpha - y / (1 - alpha))
        change = [
            r1 * x - b1 * x**2 - u1 * x * y - flow - m * x * z,
            r2 * y - b2 * x * y - u2 * y**2 + flow - n * y * z - fishing * y,
            s * z * (1 - gamma * z / (x + y)),
            fishing * y,
        ]
        return [*change, x, y, z] if integrals else change

    start = [2, 4, 2] + [0] * (4 if integrals else 1)
    return solve_ivp(slope, (0, 49), start, t_eval=np.arange(50), **{"rtol": 1e-8, "atol": 1e-10} | options).y


def distances(control, varied):
    """The paper's distance under each norm, between two arrays with a row for each population."""
    norm = np.linalg.norm
    return np.array([100 * (norm(control - varied, p, axis=1) / norm(control, p, axis=1)).sum() for p in NORMS])

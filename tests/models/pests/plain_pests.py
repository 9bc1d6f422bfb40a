"""The pest model written out plainly, and its optimal control found without adjoints."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import minimize

PAPER = {
    "a": 0.17,
    "b": 0.116,
    "alpha1": 0.2,
    "alpha2": 0.2,
    "c": 0.00017,
    "d": 0.00017,
    "beta1": 0.0085,
    "beta2": 0.0085,
}
NAMES = {
    "a": "mite_growth",
    "b": "mealybug_growth",
    "alpha1": "mite_predation",
    "alpha2": "mealybug_predation",
    "c": "mite_enemy_death",
    "d": "mealybug_enemy_death",
    "beta1": "mite_enemy_growth",
    "beta2": "mealybug_enemy_growth",
}
START = (10, 10, 0.5, 0.5)


def change(state, controls, reading="release", rates=PAPER):
    (m1, m2, t1, t2), (u1, u2) = state, controls
    a, b, alpha1, alpha2, c, d, beta1, beta2 = (rates[symbol] for symbol in NAMES)
    if reading == "printed":
        return np.array(
            [
                a * m1 - alpha1 * m1 * t1 - b * m2,
                b * m2 - alpha2 * m2 * t2 - a * m1,
                -c * t1 + beta1 * m1 * t1 - beta2 * t2 - u1 * a,
                -d * t2 + beta2 * m2 * t2 - beta1 * t1 - u2 * b,
            ]
        )
    return np.array(
        [
            a * m1 - alpha1 * m1 * t1,
            b * m2 - alpha2 * m2 * t2,
            -c * t1 + beta1 * m1 * t1 + u1 * a,
            -d * t2 + beta2 * m2 * t2 + u2 * b,
        ]
    )


def solve(controls, horizon, reading="release", rates=PAPER, start=START, **options):
    """Under constant controls: M1, M2, T1, T2 and the integral of M1 + M2."""

    def slope(time, state):
        return [*change(state[:4], controls, reading, rates), state[0] + state[1]]

    return solve_ivp(slope, (0, horizon), [*start, 0], method="DOP853", rtol=1e-12, atol=1e-14, **options)


def direct_optimum(control_cost, horizon=60, pieces=40):
    """Each pair's least cost under `release`, over controls that are linear between knots, by a general optimiser."""
    knots = horizon * np.linspace(0, 1, pieces + 1) ** 1.5  # the control changes most early on

    def pair_costs(controls):
        """`controls` has the shape (2, knots, candidates). Two classical Runge-Kutta steps to a piece."""
        state = np.array([*START, 0, 0])[:, None] + np.zeros(controls.shape[2])

        def slope(state, control):
            return np.vstack([change(state[:4], control), state[:2] + control_cost * control**2])

        for piece, width in enumerate(np.diff(knots) / 2):
            quarters = np.linspace(controls[:, piece], controls[:, piece + 1], 5)
            for start, middle, end in (quarters[:3], quarters[2:]):
                k1 = slope(state, start)
                k2 = slope(state + width / 2 * k1, middle)
                k3 = slope(state + width / 2 * k2, middle)
                state = state + width / 6 * (k1 + 2 * k2 + 2 * k3 + slope(state + width * k3, end))
        return state[4:]

    def cost_and_differences(flat):
        # The pairs are independent, so one candidate can nudge a knot of both controls.
        nudges = 1e-7 * np.eye(pieces + 1, pieces + 2, 1)
        costs = pair_costs(flat.reshape(2, -1, 1) + nudges)
        return costs[:, 0].sum(), ((costs[:, 1:] - costs[:, :1]) / 1e-7).ravel()

    guess = np.full(2 * (pieces + 1), 0.05)
    best = minimize(cost_and_differences, guess, jac=True, bounds=[(0, 1)] * len(guess), tol=1e-8)
    return pair_costs(best.x.reshape(2, -1, 1))[:, 0]

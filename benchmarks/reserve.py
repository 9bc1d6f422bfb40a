"""The sweep over the growth rate, beside a loop over SciPy's `solve_ivp` with the same method and tolerances."""

import numpy as np

from benchmarks.timing import Measurement, timed
from fishsim.models.reserve import MODEL
from fishsim.running.runner import run_point
from tests.models.reserve.plain_reserve import plain_reserve

RATES = 0.3 * np.arange(1, 201) / 100
POPULATIONS = ("reserve_stock", "open_stock", "predators")


def _sweep() -> np.ndarray:
    """As an experiment runs it: each point is validated, solved and made into rows."""
    points = [run_point(MODEL, MODEL.parameters(growth_rate=rate), 0, range(1), 1) for rate in RATES]
    return np.array([[point.tables["series"][name] for name in POPULATIONS] for point in points])


def _plain_sweep() -> np.ndarray:
    return np.array([plain_reserve(rate, integrals=True)[:3] for rate in RATES])


def measure() -> list[Measurement]:
    seconds, ours = timed(_sweep, repeats=5)  # the best of them leaves out compiling
    baseline_seconds, theirs = timed(_plain_sweep, repeats=2)
    exact = np.array([plain_reserve(rate, method="DOP853", rtol=1e-13, atol=1e-15)[:3] for rate in RATES[::10]])
    our_error, their_error = (np.abs(solved[::10] - exact).max() for solved in (ours, theirs))
    difference = np.abs(ours - theirs).max()
    return [
        Measurement(
            "The r-sweep, 200 values",
            seconds,
            "a loop over solve_ivp",
            baseline_seconds,
            least_speedup=1,
            agreement=f"stocks differ by {difference:.0e} at most; errors are {our_error:.1e} and {their_error:.1e}",
            agrees=bool(difference < 1e-7 and our_error < 2 * their_error),
        )
    ]

"""One whole LBSPR fit: three searches, both SPRs and the standard errors."""

import numpy as np

from benchmarks.timing import Measurement, timed
from fishsim.assessment import LengthTable, lbspr
from tests.assessment.status import plain_lbspr

LIFE = {"linf": 100.0, "m_over_k": 1.5, "maturity_50": 66.0, "maturity_95": 70.0}


def measure() -> list[Measurement]:
    return [_fit(width=5.0, most_seconds=0.015), _fit(width=2.0, most_seconds=0.015), _fit(width=1.0)]


def _fit(width: float, most_seconds: float | None = None) -> Measurement:
    edges = np.arange(0, 120 + width / 2, width)
    shares = plain_lbspr.shares(edges, 100, 1.5, 50, 63, 0.6)
    counts = np.random.default_rng(0).multinomial(1000, shares).astype(float)
    table = LengthTable(edges[:-1] + width / 2, counts[:, None], width)
    seconds, fit = timed(lambda: lbspr(table, **LIFE), repeats=20)
    plain_seconds, plain = timed(lambda: plain_lbspr.fit(edges, counts, 100, 1.5))
    difference = float(np.abs(np.array([fit.selectivity_50, fit.selectivity_95, fit.f_over_m]) / plain - 1).max())
    return Measurement(
        f"An LBSPR fit to {len(counts)} bins",
        seconds,
        baseline="one search in plain Python",
        baseline_seconds=plain_seconds,
        most_seconds=most_seconds,
        agreement=f"three estimates, largest relative difference {difference:.0e}",
        agrees=difference < 1e-4,
    )

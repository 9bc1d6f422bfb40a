"""ELEFAN's score over Linf and K."""

import numpy as np
import pytest

from fishsim.assessment import fit_growth, score_surface


def test_the_surface_peaks_near_the_truth_and_below_the_fit(clear_cohorts):
    ranges = {"linf_range": (60, 110), "k_range": (0.2, 2)}
    surface = score_surface(clear_cohorts, 7, **ranges)
    row, column = np.unravel_index(surface.rn.argmax(), surface.rn.shape)
    assert (surface.linf[row], surface.k[column]) == pytest.approx((80, 0.5), rel=0.1)
    assert 0.85 < surface.rn.max() / fit_growth(clear_cohorts, 7, **ranges).rn <= 1

"""The length-converted catch curve."""

import numpy as np
import pytest
from scipy import stats

from fishsim import InputError
from fishsim.assessment import catch_curve
from tests.assessment.tables import simulated, table_of


def steady_stock(z=1.5, k=0.5):
    """Linf is 20, and (1 - L / Linf)^(Z/K) of the fish reach L. Those below 5 are partly selected."""
    counts = -np.diff(1e5 * (1 - np.arange(21) / 20) ** (z / k))
    counts[:5] *= [0, 0.01, 0.1, 0.3, 0.6]
    return table_of([*counts, 3, 1], dated=False)


def test_a_steady_stock_gives_its_mortality():
    curve = catch_curve(steady_stock(), linf=20, k=0.5, natural_mortality=0.6)
    assert curve.z == pytest.approx(1.5, rel=0.003)
    assert (curve.f, curve.exploitation_rate) == pytest.approx((0.9, 0.6), rel=0.005)
    # From the bin after the highest point to the last below 0.8 Linf.
    assert curve.mid_lengths[curve.used].tolist() == np.arange(6.5, 16).tolist()


def test_the_line_is_the_least_squares_one():
    curve = catch_curve(table_of([5, 40, 20, 11, 2, 1], [0, 10, 10, 1, 3, 0]), linf=10, k=0.3, first=1.5, last=4.5)
    edges, midpoints = np.arange(1, 6), np.arange(1.5, 5)
    rates = np.array([50, 30, 12, 5]) / np.diff(-np.log(1 - edges / 10) / 0.3)
    line = stats.linregress(-np.log(1 - midpoints / 10) / 0.3, np.log(rates))
    assert (curve.z, curve.z_se, curve.intercept) == pytest.approx((-line.slope, line.stderr, line.intercept))
    assert np.nanmean(curve.fitted) == pytest.approx(np.log(rates).mean())
    assert np.isnan(curve.f)


def test_empty_bins_the_last_bin_and_bins_that_reach_linf_are_left_out():
    table = table_of([90, 50, 0, 20, 9, 3, 1])
    assert catch_curve(table, 20, 1, first=0, last=99).used.tolist() == [1, 1, 0, 1, 1, 1, 0]
    assert catch_curve(table, 5.8, 1, first=0, last=99).used.tolist() == [1, 1, 0, 1, 1, 0, 0]


def test_first_and_last_are_included_despite_rounding():
    assert catch_curve(table_of([99, 80, 60, 40, 20, 10, 5, 1], width=0.1), 2, 1, first=0.15, last=0.35).points == 3


def test_simulated_samples_give_the_true_z():
    table = simulated(sample_size=5000, monthly_recruitment=[1] * 12)
    assert catch_curve(table, 80, 0.5, first=27).z == pytest.approx(1, rel=0.05)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"first": 1.5, "last": 5.5}, "does not fall from 1.5 to 5.5"),
        ({"first": 9.5, "last": 10.5}, "needs 3 points, but has 2"),
        ({"linf": 0.5}, "needs 3 points, but has 0"),
        ({"first": 9, "last": 3}, "first is 9, but must be at most last"),
        ({"k": None}, "needs both linf and k"),
        ({"natural_mortality": -1}, "natural_mortality is -1"),
    ],
)
def test_a_curve_that_cannot_be_fitted_says_why(arguments, message):
    with pytest.raises(InputError, match=message):
        catch_curve(steady_stock(), **{"linf": 20, "k": 0.5} | arguments)


@pytest.mark.parametrize(("max_fraction", "bins"), [(0.5, 10), (0.7, 14), (0.9, 18)])
def test_max_fraction_says_where_the_line_ends(max_fraction, bins):
    # Mortality rises with age, so Z depends on where the line ends.
    edges = np.arange(20)
    ages = -np.log(1 - edges / 20) / 0.5
    counts = np.round(-np.diff(1e6 * np.exp(-ages - 0.1 * ages**2)))
    curve = catch_curve(table_of([*counts, 1], dated=False), linf=20, k=0.5, first=0, max_fraction=max_fraction)
    line = stats.linregress(-np.log(1 - (edges[:bins] + 0.5) / 20) / 0.5, np.log(counts / np.diff(ages))[:bins])
    assert curve.points == bins
    assert curve.z == pytest.approx(-line.slope)


def test_catch_curves(tropfishr_data, tropfishr_output):
    rows = tropfishr_output("catch_curves")
    curves = [
        catch_curve(tropfishr_data(row.dataset), row.linf, row.k, row.first, row.last) for row in rows.itertuples()
    ]
    found = [(curve.points, curve.z, curve.z_se) for curve in curves]
    np.testing.assert_allclose(found, rows[["points", "z", "z_se"]], rtol=0, atol=1e-8)

"""The per-recruit curves against Beverton and Holt's formula, and against TropFishR."""

import numpy as np
import pytest

from fishsim.assessment import (
    per_recruit,
)
from tests.assessment.references import assert_matches, pick, rows
from tests.assessment.status.stocks import STOCK

GEAR = ["linf", "k", "weight_exponent", "maturity_50", "maturity_95", "selectivity_50", "selectivity_95"]


def test_knife_edge_yield_is_beverton_and_holts():
    f, m, k, share_left = 0.4, 0.6, 0.5, 1 - 20 / 80
    terms = sum(sign * share_left**n / (f + m + n * k) for n, sign in enumerate((1, -3, 3, -1)))
    stock = per_recruit(**STOCK, selectivity_50=20, selectivity_95=20)
    assert stock.yield_per_recruit(f) == pytest.approx(f * share_left ** (m / k) * 1e-5 * 80**3 * terms, rel=1e-5)


@pytest.mark.parametrize("gear", [(10, 15), (25, 30), (45, 55), (68, 72)])
def test_rough_points_are_near_the_roots(gear):
    stock = per_recruit(**STOCK, selectivity_50=gear[0], selectivity_95=gear[1])
    rough = stock.rough_points()
    assert rough == pytest.approx({name: getattr(stock, name) for name in rough}, rel=0.02, nan_ok=True)


def test_a_gear_that_takes_only_large_fish_has_no_limit_on_f():
    stock = per_recruit(**STOCK, selectivity_50=68, selectivity_95=72)
    assert np.isnan([stock.f_max, stock.f_spr30, stock.f_spr40]).all()


def test_per_recruit():
    for row in rows("per_recruit"):
        result = per_recruit(natural_mortality=row["m"], **pick(row, [*GEAR, "weight_scale"]))
        for name in ("yield_per_recruit", "biomass_per_recruit", "spr"):
            assert getattr(result, name)(row["f"]) == pytest.approx(row[name], rel=1e-5)


def test_reference_points():
    for row in rows("per_recruit_points"):
        result = per_recruit(natural_mortality=row["m"], **pick(row, GEAR))
        assert_matches(result, row, ["f_max", "f_01", "f_spr30", "f_spr40"], 1e-5)


def test_knife_edge():
    for row in rows("per_recruit_knife_edge"):
        edge = dict.fromkeys(["selectivity_50", "selectivity_95"], row["first_capture"])
        result = per_recruit(natural_mortality=row["m"], **edge, **pick(row, ["linf", "k", "weight_scale"]))
        assert result.yield_per_recruit(row["f"]) == pytest.approx(row["yield_per_recruit"], rel=1e-5)

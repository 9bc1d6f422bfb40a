"""LBSPR against analytic cases, a plain second implementation, and the R package LBSPR."""

import numpy as np
import pandas as pd
import pytest

from fishsim.assessment import (
    lbspr,
    per_recruit,
)
from fishsim.assessment.status import lbspr_kernel as core
from fishsim.assessment.status.lbspr import has_two_modes, smooth_years
from tests.assessment.notes import codes
from tests.assessment.references import assert_matches, pick, rows, table_of_row
from tests.assessment.status import plain_lbspr
from tests.assessment.status.stocks import LIFE, exact_catch
from tests.assessment.tables import table_of

LIFE_COLUMNS = list(core.Life._fields)


def logs_of(row):
    spread = row["selectivity_95"] - row["selectivity_50"]
    return np.log([row["selectivity_50"] / row["linf"], spread / row["linf"], row["f_over_m"]])


def test_lbspr_recovers_the_stock_behind_exact_lengths():
    fit = lbspr(table := exact_catch(), **LIFE)
    assert [fit.selectivity_50, fit.selectivity_95, fit.f_over_m] == pytest.approx([45, 55, 1], rel=1e-4)
    assert fit.fitted == pytest.approx(table.counts[:, 0], rel=1e-3, abs=0.01)
    assert not fit.warnings


def test_fine_spr_is_that_of_one_recruit_whatever_the_bins():
    """Without spread in Linf, LBSPR and the per-recruit curves describe the same stock."""
    shares = plain_lbspr.shares(np.arange(0, 121, 8.0), 100, 1.5, 45, 55, 1, cv=0)
    fit = lbspr(table_of(2000 * shares, width=8.0), **LIFE, linf_cv=0)
    maturity = {name: LIFE[name] for name in ("maturity_50", "maturity_95")}
    recruit = per_recruit(linf=100, k=1, natural_mortality=1.5, selectivity_50=45, selectivity_95=55, **maturity)
    assert fit.spr_fine == pytest.approx(recruit.spr(1.5), rel=0.01)
    assert fit.spr > 1.15 * fit.spr_fine


def test_standard_errors_agree_with_resampling():
    table, random = exact_catch(), np.random.default_rng(1)
    samples = random.multinomial(2000, table.counts[:, 0] / table.total, 60)
    fits = [lbspr(table_of(counts, width=4.0), **LIFE) for counts in samples]
    for name in ("selectivity_95", "spr", "spr_fine"):
        stated = np.median([getattr(fit, f"se_{name}") for fit in fits])
        assert np.std([getattr(fit, name) for fit in fits]) == pytest.approx(stated, rel=0.25)


@pytest.mark.parametrize(
    ("catch", "life", "code"),
    [
        ({"f_over_m": 7}, {}, "lbspr_f_over_m_high"),
        ({"f_over_m": 0.01}, {"linf": 92}, "lbspr_f_over_m_zero"),
        ({"selectivity": (90, 98)}, {}, "lbspr_late_selectivity"),
        ({"fish": 150}, {}, "lbspr_too_few_fish"),
        ({}, {"linf": 65}, "lbspr_oversized_fish"),
    ],
)
def test_lbspr_warns(catch, life, code):
    assert code in codes(lbspr(exact_catch(**catch), **LIFE | life).warnings)


def test_two_modes_are_told_from_noise():
    shares = exact_catch(width=1.0, fish=1).counts[:, 0]
    noisy = np.random.default_rng(0).multinomial(500, shares / shares.sum(), 50)
    assert not any(map(has_two_modes, noisy))
    assert has_two_modes(noisy[0] + np.roll(noisy[1], -35))


def test_years_far_apart_are_smoothed_less():
    together, apart = smooth_years([0.2, 0.6], [2000, 2001]), smooth_years([0.2, 0.6], [2000, 2030])
    assert np.ptp(together) < 0.03 < 0.2 < np.ptp(apart)


def test_spr_on_the_datas_bins_is_the_r_packages():
    for row in rows("lbspr_spr"):
        life = core.Life(*(float(row[name]) for name in LIFE_COLUMNS))
        spawners = core.binned_spawners(life, float(row["lowest_edge"]), float(row["bin_width"]))
        assert core.spr(logs_of(row), spawners) == pytest.approx(row["spr"], rel=1e-10), row


def test_lbspr_at_fixed_values(shared):
    for row in rows("lbspr_fixed", shared):
        table, life = table_of_row(shared, row), core.Life(*(float(row[name]) for name in LIFE_COLUMNS))
        bins = float(table.mid_lengths[0] - table.bin_width / 2), float(table.bin_width)
        logs = logs_of(row)
        sample = core.prepare(table.counts.sum(axis=1), *bins, life)
        assert core.objective(logs, sample) == pytest.approx(row["objective"], rel=1e-10), row
        assert core.spr(logs, core.binned_spawners(life, *bins)) == pytest.approx(row["spr"], rel=1e-10), row


def test_lbspr_fits(shared):
    for row in rows("lbspr_fits", shared):
        fit = lbspr(table_of_row(shared, row), **pick(row, LIFE_COLUMNS))
        assert_matches(fit, row, ["spr"], 1e-5)
        assert_matches(fit, row, ["spr_fine"], 1e-2)
        if row["f_over_m"] > 0.001:
            assert_matches(fit, row, ["selectivity_50", "selectivity_95", "f_over_m", "objective"], 1e-5)
            assert_matches(fit, row, ["se_selectivity_50", "se_f_over_m"], 1e-3)
        else:
            assert np.isnan(fit.se_spr)


def test_smoother():
    years = pd.DataFrame(rows("lbspr_smoother"))
    assert smooth_years(years["spr"], years["year"]) == pytest.approx(years["smoothed"], rel=1e-10)

"""Z in an assessment: its interval, its bins, and its value in each year."""

import datetime
from dataclasses import replace

import numpy as np
import pytest

from fishsim.assessment import (
    LengthTable,
    assess,
    catch_curve,
    example_lengths,
    read_lengths,
)
from tests.assessment.notes import says
from tests.assessment.references import MADE_UP
from tests.assessment.tables import simulated


def test_with_known_growth_the_interval_of_z_matches_the_spread_among_surveys():
    known = {"linf": 80, "k": 0.5, "first": 27, "last": 61}
    # With even recruitment and growth, all 300 samples are independent surveys of the same stock.
    stock = simulated(sample_size=1800, sample_months=range(1, 1200, 4), monthly_recruitment=[1] * 12)
    surveys = [replace(stock, counts=counts[:, None], dates=None) for counts in stock.counts.T]
    spread = np.std([catch_curve(survey, **known).z for survey in surveys], ddof=1)
    z = assess(surveys[0], **known).estimates.loc["z"]
    assert z["n"] == 200
    assert z["ci_high"] - z["ci_low"] == pytest.approx(2 * 1.96 * spread, rel=0.3)


def test_each_year_gets_its_own_z():
    lengths = np.arange(21.0, 70, 2)
    ages = -np.log(1 - (lengths[:, None] + [-1, 1]) / 80) / 0.5
    counts = np.column_stack([-np.diff(1e5 * np.exp(-z * ages))[:, 0] for z in (1, 1, 2)]).round()
    dates = (datetime.date(2020, 3, 1), datetime.date(2020, 9, 1), datetime.date(2021, 3, 1))
    table = LengthTable(lengths, counts, 2.0, dates)
    result = assess(table, linf=80, k=0.5, bootstrap=30)
    yearly = result.tables["z_by_year"]
    assert yearly[["year", "samples"]].to_numpy().tolist() == [[2020, 2], [2021, 1]]
    assert yearly["z"].tolist() == pytest.approx([1, 2], rel=0.01)
    assert ((yearly["ci_low"] < [1, 2]) & (yearly["ci_high"] > [1, 2])).all()
    assert "2 in 2021" in result.answer
    thin = assess(replace(table, counts=(counts * [1, 1, 0.005]).round()), linf=80, k=0.5, bootstrap=0)
    assert says(thin.warnings, "too_few_fish_in_year", "of 2021 is")
    assert assess(example_lengths(), linf=80, k=0.5, bootstrap=0).tables["z_by_year"].empty


def test_a_file_of_two_years():
    table = read_lengths(MADE_UP / "two_years.csv")
    yearly = assess(table, linf=50, k=0.3, bootstrap=0).tables["z_by_year"]
    assert yearly["z"].tolist() == pytest.approx([1.34, 2.25], abs=0.005)
    assert says(assess(table, linf=500, k=0.3, bootstrap=0).warnings, "given_linf_too_large", "12 times")


def test_max_fraction_ends_the_catch_curve():
    curve = assess(example_lengths(), linf=80, k=0.5, max_fraction=0.6, bootstrap=0).catch_curve
    assert curve.z == catch_curve(example_lengths(), 80, 0.5, last=47).z

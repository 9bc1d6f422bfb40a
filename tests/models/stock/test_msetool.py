"""The stock model against the output of MSEtool, DLMtool, SAMtool and cat3advice."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from fishsim.models import StreamBatch
from fishsim.models.stock import Advice, procedures
from fishsim.models.stock.draws import Draws, draw
from fishsim.models.stock.history import fit_history
from fishsim.models.stock.parameters import StockParameters
from fishsim.models.stock.performance import measures, series_and_outcomes
from fishsim.models.stock.population import Stock
from fishsim.models.stock.projection import project
from tests.scratch import DATA

STOCKS = ["medium", "domed", "limited", "fast"]
PAST, FUTURE = 30, 20


def table(name, stock=None):
    """Read one of the tables that tests/data/msetool/README.md describes."""
    rows = pd.read_csv(DATA / f"msetool/{name}.csv")
    return rows[rows["stock"] == stock] if stock else rows


def stock_named(name, **changes):
    row = table("mse_stocks", name).iloc[0].dropna().drop("stock").rename({"m": "natural_mortality"})
    return Stock(StockParameters(**row.to_dict() | {"history_years": PAST, "years": FUTURE} | changes))


def by_year(rows, column):
    return rows.pivot(index="replicate", columns="year", values=column).dropna(axis=1).to_numpy()


@pytest.mark.parametrize("name", STOCKS)
def test_schedules_and_reference_points(name):
    stock, ages, points = stock_named(name), table("mse_ages", name), table("mse_points", name).iloc[0]
    schedules, gear = stock.schedules, stock.schedules.historical_gear
    ours = {"length": schedules.length, "weight": schedules.weight, "maturity": schedules.maturity}
    ours |= {"dead": gear.dead, "kept": gear.retained}
    for column, values in ours.items():
        assert values == pytest.approx(ages[column].to_numpy(), rel=1e-9, abs=0), column
    for point in ("ssb0", "msy", "f_msy", "ssb_msy"):
        assert getattr(stock.points, point) * (1 if point == "f_msy" else 1000) == pytest.approx(
            points[point], rel=1e-4
        )


def as_msetool_runs(procedure, stock, landings):
    """Our procedure, with the faults of MSEtool's and DLMtool's that change its advice."""

    def index_slope(data):
        if data.previous is None:
            data.previous = landings[:, -1]
        elif data.year == 2:
            data.previous = 0.8 * data.catch[:, -5:].mean(axis=1)
        return procedures.index_slope(data)

    return {
        "index_slope": index_slope,
        "fmsy": lambda data: Advice(f=data.f_msy * stock.schedules.peak_selection),
        "catch_80_percent_msy": lambda data: Advice(catch=0.8 * 1000 * stock.points.msy),
    }.get(procedure) or procedures.PROCEDURES[procedure]


@pytest.mark.parametrize("name", STOCKS)
def test_trajectories_on_the_same_draws(name):
    trajectories, reached = table("mse_trajectories", name), table("mse_replicates", name)
    for replicate, depletion in zip(reached["replicate"], reached["depletion_reached"], strict=True):
        stock = stock_named(name, depletion=depletion)
        errors = table("mse_draws", name).query(f"replicate == {replicate}")
        theirs = trajectories.query(f"replicate == {replicate}")
        history = theirs.query("procedure == 'history'")
        for procedure, future in theirs.query("procedure != 'history'").groupby("procedure"):
            by_limit = procedure not in ("no_fishing", "constant_effort", "fmsy")
            expected = {
                c: by_year(pd.concat([history, future]), c).copy() for c in ("ssb", "f", "removals", "landings")
            }
            catch_error = by_year(errors, "catch_error").copy()
            if by_limit:
                # MSEtool's landings fall short by the peak of selection, and those are what it observes.
                expected["landings"][:, PAST:] /= stock.schedules.peak_selection
                catch_error[:, PAST:] *= stock.schedules.peak_selection
            followed = by_year(errors, "limit_error" if by_limit else "effort_error")
            draws = Draws(by_year(errors, "recruitment"), catch_error, by_year(errors, "index_error"), None, followed)
            population, failures = fit_history(stock, draws.recruitment)
            assert not failures
            project(population, as_msetool_runs(procedure, stock, by_year(history, "landings")), draws, None)
            tolerance = 3e-2 if name == "limited" else 1e-3 if expected["f"].max() > 2.99 else 1e-4
            for column, values in expected.items():
                ours = getattr(population.record, column)
                for years in (slice(PAST), slice(PAST, None)):
                    close = pytest.approx(values[0, years], abs=tolerance * values[0, years].max() + 1e-9)
                    assert ours[0, years] == close, (replicate, procedure, column)


@pytest.mark.parametrize("name", STOCKS[:3])
def test_measures_of_their_trajectories(name):
    points, reference = table("mse_points", name).iloc[0], table("mse_replicates", name)[["reference_yield"]].to_numpy()
    for _, expected in table("mse_metrics", name).iterrows():
        rows = table("mse_trajectories", name).query(f"procedure == '{expected.procedure}'")
        ours = measures(
            by_year(rows, "ssb") / points.ssb_msy,
            by_year(rows, "f") / points.f_msy,
            by_year(rows, "landings") / reference,
        )
        names = ["above_half_ssbmsy", "above_ssbmsy", "long_term_yield", "short_term_yield"]
        for measure in names + ["not_overfishing", "kobe_green"] * (expected.procedure != "fmsy"):
            assert ours[measure].mean() == pytest.approx(expected[measure], abs=1e-4), (expected.procedure, measure)


def test_means_under_our_own_randomness():
    """DLMtool's index_slope never makes its first cut here, so with the cut ours is much safer than the table's."""
    stock = Stock(StockParameters(fishing_time=0))
    draws = draw(stock.parameters, StreamBatch(0, range(500)))
    for procedure, rows in table("mse_100_replicates").groupby("procedure"):
        population, failures = fit_history(stock, draws.recruitment)
        assert not failures
        project(population, as_msetool_runs(procedure, stock, population.record.landings[:, :50]), draws, None)
        _, outcomes = series_and_outcomes(population)
        for row in rows.itertuples():
            assert outcomes[row.metric].mean() == pytest.approx(row.mean, abs=3 * row.standard_error), row


def test_the_hockey_stick_and_lbspr_rules():
    stick, lbspr = table("rule_hockey_stick"), table("rule_lbspr_effort")
    assert procedures.hockey_stick_share(stick["depletion"].to_numpy()) == pytest.approx(stick["multiplier"], rel=1e-10)
    assert procedures.lbspr_effort_change(lbspr["spr"].to_numpy()) == pytest.approx(lbspr["multiplier"], rel=1e-10)


def test_the_rfb_rule(shared):
    """cat3advice 0.1.1 was run on LBSPR's example lengths, which may not be copied into the project."""
    for _, row in pd.read_csv(shared / "expected/stock/rule_rfb.csv").iterrows():
        lengths, index = pd.read_csv(shared / "lengths" / row.file), np.array([row["index"].split()], dtype=float)
        data = SimpleNamespace(
            parameters=SimpleNamespace(linf=row.linf, k=row.k, natural_mortality=row.m_over_k * row.k),
            index=index,
            history_years=index.size,
            lengths=lengths[str(row.column)].to_numpy()[None],
            midpoints=lengths["Length"].to_numpy(),
            previous=row.last_advice,
            memory={},
        )
        assert procedures.rfb(data).catch[0] == pytest.approx(row.advice, rel=1e-10)

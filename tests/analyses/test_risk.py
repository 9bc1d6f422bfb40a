"""The analysis `risk`, on models whose answers are known."""

import pytest
from scipy import stats

from tests.line_studies import EXACT, GRID, tables_of
from tests.misleading_toys import grid, run
from tests.notes import said


def test_risk_and_objectives(scratch):
    tables = scratch.run(
        "replicates: 2000\n"
        + GRID % "[2, 4]"
        + """analyses:
          risk: {kind: risk, below: {y: 3}, variability: level}
          goals:
            kind: objectives
            require: {safe: {outcome: y, at_least: 3, chance: 0.9}, cheap: {outcome: effort, at_most: 9}}
        """
    ).tables
    assert tables["risk"].loc[0, ["q05", "q50", "q95"]].tolist() == pytest.approx(
        stats.norm.ppf([0.05, 0.5, 0.95], 4), abs=0.15
    )
    assert tables["risk_below"]["chance"].tolist() == pytest.approx([stats.norm.cdf(-1), 0], abs=0.025)
    assert tables["risk_variability"]["variability"].tolist() == pytest.approx([3 / 5, 3 / 5])
    assert tables["goals"][["safe", "cheap", "all_met"]].to_numpy().tolist() == [
        ["fail", "pass", False],
        ["pass", "fail", False],
    ]


def test_risk_says_how_many_runs_it_leaves_out(scratch):
    goal = "analyses: {g: {kind: objectives, require: {ok: {outcome: root, at_least: 0, chance: 0.9}}}}"
    results = scratch.run(f"replicates: 100\nset: {{x: -0.5}}\n{goal}")
    assert f"Root of the yield is undefined in {results.runs['root'].isna().sum()} of 100 runs" in said(
        results, "undefined_runs"
    )
    assert results.tables["g"].loc[0, "ok"] == "fail"


def test_a_run_at_the_limit_is_not_below_it(scratch):
    tables = tables_of(scratch, EXACT + GRID % "[1, 2, 3]", "kind: risk, below: {y: 4}")
    assert tables["a_below"]["chance"].tolist() == [1, 0, 0]


def test_a_series_varies_through_time_within_its_other_keys():
    results = run(analysis={"kind": "risk", "variability": "fish"}, design=grid(b=[1, 3]), replicates=2)
    assert results.tables["it_variability"]["variability"].tolist() == pytest.approx([0, 40 / 240])

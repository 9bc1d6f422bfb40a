"""Each analysis through the whole engine, on a model whose answers are known."""

import numpy as np
import pytest
from scipy import stats

from fishsim.utils.formatting import percent

GRID = "design: {kind: grid, axes: {x: %s}}\n"


def test_the_summary_has_scipys_intervals(scratch):
    results = scratch.run("replicates: 30\nset: {x: 0.2}")
    summary, runs = results.summary.set_index("outcome"), results.runs
    student = stats.ttest_1samp(runs["y"], 0).confidence_interval()
    wilson = stats.binomtest(int(runs["positive"].sum()), 30).proportion_ci(method="wilson")
    assert summary.loc["y", ["mean", "sd", "ci_low", "ci_high"]].tolist() == pytest.approx(
        [runs["y"].mean(), runs["y"].std(), *student]
    )
    assert summary.loc["positive", ["ci_low", "ci_high"]].tolist() == pytest.approx(list(wilson))
    assert summary.loc["root", "n"] == runs["positive"].sum() < 30
    assert summary.loc["root", "mean"] == pytest.approx(runs["root"].dropna().mean())
    assert results.series["mean"].tolist() == pytest.approx(runs["y"].mean() * np.array([1, 2, 1, 2]))


def test_the_replicates_said_to_be_needed_are_enough(scratch):
    first = scratch.run("replicates: 200").summary.iloc[0]
    assert not first["enough_replicates"]
    assert first["replicates_needed"] == pytest.approx((1.96 / (0.05 * 2)) ** 2, rel=0.25)
    assert scratch.run("replicates: 600").summary.iloc[0]["enough_replicates"]


def test_trajectory_distance(scratch):
    tables = scratch.run(
        "replicates: 1\nset: {shared_sd: 0}\n"
        + GRID % "[0.5, 1, 1.25]"
        + "analyses: {d: {kind: trajectory_distance, control: {x: 1}}}"
    ).tables
    assert tables["d"]["distance"].tolist() == pytest.approx([50] * 7 + [0] * 7 + [25] * 7)
    assert set(tables["d_minimum"]["x"]) == {1.25}
    zero = scratch.run(overrides=["experiment.study.set.slope=0"])
    assert zero.tables["d"]["distance"].isna().all()
    assert "control series is all 0" in zero.notes[0]


def test_calibration_finds_the_point_and_knows_a_tie(scratch):
    text = GRID % "[1, 2.99, 3, 4]" + "analyses: {fit: {kind: calibration, outcome: y, target: 6}}\n"
    exact = scratch.run(text + "set: {shared_sd: 0}").tables
    assert exact["fit"]["misfit"].tolist() == pytest.approx([4, 0.02, 0, 2])
    assert exact["fit_best"][["x", "tie"]].to_numpy().tolist() == [[3, False]]
    assert scratch.run(text).tables["fit"]["tie"].tolist() == [False, True, True, False]


def test_local_sensitivity_is_the_elasticity(scratch):
    results = scratch.run("""
        set: {x: 3, intercept: 4, shared_sd: 0}
        design: {kind: one_at_a_time, shift: 0.1, parameters: [x, intercept]}
        analyses: {s: {kind: local_sensitivity, outcomes: [y, effort]}}
    """)
    found = results.tables["s"].set_index(["outcome", "parameter", "direction"])["sensitivity"]
    assert found["y"].tolist() == pytest.approx([0.6] * 3 + [0.4] * 3)
    assert found["effort"]["x"].to_dict() == pytest.approx({"lower": 1.9, "upper": 2.1, "mean": 2})


def test_local_sensitivity_says_when_runs_are_missing(scratch):
    results = scratch.run("""
        set: {x: 0.1}
        design: {kind: one_at_a_time, parameters: [x]}
        analyses: {s: {kind: local_sensitivity, outcomes: root}}
    """)
    assert results.tables["s"]["sensitivity"].isna().all()
    assert "missing in some runs" in results.notes[0]


def test_a_best_level_that_noise_hides_is_a_tie(scratch):
    text = GRID % "[1, 2, 2.001]" + "analyses: {best: {kind: best_level, outcome: y}}\n"
    paired = scratch.run(text).tables["best"].iloc[0]
    assert (paired["x"], paired["tie"]) == (2.001, False)
    noisy = scratch.run(text + "set: {own_sd: 0.5}")
    assert noisy.tables["best_ranking"]["tie"].tolist() == [False, True, True]
    assert "tied" in noisy.answer


@pytest.mark.long
def test_paired_intervals_cover_the_truth_at_their_stated_rate(scratch):
    pairs = scratch.run("""
        replicates: 8
        series_replicates: 0
        set: {shared_sd: 50, own_sd: 1}
        cases: {base: {}, better: {set: {intercept: 1}}}
        design: {kind: grid, axes: {x: {start: 0, stop: 99.9, step: 0.1}}}
        analyses: {pairs: {kind: paired_comparison}}
    """).tables["pairs"]
    covered = ((pairs["ci_low"] <= 1) & (pairs["ci_high"] >= 1)).sum()
    assert len(pairs) == 1000
    assert stats.binomtest(covered, 1000, 0.95).pvalue > 0.001
    assert (pairs["ci_high"] - pairs["ci_low"]).mean() < 3  # unpaired, it would be about 100
    assert pairs["wins"].mean() == pytest.approx(stats.norm.cdf(1 / 2**0.5), abs=0.02)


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


def test_trade_offs_match_a_comparison_of_every_pair(scratch):
    table = scratch.run("""
        replicates: 1
        design:
          kind: latin_hypercube
          samples: 80
          ranges: {x: {low: 0, high: 3, scale: integer}, slope: {low: 0, high: 5, scale: integer}}
        analyses: {front: {kind: trade_off, outcomes: [y, effort]}}
    """).tables["front"]
    points = list(zip(table["y"], -table["effort"], strict=True))
    expected = [not any(b != a and b[0] >= a[0] and b[1] >= a[1] for b in points) for a in points]
    assert table["unbeaten"].tolist() == expected
    assert 1 < sum(expected) < 80


def test_the_level_needed(scratch):
    text = "replicates: 500\n" + GRID % "{start: 0, stop: 1.5, step: 0.1}"
    text += "analyses: {n: {kind: level_needed, parameter: x, objective: {outcome: y, at_least: %s, chance: 0.9}}}"
    found = scratch.run(text % 0).tables["n"].iloc[0]
    assert found["ci_low"] < stats.norm.ppf(0.9) / 2 < found["ci_high"] < found["ci_low"] + 0.25
    assert found["least_level_run"] - 0.1 < found["needed"] <= found["least_level_run"]
    never = scratch.run(text % 50)
    assert np.isnan(never.tables["n"].loc[0, "needed"])
    assert never.tables["n"].loc[0, "note"] == "no level from 0 to 1.5 meets the objective"


ABC = """
    replicates: 2
    set: {shared_sd: 0, own_sd: 0.5}
    design: {kind: latin_hypercube, samples: 2000, ranges: {x: {low: 0, high: 6}, count: {low: 1, high: 100}}}
    analyses: {abc: {kind: abc, targets: {y: {value: %s, tolerance: 0.3}}}}
"""


def test_abc_recovers_a_known_parameter_and_no_other(scratch):
    posterior = scratch.run(ABC % 7).tables["abc"].set_index("parameter")
    reach = 1.96 * np.hypot(0.5, 0.3 / 3**0.5) / 2
    assert posterior.loc["x", ["ci_low", "median", "ci_high"]].tolist() == pytest.approx(
        [3.5 - reach, 3.5, 3.5 + reach], abs=0.15
    )
    assert posterior.loc["x", "narrowing"] > 0.75 > 0.1 > posterior.loc["count", "narrowing"]


def test_abc_says_when_nothing_is_accepted(scratch):
    results = scratch.run(ABC % 1000, ["size=smoke"])
    assert "no draw was accepted" in results.notes[0]
    assert results.tables["abc"]["note"].str.contains("widen the tolerance").all()


def test_sobol_indices_of_the_ishigami_function(scratch):
    ranges = ", ".join(f"{name}: {{low: {-np.pi}, high: {np.pi}}}" for name in ("x1", "x2", "x3"))
    design = f"design: {{kind: sobol, samples: 1024, interactions: true, ranges: {{{ranges}}}}}"
    found = scratch.run(design, model="ishigami").tables["sobol_indices"].set_index(["order", "parameter"])
    first, second, both = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * np.pi**8 * (1 / 18 - 1 / 50)
    variances = {
        "first": {"x1": first, "x2": second, "x3": 0},
        "total": {"x1": first + both, "x2": second, "x3": both},
        "interactions": {"x1": both, "x2": 0, "x3": both},
        "pair": {"x1 x x2": 0, "x1 x x3": both, "x2 x x3": 0},
    }
    for order, shares in variances.items():
        for name, variance in shares.items():
            low, high = found.loc[(order, name), ["ci_low", "ci_high"]]
            assert low <= variance / (first + second + both) <= high < low + 0.25


@pytest.mark.parametrize(("noise", "share"), [("{shared_sd: 0, own_sd: 1}", 0.25), ("{shared_sd: 0}", 0)])
def test_one_factor_and_the_share_of_noise(scratch, noise, share):
    # 2 x over 0..3 has a variance of 3.
    tables = scratch.run(
        f"replicates: 8\nset: {noise}\ndesign: {{kind: sobol, samples: 128, ranges: {{x: {{low: 0, high: 3}}}}}}"
    ).tables
    assert tables["sobol_indices"]["index"].tolist() == pytest.approx([1, 1, 0], abs=0.1)
    assert tables["sobol_indices_noise"].loc[0, "noise_share"] == pytest.approx(share, abs=0.03)


def test_morris_measures_of_a_straight_line(scratch):
    table = scratch.run("""
        replicates: 1
        design: {kind: morris, ranges: {x: {low: 0, high: 3}, intercept: {low: -1, high: 1}, count: {low: 1, high: 9}}}
    """).tables["morris_measures"]
    assert table["mu_star"].tolist() == pytest.approx([6, 2, 0])
    assert table["sigma"].tolist() == pytest.approx([0, 0, 0], abs=1e-9)


@pytest.mark.parametrize("kind", ["sobol", "morris"])
def test_global_sensitivity_says_why_it_has_no_answer(scratch, kind):
    analysis = {"sobol": "sobol_indices", "morris": "morris_measures"}[kind]
    results = scratch.run(f"""
        replicates: 2
        design: {{kind: {kind}, samples: 8, ranges: {{intercept: {{low: -9, high: 9}}}}}}
        analyses: {{g: {{kind: {analysis}, outcomes: [effort, root]}}}}
    """)
    assert results.tables["g"].empty
    for words in ("too few to trust", "the same at every point", "it needs every run"):
        assert any(words in note for note in results.notes)


def test_derived_outcomes_pivots_and_answers(scratch):
    text = "replicates: 2\nset: {shared_sd: 0}\ncases: {a: {}, ../b: {preset: steep}}\n" + GRID % "[-1, 0, 2]"
    text += """derived: {per_x: {formula: y / x}, big: {formula: root > 1}}
analyses:
  wide: {kind: pivot, where: {outcome: per_x}, rows: x, across: case}
  each: {kind: pivot, rows: x, across: outcome, split: case}
  ends: {kind: extremes, where: {outcome: y}, over: x, by: case}
answer: It is {{ ends(case="a").maximum }} at {{ summary(case="a", x=2, outcome="y").x }}.
"""
    results = scratch.run(text)
    assert results.tables["wide"].fillna(-9).to_numpy().tolist() == [[-1, 2, 5], [0, -9, -9], [2, 2, 5]]
    assert results.tables["each_b"]["big"].fillna(-9).tolist() == [-9, 0, 1]
    assert results.answer == "It is 4 at 2."
    without = scratch.run(overrides=["experiment.study.design.axes.x=[1]"])
    assert "could not be filled in" in without.notes[-1]
    assert "ranges from 2 under a to 5" in without.answer


def test_risk_says_how_many_runs_it_leaves_out(scratch):
    goal = "analyses: {g: {kind: objectives, require: {ok: {outcome: root, at_least: 0, chance: 0.9}}}}"
    results = scratch.run(f"replicates: 100\nset: {{x: -0.5}}\n{goal}")
    assert f"Root of the yield is undefined in {results.runs['root'].isna().sum()} of 100 runs" in results.notes[0]
    assert results.tables["g"].loc[0, "ok"] == "fail"


def test_a_share_is_never_rounded_to_none_or_all():
    shares = (0, 0.001, 0.574, 0.999, 1, 1.5)
    assert [percent(share) for share in shares] == ["0%", "0.1%", "57%", "99.9%", "100%", "150%"]


def test_calibration_over_any_parameter_to_a_file_named_in_an_override(scratch):
    scratch.write("target.csv", "rows,value\n1,0.5\n9,0.5\n")
    text = "replicates: 2\nset: {months: 12}\ndesign: {kind: grid, axes: {rows: [1, 2]}}\n"
    text += "analyses: {fit: {kind: calibration, outcome: share_remaining, target: 0.3}}"
    assert list(scratch.run(text, model="sharks").tables["fit"]["rows"]) == [1, 2]
    other = scratch.run(overrides=["experiment.study.analyses.fit.target=target.csv"])
    assert "no point for the other 1" in other.notes[0]

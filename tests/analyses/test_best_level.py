"""The analysis `best_level`, on models whose answers are known."""

import pytest

from tests.line_studies import EXACT, GRID, tables_of
from tests.misleading_toys import grid, run
from tests.notes import said


def test_a_best_level_that_noise_hides_is_a_tie(scratch):
    text = GRID % "[1, 2, 2.001]" + "analyses: {best: {kind: best_level, outcome: y}}\n"
    paired = scratch.run(text).tables["best"].iloc[0]
    assert (paired["x"], paired["tie"]) == (2.001, False)
    noisy = scratch.run(text + "set: {own_sd: 0.5}")
    assert noisy.tables["best_ranking"]["tie"].tolist() == [False, True, True]
    assert "tied" in noisy.answer


@pytest.mark.parametrize(
    ("goal", "best", "ranks"),
    [
        ("outcome: effort", 1, [2, 1, 3]),
        ("outcome: effort, goal: higher", 3, [2, 3, 1]),
        ("outcome: y", 3, [2, 3, 1]),
        ("outcome: y, goal: lower", 1, [2, 1, 3]),
    ],
)
def test_the_best_level_follows_which_way_is_better(scratch, goal, best, ranks):
    tables = tables_of(scratch, EXACT + GRID % "[2, 1, 3]", f"kind: best_level, {goal}")
    assert tables["a"][["x", "tie"]].to_numpy().tolist() == [[best, False]]
    assert tables["a_ranking"]["rank"].tolist() == ranks


def test_a_level_that_wins_on_its_survivors_says_so():
    results = run("survivor", {"kind": "best_level", "outcome": "y"}, design=grid(a=[0, 0.5, 1]), replicates=100)
    lost = int(results.runs.query("a == 1")["y"].isna().sum())
    assert results.tables["it"].loc[0, "left_out"] == lost > 80
    assert f"{lost} of its 100 runs are undefined" in results.answer
    assert f"{lost} of 100 under A 1" in said(results, "undefined_runs")

"""The analysis `trade_off`, on models whose answers are known."""

from tests.line_studies import EXACT, GRID, tables_of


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


def test_a_goal_of_ones_own_turns_a_trade_off_round(scratch):
    analysis = "kind: trade_off, outcomes: [y, effort], goals: {effort: higher}"
    assert tables_of(scratch, EXACT + GRID % "[1, 3, 2]", analysis)["a"]["unbeaten"].tolist() == [False, True, False]

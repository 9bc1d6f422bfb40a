"""No analysis depends on the order in which levels and cases are listed."""

from tests.misleading_toys import grid, run


def test_no_verdict_depends_on_the_order_of_levels_or_cases():
    analyses = {
        "best": {"kind": "best_level", "outcome": "y"},
        "pair": {"kind": "paired_comparison", "over": "a"},
        "fit": {"kind": "calibration", "outcome": "y", "target": 1},
        "ends": {"kind": "extremes", "over": "b", "where": {"outcome": "y"}},
    }

    def verdicts(step):
        cases = {name: {} for name in ["p", "q"][::step]}
        results = run(analyses=analyses, cases=cases, design=grid(a=[1, 2][::step], b=[3, 4, 5][::step]))
        best = results.tables["best"].set_index("case").loc["p", ["level", "tied_with"]]
        largest = results.answer.partition("The largest")[2]
        return [*best, largest, *results.tables["fit_best"].iloc[0], *results.tables["ends"].iloc[0]]

    assert verdicts(1) == verdicts(-1)

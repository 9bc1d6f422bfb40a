"""The analysis `paired_comparison`, on models whose answers are known."""

import pytest
from scipy import stats

from tests.line_studies import EXACT, tables_of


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


def test_a_comparison_is_of_each_level_against_the_baseline(scratch):
    cases = "cases: {double: {set: {x: 2}}, base: {}, same: {}}\n"
    pairs = tables_of(scratch, EXACT + cases, "kind: paired_comparison, baseline: base, outcomes: [y, effort]")["a"]
    found = pairs.set_index(["case", "outcome"])[["difference", "ratio", "wins", "draws", "losses"]]
    assert found.loc["double", "y"].tolist() == [2, 2, 1, 0, 0]
    assert found.loc["double", "effort"].tolist() == [3, 4, 0, 0, 1]
    assert found.loc["same", "effort"].tolist() == [0, 1, 0, 1, 0]
    assert set(pairs["against"]) == {"base"}

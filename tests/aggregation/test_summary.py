"""The summary's intervals, and the replicates that it asks for."""

import numpy as np
import pytest
from scipy import stats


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

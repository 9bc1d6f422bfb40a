"""The summaries of a model's series and tables."""

import pytest


def test_series_are_the_mean_of_as_many_runs_as_were_asked_for(scratch):
    results = scratch.run("replicates: 9\nseries_replicates: 6")
    assert results.series["n"].tolist() == [6] * 4
    assert results.series.loc[0, "mean"] == pytest.approx(results.runs["y"][:6].mean())

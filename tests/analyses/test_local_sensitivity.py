"""The analysis `local_sensitivity`, on models whose answers are known."""

import pytest

from tests.line_studies import tables_of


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
    assert results.notes[0].code == "sensitivity_lacks_runs"


def test_a_whole_number_counts_the_shift_that_it_really_got(scratch):
    # A tenth of 2 is rounded up to 1, which is a half.
    scratch.edit("models/line.py", '"effort": p.x**2', '"effort": p.count')
    settings = "replicates: 2\nset: {count: 2}\ndesign: {kind: one_at_a_time, shift: 0.1, parameters: [count]}\n"
    table = tables_of(scratch, settings, "kind: local_sensitivity, outcomes: effort")["a"]
    assert table["sensitivity"].tolist() == pytest.approx([1, 1, 1])

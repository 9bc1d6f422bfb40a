"""The analysis `morris_measures`, on models whose answers are known."""

import pandas as pd
import pytest

from tests.misleading_toys import UNIT, run


def test_morris_measures_of_a_straight_line(scratch):
    table = scratch.run("""
        replicates: 1
        design: {kind: morris, ranges: {x: {low: 0, high: 3}, intercept: {low: -1, high: 1}, count: {low: 1, high: 9}}}
    """).tables["morris_measures"]
    assert table["mu_star"].tolist() == pytest.approx([6, 2, 0])
    assert table["sigma"].tolist() == pytest.approx([0, 0, 0], abs=1e-9)


def test_morris_keeps_the_sign_of_an_effect(scratch):
    ranges = "{x: {low: 0, high: 3}, intercept: {low: -1, high: 1}}"
    results = scratch.run(
        f"replicates: 1\nset: {{slope: -2, shared_sd: 0}}\ndesign: {{kind: morris, ranges: {ranges}}}"
    )
    assert results.tables["morris_measures"]["mu"].tolist() == pytest.approx([-6, 2])
    assert results.tables["morris_measures"]["mu_star"].tolist() == pytest.approx([6, 2])


def test_morris_gives_one_answer_in_any_order_of_the_choices():
    def measures(choices):
        ranges = {"a": UNIT, "gear": {"choices": list(choices)}, "nets": {"low": 1, "high": 2}}
        return run("gear", design={"kind": "morris", "samples": 12, "ranges": ranges}, replicates=2)

    results = measures("ABCD")
    assert results.tables["morris_measures"]["mu_star"].tolist() == pytest.approx([1, 20 / 3, 3])
    assert "is gear (6.67" in results.answer
    pd.testing.assert_frame_equal(results.tables["morris_measures"], measures("CADB").tables["morris_measures"])

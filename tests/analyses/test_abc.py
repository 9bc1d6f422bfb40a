"""The analysis `abc`, on models whose answers are known."""

import numpy as np
import pytest

from tests.misleading_toys import run
from tests.notes import codes, said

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
    assert results.notes[0].code == "no_draw_accepted"
    assert results.tables["abc"]["note"].str.contains("widen the tolerance").all()


def test_abc_gives_each_draw_its_own_luck_and_warns_if_it_may_not():
    design = {"kind": "latin_hypercube", "samples": 1000, "ranges": {"a": {"low": -5, "high": 5}}}
    abc = {"kind": "abc", "targets": {"y": {"value": 0, "tolerance": 0.3}}}
    found = run(analysis=abc, design=design, replicates=3).tables["it"].iloc[0]
    assert [found["ci_low"], found["median"], found["ci_high"]] == pytest.approx([-1.99, 0, 1.99], abs=0.45)
    few = design | {"samples": 50}
    assert "Remove `luck: shared`" in said(
        run(analysis=abc, design=few, replicates=1, luck="shared"), "points_not_independent"
    )
    assert "undefined_draws_rejected" in codes(run("survivor", abc, design=few, replicates=1))


def test_abc_takes_uncertainty_as_its_prior():
    abc = {"kind": "abc", "targets": {"y": {"value": 2, "tolerance": 0.3}}}
    found = run(analysis=abc, uncertainty={"a": {"low": -3, "high": 7}}, replicates=1500).tables["it"].iloc[0]
    assert (found["parameter"], found["median"]) == ("a", pytest.approx(2, abs=0.4))

"""The warnings on intervals and on common random numbers."""

import numpy as np
import pytest

from tests.misleading_toys import grid, run
from tests.notes import codes, said


def test_runs_that_all_agree_still_leave_an_interval():
    pair = {"kind": "paired_comparison", "over": "a", "outcomes": ["ok", "y"]}
    results = run("rare", pair, design=grid(a=[-2, -1, 4]), derived={"ok": {"formula": "y > 0", "binary": True}})
    same = results.tables["it"].query("a == -1").set_index("outcome")
    assert (same["difference"] == 0).all()
    assert same.loc["ok", "ci_low"] < -0.05 < 0.05 < same.loc["ok", "ci_high"]
    assert same.loc["y", "ci_high"] > 5
    assert results.summary.loc[0, ["mean", "ci_low", "ci_high"]].tolist() == pytest.approx([0, 0, 8.06], abs=0.01)
    never = run("rare", design=grid(a=[-2]))
    assert np.isnan(never.summary.loc[0, "ci_high"])
    assert "no_noise_seen" in codes(never)


def test_a_case_that_turns_the_noise_off_is_exact():
    cases = {"steady": {"set": {"b": 0}}, "noisy": {}}
    results = run("scale", {"kind": "best_level", "outcome": "y"}, cases=cases, design=grid(a=[1, 1.01]))
    steady = results.tables["it"].set_index("case").loc["steady"]
    assert steady[["a", "ci_low", "ci_high", "tie"]].tolist() == [1.01, 1.01, 1.01, False]
    assert "at 2 of 4 points" in said(results, "no_noise_seen")


def test_own_luck_in_a_comparison_gets_a_warning():
    results = run(analysis={"kind": "best_level", "outcome": "y"}, design=grid(a=[1, 2]), luck="own")
    assert "luck: shared" in said(results, "random_numbers_not_common")

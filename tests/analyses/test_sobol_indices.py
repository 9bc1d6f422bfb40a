"""The analysis `sobol_indices`, on models whose answers are known."""

import numpy as np
import pytest

from tests.misleading_toys import UNIT, run
from tests.notes import said


def test_sobol_indices_of_the_ishigami_function(scratch):
    ranges = ", ".join(f"{name}: {{low: {-np.pi}, high: {np.pi}}}" for name in ("x1", "x2", "x3"))
    design = f"design: {{kind: sobol, samples: 1024, interactions: true, ranges: {{{ranges}}}}}"
    found = scratch.run(design, model="ishigami").tables["sobol_indices"].set_index(["order", "parameter"])
    first, second, both = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * np.pi**8 * (1 / 18 - 1 / 50)
    variances = {
        "first": {"x1": first, "x2": second, "x3": 0},
        "total": {"x1": first + both, "x2": second, "x3": both},
        "interactions": {"x1": both, "x2": 0, "x3": both},
        "pair": {"x1 x x2": 0, "x1 x x3": both, "x2 x x3": 0},
    }
    for order, shares in variances.items():
        for name, variance in shares.items():
            low, high = found.loc[(order, name), ["ci_low", "ci_high"]]
            assert low <= variance / (first + second + both) <= high < low + 0.25


@pytest.mark.parametrize(("noise", "share"), [("{shared_sd: 0, own_sd: 1}", 0.25), ("{shared_sd: 0}", 0)])
def test_one_factor_and_the_share_of_noise(scratch, noise, share):
    # 2 x over 0..3 has a variance of 3.
    tables = scratch.run(
        f"replicates: 8\nset: {noise}\ndesign: {{kind: sobol, samples: 128, ranges: {{x: {{low: 0, high: 3}}}}}}"
    ).tables
    assert tables["sobol_indices"]["index"].tolist() == pytest.approx([1, 1, 0], abs=0.1)
    assert tables["sobol_indices_noise"].loc[0, "noise_share"] == pytest.approx(share, abs=0.03)


def test_sobol_does_not_take_noise_for_an_effect():
    design = {"kind": "sobol", "samples": 256, "ranges": {"a": {"low": 0, "high": 4}, "b": UNIT}}
    total = run("own", design=design, replicates=2).tables["sobol_indices"].query("order == 'total'")
    assert (total["ci_low"] < [1, 0]).all()
    assert (total["ci_high"] > [1, 0]).all()
    assert total["index"].iloc[1] == pytest.approx(0, abs=0.15)
    scaled = run("scale", design=design | {"ranges": {"a": UNIT, "b": UNIT}}, replicates=2)
    assert scaled.tables["sobol_indices_noise"].loc[0, "noise_share"] == pytest.approx(16 / 17, abs=0.05)
    assert "too noisy to tell" in scaled.answer
    assert "it would take about" in said(scaled, "sensitivity_too_noisy")
    single = run("own", design=design | {"samples": 8}, replicates=1)
    assert "cannot tell an effect from noise" in single.answer

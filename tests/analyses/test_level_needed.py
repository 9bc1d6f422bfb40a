"""The analysis `level_needed`, on models whose answers are known."""

import numpy as np
import pytest
from scipy import stats

from tests.line_studies import GRID
from tests.misleading_toys import grid, run


def test_the_level_needed(scratch):
    text = "replicates: 500\n" + GRID % "{start: 0, stop: 1.5, step: 0.1}"
    text += "analyses: {n: {kind: level_needed, parameter: x, objective: {outcome: y, at_least: %s, chance: 0.9}}}"
    found = scratch.run(text % 0).tables["n"].iloc[0]
    assert found["ci_low"] < stats.norm.ppf(0.9) / 2 < found["ci_high"] < found["ci_low"] + 0.25
    assert found["least_level_run"] - 0.1 < found["needed"] <= found["least_level_run"]
    never = scratch.run(text % 50)
    assert np.isnan(never.tables["n"].loc[0, "needed"])
    assert never.tables["n"].loc[0, "note"] == "no level from 0 to 1.5 meets the objective"


@pytest.mark.parametrize(("slope", "limit"), [(2, "at_least: 3"), (-2, "at_most: -3")])
def test_the_level_needed_for_a_mean_has_its_interval_the_right_way_round(scratch, slope, limit):
    settings = f"set: {{slope: {slope}}}\n" + GRID % "[0, 1, 2, 3]"
    analysis = f"kind: level_needed, parameter: x, objective: {{outcome: y, {limit}}}"
    results = scratch.run(f"{settings}analyses: {{a: {{{analysis}}}}}")
    # Every level meets the same luck, so the line and both edges of its band cross the limit where algebra says.
    luck = results.runs.query("x == 0")["y"]
    low, high = sorted(1.5 - end / slope for end in stats.ttest_1samp(luck, 0).confidence_interval())
    found = results.tables["a"].loc[0, ["ci_low", "needed", "ci_high"]]
    assert found.tolist() == pytest.approx([low, 1.5 - luck.mean() / slope, high])


@pytest.mark.parametrize(("form", "truth", "widest"), [("convex", 0.25 ** (1 / 3), 0.09), ("step", 0.3, 0.26)])
def test_the_level_needed_allows_for_the_curve_between_levels(form, truth, widest):
    needed = {"kind": "level_needed", "parameter": "a", "objective": {"outcome": "y", "at_least": 25}}
    found = run(form, needed, design=grid(a=[0, 0.25, 0.5, 0.75, 1])).tables["it"].iloc[0]
    assert found["ci_low"] < truth < found["ci_high"] < found["ci_low"] + widest

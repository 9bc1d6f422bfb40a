"""The analysis `calibration`, on models whose answers are known."""

import numpy as np
import pytest

from tests.line_studies import EXACT, GRID, tables_of
from tests.notes import said


def test_calibration_finds_the_point_and_knows_a_tie(scratch):
    text = GRID % "[1, 2.99, 3, 4]" + "analyses: {fit: {kind: calibration, outcome: y, target: 6}}\n"
    exact = scratch.run(text + "set: {shared_sd: 0}").tables
    assert exact["fit"]["misfit"].tolist() == pytest.approx([4, 0.02, 0, 2])
    assert exact["fit_best"][["x", "tie"]].to_numpy().tolist() == [[3, False]]
    assert scratch.run(text).tables["fit"]["tie"].tolist() == [False, True, True, False]


def test_calibration_over_any_parameter_to_a_file_named_in_an_override(scratch):
    scratch.write("target.csv", "rows,value\n1,0.5\n9,0.5\n")
    text = "replicates: 2\nset: {months: 12}\ndesign: {kind: grid, axes: {rows: [1, 2]}}\n"
    text += "analyses: {fit: {kind: calibration, outcome: share_remaining, target: 0.3}}"
    assert list(scratch.run(text, model="sharks").tables["fit"]["rows"]) == [1, 2]
    other = scratch.run(overrides=["experiment.study.analyses.fit.target=target.csv"])
    assert "the other 1" in said(other, "targets_not_reached")


@pytest.mark.parametrize(("relative", "misfit"), [("true", 0.8), ("false", 8)])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_relative_misfit_is_a_share_of_the_target(scratch, relative, misfit, sign):
    analysis = f"kind: calibration, outcome: y, target: {10 * sign}, relative: {relative}"
    table = tables_of(scratch, EXACT + GRID % [sign, 5 * sign], analysis)["a"]
    assert table["misfit"].tolist() == pytest.approx([misfit, 0])


def test_the_misfit_to_several_targets_is_their_root_mean_square(scratch):
    settings = EXACT + "design: {kind: grid, axes: {x: [1, 2], slope: [1, 4]}}\n"
    analysis = "kind: calibration, outcome: y, target: [{x: 1, value: 4}, {x: 2, value: 6}]"
    assert tables_of(scratch, settings, analysis)["a"]["misfit"].tolist() == pytest.approx(np.sqrt([25 / 2, 4 / 2]))

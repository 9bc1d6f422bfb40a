"""What box plots draw."""

import pytest

from tests import drawn
from tests.figures.toy import draw_panels


def test_a_box_spans_the_quartiles_of_its_own_case(scratch):
    results, (axes,) = draw_panels(scratch, "cases: {b: {preset: steep}, a: {}}", "kind: distribution, x: case, y: y")
    names = drawn.names_along(axes.xaxis)
    boxes = {names[round(x.mean())]: [y.min(), y.max()] for x, y in (box.get_path().vertices.T for box in axes.patches)}
    for case, y in results.runs.groupby("case")["y"]:
        assert boxes[case] == pytest.approx(y.quantile([0.25, 0.75]).tolist())


def test_an_outcome_of_0_or_1_is_a_bar_of_its_share_of_runs(scratch):
    settings = "replicates: 20\nset: {slope: 0.1}\ncases: {b: {preset: steep}, a: {}}"
    results, (axes,) = draw_panels(scratch, settings, "kind: distribution, x: case, y: positive")
    shares = results.runs.groupby("case")["positive"].mean().to_dict()
    assert 0 < shares["a"] < 1
    assert {name: length for name, _, length in drawn.bars(axes)} == pytest.approx(shares)

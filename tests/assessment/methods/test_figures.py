"""What the figures of an assessment draw."""

import numpy as np
import pytest

from fishsim.aggregation.assessment_layout import assessment_layout
from fishsim.assessment import assess, example_lengths
from fishsim.figures.composition import Composition
from fishsim.figures.scatter import Scatter
from fishsim.figures.surface import Surface
from fishsim.tables.layout import Layout
from fishsim.tables.study_tables import Tables


@pytest.fixture(scope="module")
def result():
    return assess(example_lengths(), linf_range=(60, 120), reference_linf=70, reference_k=0.9, bootstrap=20)


def canvas_of(result, name, kind):
    layout = Layout.model_validate(assessment_layout(result))
    return kind.model_validate(result.figures[name]).draw(Tables("example", result.tables, layout)).canvas


def test_each_sample_has_its_bars_its_cohorts_and_their_sum(result):
    canvas = canvas_of(result, "cohorts", Composition)
    down_each_column = sorted(canvas.axes, key=lambda axes: (round(axes.bbox.x0), -axes.bbox.y0))
    assert down_each_column[-1].get_xlabel() == "Length (cm)"
    for axes, (month, rows) in zip(down_each_column, result.tables["fitted_samples"].groupby("month"), strict=True):
        heights, edges, _ = axes.patches[0].get_data()
        assert axes.get_title().endswith(month)
        np.testing.assert_allclose(heights[::2], rows["count"])
        np.testing.assert_allclose(edges.reshape(-1, 2).mean(axis=1), rows["mid_length"])
        np.testing.assert_allclose(axes.lines[0].get_xydata(), rows[["mid_length", "fitted"]])
        cohorts = result.tables["fitted_cohorts"].query("month == @month").groupby("cohort")["fitted"].max()
        tops = [part.get_paths()[0].vertices[:, 1].max() for part in axes.collections]
        assert sorted(tops) == pytest.approx(sorted(cohorts))


@pytest.mark.parametrize(("name", "kind"), [("score_surface", Surface), ("bootstrap", Scatter)])
def test_the_estimates_and_the_reference_are_marked(result, name, kind):
    axes = canvas_of(result, name, kind).axes[0]
    marks = {line.get_label(): line.get_xydata()[0].tolist() for line in axes.lines if line.get_label()[0] != "_"}
    elefan = result.results["elefan"]
    assert marks == {
        "Mixture of cohorts": [result.growth.linf, result.growth.k],
        "ELEFAN": [elefan.linf, elefan.k],
        "Reference": [70, 0.9],
    }
    assert axes.get_ylim()[1] > 0.9


def test_the_surface_puts_each_score_at_its_linf_and_k(result):
    mesh = canvas_of(result, "score_surface", Surface).axes[0].collections[0]
    row, column = np.unravel_index(mesh.get_array().argmax(), mesh.get_array().shape)
    (left, bottom), (right, top) = mesh.get_coordinates()[[row, row + 1], [column, column + 1]]
    scores = result.tables["score_surface"]
    inside = scores["linf"].between(left, right) & scores["k"].between(bottom, top)
    assert scores.loc[inside, "rn"].tolist() == [scores["rn"].max()]

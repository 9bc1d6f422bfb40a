"""No text overlaps or leaves a figure, whatever its kind, its number of cases and the length of its labels."""

import pytest

import fishsim
from fishsim.figures import Figure
from tests import drawn
from tests.scratch import Scratch

LONG = "a rule with seasonal closures and a minimum landing size, variant"
FIGURES = {
    "bars": {"x": "case", "y": ["y", "positive"], "hue": "x"},
    "box": {"table": "trouble"},
    "composition": {"table": "series", "x": "time", "y": "level", "panels": "case", "where": {"x": 1}},
    "distribution": {"x": "x", "y": "y", "hue": "case"},
    "fan": {"y": "level", "panels": "case", "note": "positive", "where": {"x": 1}},
    "heatmap": {"x": "case", "y": "x", "value": ["y", "effort"]},
    "histograms": {"table": "series", "x": "case", "y": "time", "value": "level", "where": {"x": 1}},
    "kobe": {"x": "level", "y": "level", "panels": "case", "where": {"x": 1}},
    "lines": {"x": "x", "y": ["y", "effort"], "hue": "case"},
    "scatter": {"table": "front", "x": "effort", "y": "y", "hue": "case", "mark": "unbeaten"},
    "scorecard": {"table": "aims", "outcomes": ["effort", "positive"], "where": {"x": 1}},
    "surface": {"table": "series", "x": "time", "y": "x", "value": "level", "panels": "case"},
}


@pytest.fixture(scope="module")
def studies(tmp_path_factory):
    project, made = Scratch.create(tmp_path_factory.mktemp("text")).folder, {}

    def study(cases):
        experiment = {
            "question": "Why?",
            "model": "line",
            "replicates": 40,
            "uncertainty": {"intercept": {"low": -1, "high": 1}},
            "cases": {f"c{n}": {"label": f"{LONG} {n}", "set": {"slope": 1000 * n}} for n in range(1, cases + 1)},
            "design": {"kind": "grid", "axes": {"x": [1, 2]}},
            "labels": {
                "y": {"label": "Yield of the inshore and offshore fleets together", "unit": "thousand tonnes a year"},
                "level": {"label": "Spawning biomass at the start of the fishing season"},
                "x": {"label": "Distance of the closed area's boundary from the coast"},
            },
            "analyses": {
                "trouble": {"kind": "scenario_discovery", "of_interest": "intercept > 0", "where": {"x": 1}},
                "front": {"kind": "trade_off", "outcomes": ["y", "effort"]},
                "aims": {"kind": "objectives", "require": {"enough_to_land": {"outcome": "y", "at_least": 2000}}},
            },
            "default_figures": False,
            "figures": {kind: {"kind": kind, **settings} for kind, settings in FIGURES.items()},
        }
        if cases not in made:
            made[cases] = fishsim.run_experiment(experiment, project=project)
        return made[cases]

    return study


def test_every_kind_is_tried(studies):
    assert set(studies(3).kinds.origins(Figure)) == set(FIGURES)


@pytest.mark.parametrize("kind", FIGURES)
@pytest.mark.parametrize(
    ("cases", "width"),
    [
        (3, None),
        *(
            pytest.param(*each, marks=pytest.mark.long)
            for each in [(1, None), (12, None), (3, "single"), (12, "single")]
        ),
    ],
)
def test_no_text_overlaps_or_leaves_the_figure(studies, kind, cases, width):
    canvas = studies(cases).figure(kind, width=width)
    assert drawn.text_faults(canvas) == []
    assert canvas.axes[0].bbox.width > 0.7 * canvas.dpi


def test_the_check_sees_both_faults(studies):
    canvas = studies(3).figure("bars")
    canvas.text(*canvas.texts[0].get_position(), "over the title", va="top")
    canvas.text(0.99, 0, "past the edge")
    faults = drawn.text_faults(canvas)
    assert "past the edge" in faults
    assert any("over the title" in fault for fault in faults)

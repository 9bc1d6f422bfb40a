"""Default figures suit any design, and nothing in them is cut off."""

import matplotlib as mpl
import pytest

from fishsim.figures.base import PlotSettings
from fishsim.figures.drawing.style import rc_params

RANGES = "ranges: {x: {low: 0, high: 3}, colour: {choices: [red, blue]}}"
STUDIES = {
    "only a question and a model": ("", {"outcomes", "series"}),
    "one replicate": ("replicates: 1\ncases: {a: {}, b: {}}", {"outcomes", "series"}),
    "one level and no noise": ("set: {shared_sd: 0}\ndesign: {kind: grid, axes: {x: [-1]}}", {"outcomes", "series"}),
    "many levels": ("design: {kind: grid, axes: {x: {start: 0, stop: 20, step: 1}}}", {"outcomes", "series"}),
    "words and nulls": ("design: {kind: grid, axes: {colour: [red, blue], fail_at: [null, 99]}}", {"outcomes", "map"}),
    "three axes": ("design: {kind: grid, axes: {x: [1, 2, 3], slope: [1, 2], count: [1, 2]}}", {"outcomes", "map"}),
    "points": ("design: {kind: points, points: [{x: 1}, {x: 2, slope: 3}]}", {"outcomes_by_x", "outcomes_by_slope"}),
    "shifts": ("design: {kind: one_at_a_time, parameters: [x]}", {"local_sensitivity", "outcomes", "series"}),
    "sobol": (f"replicates: 2\ndesign: {{kind: sobol, samples: 8, {RANGES}}}", {"sobol_indices"}),
    "morris": (f"replicates: 2\ndesign: {{kind: morris, samples: 4, {RANGES}}}", {"morris_measures"}),
    "abc": (
        f"design: {{kind: latin_hypercube, samples: 9, {RANGES}}}\n"
        "analyses: {a: {kind: abc, targets: {y: {value: 2, tolerance: 1}}}}",
        {"a_draws", "outcomes_by_x", "outcomes_by_colour"},
    ),
    "analyses": (
        """
        series_replicates: 0
        cases: {a: {}, b: {preset: steep}}
        design: {kind: grid, axes: {x: [1, 2]}}
        analyses:
          t: {kind: trade_off, outcomes: [y, effort]}
          p: {kind: paired_comparison, baseline: a}
          n: {kind: level_needed, parameter: x, objective: {outcome: y, at_least: 3}}
          r: {kind: risk, below: {y: 2}}
          c: {kind: calibration, outcome: y, target: 3}
        """,
        {"t", "p", "n_curve", "r_below", "c", "outcomes"},
    ),
}


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
@pytest.mark.parametrize("study", STUDIES)
def test_default_figures(scratch, study):
    text, expected = STUDIES[study]
    results = scratch.run(text)
    assert set(results.figures) == expected
    for name in results.figures:
        with mpl.rc_context(rc_params(PlotSettings())):
            canvas = results.figure(name)
            drawn = canvas.get_tightbbox()
        assert any(axes.has_data() for axes in canvas.axes)
        assert canvas.bbox_inches.padded(0.02).contains(*drawn.p0)
        assert canvas.bbox_inches.padded(0.02).contains(*drawn.p1)

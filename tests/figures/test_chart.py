"""What every chart does: it checks its settings, and splits its rows into panels."""

import pytest

from fishsim.errors import InputError
from tests import drawn
from tests.figures.toy import EXACT, draw_panels


def test_each_panel_holds_the_rows_that_its_title_names(scratch):
    design = "design: {kind: grid, axes: {x: [1, 2], slope: [7, 3]}}"
    _, panels = draw_panels(scratch, EXACT + design, "kind: lines, x: x, y: y, panels: slope")
    found = {axes.get_title(): drawn.curves(axes)[0].get_ydata().tolist() for axes in panels}
    assert found == {"Slope: 7": [7, 14], "Slope: 3": [3, 6]}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("labels: {slop: {label: S}}", "Did you mean 'slope'"),
        ("labels: {y: {divisor: 2}}", "only time has a divisor"),
        ("cases: {a: {label: b}, b: {}}", "two cases would be shown as 'b'"),
        ("figures: {f: {kind: scorecard, table: summary}}", "not an analysis of the kind objectives"),
        ("figures: {f: {kind: fan, table: summary, x: case, y: y}}", "does not hold the spread of runs"),
    ],
)
def test_mistakes_are_refused_before_any_run(scratch, settings, message):
    with pytest.raises(InputError, match=message):
        scratch.run(settings)

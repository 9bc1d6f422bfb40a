"""What a heat map draws."""

from tests import drawn
from tests.figures.toy import EXACT, draw, draw_panels


def test_a_heat_map_outlines_the_best_fit_among_cells_in_their_places(scratch):
    settings = "design: {kind: grid, axes: {x: [3, 1, 2], slope: [10, 1]}}\n"
    settings += "analyses: {fit: {kind: calibration, outcome: y, target: 3}}"
    figure = "kind: heatmap, table: fit, x: x, y: slope, value: misfit, mark: best"
    _, (axes, _) = draw_panels(scratch, EXACT + settings, figure)
    misfits = {(str(x), str(slope)): abs(slope * x - 3) for x in (1, 2, 3) for slope in (1, 10)}
    assert drawn.cells(axes) == misfits
    assert {cell: float(text) for cell, text in drawn.cell_texts(axes).items()} == misfits
    assert drawn.outlined_cells(axes) == [("3", "1")]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("X (m)", "Slope")
    assert not axes.yaxis_inverted()


def test_the_better_end_of_every_map_has_one_colour_and_0_is_a_centre(scratch):
    design = "design: {kind: grid, axes: {x: [1, 2], slope: [1, 3], intercept: [0, -4]}}"
    _, picture, axes = draw(
        scratch, EXACT + design, "kind: heatmap, x: x, y: slope, value: [y, effort], where: {intercept: 0}"
    )
    yields, efforts = (each.collections[0] for each in picture.canvas.axes[:2])
    assert yields.to_rgba(6) == efforts.to_rgba(1)
    _, _, axes = draw(scratch, EXACT + design, "kind: heatmap, x: x, y: slope, value: y, where: {intercept: -4}")
    assert axes.collections[0].norm(0) == 0.5
    assert sorted(drawn.thin_lines(axes)) == [[1, 1, 1, 2], [1, 1, 2, 1]]

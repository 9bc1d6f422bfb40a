"""Figures say what they show, on scales that do not mislead. The model is y = slope * x + intercept + noise."""

import json
import re

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image

import fishsim
from fishsim.cli import command
from fishsim.errors import InputError
from fishsim.figures import Figure
from fishsim.figures.drawing.rendering import draw as draw_figure
from tests import drawn

EXACT = "replicates: 2\nset: {shared_sd: 0}\n"
AIMS = """
design: {kind: grid, axes: {x: [-3, 1, 2, 3]}}
analyses:
  t: {kind: trade_off, outcomes: [y, effort]}
  aims: {kind: objectives, require: {enough: {outcome: y, at_least: 3}, cheap: {outcome: effort, at_most: 5}}}
"""


def draw(scratch, settings, figure):
    results = scratch.run(f"{settings}\ndefault_figures: false\nfigures: {{f: {{{figure}}}}}")
    picture = draw_figure("f", results.kinds.read(Figure, results.figure_settings["f"]), results, results.plot)
    return results, picture, picture.canvas.axes[0]


def in_legends(picture):
    return [text.get_text() for legend in picture.canvas.legends for text in legend.get_texts()]


def test_a_fan_shows_the_quantiles_of_the_runs_in_the_readers_time(scratch):
    settings = "replicates: 40\nset: {slope: 0.5}\nlabels: {time: {unit: years, divisor: 2}}"
    results, picture, axes = draw(scratch, settings, "kind: fan, y: level, note: positive")
    runs = np.outer(results.runs["y"], [1, 2, 1, 2])
    median, one_run = drawn.curves(axes)
    assert median.get_xydata() == pytest.approx(np.c_[[0, 0.5, 1, 1.5], np.median(runs, axis=0)])
    assert one_run.get_ydata() == pytest.approx(runs[0])
    for band, shares in zip(axes.collections, ([0.05, 0.95], [0.25, 0.75]), strict=True):
        x, y = band.get_paths()[0].vertices.T
        assert [y[x == 0.5].min(), y[x == 0.5].max()] == pytest.approx(np.quantile(runs[:, 1], shares))
    assert axes.get_xlabel() == "Time (years)"
    assert axes.get_title() == f"Positive: {100 * (runs[:, 0] > 0).mean():.0f}% of runs"
    assert "spread of up to 40 single runs" in picture.caption


def test_a_band_says_that_it_is_the_means_and_a_chance_spans_0_to_1(scratch):
    _, picture, axes = draw(scratch, "design: {kind: grid, axes: {x: [5, 6]}}", "kind: lines, x: x, y: [y, positive]")
    assert "not the spread of runs" in picture.caption
    assert "Higher is better for yield." in picture.caption
    assert "95% interval of the mean" in in_legends(picture)
    assert axes.get_ylim()[0] <= 0
    assert picture.canvas.axes[1].get_ylim() == pytest.approx((0, 1), abs=0.03)


def test_an_interval_stops_at_0_only_if_no_run_is_below_it(scratch):
    settings = "replicates: 3\nset: {slope: 0}\nderived: {square: {formula: y ** 4}}"
    results, picture, axes = draw(scratch, settings, "kind: bars, x: case, y: [square, y]")
    low = results.summary.set_index("outcome")["ci_low"]
    assert low["square"] < 0
    assert drawn.thin_lines(axes)[0][1] == 0
    assert results.runs["y"].min() < 0
    assert drawn.thin_lines(picture.canvas.axes[1])[0][1] == pytest.approx(low["y"])


def test_a_trade_off_names_its_points_and_shows_the_front_the_objectives_and_the_better_way(scratch):
    _, picture, axes = draw(scratch, EXACT + AIMS, "kind: scatter, table: t, x: effort, y: y, mark: unbeaten")
    assert {text.get_text() for text in axes.texts} == {"-3", "1", "2", "3", "\N{NORTH WEST ARROW} better"}
    lines = {line.get_linestyle(): line.get_xydata().tolist() for line in drawn.curves(axes)}
    assert lines["--"] == [[1, 2], [4, 4], [9, 6]]
    assert (lines[":"][0][0], lines["-."][0][1]) == (5, 3)
    assert "Objective: yield at least 3 t" in in_legends(picture)


def test_a_scorecard_puts_the_verdicts_in_the_rows_of_their_points(scratch):
    _, picture, axes = draw(scratch, EXACT + AIMS, "kind: scorecard, table: aims")
    cells = {(row, heading.split("\n")[0]): text for (heading, row), text in drawn.cell_texts(axes).items()}
    assert next(iter(drawn.names_along(axes.yaxis).values())) == "X 2 m"
    assert [cells[f"X {x} m", "Enough"] for x in (-3, 1, 2, 3)] == ["✗ -6", "✗ 2", "✓ 4", "✓ 6"]
    assert [cells[f"X {x} m", "Cheap"] for x in (-3, 1, 2, 3)] == ["✗ 9", "✓ 1", "✓ 4", "✗ 9"]
    assert picture.caption.startswith("1 of 4 meet every objective.")


def test_a_kobe_plot_pairs_two_series_at_each_time_of_each_point(scratch):
    def fishery(rate=1.0):
        return {"catch": rate, "stock": [3 / rate, 2 / rate, 1 / rate], "pressure": [0.1, rate, 2 * rate]}

    results = fishsim.run_experiment(
        {
            "question": "Where?",
            "model": fishsim.models.Model.from_function(fishery, outcomes=["catch"], series=["stock", "pressure"]),
            "design": {"kind": "grid", "axes": {"rate": [0.5, 2]}},
            "figures": {"f": {"kind": "kobe", "x": "stock", "y": "pressure", "start": 1}},
        },
        project=scratch.folder,
    )
    paths = {axes.get_title(): axes.lines[0].get_xydata().tolist() for axes in results.figure("f").axes}
    assert paths == {"Rate: 0.5": [[4, 0.5], [2, 1]], "Rate: 2": [[1, 2], [0.5, 4]]}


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


def test_levels_of_many_decades_get_a_log_scale_unless_one_is_a_word(scratch):
    design = EXACT + "design: {kind: grid, axes: {x: [0.01, 0.1, 1, 100]}}\n"
    assert draw(scratch, design, "kind: lines, x: x, y: y")[2].get_xscale() == "log"
    _, _, axes = draw(scratch, design + "labels: {x: {levels: {100: no limit}}}", "kind: lines, x: x, y: y")
    assert list(drawn.names_along(axes.xaxis).values()) == ["0.01", "0.1", "1", "no limit"]


def test_a_difference_is_labelled_as_one_and_sentences_use_the_labels(scratch):
    settings = """
cases: {a: {label: open access}, b: {preset: steep, label: Norway's rule, description: Steep.}}
analyses: {p: {kind: paired_comparison, baseline: a, outcomes: y}}
answer: "{{ p.case|words }} against {{ p.against|words }}"
"""
    results, _, axes = draw(scratch, EXACT + settings, "kind: bars, table: p, x: case, y: y")
    assert axes.get_ylabel() == "Yield: gain over open access (t)"
    assert results.answer == "Norway's rule against open access"
    assert results.layout.case("b").description == "Steep."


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


def test_stored_results_give_a_thumbnail_and_figures_with_real_text_at_a_columns_width(scratch):
    results, _, _ = draw(scratch, EXACT, "kind: bars, x: case, y: y")
    folder = results.save(scratch.results).parent
    small = json.loads((folder / "figures/figures.json").read_bytes())["thumbnail"]
    assert Image.open(folder / small["file"]).width <= 640
    for kind in ("svg", "pdf"):
        words = ["figure", str(folder), "--format", kind, "--width", "single", "-o", str(scratch.folder / "paper")]
        assert CliRunner().invoke(command, words).exit_code == 0
    svg, pdf = ((scratch.folder / f"paper/study_f.{kind}").read_bytes() for kind in ("svg", "pdf"))
    assert b">Yield (t)</text>" in svg
    assert float(re.search(rb'width="([\d.]+)pt"', svg)[1]) == pytest.approx(85 / 25.4 * 72)
    assert b"/FontFile2" in pdf
    with pytest.raises(InputError, match="width"):
        results.figure("f", width="triple")

"""Designs, analyses and figures of a user's own, and results in Python."""

import subprocess
import sys
import textwrap

import pandas as pd
import pytest

import fishsim
from fishsim import InputError
from fishsim.plugins.kinds import Kinds
from fishsim.schema.editors import json_schema
from tests.scratch import ROOT

GRID = "replicates: 4\ndefault_figures: false\ndesign: {kind: grid, axes: {x: [1, 2]}}\n"
SPREAD = """
def analyse(results, outcome: str, scale: float = 1, levels: list[float] | None = None):
    results.runs[outcome] *= scale
    table = results.runs.groupby("x")[outcome].max().to_frame("largest")
    table.attrs["answer"] = f"{len(table)} levels, {levels}."
    return table
"""
DOTS = """
import matplotlib.pyplot as plt

def draw(results, colour="red"):
    figure, axes = plt.subplots()
    axes.plot(results.summary["x"], results.summary["mean"], color=colour)
    return figure
"""


def test_a_plain_analysis_gives_a_table_that_others_can_use(scratch):
    scratch.write("analyses/spread.py", SPREAD)
    results = scratch.run(
        GRID
        + "analyses: {s: {kind: spread, outcome: y, scale: 2, levels: [1, 2]},"
        + " one: {kind: spread, outcome: y, where: {x: 2}},"
        + " e: {kind: extremes, table: s, column: largest, over: x}}\n"
        + "figures: {f: {kind: lines, table: s, x: x, y: largest}}\n"
        + "published: [{kind: bound, claim: c, table: s, column: largest, at_least: -99}]"
    )
    largest = results.runs.groupby("x")["y"].max()
    assert results.tables["s"].to_dict("list") == {"x": [1, 2], "largest": list(2 * largest)}
    assert results.tables["one"].to_dict("list") == {"x": [2], "largest": [largest[2]]}
    assert results.tables["e"].loc[0, "maximum"] == 2 * largest[2]
    assert results.answer.startswith("2 levels, [1.0, 2.0].")
    assert list(results.figure("f").axes[0].lines[0].get_ydata()) == list(2 * largest)
    assert '"spread"' in json_schema(Kinds(scratch.folder))


def test_a_shipped_kind_works_as_one_file_in_a_project(scratch):
    scratch.write("analyses/mine.py", (ROOT / "src/fishsim/analyses/best_level.py").read_bytes())
    tables = scratch.run(GRID + "analyses: {a: {kind: best_level, outcome: y}, b: {kind: mine, outcome: y}}").tables
    pd.testing.assert_frame_equal(tables["a_ranking"], tables["b_ranking"])


def test_a_plain_design_and_a_plain_figure_are_saved_and_opened(scratch):
    scratch.write("designs/doubling.py", "def points(steps=2):\n    return [{'x': 2**k} for k in range(steps)]")
    scratch.write("figures/dots.py", DOTS)
    results = scratch.run(
        "default_figures: false\ndesign: {kind: doubling, steps: 3}\nfigures: {d: {kind: dots, colour: blue}}"
    )
    assert list(results.runs["x"].unique()) == [1, 2, 4]
    page = results.save(scratch.results)
    assert "figures/d.png" in page.read_text()
    loaded = fishsim.load_results(scratch.results, project=scratch.folder)
    assert loaded.figures == ["d"]
    assert loaded.figure("d").axes[0].lines[0].get_color() == "blue"
    assert loaded._repr_html_() == results._repr_html_()
    with pytest.raises(InputError, match="holds other files"):
        loaded.save(scratch.folder)


def test_an_edit_to_a_kind_is_seen_at_once(scratch):
    scratch.write("analyses/spread.py", SPREAD)
    before = scratch.run(GRID + "analyses: {s: {kind: spread, outcome: y}}").tables["s"]["largest"]
    scratch.edit("analyses/spread.py", "max()", "min()")
    assert (scratch.run().tables["s"]["largest"] < before).all()


def test_a_package_adds_a_kind_by_an_entry_point(scratch, monkeypatch):
    scratch.write("site/extra_kinds.py", SPREAD)
    scratch.write("site/extra-1.dist-info/METADATA", "Name: extra\nVersion: 1\n")
    scratch.write("site/extra-1.dist-info/entry_points.txt", "[fishsim.analyses]\nwide = extra_kinds:analyse\n")
    monkeypatch.syspath_prepend(scratch.folder / "site")
    assert len(scratch.run(GRID + "analyses: {s: {kind: wide, outcome: y}}").tables["s"]) == 2


@pytest.mark.parametrize(
    ("file", "source", "settings", "words"),
    [
        ("spread", SPREAD, "kind: spred", "Did you mean 'spread'"),
        ("spread", SPREAD, "kind: spread, outcome: y, scael: 2", r"'scael' for .*spread.py. Did you mean 'scale'"),
        ("spread", SPREAD, "kind: spread", "'outcome' is missing"),
        ("spread", SPREAD, "kind: spread, outcome: y, scale: big", "scale is 'big', but .* takes float"),
        ("risk", SPREAD, "kind: risk", r"risk.py: the name 'risk' is taken"),
        ("mine", "def analyze(results): ...", "kind: mine", r"mine.py must define `def analyse"),
        ("mine", "import nothing_here\ndef analyse(results): ...", "kind: mine", r"mine.py, line 1: cannot load"),
        ("mine", "def analyse(results):\n    return 1 / 0", "kind: mine", r"mine.py, line 2: ZeroDivisionError"),
        ("mine", "def analyse(results):\n    return [1]", "kind: mine", r"mine.py: `analyse` returned list"),
    ],
)
def test_a_faulty_analysis_is_named(scratch, file, source, settings, words):
    scratch.write(f"analyses/{file}.py", source)
    with pytest.raises(InputError, match=words) as caught:
        scratch.run(GRID + f"analyses: {{s: {{{settings}}}}}")
    if "return" in source and file == "mine":
        assert len(caught.value.results.runs) == 8


def test_a_faulty_figure_is_named(scratch):
    scratch.write("figures/dots.py", DOTS.replace("return figure", "return axes"))
    with pytest.raises(InputError, match=r"dots.py: `draw` returned Axes.*`.figure`"):
        scratch.run(GRID + "figures: {d: {kind: dots}}").figure("d")


@pytest.mark.long
def test_every_shipped_kind_loads_without_the_heavy_libraries():
    code = """
        import sys
        from fishsim.schema.editors import json_schema
        from fishsim.plugins.kinds import Kinds
        json_schema(Kinds())
        sys.exit(" ".join({"pandas", "numpy", "matplotlib", "scipy"} & set(sys.modules)) or 0)
    """
    subprocess.run([sys.executable, "-c", textwrap.dedent(code)], check=True)


def test_loaded_results_say_where_a_figure_of_ones_own_is_missing(scratch, tmp_path):
    scratch.write("figures/blank.py", "from matplotlib.figure import Figure\ndef draw(results):\n    return Figure()")
    scratch.run("replicates: 2\ndefault_figures: false\nfigures: {own: {kind: blank}}").save(tmp_path / "saved")
    with pytest.raises(fishsim.InputError, match=r"needs figures/blank\.py.*project="):
        fishsim.load_results(tmp_path / "saved", project=tmp_path).figure("own")
    assert fishsim.load_results(tmp_path / "saved", project=scratch.folder).figure("own").axes == []

"""Figures as files."""

import json
import re

import matplotlib as mpl
import pytest
from click.testing import CliRunner
from PIL import Image

from fishsim.cli import command
from fishsim.errors import InputError
from tests.figures.toy import EXACT, draw


def test_a_users_dollars_stay_text_and_matplotlib_is_left_alone(scratch):
    results = scratch.run(
        "cases: {'$5 or \\frac{$': {}, _b: {}}\n"
        "figures: {f: {kind: lines, table: series, x: time, y: level, hue: case, log: y}}",
        ["plot.format=svg", "experiment.study.default_figures=false"],
    )
    before = dict(mpl.rcParams)
    first, second = (results.save(scratch.folder / name).parent / "figures" for name in "ab")
    assert dict(mpl.rcParams) == before
    assert (first / "f.svg").read_bytes() == (second / "f.svg").read_bytes()
    assert b"$5 or \\frac{$" in (first / "f.svg").read_bytes()
    assert "Level" in json.loads((first / "figures.json").read_bytes())["figures"][0]["alt"]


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

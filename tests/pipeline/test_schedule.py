"""Exactly what a change affects runs again."""

import os
import time

import pandas as pd
import pytest

import fishsim
from tests.scratch import cards, jobs_run

FIRST = "config/experiment/first.yaml"
PAGES = {("", "report")}
REDRAW = {("first", "figures")} | PAGES
REDO = {("first", "tables")} | REDRAW


def test_the_first_run_says_where_to_look(original):
    log = (original.folder / "first.log").read_text()
    assert "done: open results/index.html" in log
    assert jobs_run(log) == ["aggregate", "aggregate", "plot", "plot", "report", "simulate", "simulate"]


@pytest.mark.parametrize(
    ("file", "old", "new", "due", "runs"),
    [
        (FIRST, "replicates: 4", "replicates: 4 # a comment", set(), 0),
        ("models/line.py", "def simulate(p, streams):", 'def simulate(p, streams):\n    """Doc."""  # why\n', set(), 0),
        (FIRST, "y: y}", "y: y, title: New}", REDRAW, 0),
        ("config/config.yaml", "plot: {}", "plot: {dpi: 50}", REDRAW | {("second", "figures")}, 0),
        (FIRST, "outcome: y}", "outcome: effort}", REDO, 0),
        (FIRST, "{a: {}", "{renamed: {}", REDO, 0),
        (FIRST, "replicates: 4", "replicates: 7", REDO, 6),
        (FIRST, "x: 2", "x: 3", REDO, 8),
        ("models/line.py", "p.x**2", "p.x**3", REDO, 8),
    ],
)
def test_what_an_edit_makes_due(finished, file, old, new, due, runs):
    assert finished.schedule() == (set(), 0)
    finished.edit(file, old, new)
    assert finished.schedule() == (due, runs)


def test_a_model_parameter_reruns_only_that_models_experiments(finished):
    assert finished.schedule(overrides=["model.line.slope=3"]) == (REDO, 8)


@pytest.mark.parametrize(("file", "due"), [("best.csv", REDO), ("figures/means.png", REDRAW), ("index.html", PAGES)])
def test_a_result_that_was_deleted_or_edited_is_due(finished, file, due):
    (finished.results / "first" / file).write_text("edited")
    assert finished.schedule() == (due, 0)
    (finished.results / "first" / file).unlink()
    assert finished.schedule() == (due, 0)


@pytest.mark.long
def test_nothing_runs_again_without_snakemakes_records_or_after_bad_input(finished):
    before = finished.snapshot()
    assert "Nothing to be done" in finished.snakemake()
    log = finished.snakemake("--config", "overides=seed=1", succeeds=False)
    assert "unknown key 'overides'" in log
    assert "Did you mean 'overrides'?" in log
    assert "Traceback" not in log
    assert finished.snapshot() == before


@pytest.mark.long
def test_an_override_added_and_dropped(finished, original):
    mine = [
        finished.write(f"results/{path}", "mine")
        for path in ("first/notes.csv", "first/shards/x.npz", "first/figures/y.png")
    ]
    log = finished.snakemake("first", overrides="seed=7 experiment.first.cases.b.set={x: 5, count: 2}")
    assert "overrides: seed=7 experiment.first.cases.b.set={x: 5, count: 2}" in log
    assert jobs_run(log) == ["aggregate", "plot", "report", "simulate"]
    assert fishsim.load_results(finished.results / "first").provenance["seed"] == 7
    assert "second is out of date" in (finished.results / "second/index.html").read_text()
    assert cards(finished.results) == ["first"]

    assert jobs_run(finished.snakemake(cores=8)) == ["aggregate", "plot", "report", "simulate"]
    for file in mine:
        file.unlink()
    contents = [{name: content for name, (content, _) in each.snapshot().items()} for each in (finished, original)]
    assert contents[0] == contents[1]


@pytest.mark.long
def test_more_replicates_a_removed_table_and_a_clock_that_was_wrong(finished):
    (shard,) = (finished.results / "first/shards").iterdir()
    written = shard.stat().st_mtime_ns
    for file in finished.results.rglob("*.json"):
        os.utime(file, (time.time() + 3600,) * 2)
    finished.edit(FIRST, "replicates: 4", "replicates: 9")
    finished.edit(FIRST, "best: {", "top: {")
    finished.edit(FIRST, "means: {", "bars: {")
    assert jobs_run(finished.snakemake("results/first/summary.csv")) == ["aggregate", "simulate"]
    assert shard.stat().st_mtime_ns == written
    left = {file.name for file in (finished.results / "first").rglob("*")}
    assert {"top.csv", "bars.png"} <= left
    assert not {"best.csv", "best_ranking.csv", "means.png", "figure_means.csv"} & left
    stored, direct = (
        fishsim.load_results(finished.results / "first"),
        fishsim.run_experiment("first", project=finished.folder),
    )
    for name in ("runs", "summary", "series"):
        pd.testing.assert_frame_equal(getattr(stored, name), getattr(direct, name), check_exact=True)
    assert finished.schedule() == (set(), 0)


@pytest.mark.long
def test_an_edit_to_a_helper_that_numba_itself_cached_gives_new_numbers(scratch):
    scratch.write("models/helper.py", "import numba\n\n@numba.njit\ndef power(x):\n    return x**2\n")
    scratch.write(
        "models/outer.py",
        "import numba\nfrom helper import power\n\n@numba.njit(cache=True)\ndef effort(x):\n    return power(x)\n",
    )
    scratch.edit("models/line.py", "import time\n", "import time\nfrom outer import effort\n")
    scratch.edit("models/line.py", "p.x**2", "effort(p.x)")
    scratch.experiment("replicates: 1\nset: {x: 3}\ndefault_figures: false")
    efforts = []
    for exponent in (2, 3):
        scratch.edit("models/helper.py", "x**2", f"x**{exponent}")
        scratch.snakemake("--until", "aggregate")
        efforts.append(fishsim.load_results(scratch.results / "study").runs.loc[0, "effort"])
    assert efforts == [9, 27]


@pytest.mark.parametrize("file", ["site/index.html", "site/study/config.yaml"])
def test_someones_own_files_are_not_overwritten(scratch, file):
    scratch.experiment("")
    scratch.write(file, "mine")
    with pytest.raises(fishsim.InputError, match="would be overwritten"):
        scratch.schedule(overrides=["output_dir=site"])

"""Results and an experiment file in format 1. Every later release must open both, so never edit them."""

import json
import shutil

import pandas as pd
import pytest

import fishsim
from fishsim.config.loading import load_config
from fishsim.config.project import Project
from tests.scratch import DATA

PROJECT = DATA / "format_1"
STORED = PROJECT / "stored/kept"


def test_stored_results_open_whole():
    results = fishsim.load_results(STORED)
    assert (results.provenance["format_version"], results.config["seed"]) == (1, 0)
    assert len(results.runs) == 8
    assert list(results.summary["case"].unique()) == ["NULL", "=selling"]
    assert set(results.tables) == {"series", "best", "best_ranking"}
    assert results.claims.loc[0, "verdict"] == "reproduced"
    assert results.runs.loc[results.runs["case"] == "NULL", "population"].iloc[-1] == pytest.approx(282.358858)


def test_the_stored_experiment_still_runs_and_gives_its_numbers():
    stored, now = fishsim.load_results(STORED), fishsim.run_experiment("kept", project=PROJECT)
    pd.testing.assert_frame_equal(now.runs[stored.runs.columns], stored.runs, rtol=1e-9)
    assert now.answer == stored.answer


def test_a_newer_format_and_a_wrong_folder_are_refused(tmp_path):
    folder = shutil.copytree(STORED, tmp_path / "kept")
    provenance = json.loads((folder / "provenance.json").read_text())
    (folder / "provenance.json").write_text(json.dumps(provenance | {"format_version": 99}))
    with pytest.raises(fishsim.InputError, match=r"format 99.*Upgrade fishsim"):
        fishsim.load_results(folder)
    with pytest.raises(fishsim.InputError, match="Open one of its folders"):
        fishsim.load_results(tmp_path)


def test_a_projects_own_model_keeps_a_name_that_a_later_release_ships(scratch):
    source = (scratch.folder / "models/line.py").read_text()
    scratch.write("models/stock.py", source.replace('name="line"', 'name="stock"'))
    assert "effort" in scratch.run("replicates: 2", model="stock").runs
    assert "stock_procedures" not in load_config(Project(scratch.folder), []).root.experiment

"""A change to a data file that nothing is known to read is named, and no other change is."""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from fishsim.store.unwatched import surveys
from fishsim.store.unwatched.changes import edited_since_rewritten, retake_records, unwatched_warning
from tests.scratch import Scratch
from tests.shard_jobs import outdated_by, run_shard, unwatched, write_river

SNAKEFILE = """
OUT = "derived"
rule mine:
    input: "data/flow.nc"
    output:
        table=f"{OUT}/{{river}}.csv",  # one a river
        folder=directory("maps"),

        more=expand("part_{n}.tsv", n=[1, 2]),
    log: "mine.out"
    shell: "touch {output}"
include: "rules/more.smk"
"""
NO_DATA = [
    *("results/study/x.csv", "saved/.receipts/tables.json", "saved/summary.csv", "config/experiment/e.yaml"),
    *(".git/x", "env/pyvenv.cfg", "env/share/x.csv", "README.md", "notes.txt", "paper.tex", "look.ipynb", "map.png"),
    *("run.log", "slurm-1.out", "explore.py", "derived/tay.csv", "maps/a/b.tif", "part_1.tsv", "mine.out", "both.a"),
]


@pytest.fixture
def project(tmp_path):
    project = Scratch(tmp_path / "study")
    for name in ("data/flow.nc", "data/old.db", "seen.txt"):
        project.write(name, "10")
    write_river(project, "def river():\n    return float(open('seen.txt').read())")
    run_shard(project)
    return project


def test_an_edited_added_or_removed_file_is_named_until_it_is_accepted(project):
    for name in ("data/flow.nc", "rates.txt", "seen.txt", "planned.csv"):
        project.write(name, "99")
    (project.folder / "data/old.db").unlink()
    files = unwatched(project, watched=[str(project.folder / "planned.csv")])
    assert files == ["data/flow.nc", "data/old.db", "rates.txt"]
    assert 'files=["data/flow.nc"]' in unwatched_warning("study", files[:1])
    retake_records(project.folder, Path("results"), Path("results/study"))
    assert (unwatched(project), outdated_by(project)) == ([], None)


def test_what_is_no_data_is_not_named(project):
    project.write("Snakefile", SNAKEFILE)
    project.write("rules/more.smk", "rule more:\n    output: multiext('both', '.a', '.b')")
    project.write("ideas.txt", "Ask Ann about the weir.\n")
    for name in [*NO_DATA, "data/flow.nc"]:
        project.write(name, "99")
    assert unwatched(project) == ["data/flow.nc"]


def test_a_fisherys_logs_are_data_and_so_are_numbers_under_a_sentence(project):
    files = {"data/catch_log.txt": "99", "data/logs/2020.csv": "99", "weir.txt": "The count at the weir this year:\n9"}
    for name, text in {**files, "data/old.db-wal": ""}.items():
        project.write(name, text)
    assert unwatched(project) == sorted(files)


def test_the_advice_repeats_the_overrides_and_guesses_no_file():
    advice = unwatched_warning("study", ["a.nc", "b.nc"], ["size=smoke", "model.river.name=the Tay"])
    assert "`fishsim run study size=smoke 'model.river.name=the Tay' --touch`" in advice
    assert 'files=["a.nc"]' not in advice


@pytest.mark.parametrize("name", ["stock.db", "file:stock.db?cache=shared"])
def test_an_edit_to_a_database_that_the_model_also_writes_is_named(tmp_path, name):
    def execute(script):
        with closing(sqlite3.connect(project.folder / "stock.db")) as database:
            database.executescript(script)

    project = Scratch(tmp_path)
    execute("create table stock(size); insert into stock values (10); create table runs(seen)")
    write_river(
        project,
        f"""
        import sqlite3
        def river():
            with sqlite3.connect("{name}", uri=True) as database:
                database.execute("insert into runs values (1)")
                return database.execute("select size from stock").fetchone()[0]
        """,
    )
    assert run_shard(project) == [10, 10]
    assert edited_since_rewritten(project.folder, Path("results/study")) == []
    execute("update stock set size = 99")
    assert edited_since_rewritten(project.folder, Path("results/study")) == ["stock.db"]
    retake_records(project.folder, Path("results"), Path("results/study"))
    assert edited_since_rewritten(project.folder, Path("results/study")) == []


def test_a_copy_with_other_times_has_the_same_data(project, tmp_path):
    copy = Scratch(shutil.copytree(project.folder, tmp_path / "copy", copy_function=shutil.copy))
    os.utime(copy.folder / "data/flow.nc", (1, 1))
    assert unwatched(copy) == []


def test_a_large_file_is_sampled(project, monkeypatch):
    monkeypatch.setattr(surveys, "_MOST_BYTES_HASHED", 1000)
    large = project.write("large.nc", bytes(2_000_000))
    run_shard(project)
    os.utime(large, (1, 1))
    assert unwatched(project) == []
    large.write_bytes(bytes(1_999_999) + b"1")
    assert unwatched(project) == ["large.nc"]


def test_the_planner_need_not_import_numpy():
    script = (
        "import sys, fishsim.store.unwatched.changes, fishsim.tracking.source_paths; sys.exit('numpy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)

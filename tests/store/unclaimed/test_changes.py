"""A change to a data file that nothing is known to read is named, and no other change is."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from fishsim.store.unclaimed import surveys
from fishsim.store.unclaimed.changes import retake_records, unclaimed_warning
from tests.scratch import Scratch
from tests.shard_jobs import outdated_by, run_shard, unclaimed, write_river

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
    files = unclaimed(project, claimed=[str(project.folder / "planned.csv")])
    assert files == ["data/flow.nc", "data/old.db", "rates.txt"]
    assert 'files=["data/flow.nc"]' in unclaimed_warning("study", files)
    retake_records(project.folder, Path("results"), Path("results/study"))
    assert (unclaimed(project), outdated_by(project)) == ([], None)


def test_what_is_no_data_is_not_named(project):
    project.write("Snakefile", SNAKEFILE)
    project.write("rules/more.smk", "rule more:\n    output: multiext('both', '.a', '.b')")
    project.write("ideas.txt", "Ask Ann about the weir.\n")
    for name in [*NO_DATA, "data/flow.nc"]:
        project.write(name, "99")
    assert unclaimed(project) == ["data/flow.nc"]


def test_a_copy_with_other_times_has_the_same_data(project, tmp_path):
    copy = Scratch(shutil.copytree(project.folder, tmp_path / "copy", copy_function=shutil.copy))
    os.utime(copy.folder / "data/flow.nc", (1, 1))
    assert unclaimed(copy) == []


def test_a_large_file_is_sampled(project, monkeypatch):
    monkeypatch.setattr(surveys, "_MOST_BYTES_HASHED", 1000)
    large = project.write("large.nc", bytes(2_000_000))
    run_shard(project)
    os.utime(large, (1, 1))
    assert unclaimed(project) == []
    large.write_bytes(bytes(1_999_999) + b"1")
    assert unclaimed(project) == ["large.nc"]


def test_the_planner_need_not_import_numpy():
    script = (
        "import sys, fishsim.store.unclaimed.changes, fishsim.tracking.source_paths; sys.exit('numpy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)

"""A model's notes keep their code and severity on every path from a run to its results."""

import pytest

from fishsim import simulate
from fishsim.models import Model, Note, Run
from fishsim.running.run_rules import PointToRun, RunRules
from fishsim.running.runner import run_points
from fishsim.running.shard_files import read_points, write_shard
from fishsim.tracking.reads import Recording
from fishsim.trials.journal import Journal

POINTS = [PointToRun({}, {})]
EXPECTED = [("Hot.", "model_note", "warning"), ("Smoothed.", "smoothed", "info")]


def noted(streams=None):
    return Run({"y": 1}, notes=["Hot."] if streams.replicate else [Note("Smoothed.", "smoothed", "info")])


def run(points, rules, replicates, cores=1):
    return run_points("study", Model.from_function(noted, "y"), points, rules, replicates, cores=cores)


def fields(notes):
    return sorted((note, note.code, note.severity) for note in notes)


@pytest.mark.parametrize("cores", [1, 2])
def test_notes_pass_through_workers_and_shards(cores, tmp_path):
    shards = [tmp_path / "first", tmp_path / "second"]
    for shard, replicates in zip(shards, [range(2), range(2, 3)], strict=True):
        write_shard(shard, run(POINTS, RunRules(), replicates, cores))
    (runs,) = read_points(shards)
    assert fields(runs.notes) == EXPECTED


def test_notes_are_replayed_from_a_journal(tmp_path):
    for runs_made in (2, 0):
        with (tmp_path / "journal").open("a+b") as file:
            journal = Journal(file, run, Recording(tmp_path), lambda runs: None)
            (runs,) = journal(POINTS, RunRules(), range(2))
        assert (journal.runs_made, fields(runs.notes)) == (runs_made, EXPECTED)


@pytest.mark.parametrize(("note", "expected"), [("Hot.", EXPECTED[0]), (Note(*EXPECTED[1]), EXPECTED[1])])
def test_one_note_need_not_be_in_a_list(note, expected):
    assert fields(simulate(Model.from_function(lambda: Run({"y": 1}, notes=note), "y")).notes) == [expected]

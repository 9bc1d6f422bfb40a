"""Notes keep their codes in the store, and those of earlier releases open as warnings.

Release 0.2.0 wrote the results in tests/data/format_1_v0.2. Every later release must open them, so never edit them.
"""

import json
import pickle
import shutil

import pytest

import fishsim
from fishsim.cli.assessing import assess_file
from fishsim.report.sections import Section
from fishsim.store.loading import notes_to_show
from tests.scratch import DATA

STORED = DATA / "format_1_v0.2"


def contents_of(folder):
    return json.loads((folder / "contents.json").read_text())


def details(results):
    return [(str(note), note.code, note.severity, note.analysis) for note in results.notes]


def test_codes_survive_saving_loading_and_pickling(scratch, tmp_path):
    results = scratch.run("""
        replicates: 4
        cases: {a: {}, b: {set: {x: 2}}}
        analyses: {regret: {kind: regret, outcome: y}}
        default_figures: false
    """)
    assert {note.severity for note in results.notes} == {"warning", "info"}
    loaded = fishsim.load_results(results.save(tmp_path / "saved").parent)
    assert details(loaded) == details(pickle.loads(pickle.dumps(loaded))) == details(results)
    assert loaded.warnings == [note for note in results.notes if note.severity == "warning"]
    contents = contents_of(tmp_path / "saved")
    assert contents["notes"] == [note["text"] for note in contents["coded_notes"]] == results.notes
    assert loaded.provenance["format_version"] == 1


@pytest.mark.parametrize("study", ["experiment", "assessment"])
def test_the_notes_of_0_2_0_are_unclassified_warnings_even_when_saved_again(study, tmp_path):
    results = fishsim.load_results(STORED / study)
    assert results.provenance["fishsim"] == "0.2.0"
    assert results.warnings == results.notes == contents_of(STORED / study)["notes"]
    assert [note.code for note in results.notes] == ["unclassified"] * 4
    assert details(fishsim.load_results(results.save(tmp_path / "again").parent)) == details(results)


def test_the_notes_of_0_1_0_are_unclassified_warnings(tmp_path):
    """The stored study has no note, so its copy is given one in the same form."""
    folder = shutil.copytree(DATA / "format_1/stored/kept", tmp_path / "kept")
    assert fishsim.load_results(folder).warnings == []
    (folder / "contents.json").write_text(json.dumps(contents_of(folder) | {"notes": ["best: A tie.", "Mind: this."]}))
    assert details(fishsim.load_results(folder)) == [
        ("best: A tie.", "unclassified", "warning", "best"),
        ("Mind: this.", "unclassified", "warning", ""),
    ]


def test_the_pages_of_0_2_0_still_show_labels_and_lead_with_the_warnings_on_the_data():
    warnings = Section(STORED / "experiment").warnings
    assert len(warnings) == 3
    assert warnings[-1] == "The fit uses 1 target. The design has no point for the other 1: fishing effort 0.5."
    contents = contents_of(STORED / "assessment")
    assert notes_to_show(contents) == (contents["warnings"], contents["notes"][1:], [])


def test_an_assessment_stores_its_severities_and_prints_each_as_what_it_is(tmp_path, capsys):
    (file := tmp_path / "fish.csv").write_text("length,count\n10,2\n12,9\n14,30\n16,41\n18,28\n20,17\n22,9\n90,1\n")
    assess_file(file, tmp_path / "out", {})
    results, printed = fishsim.load_results(tmp_path / "out"), capsys.readouterr().out
    assert {note.severity for note in results.notes} == {"warning", "info"}
    assert all(note.code != "unclassified" for note in results.notes)
    assert [note for note in results.notes if f"Warning: {note}" in printed] == results.warnings
    assert all(f"Note: {note}" in printed for note in results.notes if note.severity == "info")
    assert printed.startswith("Warning: The length 90")

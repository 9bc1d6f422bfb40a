"""The notes that a study gathers from its model and analyses, and what its answer says of undefined runs."""

import pytest

import fishsim
from fishsim import Note
from fishsim.models import Model, Run
from tests.line_studies import GRID

ON_Y, ON_ROOT = "{kind: best_level, outcome: y}", "{kind: best_level, outcome: root, goal: higher}"


@pytest.mark.parametrize(
    ("analyses", "answer", "tells"),
    [
        (f"best: {ON_Y}", "The best root is {{ summary(outcome='root', x=0.5).mean }}.", True),
        (f"best: {ON_Y}", "{{ best.x }} and {{ summary(outcome='root', x=0.5).mean }}.", True),
        (f"risk: {ON_ROOT}, top: {ON_Y}", "At little risk, choose {{ top.x }}.", False),
        (f"best: {ON_ROOT}, best_y: {ON_Y}", "Choose {{ best_y.x }}.", False),
        (f"top: {ON_Y}, best: {ON_ROOT}", "{{ top.x }} or {{ best_ranking(rank=1).x }}.", True),
        (f"best: {ON_ROOT}, top: {ON_Y}", "{{ top.no_such_column }}", True),
    ],
)
def test_an_answer_tells_of_undefined_runs_in_just_what_it_rests_on(scratch, analyses, answer, tells):
    results = scratch.run(GRID % "[0.5, 2]" + f'replicates: 30\nanalyses: {{{analyses}}}\nanswer: "{answer}"')
    assert results.runs["root"].isna().any()
    assert ("is undefined in" in results.answer) == tells


def test_plain_sentences_become_warnings_and_a_users_own_notes_keep_their_codes(scratch):
    scratch.write(
        "analyses/mine.py",
        """
        from fishsim import Note

        def analyse(results, one: bool = False):
            table = results.summary
            table.attrs["notes"] = "Alone." if one else ["Take care.", Note("By the way.", "aside", "info")]
            return table
        """,
    )
    results = scratch.run("replicates: 1\nanalyses: {mine: {kind: mine}, one: {kind: mine, one: true}}")
    assert [(note, note.code, note.severity, note.analysis) for note in results.notes] == [
        ("mine: Take care.", "analysis_note", "warning", "mine"),
        ("mine: By the way.", "aside", "info", "mine"),
        ("one: Alone.", "analysis_note", "warning", "one"),
    ]
    assert results.warnings == ["mine: Take care.", "one: Alone."]


def remarking(x=0):
    return Run({"y": x}, notes=["Plain."] if x else [Note("Coded.", "mine", "info")])


def test_a_models_note_keeps_its_code_when_it_is_told_where_it_arose():
    design = {"kind": "grid", "axes": {"x": [0, 1]}}
    results = fishsim.run_experiment(
        {"question": "?", "model": Model.from_function(remarking, ["y"]), "design": design}
    )
    assert [(note.code, note.severity) for note in results.notes] == [("mine", "info"), ("model_note", "warning")]
    assert results.notes[1] == "Plain. This is so at X 1."

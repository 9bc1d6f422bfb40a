"""The class of notes, and the codes that the source gives them."""

import ast
import copy
import json
import pickle
import re

import pytest
import yaml

from docs.generate import SOURCE, notes_in, notes_in_source
from fishsim.utils.notes import Note, as_note, info, warnings_among


@pytest.mark.parametrize(
    "round_trip",
    [
        lambda note: pickle.loads(pickle.dumps(note)),
        lambda note: Note.from_data(json.loads(json.dumps(note.to_data()))),
        lambda note: as_note(note, "other"),
        copy.deepcopy,
    ],
)
def test_a_note_keeps_its_attributes(round_trip):
    note = round_trip(info("aside", "Ratio: 2 to 1.").of_analysis("best"))
    assert (note, note.code, note.severity, note.analysis) == ("best: Ratio: 2 to 1.", "aside", "info", "best")
    assert note.without_analysis() == note.without_analysis().without_analysis() == "Ratio: 2 to 1."


def test_a_plain_sentence_is_a_warning_and_an_unknown_severity_is_refused():
    assert warnings_among(["Plain.", info("aside", "Slight."), Note("Grave.", "grave")]) == ["Plain.", "Grave."]
    with pytest.raises(ValueError, match="'warning' or 'info'"):
        Note("Grave.", "grave", "error")


def test_every_way_of_making_a_note_is_found():
    source = """
from fishsim.models import Note
from fishsim.utils import notes
from fishsim.utils.notes import as_note, warning as warn
warn("a", f"Only {n} runs."), notes.info("b", text), Note("C.", code="c"), as_note(text, "d", "info"), warn(code, "E.")
logger.warning("This is no note.")
"""
    found = [(note.code, note.severity) for note in notes_in(source, "toy")]
    assert found == [("a", "warning"), ("b", "info"), ("c", "warning"), ("d", "info"), (None, "warning")]


def test_every_note_has_a_literal_code_and_no_code_has_two_severities():
    notes, severities = notes_in_source(), {}
    assert len(notes) > 50
    for note in notes:
        assert re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", note.code or ""), note
        assert note.severity in ("warning", "info"), note
        assert severities.setdefault(note.code, note.severity) == note.severity, note


def is_plain_sentence(node):
    """Return whether an expression gives a literal sentence, or a list that holds one."""
    match node:
        case ast.JoinedStr():
            return True
        case ast.Constant(value=str(text)):
            return " " in text
        case ast.List(elts=parts) | ast.Tuple(elts=parts) | ast.Set(elts=parts):
            return any(map(is_plain_sentence, parts))
        case ast.BinOp(left=one, right=other) | ast.IfExp(body=one, orelse=other):
            return is_plain_sentence(one) or is_plain_sentence(other)
        case ast.ListComp(elt=each) | ast.GeneratorExp(elt=each):
            return is_plain_sentence(each)
    return False


def given_to_notes(node):
    """Return the expressions that a statement or an argument puts into something named `notes`."""
    match node:
        case ast.keyword(arg="notes", value=value):
            return [value]
        case ast.Assign(targets=[target], value=value) | ast.AugAssign(target=target, value=value):
            values = [value]
        case ast.Call(func=ast.Attribute(value=target, attr="append" | "add" | "extend"), args=values):
            pass
        case _:
            return []
    return values if re.search(r"\bnotes$", ast.unparse(target)) else []


@pytest.mark.parametrize(
    "package",
    ["aggregation", "analyses", "assessment", "designs", "kernels", "models", "running", "steps", "tables", "trials"],
)
def test_no_plain_sentence_is_added_to_a_list_of_notes(package):
    plain = [
        f"{file.relative_to(SOURCE)}:{value.lineno}"
        for file in (SOURCE / package).rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        for value in given_to_notes(node)
        if is_plain_sentence(value)
    ]
    assert not plain


def test_a_warning_is_not_lost_beside_an_aside_with_the_same_words():
    notes = {info("aside", "Same."), Note("Same.", "grave"), Note("Same.", "grave")}
    assert sorted(note.severity for note in notes) == ["info", "warning"]
    assert notes >= {"Same."}


def test_notes_are_plain_text_in_yaml():
    assert yaml.safe_dump([Note("Grave.", "grave")]) == yaml.dump([Note("Grave.", "grave")]) == "- Grave.\n"


def test_a_sentence_is_no_code():
    with pytest.raises(ValueError, match="text comes first"):
        Note("grave", "The stock never recovers.")

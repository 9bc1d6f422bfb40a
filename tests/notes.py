"""Reads a study's notes by their codes, so that tests do not depend on their wording."""


def codes(results):
    return [note.code for note in results.notes]


def said(results, code):
    """Return the words of the notes that have this code, to check a number or a piece of advice in them."""
    return " ".join(note for note in results.notes if note.code == code)

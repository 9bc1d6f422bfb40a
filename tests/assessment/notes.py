"""Assertions on notes by their codes, so that their wording may change."""


def codes(notes):
    return [note.code for note in notes]


def says(notes, code, words=""):
    """Return whether a note has this code and holds these words, which are for its numbers or its advice."""
    return any(note.code == code and words in note for note in notes)

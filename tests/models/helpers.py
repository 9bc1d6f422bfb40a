"""What the tests of several models share."""


def note_codes(result):
    return [note.code for note in result.notes]

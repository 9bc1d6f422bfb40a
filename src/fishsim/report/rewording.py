"""Replacement of internal names in text, such as `min_length=170`, by the study's labels.

Some table cells, such as `level`, `tied_with` and those of the claims, hold such names on purpose: claims and users'
scripts match them, whatever the labels are. So do the stored settings, and the notes of results from 0.1.0 and 0.2.0.
Later notes are written with labels, and are shown as they are.
"""

import re
from contextlib import suppress
from typing import Any

from fishsim.tables.columns import within_sentence
from fishsim.tables.layout import Layout

# Text in backticks is meant to be typed, so the first alternative matches it and leaves it unchanged.
_NAMES = re.compile(
    r"`[^`]*`|"
    r"(?P<name>\b\w+)=(?P<level>\[[^\]]*\]|\{[^}]*\}|(?:(?! against |\. |\.$)[^,;])+)|"
    r"(?P<word>\b[A-Za-z]\w*_\w+\b)"
)
_CONSTANTS = {"true": True, "false": False, "none": None, "null": None}


def reworded(text: str, layout: Layout) -> str:
    """Return the text with `name=level` pairs, and names that contain an underscore, replaced by their labels."""

    def words(match: re.Match[str]) -> str:
        name, word = match["name"], match["word"]
        if name and (name in layout.labels or name in layout.keys):
            return layout.name({name: _typed(match["level"].strip())}, [name])
        if word in layout.cases:
            return layout.case(word).label
        return within_sentence(layout.quantity(word).label) if word in layout.labels else match[0]

    return _NAMES.sub(words, text)


def _typed(level: str) -> Any:
    with suppress(ValueError):
        return float(level)
    return _CONSTANTS.get(level, level.strip("'"))

"""Matching of the levels that settings name to those that were run. Planning and the analyses both use it."""

import math
import numbers
import re
from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Real
from typing import Any

_TYPO_LIKENESS = 0.7


def is_same_level(wanted: Any, level: Any) -> bool:
    """Return whether `wanted` names this level.

    `none` matches a null. A number also matches its text, which is how a column of mixed levels holds it.
    """
    if _word(wanted) == _word(level):
        return True
    both_are_text = isinstance(wanted, str) and isinstance(level, str)
    return not both_are_text and math.isclose(as_number(wanted), as_number(level), rel_tol=1e-9)


def as_number(level: Any) -> float:
    """Return a level as a float, or NaN if it is not a number.

    Text counts only if it is exactly as Python writes the number, so a name such as '007' gives NaN.
    """
    if isinstance(level, Real):
        return float(level)
    try:
        number = float(level)
    except (TypeError, ValueError):
        return math.nan
    return number if level in (str(number), str(number).removesuffix(".0")) else math.nan


def misspelling(column: str, named: Iterable[Any], levels: Iterable[Any]) -> str:
    """Return an error message if a name looks like a misspelt level, or else an empty string.

    A name is suspect if it is not among `levels` but closely resembles a level that `named` lacks. Other unknown names
    are allowed, since published numbers and targets may cover more than was run.
    """
    words, known = ({each for each in values if isinstance(each, str)} for values in (named, levels))
    for word in sorted(words - known):
        # Names that differ in their digits, such as two years, are different levels.
        alike = {each.casefold(): each for each in sorted(known - words) if _digits(each) == _digits(word)}
        if nearest := get_close_matches(word.casefold(), alike, n=1, cutoff=_TYPO_LIKENESS):
            return f"there is no {column} '{word}'. Did you mean '{alike[nearest[0]]}'? If not, remove it."
    return ""


def _digits(word: str) -> list[str]:
    return re.findall(r"\d+", word)


def _word(level: Any) -> str:
    if level is None or level != level:
        return "none"
    return str(level).lower() if isinstance(level, bool) else str(level)


def level_order(level: Any) -> tuple[bool, Any]:
    """Return a sort key for levels of any type: numbers first, by size, then everything else by its text."""
    is_number = isinstance(level, numbers.Real) and level == level
    return not is_number, level if is_number else str(level)

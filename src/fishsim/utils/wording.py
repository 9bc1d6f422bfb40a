"""Helpers that put counts, lists and durations into the sentences that users read."""

import math
from collections.abc import Iterable, Sequence


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, such as "1 run" or "2,000 runs"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def joined(items: list[str]) -> str:
    """Join items as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def capitalised(text: str) -> str:
    """Make the first letter upper case and, unlike `str.capitalize`, leave the others as they are."""
    return text[:1].upper() + text[1:]


def duration(seconds: float) -> str:
    """Format a time in seconds, minutes or hours, whichever suits its size."""
    if seconds < 120:
        return f"{math.ceil(seconds)} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:,.1f} h"


def listed(items: list[str]) -> str:
    """Join the first few items with semicolons, and say how many more there are."""
    return _first_few(items, most=6, separator="; ", rest="; and {} more")


def comma_listed(items: Iterable[object]) -> str:
    """Join the first few short items, such as names or numbers, with commas, and say how many more there are."""
    return _first_few(list(items), most=8, separator=", ", rest=" and {:,} more")


def _first_few(items: Sequence[object], most: int, separator: str, rest: str) -> str:
    return separator.join(map(str, items[:most])) + (rest.format(len(items) - most) if len(items) > most else "")


def under(name: str) -> str:
    """Return " under NAME", to follow a statement about one case, or "" if the name is empty."""
    return f" under {name}" if name else ""

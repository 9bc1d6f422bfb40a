"""Small pieces of the sentences that users read."""

import math
from collections.abc import Iterable, Sequence


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def joined(items: list[str]) -> str:
    """'a, b and c'."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def duration(seconds: float) -> str:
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
    return f" under {name}" if name else ""

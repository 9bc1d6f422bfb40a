"""An override's value. Hydra's own parser reads it; keys may also be quoted, and any letter may stand unquoted."""

import itertools
import math
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from fishsim.errors import InputError
from fishsim.utils.limits import MOST_POINTS, MOST_YAML_DEPTH

QUOTED = r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*\""""
_ESCAPED = r"\\([\\()\[\]{}:=, \t])"
_TOKEN = re.compile(rf"\$\{{[^}}]+\}}|{_ESCAPED}|{QUOTED}|.", re.DOTALL)
_MAPPING_KEY = re.compile(rf"""[ \t]*({QUOTED}|(?:{_ESCAPED}|[^:,=()\[\]{{}}'"])+?)[ \t]*(?=:)""", re.DOTALL)
_WORDS = ("true", "false", "null", "inf", "nan")


class Sweep(NamedTuple):
    """Several values, as `10,20,30` or `range(10, 40, 10)` gives."""

    levels: list[Any]


class Bare(str):
    """Text that `written` leaves without quotes."""


def parse_value(raw: str) -> Any:
    """Return an override's value as plain data, or as a `Sweep`. A mapping's keys are text, just as they were typed."""
    from hydra.core.override_parser.overrides_parser import OverridesParser
    from hydra.errors import HydraException

    mark = next(mark for length in itertools.count(1) if (mark := "Z" + "q" * length) not in raw)
    try:
        parsed = OverridesParser.create().parse_override(f"key={_encoded(raw, mark)}")
    except HydraException:
        raise InputError(
            "cannot read the value. Close every bracket, and put text with punctuation in quotes."
        ) from None
    if not parsed.is_sweep_override():
        return _decoded(parsed.value(), mark)
    if parsed.is_range_sweep():
        return Sweep(_range_levels(parsed.value()))
    if not parsed.is_choice_sweep():
        raise InputError("a sweep must list its levels, as in 1,2,3 or range(1, 4). A sampled design takes intervals.")
    choices: Any = parsed.value()
    choices.shuffle = False  # The order of an axis changes no number, and a plan must be the same each time.
    return Sweep(_decoded(list(parsed.sweep_iterator()), mark))


def unquoted(text: str) -> str:
    """Return text without its quotes and escapes. Within quotes, as in Hydra, backslashes escape only a quote."""
    if not re.fullmatch(QUOTED, text, re.DOTALL):
        return re.sub(_ESCAPED, r"\1", text)
    return re.sub(rf"(\\+)(?={text[0]})", lambda match: match[1][: len(match[1]) // 2], text[1:])[:-1]


def written(value: Any) -> str:
    """Return the text that `parse_value` reads as this value."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{written_key(key)}: {written(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(written, value))}]"
    if isinstance(value, bool) or value is None:
        return {True: "true", False: "false", None: "null"}[value]
    if isinstance(value, int | float | Bare):
        return str(value)
    text = str(value)
    return text if re.fullmatch(r"[A-Za-z_/][\w./-]*", text) and text.lower() not in _WORDS else _quoted(text)


def written_key(key: str) -> str:
    """Return a key as an override spells it, in quotes unless it is a plain word."""
    return key if re.fullmatch(r"[\w-]+", key) else _quoted(key)


def _quoted(text: str) -> str:
    return "'" + re.sub(r"(\\*)('|\Z)", lambda match: 2 * match[1] + (match[2] and "\\'"), text) + "'"


def _encoded(raw: str, mark: str) -> str:
    """Return a value with its mappings' keys and non-ASCII letters in hexadecimal, which Hydra's parser accepts."""

    def in_hex(text: str) -> str:
        return f"{mark}{text.encode(errors='surrogatepass').hex()}{mark}"

    pieces, opened, position = [], [], 0
    while token := _TOKEN.match(raw, position):
        text, position = token[0], token.end()
        pieces.append(re.sub(r"[^\x00-\x7f]", lambda letter: in_hex(letter[0]), text))
        if text in ("[", "{", "("):
            opened.append(text)
        elif text in ("]", "}", ")"):
            del opened[-1:]
        if len(opened) > MOST_YAML_DEPTH:
            raise InputError(f"this is nested past the limit of {MOST_YAML_DEPTH} levels.")
        if text in ("{", ",") and opened[-1:] == ["{"] and (key := _MAPPING_KEY.match(raw, position)):
            pieces.append(in_hex(unquoted(key[1])))
            position = key.end()
    return "".join(pieces)


def _decoded(value: Any, mark: str) -> Any:
    """Return a parsed value as plain data, with the hexadecimal between each two marks turned back into text."""
    if isinstance(value, dict):
        return {_decoded(key, mark): _decoded(item, mark) for key, item in value.items()}
    if isinstance(value, list):
        return [_decoded(item, mark) for item in value]
    value = getattr(value, "text", value)  # In a sweep, Hydra leaves quoted text wrapped.
    if isinstance(value, str):
        encoded = f"{mark}([0-9a-f]*){mark}"
        return re.sub(encoded, lambda match: bytes.fromhex(match[1]).decode(errors="surrogatepass"), value)
    if not isinstance(value, int | float | None):
        raise InputError("a sweep cannot stand inside a list or a mapping. Give it an override of its own.")
    return value


def _range_levels(sweep: Any) -> list[Any]:
    """Return a range's levels, worked out in decimals so that range(0, 0.4, 0.1) holds 0.3 and stops before 0.4."""
    ends = (sweep.start, sweep.stop, sweep.step)
    start, stop, step = (Decimal(repr(end)) for end in ends)
    count = math.ceil((stop - start) / step) if step and all(map(math.isfinite, ends)) else 0
    if count < 1:
        raise InputError("this range is empty. Write range(start, stop, step); it ends before stop.")
    if count > MOST_POINTS:
        raise InputError(f"this range has {count:,} levels; the limit is {MOST_POINTS:,} points.")
    number = int if all(isinstance(end, int) for end in ends) else float
    return [number(start + index * step) for index in range(count)]

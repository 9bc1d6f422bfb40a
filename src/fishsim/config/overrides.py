"""Overrides in Hydra's grammar, split from one string and applied to the composed tree."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from fishsim.errors import InputError, suggest
from fishsim.limits import MOST_YAML_DEPTH
from fishsim.validation import show

# These hold free text, which Hydra's grammar would turn into a number or a sweep, or refuse.
TEXT_KEYS = frozenset({"output_dir", "question", "answer", "title", "caption", "x_label", "y_label", "data"})
_QUOTED = r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*\""""
_KEY = rf"""(?:{_QUOTED}|[^\s.='"][^.=]*)"""
_EXAMPLE = "Write key=value, as in seed=7, and put text that holds spaces in quotes."


@dataclass(frozen=True)
class Override:
    """`key=value` sets a key, whether or not a file does (so `+` is allowed but not needed); `~key` removes it."""

    text: str
    keys: tuple[str, ...]
    raw_value: str
    removes: bool

    def value(self) -> Any:
        if self.keys[-1] in TEXT_KEYS or self.keys == ("size",):
            return _unquoted(self.raw_value)
        return _parse_value(self.raw_value, self.text)

    def reaches(self, study: str, model: str = "") -> bool:
        """Whether it bears on the tables of this experiment or assessment."""
        if self.keys[0] == "model":
            return self.keys[1] == model
        if self.keys[0] in ("experiment", "assessment"):
            return self.keys[1] == study and self.keys[2:3] not in (("figures",), ("default_figures",))
        return self.keys[0] in ("seed", "size")

    def touches(self, keys: tuple[str | int, ...]) -> bool:
        return all(own == str(other) for own, other in zip(self.keys, keys, strict=False))


def parse_overrides(overrides: object) -> list[Override]:
    """From one string of overrides, or from a list that holds one in each entry."""
    if overrides is None:
        return []
    if isinstance(overrides, str):
        return [_parse(text) for text in _split(overrides)]
    if isinstance(overrides, Iterable) and not isinstance(overrides, dict):
        return [_parse(str(text).strip()) for text in overrides]
    raise InputError(f"overrides is {show(overrides)}, but must be text or a list. {_EXAMPLE}")


def apply_override(tree: dict[str, Any], override: Override) -> None:
    holder: Any = tree
    for depth, key in enumerate(override.keys):
        path = ".".join(override.keys[:depth])
        if isinstance(holder, list):
            if not key.isdecimal() or int(key) >= len(holder):
                raise InputError(f"override {override.text}: {path} is a list, of entries 0 to {len(holder) - 1}.")
        elif not isinstance(holder, dict):
            raise InputError(f"override {override.text}: {path} is {show(holder)}, which has no keys.")
        elif override.removes and key not in holder:
            raise InputError(f"override {override.text}: there is no '{key}' to remove. {suggest(key, holder)}")
        slot: Any = int(key) if isinstance(holder, list) else key
        present = holder[slot] if isinstance(holder, list) else holder.get(slot)
        if depth < len(override.keys) - 1:
            holder[slot] = {} if present is None else present
            holder = holder[slot]
        elif override.removes:
            del holder[slot]
        else:
            holder[slot] = _merged(present, override.value())


def _merged(present: Any, new: Any) -> Any:
    """As in Hydra, mappings merge and all else replaces. A mapping of another `kind` replaces too."""
    if not (isinstance(present, dict) and isinstance(new, dict)):
        return new
    if "kind" in new and new["kind"] != present.get("kind"):
        return new
    return present | {key: _merged(present.get(key), item) for key, item in new.items()}


def _split(text: str) -> Iterator[str]:
    """Split at white space outside brackets and quotes. An apostrophe within a word is no quote."""
    depth, word = 0, ""
    for token in re.findall(rf"""(?<!\w)(?:{_QUOTED})|\\.|.""", text, flags=re.DOTALL):
        if token in ("'", '"') and not word[-1:].isalnum():
            raise InputError(f"overrides: a quote is not closed in {text}")
        depth += (token in ("[", "{", "(")) - (token in ("]", "}", ")"))
        if token.isspace() and depth <= 0:
            if word:
                yield word
            depth, word = 0, ""
        else:
            word += " " if token == "\\ " else token
    if word:
        yield word


def _parse(text: str) -> Override:
    match = re.fullmatch(rf"(\+{{0,2}}|~)(?![+~])({_KEY}(?:\.{_KEY})*)(?:=(.*))?", text, flags=re.DOTALL)
    if not match or (match[3] is None and match[1] != "~"):
        raise InputError(f"'{text}' is not an override. {_EXAMPLE} Targets go before --config.")
    keys = tuple(_unquoted(key) for key in re.findall(_KEY, match[2]))
    return Override(text, keys, (match[3] or "").strip(), removes=match[1] == "~")


def _unquoted(text: str) -> str:
    return text[1:-1].replace(f"\\{text[0]}", text[0]) if re.fullmatch(_QUOTED, text) else text


def _parse_value(raw: str, text: str) -> Any:
    from hydra.core.override_parser.overrides_parser import OverridesParser
    from hydra.errors import HydraException

    depth = 0
    for character in raw:
        depth += (character in "[{(") - (character in "]})")
        if depth > MOST_YAML_DEPTH:
            raise InputError(f"override {text[:60]}...: this is nested past the limit of {MOST_YAML_DEPTH} levels.")
    # Hydra's grammar has no quoted keys, and no letters outside ASCII unless they are quoted.
    hidden: dict[str, str] = {}

    def hide(match: re.Match[str]) -> str:
        is_key = raw[match.end() :].lstrip().startswith(":")
        if not is_key and (match[0].isascii() or re.fullmatch(_QUOTED, match[0])):
            return match[0]
        hidden[token := f"_text_{len(hidden)}_"] = _unquoted(match[0])
        return token

    def restore(value: Any) -> Any:
        if isinstance(value, dict):
            return {restore(str(key)): restore(item) for key, item in value.items()}
        if isinstance(value, list):
            return [restore(item) for item in value]
        return hidden.get(value, value) if isinstance(value, str) else value

    prepared = re.sub(rf"""\$\{{[^}}]*\}}|{_QUOTED}|[^\s\[\]{{}},:'"$]+(?: +[^\s\[\]{{}},:'"$]+)*""", hide, raw)
    try:
        parsed = OverridesParser.create().parse_override(f"key={prepared}")
    except HydraException:
        raise InputError(
            f"override {text}: cannot read the value. Close every bracket, and put text with punctuation in quotes."
        ) from None
    if parsed.is_sweep_override():
        raise InputError(
            f"override {text}: give one value. Write decimals with a point and a list as [1, 2]; a sweep is a design."
        )
    return restore(parsed.value())

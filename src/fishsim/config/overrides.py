"""Overrides in Hydra's grammar: parsed from a command line or from Snakemake's config."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from fishsim.config.documents import without_suffix
from fishsim.config.grammar import QUOTED, Sweep, parse_value, unquoted
from fishsim.errors import InputError
from fishsim.utils.validation import Location, show

STUDY_GROUPS = ("experiment", "assessment")
# Every file of these groups joins the config under its own name, so they have no option to choose.
NAMED_GROUPS = ("model", *STUDY_GROUPS)
# All studies have the same values for these.
COMMON_KEYS = ("seed", "size", "output_dir", "plot")
# These are the keys of `Root`, whose schema a run with nothing to do would otherwise have to import.
TOP_KEYS = (*COMMON_KEYS, *NAMED_GROUPS)
# These hold free text, which Hydra's grammar would turn into a number or a sweep, or refuse.
_TEXT_KEYS = frozenset({"output_dir", "question", "answer", "title", "caption", "x_label", "y_label", "data"})
_KEY = rf"""(?:{QUOTED}|[^\s.='"][^.=]*)"""
_EXAMPLE = "Write key=value, as in seed=7, and put text that holds spaces in quotes."


@dataclass(frozen=True)
class Override:
    """`key=value` sets a key, whether or not a file does (so `+` is allowed but not needed); `~key` removes it.

    `guessed` has each place where Snakemake gave text that was taken for a number, true, false or null, and that text.
    `changed` has the studies that an override of a config group changes, once the config is loaded.
    """

    text: str
    keys: tuple[str, ...]
    raw_value: str
    removes: bool
    guessed: tuple[tuple[Location, str], ...] = ()
    changed: frozenset[str] | None = None

    def value(self) -> Any:
        """Return the value as plain data, or as a `Sweep`."""
        if takes_text(self.keys):
            return unquoted(self.raw_value)
        try:
            return parse_value(self.raw_value)
        except InputError as error:
            raise InputError(
                f"override {self.text if len(self.text) < 200 else self.text[:60] + '...'}: {error}"
            ) from None

    @property
    def adds(self) -> bool:
        """Whether it starts with Hydra's `+` or `++`."""
        return self.text.startswith("+")

    @property
    def names(self) -> list[str]:
        """The value read as the name of a config file, or as a list of such names."""
        names = (unquoted(name.strip()) for name in self.raw_value.strip("[]").split(","))
        return [without_suffix(name) for name in names if name]

    @property
    def is_sweep(self) -> bool:
        """Whether it gives several levels, as `1,2,3` and `range(1, 4)` do."""
        return any(sign in self.raw_value for sign in ",(") and not self.selects and isinstance(self.value(), Sweep)

    @property
    def selects(self) -> list[str]:
        """The studies that `+experiment=NAME` or `+assessment=NAME` names. Such an override changes no setting."""
        if len(self.keys) > 1 or self.keys[0] not in STUDY_GROUPS or self.removes or "{" in self.raw_value:
            return []
        return self.names

    def reaches(self, study: str, model: str = "") -> bool:
        """Return whether it bears on the tables of this experiment or assessment."""
        if self.changed is not None:
            return study in self.changed
        if self.keys[0] == "model":
            return self.keys[1:2] == (model,)
        if self.keys[0] in STUDY_GROUPS:
            return self.keys[1:2] == (study,) and self.keys[2:3] not in (("figures",), ("default_figures",))
        return self.keys[0] in ("seed", "size")

    def touches(self, keys: Location) -> bool:
        """Return whether it sets this location, a key within it or a mapping around it."""
        return not self.selects and all(own == str(other) for own, other in zip(self.keys, keys, strict=False))


def parse_overrides(overrides: object) -> list[Override]:
    """Return the overrides in one string, or in a list that holds one in each entry, parsed already or not."""
    if overrides is None:
        return []
    if isinstance(overrides, str):
        return [parse_override(text) for text in _split(overrides)]
    if isinstance(overrides, Iterable) and not isinstance(overrides, Mapping):
        return [each if isinstance(each, Override) else parse_override(_stripped(str(each))) for each in overrides]
    raise InputError(f"overrides is {show(overrides)}, but must be text or a list. {_EXAMPLE}")


def selected_studies(overrides: Iterable[Override]) -> list[str]:
    """Return the studies that `+experiment=NAME` and `+assessment=NAME` select as targets."""
    return list(dict.fromkeys(name for override in overrides for name in override.selects))


def _split(text: str) -> Iterator[str]:
    """Split at white space outside brackets and quotes. An apostrophe within a word is no quote."""
    depth, word = 0, ""
    for token in re.findall(rf"""(?<!\w)(?:{QUOTED})|\\.|.""", text, flags=re.DOTALL):
        if token in ("'", '"') and not word[-1:].isalnum():
            raise InputError(f"overrides: a quote is not closed in {text}")
        depth += (token in ("[", "{", "(")) - (token in ("]", "}", ")"))
        if token.isspace() and depth <= 0:
            if word:
                yield word
            depth, word = 0, ""
        else:
            word += token
    if word:
        yield word


def parse_override(text: str) -> Override:
    match = re.fullmatch(rf"(\+{{0,2}}|~)(?![+~])({_KEY}(?:\.{_KEY})*)(?:=(.*))?", text, flags=re.DOTALL)
    if not match or (match[3] is None and match[1] != "~"):
        raise InputError(f"'{text}' is not an override. {_EXAMPLE} Targets go before --config.")
    keys = tuple(unquoted(key) for key in re.findall(_KEY, match[2], flags=re.DOTALL))
    return Override(text, keys, _stripped(match[3] or ""), removes=match[1] == "~")


def _stripped(text: str) -> str:
    """Return the text without the white space around it, but for a last space that a backslash escapes."""
    kept = text.strip()
    backslashes = len(kept) - len(kept.rstrip("\\"))
    return text.lstrip()[: len(kept) + backslashes % 2]


def takes_text(keys: Location) -> bool:
    """Return whether the value at these keys is always text, however much it looks like a number or a sweep."""
    names_a_parameter = keys[0] == "model" or any(key in ("set", "axes", "ranges", "points") for key in keys[2:-1])
    return keys == ("size",) or (keys[-1] in _TEXT_KEYS and not names_a_parameter)

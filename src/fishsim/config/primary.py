"""Hydra's primary config: the user's config.yaml, with the shipped one beneath it."""

import re
from dataclasses import replace
from typing import Any

from fishsim.config.defaults_lists import SELF, SearchPath, entries_of, without_suffix
from fishsim.config.documents import Document
from fishsim.errors import InputError

_SHIPPED = "shipped config"


def add_primaries(search_path: SearchPath, documents: list[Document]) -> None:
    """Add the last of these files as `config`, built on the one before it."""
    sizes = [size for document in documents for size in _sizes_chosen(document)]
    if not sizes:
        place = documents[-1].place(("defaults",)) if documents else "config"
        raise InputError(f"{place}: the defaults list must choose a size, as in `- size: paper`.")
    size, place = sizes[-1]
    *shipped, own = documents
    entries = entries_of(own)
    if shipped:
        named = {_key_of(entry) for entry, _ in entries} | {SELF, "size"}
        entries = [each for each in entries_of(shipped[0]) if _key_of(each[0]) not in named] + entries
    # One entry stands for all the ways of naming a size, in the place of the first.
    position = next((index for index, (entry, _) in enumerate(entries) if _names_a_size(entry)), 0)
    entries = [each for each in entries if not _names_a_size(each[0])]
    entries.insert(position, ({"size": size}, place))
    search_path.add("config", _settings(own), entries)
    if shipped:
        search_path.add(_SHIPPED, _settings(shipped[0]), [])
        search_path.configs["config"]["content"]["defaults"].insert(0, _SHIPPED)


def _sizes_chosen(document: Document) -> list[tuple[str, str]]:
    """Each size that a file names, with its place: in its defaults list, or as `size: NAME`."""
    sizes: list[tuple[str, str]] = []
    for entry, place in entries_of(document):
        if _names_a_size(entry):
            ((key, name),) = entry.items()
            if sizes and not key.startswith("override"):
                raise InputError(f"{place}: cannot use a second size in defaults. Keep one.")
            sizes.append((without_suffix(str(name)), place))
    if isinstance(name := document.data.get("size"), str):
        sizes.append((name, document.place(("size",))))
    return sizes


def _settings(document: Document) -> Document:
    """Without the keys that set nothing in the tree."""
    unused = ("hydra", "size") if isinstance(document.data.get("size"), str) else ("hydra",)
    return replace(document, data={key: item for key, item in document.data.items() if key not in unused})


def _key_of(entry: Any) -> str:
    return str(next(iter(entry), "") if isinstance(entry, dict) else entry).lstrip("/")


def _names_a_size(entry: Any) -> bool:
    return isinstance(entry, dict) and len(entry) == 1 and bool(re.fullmatch("(override +/?)?size", _key_of(entry)))

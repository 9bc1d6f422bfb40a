"""Gathers the files that a defaults list leads to, for Hydra to compose.

Each entry is checked on the way, since Hydra's own errors have no line and suggest no name.
"""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from fishsim.config.documents import MISSING, Document, without_suffix
from fishsim.config.group_overrides import Choice
from fishsim.config.merging import Skeletons, expand_shorthand
from fishsim.config.overrides import NAMED_GROUPS, STUDY_GROUPS
from fishsim.config.project import Project
from fishsim.errors import InputError, suggest
from fishsim.utils.validation import show

_SELF = "_self_"
_SHIPPED_PRIMARY = "shipped config"
_BUILT_IN_GROUPS = ("size", *NAMED_GROUPS)
_ABSOLUTE_OVERRIDE = re.compile(r"override /(?P<group>[^@]+)(?:@(?:_global_\.)?([^_].*))?")
_GROUP_KEY = re.compile(r"(?P<keywords>(?:(?:optional|override) +)*)(?P<group>[^@\s]+)(?P<package>@\S*)?")


class GroupEntry(NamedTuple):
    """An entry `group: option` in the defaults list of the config at `path`. `group` is named from the top."""

    path: str
    place: str
    group: str
    options: list[str]


class SearchPath:
    """The configs that Hydra can find in one composition.

    Attributes:
        configs: Each config by its path, as `compose_configs` takes them.
        entries: Each `group: option` in their defaults lists.
        chosen: The groups that a study's own files name from the top and with no package, as in `/gear: trawl`.
    """

    def __init__(self, project: Project, read: Callable[[Path], Document], skeletons: Skeletons) -> None:
        self._project, self._read, self._skeletons = project, read, skeletons
        self.configs: dict[str, dict[str, Any]] = {}
        self.entries: list[GroupEntry] = []
        self.chosen: set[str] = set()
        self._chain: list[Document] = []
        self._files_behind: dict[Path, set[Path]] = {}
        self._taken: dict[str, list[Choice]] = {}

    def add(self, path: str, document: Document, entries: list[tuple[Any, str]] | None = None) -> None:
        """Add a file and all that it leads to. `entries`, each with its place, stand in for the file's own list."""
        if any(document.path == each.path for each in self._chain):
            circle = " builds on ".join(each.name for each in (*self._chain, document))
            raise InputError(f"{self._chain[-1].place(('defaults',))}: defaults go round in a circle: {circle}.")
        files = self._files_behind.setdefault(document.path, {document.path})
        if path not in self.configs:
            self._add_config(path, document, entries_of(document) if entries is None else entries)
        for each in self._chain:
            self._files_behind[each.path] |= files

    def _add_config(self, path: str, document: Document, entries: list[tuple[Any, str]]) -> None:
        group = path.rpartition("/")[0]
        self._chain.append(document)
        defaults: list[Any] = []
        for entry, place in entries:
            if (checked := self._add_entry(entry, path, place)) in defaults:
                raise InputError(f"{place}: {show(entry)} stands twice in defaults.")
            defaults.append(checked)
        self._chain.pop()
        settings = settings_of(document)
        # A list of cases becomes a mapping, so that it merges with the options' cases instead of replacing them.
        if "cases" in settings and any(re.search(r"@(_here_\.)?cases\b", _key_of(entry)) for entry in defaults):
            settings["cases"] = expand_shorthand("cases", settings["cases"])
        content = self._skeletons.make(document, settings) | {"defaults": defaults}
        self.configs[path] = {"package": None if group in _BUILT_IN_GROUPS else document.package, "content": content}

    def add_primaries(self, documents: list[Document]) -> None:
        """Add Hydra's primary config: the user's config.yaml, which comes last here, built on the shipped one."""
        sizes = [size for document in documents for size in _sizes_chosen(document)]
        if not sizes:
            place = documents[-1].place(("defaults",)) if documents else "config"
            raise InputError(f"{place}: the defaults list must choose a size, as in `- size: paper`.")
        size, place = sizes[-1]
        *shipped, own = documents
        entries = entries_of(own)
        if shipped:
            named = {_key_of(entry) for entry, _ in entries} | {_SELF, "size"}
            entries = [each for each in entries_of(shipped[0]) if _key_of(each[0]) not in named] + entries
        # One entry stands for all the ways of naming a size, in the place of the first.
        position = next((index for index, (entry, _) in enumerate(entries) if _names_a_size(entry)), 0)
        entries = [each for each in entries if not _names_a_size(each[0])]
        entries.insert(position, ({"size": size}, place))
        self.add("config", _without_unused_keys(own), entries)
        if shipped:
            self.add(_SHIPPED_PRIMARY, _without_unused_keys(shipped[0]), [])
            self.configs["config"]["content"]["defaults"].insert(0, _SHIPPED_PRIMARY)

    def add_option(self, group: str, name: str, place: str, optional: bool = False) -> set[Path]:
        """Add a group's option, or each of them if Hydra has yet to work out the name, and return the files needed."""
        if "/" in name and "${" not in name:  # An option may lie in a folder within its group.
            group, name = f"{group}/{name}".rsplit("/", 1)
        files = self._files(group, name, place, may_lack=optional or "${" in name)
        names = files.keys() if "${" in name else files.keys() & {name}
        for each in names:
            document = self._read(files[each])
            if group == "size":
                document = replace(document, data={"name": each} | document.data)
            self.add(f"{group}/{each}".lstrip("/"), document)
        return {file for each in names for file in self._files_behind[files[each]]}

    def take_overrides(self, path: str, leave: Collection[str]) -> list[Choice]:
        """Take each `override /group: option` out of a `_global_` config and its bases, and return it as a choice.

        The configs at the paths in `leave` keep their entries.
        """
        config = self.configs.get(path)
        if path in self._taken or path in leave or not config or config["package"] != "_global_":
            return self._taken.get(path, [])
        choices = self._taken[path] = []
        defaults = config["content"]["defaults"]
        for entry in list(defaults):
            if isinstance(entry, str):
                choices += self.take_overrides(_from_top(entry, path.rpartition("/")[0]), leave)
            elif parts := _ABSOLUTE_OVERRIDE.fullmatch(_key_of(entry)):
                defaults.remove(entry)
                (value,) = entry.values()
                options = value if isinstance(value, list) else [] if value is None else [value]
                place = [each.place for each in self.entries if (each.path, each.group) == (path, parts["group"])][-1]
                key = "@".join(filter(None, parts.groups()))
                choices.append(Choice(key, tuple(options), place, in_file=True))
        return choices

    def _files(self, group: str, name: str, place: str, may_lack: bool = False) -> dict[str, Path]:
        """Return a group's files by name. Unless it `may_lack` one of this name, that is an error."""
        files = self._project.files(group)
        if problem := self._project.misnamed(group, any_name=True).get(name):
            raise InputError(problem)
        if name not in files and not may_lack:
            noun = group if group in _BUILT_IN_GROUPS else f"option of {group}" if group else "config file"
            hint = suggest(name, files if group else files.keys() - {"config"})
            raise InputError(f"{place}: unknown {noun} '{name}'. {hint}")
        return files

    def _add_entry(self, entry: Any, config_path: str, place: str) -> Any:
        """Add the files that an entry of the config at this path names, and return the entry as Hydra is to read it."""
        within = config_path.rpartition("/")[0]
        if entry == _SELF:
            return entry
        if within in _BUILT_IN_GROUPS and (base := _base_named(entry, within)):
            return self._add_base(base, within, place)
        if isinstance(entry, str):
            path, at, package = entry.partition("@")
            group, _, name = _from_top(without_suffix(path), within).rpartition("/")
            self._check_group(group, entry, within, place)
            self.add_option(group, name, place)
            return f"{without_suffix(path)}{at}{package}"
        key, value = next(iter(entry.items())) if isinstance(entry, dict) and len(entry) == 1 else ("", None)
        names = value if isinstance(value, list) else [] if value is None else [value]
        if not (parts := _GROUP_KEY.fullmatch(str(key))) or not all(isinstance(name, str | int) for name in names):
            raise InputError(f"{place}: cannot use {show(entry)} in defaults. Write a file's name, or `group: option`.")
        group, optional = _from_top(parts["group"], within), "optional" in parts["keywords"]
        self._check_group(group, entry, within, place, optional)
        names = [without_suffix(str(name)) for name in names]
        self.entries.append(GroupEntry(config_path, place, group, names))
        for name in names:
            if name != MISSING:
                self.add_option(group, name, place, optional)
        if within in STUDY_GROUPS and parts["group"].startswith("/") and not parts["package"]:
            options = [self.configs.get(f"{group}/{name}") for name in names]
            if group.startswith("model/") and any(option and not option["package"] for option in options):
                raise InputError(f"{place}: this would clash with the key `model`. Write `- /{group}@set: OPTION`.")
            self.chosen.add(group)
        return {" ".join(key.split()): names if isinstance(value, list) else next(iter(names), None)}

    def _add_base(self, name: str, group: str, place: str) -> str:
        """Add a file that another of its group builds on, and return the entry for it.

        A file that takes the place of a shipped one can build on that one by its own name.
        """
        path, role = self._files(group, name, place)[name], "base"
        if path == self._chain[-1].path and name in (shipped := self._project.shipped(group)):
            path, role = shipped[name], "shipped"
        document = self._read(path)
        if group == "size":  # A size does not inherit its name.
            document = replace(document, data={key: item for key, item in document.data.items() if key != "name"})
        self.add(f"{group}/{name} ({role})", document)
        return f"{name} ({role})@_here_"

    def _check_group(self, group: str, entry: Any, within: str, place: str, optional: bool = False) -> None:
        named = group.removeprefix(f"{within}/") if group not in self._project.groups else group
        if named in NAMED_GROUPS or (named == "size" and within in NAMED_GROUPS):
            raise InputError(
                f"{place}: cannot use {show(entry)} in defaults. Every file in model/, experiment/ and assessment/ "
                "joins the config by itself. Select a study with +experiment=NAME, a size with the override "
                "size=NAME, and an experiment's model with its key `model`."
            )
        if group and group != "size" and group not in self._project.groups and not optional:
            groups = [f"/{each}" if within else each for each in ("size", *self._project.groups)]
            hint = suggest(f"/{named}" if within else named, groups)
            raise InputError(f"{place}: unknown config group '{group}': there is no such folder in config/. {hint}")


def entries_of(document: Document) -> list[tuple[Any, str]]:
    """Return each entry of a file's defaults list, with its place."""
    entries = document.data.get("defaults")
    if not isinstance(entries, list | None):
        raise InputError(f"{document.place(('defaults',))}: defaults must be a list, as in `defaults: [NAME]`.")
    return [(entry, document.place(("defaults", index))) for index, entry in enumerate(entries or [])]


def settings_of(document: Document) -> dict[str, Any]:
    """Return all that a file holds beside its defaults list."""
    return {key: value for key, value in document.data.items() if key != "defaults"}


def _base_named(entry: Any, group: str) -> str | None:
    """Return the name of the file in this group that an entry builds on, or None if it is another sort of entry."""
    if isinstance(entry, dict) and list(entry) in ([group], [f"/{group}"]):
        (entry,) = entry.values()
    name = re.sub(rf"^/{group}/|(\.ya?ml)?(@_here_)?$", "", entry) if isinstance(entry, str) else ""
    return name if re.fullmatch("[^/@]+", name) else None


def _from_top(path: str, within: str) -> str:
    """Return an entry's path from the top of config/, where its file is in the group `within`."""
    return path[1:] if path.startswith("/") else f"{within}/{path}".lstrip("/")


def _sizes_chosen(document: Document) -> list[tuple[str, str]]:
    """Return each size that a file names, with its place: in its defaults list, or as `size: NAME`."""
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


def _without_unused_keys(document: Document) -> Document:
    """Return config.yaml without `hydra` and `size: NAME`, which set nothing in the tree."""
    unused = ("hydra", "size") if isinstance(document.data.get("size"), str) else ("hydra",)
    return replace(document, data={key: item for key, item in document.data.items() if key not in unused})


def _key_of(entry: Any) -> str:
    return str(next(iter(entry), "") if isinstance(entry, dict) else entry).lstrip("/")


def _names_a_size(entry: Any) -> bool:
    return isinstance(entry, dict) and len(entry) == 1 and bool(re.fullmatch("(override +/?)?size", _key_of(entry)))

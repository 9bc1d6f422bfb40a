"""Gathers the files that a defaults list leads to, for Hydra to compose.

Each entry is checked on the way, since Hydra's own errors have no line and suggest no name.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from fishsim.config.documents import Document
from fishsim.config.overrides import STUDY_GROUPS
from fishsim.config.project import Project
from fishsim.config.skeletons import MISSING, Skeletons
from fishsim.errors import InputError, suggest
from fishsim.utils.validation import show

SELF = "_self_"
# Every file of these joins the config under its own name, so there is no option to choose.
JOINING_GROUPS = ("model", *STUDY_GROUPS)
_OWN_GROUPS = ("size", *JOINING_GROUPS)
_GROUP_KEY = re.compile(r"(?P<keywords>(?:(?:optional|override) +)*)(?P<group>[^@\s]+)(?P<package>@\S*)?")


class SearchPath:
    """`configs` is what Hydra can find, as `compose_configs` takes it.

    `chosen` are the groups that a study's own files name from the top and with no package, as in `/gear: trawl`.
    """

    def __init__(self, project: Project, read: Callable[[Path], Document], skeletons: Skeletons) -> None:
        self._project, self._read, self._skeletons = project, read, skeletons
        self.configs: dict[str, dict[str, Any]] = {}
        self.chosen: set[str] = set()
        self._chain: list[Document] = []

    def add(self, path: str, document: Document, entries: list[tuple[Any, str]] | None = None) -> None:
        """Add a file and all that it leads to. `entries`, each with its place, stand in for the file's own list."""
        if any(document.path == each.path for each in self._chain):
            circle = " builds on ".join(each.name for each in (*self._chain, document))
            raise InputError(f"{self._chain[-1].place(('defaults',))}: defaults go round in a circle: {circle}.")
        if path in self.configs:
            return
        group = path.rpartition("/")[0]
        self._chain.append(document)
        defaults: list[Any] = []
        for entry, place in entries_of(document) if entries is None else entries:
            if (checked := self._entry(entry, group, place)) in defaults:
                raise InputError(f"{place}: {show(entry)} stands twice in defaults.")
            defaults.append(checked)
        self._chain.pop()
        content = self._skeletons.of(document, settings_of(document)) | {"defaults": defaults}
        self.configs[path] = {"package": None if group in _OWN_GROUPS else document.package, "content": content}

    def add_option(self, group: str, name: str, place: str, optional: bool = False) -> None:
        """Add a group's option, or each of them if Hydra has yet to work out the name."""
        files = self._files(group, name, place, may_lack=optional or "${" in name)
        for each in files if "${" in name else files.keys() & {name}:
            document = self._read(files[each])
            if group == "size":
                document = replace(document, data={"name": each} | document.data)
            self.add(f"{group}/{each}".lstrip("/"), document)

    def _files(self, group: str, name: str, place: str, may_lack: bool = False) -> dict[str, Path]:
        """A group's files, which must include one of this name."""
        files = self._project.files(group)
        if problem := self._project.misnamed(group, any_name=True).get(name):
            raise InputError(problem)
        if name not in files and not may_lack:
            noun = group if group in _OWN_GROUPS else f"option of {group}" if group else "config file"
            hint = suggest(name, files if group else files.keys() - {"config"})
            raise InputError(f"{place}: unknown {noun} '{name}'. {hint}")
        return files

    def _entry(self, entry: Any, within: str, place: str) -> Any:
        """The entry as Hydra is to read it. `within` is the group of the file that holds it."""
        if entry == SELF:
            return entry
        if within in _OWN_GROUPS and (base := _base_named(entry, within)):
            return self._base(base, within, place)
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
        for name in names:
            if name != MISSING:
                self.add_option(group, name, place, optional)
        if within in STUDY_GROUPS and parts["group"].startswith("/") and not parts["package"]:
            options = [self.configs.get(f"{group}/{name}") for name in names]
            if group.startswith("model/") and any(option and not option["package"] for option in options):
                raise InputError(f"{place}: this would clash with the key `model`. Write `- /{group}@set: OPTION`.")
            self.chosen.add(group)
        return {" ".join(key.split()): names if isinstance(value, list) else next(iter(names), None)}

    def _base(self, name: str, group: str, place: str) -> str:
        """A file that takes the place of a shipped one can build on it by its own name."""
        path, role = self._files(group, name, place)[name], "base"
        if path == self._chain[-1].path and name in (shipped := self._project.shipped(group)):
            path, role = shipped[name], "shipped"
        document = self._read(path)
        if group == "size":  # which does not take the name of one that it builds on
            document = replace(document, data={key: item for key, item in document.data.items() if key != "name"})
        self.add(f"{group}/{name} ({role})", document)
        return f"{name} ({role})@_here_"

    def _check_group(self, group: str, entry: Any, within: str, place: str, optional: bool = False) -> None:
        named = group.removeprefix(f"{within}/") if group not in self._project.groups else group
        if named in JOINING_GROUPS or (named == "size" and within in JOINING_GROUPS):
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


def without_suffix(name: str) -> str:
    return re.sub(r"\.ya?ml$", "", name)


def _base_named(entry: Any, group: str) -> str | None:
    """The file of its own group that an entry names, in any of the spellings for that."""
    if isinstance(entry, dict) and list(entry) in ([group], [f"/{group}"]):
        (entry,) = entry.values()
    name = re.sub(rf"^/{group}/|(\.ya?ml)?(@_here_)?$", "", entry) if isinstance(entry, str) else ""
    return name if re.fullmatch("[^/@]+", name) else None


def _from_top(path: str, within: str) -> str:
    return path[1:] if path.startswith("/") else f"{within}/{path}".lstrip("/")

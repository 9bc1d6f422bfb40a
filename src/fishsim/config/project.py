"""Where a project's files are: those that fishsim ships, and the user's own."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import Path

from fishsim.config.documents import read_yaml
from fishsim.errors import InputError
from fishsim.tables.setting_types import NAME_PATTERN
from fishsim.utils.locations import shipped_home

__all__ = ["RESERVED_NAMES", "Project", "shipped_home", "yaml_files"]

_YAML_SUFFIXES = (".yaml", ".yml")
_BUILT_IN_FOLDERS = ("size", "model", "experiment", "assessment", "published")
# These are the names of the workflow's rules, and of a folder among the results.
RESERVED_NAMES = ("all", "simulate", "aggregate", "assess", "plot", "report", "logs")


@dataclass(frozen=True)
class Project:
    """A project has the user's folder as its `root`, and the shipped files in `home`. In a checkout they are one."""

    root: Path = field(default_factory=Path.cwd)
    home: Path = field(default_factory=shipped_home)
    # The time that `${now:...}` gives, however often one command composes the config.
    started: datetime = field(default_factory=datetime.now, compare=False)

    @property
    def config_folders(self) -> list[Path]:
        """The shipped config/ and then the user's, or the one folder that is both."""
        return list(dict.fromkeys([self.home.resolve() / "config", self.root.resolve() / "config"]))

    @cached_property
    def all_files(self) -> list[Path]:
        """Every YAML file beneath the config folders, also in a group's folder that is a link."""
        patterns = ("*", "*/*", "*/*/**/*")  # A `*` follows a link to a folder, but `**` does not.
        found = {file for top in self.config_folders for each in patterns for file in top.glob(f"{each}.[yY]*[lL]")}
        return sorted(file for file in found if file.suffix.lower() in _YAML_SUFFIXES)

    @cached_property
    def groups(self) -> list[str]:
        """The user's own config groups, as `gear` or `gear/net`: the other folders with YAML files beneath them."""
        found = {
            folder.as_posix()
            for top in self.config_folders
            for parent in {file.parent for file in self.all_files}
            if parent != top and parent.is_relative_to(top)
            for folder in (parent.relative_to(top), *parent.relative_to(top).parents[:-1])
        }
        return sorted(group for group in found - set(_BUILT_IN_FOLDERS) if not re.search(r"(^|/)\.", group))

    def files(self, group: str) -> dict[str, Path]:
        """Return a config group's files by name. The user's take the place of shipped ones.

        A study's file is listed even if it is among the `misnamed`. In another group, that is an error.
        """
        if group not in ("", "experiment", "assessment"):
            for problem in self.misnamed(group, any_name=group not in _BUILT_IN_FOLDERS).values():
                raise InputError(problem)
        return {name: file for folder in self.config_folders for name, file in yaml_files(folder / group).items()}

    def misnamed(self, group: str, any_name: bool = False) -> dict[str, str]:
        """Return what is wrong with each name that cannot be typed as a target, or that two files have."""
        problems = {}
        for folder in self.config_folders:
            seen: dict[str, Path] = {}
            for file in _listing(folder / group):
                if not (any_name or re.fullmatch(NAME_PATTERN, file.stem)):
                    problems[file.stem] = (
                        f"{file}: a file's name is typed as a target, so use only letters, digits, '_' and '-'."
                    )
                elif (twin := seen.setdefault(file.stem.casefold(), file)) != file:
                    problem = f"{twin} and {file} have the same name. Rename or remove one."
                    problems |= dict.fromkeys((twin.stem, file.stem), problem)
        return problems

    def shipped(self, group: str) -> dict[str, Path]:
        """Return a config group's shipped files by name."""
        return yaml_files(self.config_folders[0] / group)

    def is_as_shipped(self, group: str, file: Path) -> bool:
        """Return whether a file is a shipped one, or a copy that differs at most in comments, layout and encoding."""
        if file.parent == self.config_folders[0] / group:
            return True
        original = self.shipped(group).get(file.stem)
        if original is None or file.suffix.lower() not in _YAML_SUFFIXES:
            return False
        # They are compared as text, since the order of cases and axes counts, and Python takes True for equal to 1.
        return repr(read_yaml(file, self.show(file)).data) == repr(read_yaml(original, str(original)).data)

    def show(self, path: Path) -> str:
        """Return a path as messages show it: from the project's folder, if it lies within."""
        root = self.root.resolve()
        return str(path.relative_to(root) if path.is_relative_to(root) else path)


def yaml_files(folder: Path) -> dict[str, Path]:
    """Return the YAML files in a folder, by their names without the suffix."""
    return {file.stem: file for file in _listing(folder)}


def _listing(folder: Path) -> list[Path]:
    return [file for file in sorted(folder.glob("[!.]*")) if file.suffix.lower() in _YAML_SUFFIXES and file.is_file()]

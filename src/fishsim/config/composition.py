"""Hydra composes config.yaml with its groups, and each study with the files that it builds on.

Each study is composed on its own, so that neither its faults nor its choices reach another.
"""

import re
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any, NamedTuple

from fishsim.config.defaults_lists import GroupEntry, SearchPath, entries_of, settings_of
from fishsim.config.documents import PACKAGE_HEADER, Document, read_yaml
from fishsim.config.group_overrides import Choice
from fishsim.config.hydra_calls import CompositionError, compose_configs
from fishsim.config.merging import Skeleton, Skeletons, children
from fishsim.config.overrides import TOP_KEYS
from fishsim.config.project import Project, yaml_files
from fishsim.errors import InputError
from fishsim.utils.validation import show

# These find, in Hydra's errors, the key that matches no entry, and the config and the group that are at fault.
_NO_MATCH = re.compile(r"Could not override '([^']+)'")
_CONFIG_AT_FAULT = re.compile(r"In '?(.+?)'?: ")
_GROUP_AT_FAULT = re.compile(r"(?:[Oo]verride '|must specify '|Multiple values for )([\w/-]+)")


class ComposedFile(NamedTuple):
    """A model's or a study's file, composed with all that its defaults list names.

    Attributes:
        own: The skeleton of the model's or the study's settings.
        outside: The skeleton of what its options set elsewhere in the tree.
        groups: The groups whose option it chooses for itself, in place of the one in config.yaml.
    """

    own: Any
    outside: Skeleton
    groups: frozenset[str] = frozenset()


class Composer:
    """Reads a project's files, and has Hydra compose them. `primaries` are the shipped config.yaml and the user's."""

    def __init__(self, project: Project, skeletons: Skeletons, notify: Callable[..., None]) -> None:
        self._project, self._skeletons, self._notify = project, skeletons, notify
        self._documents: dict[Path, Document] = {}
        self._places_used: set[str] = set()
        paths = [path for folder in project.config_folders if (path := yaml_files(folder).get("config"))]
        if problem := project.misnamed("").get("config"):
            raise InputError(problem)
        self.primaries = [self.read(path) for path in paths]
        self._shared = SearchPath(project, self.read, skeletons)
        self._shared.add_primaries(self.primaries)
        self._paths_from_primaries = set(self._shared.configs)
        self._entries_of_studies: list[GroupEntry] = []
        for document in self.primaries:
            if "hydra" in document.data:
                notify(f"{document.place(('hydra',))}: `hydra` has no effect, as Snakemake runs the jobs.")

    def read(self, path: Path) -> Document:
        """Return a file's document, which is read only once."""
        if path not in self._documents:
            self._documents[path] = read_yaml(path, self._project.show(path))
            self._notify(*self._documents[path].notices)
        return self._documents[path]

    def with_implied(self, choices: list[Choice]) -> list[Choice]:
        """Return the choices, preceded by those that their options make with `override` entries.

        Studies are composed apart from config.yaml, so such an entry would not otherwise reach their defaults lists.
        """
        implied: list[Choice] = []
        typed: dict[str, Choice] = {}
        for choice in {each.key: each for each in choices}.values():
            typed[choice.key] = choice
            for option in () if choice.package else choice.options:
                self._shared.add_option(choice.group, option, choice.place)
                for each in self._shared.take_overrides(f"{choice.group}/{option}", self._paths_from_primaries):
                    implied.append(each)
                    # As in Hydra, the entry overrides one that an earlier `+group=option` has added.
                    if each.key in typed and typed[each.key].adds:
                        typed[each.key] = typed[each.key]._replace(options=each.options)
        return [*implied, *typed.values()]

    def files_chosen(self, choices: list[Choice]) -> set[Path]:
        """Return the files of the options that these choices name, and all that their defaults lists lead to."""
        options = [(choice.group, option, choice.place) for choice in choices for option in choice.options]
        return {file for option in options for file in self._shared.add_option(*option)}

    def compose_shared(self, choices: list[Choice]) -> Skeleton:
        """Return the skeleton of config.yaml, composed with its groups' options.

        A choice takes the place of the entry for its group, or is added where there is none.
        """
        defaults: list[Any] = ["config"]
        # A choice that is added may bring the entry that another one overrides.
        waiting = sorted({each.key: each for each in choices}.values(), key=lambda c: (c.key.count("/"), not c.adds))
        while isinstance(result := self._compose(defaults, waiting, self._shared, self.primaries[-1]), Choice):
            waiting.remove(result)
            if result.may_be_added:
                defaults.append({result.key: result.value})
                self._places_used.add(result.place)
        self._places_used |= {choice.place for choice in waiting}
        return result

    def compose_file(self, group: str, name: str, document: Document, choices: list[Choice]) -> ComposedFile:
        """Return a file composed at `group.name`, with those of the choices for which it has an entry."""
        self._check_header(group, name, document)
        if not entries_of(document):
            return ComposedFile(self._skeletons.make(document, settings_of(document)), {})
        search_path, path = SearchPath(self._project, self.read, self._skeletons), f"{group}/{name} (own)"
        search_path.add(path, document)
        self._entries_of_studies += search_path.entries
        name = name.replace("_global_", "-global-")  # Hydra finds that keyword even within a word.
        package = f"{group}.{name}"
        defaults: list[Any] = [f"{path}@{package}"]
        tops = {each.partition("/")[0] for each in search_path.chosen}
        waiting: dict[str, Choice] = {}
        for choice in sorted(choices, key=lambda each: bool(each.package)):  # One that names the package wins.
            key = choice.key
            if not choice.package and choice.group.partition("/")[0] in tops:
                key = _key_within(package, choice.group)
            elif not choice.package and choice.group.startswith(f"{group}/"):
                key = f"{choice.group}@{package}{choice.group.removeprefix(group).replace('/', '.')}"
            if f"{key.partition('@')[2]}.".startswith(f"{package}."):
                waiting[key] = choice._replace(key=key)
        # An `override /gear: ...` may mean the entry in config.yaml. An empty entry here stands in for that one.
        stand_ins = {_key_within(package, each) for each in search_path.chosen}
        while isinstance(
            result := self._compose(defaults, list(waiting.values()), search_path, document, stand_ins), Choice
        ):
            if result.key in stand_ins:
                stand_ins.remove(result.key)
                stand_in = f"{group}/stand-in {len(stand_ins)}"
                search_path.configs[stand_in] = {"package": None, "content": {"defaults": [{f"/{result.group}": None}]}}
                defaults.insert(0, f"{stand_in}@{package}")
            else:
                del waiting[result.key]
        self._places_used |= {choice.place for choice in waiting.values()}
        own = result[group].pop(name)
        outside = {key: item for key, item in result.items() if key != group or children(item)}
        taken = {each.group for each in waiting.values() if each.key == _key_within(package, each.group)}
        return ComposedFile(own, outside, frozenset(search_path.chosen | taken))

    def check_used(self, choices: list[Choice], broken: Collection[tuple[str, str]]) -> None:
        """Raise `InputError` for a choice that no composition has used, unless it is meant for a broken study."""
        entries = [*self._shared.entries, *self._entries_of_studies]
        for choice in {each.key: each for each in self.with_implied(choices)}.values():
            if tuple(choice.package.split(".")[:2]) in broken:
                continue
            if choice.place not in self._places_used:
                remedy = "leave out `override`" if choice.in_file else f"write +{choice.key}=OPTION"
                hint = f" To add one, {remedy}." if choice.options else ""
                raise InputError(f"{choice.place}: no defaults list has an entry for {choice.key}.{hint}")
            listed = {option for entry in entries if entry.group == choice.group for option in entry.options}
            if unlisted := sorted(set(choice.removed) - listed):
                raise InputError(f"{choice.place}: no defaults list chooses '{unlisted[0]}', so it is not removed.")

    def _compose(
        self,
        defaults: list[Any],
        choices: list[Choice],
        search_path: SearchPath,
        document: Document,
        expected: set[str] | None = None,
    ) -> Skeleton | Choice:
        """Return the composed skeleton, or else the first choice or `expected` key that matches no entry."""
        for choice in choices:
            for option in choice.options:
                search_path.add_option(choice.group, option, choice.place)
        overriding = [{f"override {choice.key}": choice.value} for choice in choices]
        try:
            return compose_configs([*defaults, *overriding], search_path.configs)
        except CompositionError as error:
            known = {key: Choice(key) for key in expected or ()} | {choice.key: choice for choice in choices}
            if (unmatched := _NO_MATCH.search(str(error))) and unmatched[1] in known:
                return known[unmatched[1]]
            problem = " ".join(str(error).partition("Config search path")[0].split())
            place = _entry_at_fault(problem, search_path.entries) or document.place(("defaults",))
            problem = re.sub(r" \((own|base|shipped)\)", "", problem).removesuffix(" Available options:")
            raise InputError(f"{place}: {problem}") from None

    def _check_header(self, group: str, name: str, document: Document) -> None:
        """Refuse a `# @package` header that would move a model's or a study's file from its place in the tree."""
        if document.package in (None, f"{group}.{name}", "_group_"):
            return
        keys = [key for key, value in document.data.items() if key in TOP_KEYS and isinstance(value, dict)]
        keys += [key for key in ("size", "output_dir", *["seed"] * (group != "assessment")) if key in document.data]
        header = f"{document.place((PACKAGE_HEADER,))}: `# @package {document.package}`"
        if keys or document.package != "_global_":
            raise InputError(
                f"{header} cannot {f'set {show(keys[0])}' if keys else 'be used'} here. A file in config/{group}/ "
                f"holds one {group}, and all studies share the rest of the config. Move it to a group of your own, "
                f"as config/scenario/{name}.yaml, and choose it with +scenario={name}."
            )
        self._notify(f"{header} has no effect, as the file's keys are those of the {group} {name}. Remove that line.")


def _entry_at_fault(problem: str, entries: list[GroupEntry]) -> str | None:
    """Return the file and line of the last entry that fits the config and the group that Hydra's error names."""
    config, group = _CONFIG_AT_FAULT.match(problem), _GROUP_AT_FAULT.search(problem)
    fitting = [each for each in entries if group and each.group == group[1] and (not config or each.path == config[1])]
    return fitting[-1].place if fitting else None


def _key_within(package: str, group: str) -> str:
    """Return Hydra's key for the entry `/group: option` in a file that has this package."""
    return f"{group}@{package}.{group.replace('/', '.')}"

"""Hydra composes config.yaml with its groups, and each study with the files that it builds on.

Each study is composed on its own, so that neither its faults nor its choices reach another.
"""

import re
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any, NamedTuple

from fishsim.config.defaults_lists import SearchPath, entries_of, settings_of
from fishsim.config.documents import PACKAGE_HEADER, Document, read_yaml
from fishsim.config.group_overrides import Choice
from fishsim.config.hydra_calls import CompositionError, compose_configs
from fishsim.config.merging import Skeleton, Skeletons, children
from fishsim.config.overrides import STUDY_GROUPS, TOP_KEYS
from fishsim.config.project import Project, yaml_files
from fishsim.errors import InputError
from fishsim.validation import show

_NO_MATCH = re.compile(r"Could not override '([^']+)'")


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
        for document in self.primaries:
            if "hydra" in document.data:
                notify(f"{document.place(('hydra',))}: `hydra` has no effect, as Snakemake runs the jobs.")

    def read(self, path: Path) -> Document:
        """Return a file's document, which is read only once."""
        if path not in self._documents:
            self._documents[path] = read_yaml(path, self._project.show(path))
            self._notify(*self._documents[path].notices)
        return self._documents[path]

    def compose_shared(self, choices: list[Choice]) -> Skeleton:
        """Return the skeleton of config.yaml, composed with its groups' options.

        A choice takes the place of the entry for its group, or is added where there is none.
        """
        defaults: list[Any] = ["config"]
        # A choice that is added may bring the entry that another one overrides.
        waiting = sorted({each.key: each for each in choices}.values(), key=lambda c: (c.key.count("/"), not c.adds))
        while isinstance(result := self._compose(defaults, waiting, self._shared, self.primaries[-1]), Choice):
            waiting.remove(result)
            if result.options and (result.adds or result.package.partition(".")[0] not in STUDY_GROUPS):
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
        name = name.replace("_global_", "-global-")  # Hydra finds that keyword even within a word.
        package = f"{group}.{name}"
        defaults: list[Any] = [f"{path}@{package}"]
        tops = {each.partition("/")[0] for each in search_path.chosen}
        waiting = {each.key: each for each in choices if f"{each.package}.".startswith(f"{package}.")}
        for choice in choices:
            if not choice.package and choice.group.partition("/")[0] in tops:
                key = _key_within(package, choice.group)
                waiting.setdefault(key, choice._replace(key=key))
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
        for choice in {each.key: each for each in choices}.values():
            if choice.place not in self._places_used and tuple(choice.package.split(".")[:2]) not in broken:
                hint = f" To add one, write +{choice.key}=OPTION." if choice.options else ""
                raise InputError(f"{choice.place}: no defaults list has an entry for {choice.key}.{hint}")

    def _compose(
        self,
        defaults: list[Any],
        choices: list[Choice],
        search_path: SearchPath,
        document: Document,
        expected: set[str] | None = None,
    ) -> Skeleton | Choice:
        """Return the composed skeleton, or else the first of the choices, or of the expected keys, that matches no entry."""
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
            problem = re.sub(r" \((own|base|shipped)\)", "", problem).removesuffix(" Available options:")
            raise InputError(f"{document.place(('defaults',))}: {problem}") from None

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


def _key_within(package: str, group: str) -> str:
    """Return Hydra's key for the entry `/group: option` in a file that has this package."""
    return f"{group}@{package}.{group.replace('/', '.')}"

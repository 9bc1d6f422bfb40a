"""Puts the composed files together in one tree, in which a study that cannot be read is set aside."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fishsim.config.choices import Choice
from fishsim.config.composition import Composer, Member
from fishsim.config.documents import Document
from fishsim.config.extending import Extended
from fishsim.config.model_files import edited_values, is_as_generated
from fishsim.config.overrides import STUDY_GROUPS
from fishsim.config.skeletons import Skeleton, members, merge, spell_out
from fishsim.errors import InputError, suggest
from fishsim.models.registry import find_model

Study = tuple[str, str]


@dataclass
class Tree:
    """`data` is the whole config. Of a model, it has only what differs from the model's own defaults.

    `views` has, for a study that chooses groups for itself, the part that studies share as those choices make it.
    `listed` is all that the models' files hold.
    """

    data: dict[str, Any] = field(default_factory=dict)
    extended: dict[tuple[str, ...], Extended] = field(default_factory=dict)
    views: dict[Study, Extended] = field(default_factory=dict)
    listed: dict[str, dict[str, Any]] = field(default_factory=dict)
    broken: dict[Study, str] = field(default_factory=dict)

    def studies(self) -> list[tuple[Study, dict[str, Any]]]:
        """Return each study that is not broken, with its settings."""
        groups = [group for group in STUDY_GROUPS if isinstance(self.data.get(group), dict)]
        found = [((group, name), settings) for group in groups for name, settings in self.data[group].items()]
        return [(study, settings) for study, settings in found if study not in self.broken and type(settings) is dict]

    @contextmanager
    def setting_aside(self, study: Study) -> Iterator[None]:
        """Keep an error as the reason why this study is broken, since only a study that is wanted has to be right."""
        try:
            yield
        except InputError as error:
            self.broken.setdefault(study, str(error))


@dataclass
class Sources:
    """`files` has each model's and study's file, its mapping from Python, or the fault in its file's name.

    `known` has all the names in each group, also of the studies that are not to be read.
    """

    composer: Composer
    files: dict[Study, Path | Document | InputError]
    known: dict[str, Collection[str]]
    origins: dict[str, str]

    def tree(self, choices: list[Choice]) -> Tree:
        """Return the tree that the files give with these choices of options."""
        tree = Tree()
        shared = self.composer.shared(choices)
        models = {name: self._model(tree, name) for group, name in self.files if group == "model"}
        tree.extended[()] = self._shared_part(shared, models)
        tree.data = tree.extended[()].data
        for name in tree.data["model"] if isinstance(tree.data["model"], dict) else ():
            tree.extended["model", name] = self._filled(self._beneath(shared, ("model", name), models.get(name, {})))
        for group in STUDY_GROUPS:
            tree.data.setdefault(group, {})
            inline = [(group, name) for name in members(shared.get(group)) if self._is_inline(shared, group, name)]
            for study in (*inline, *(each for each in self.files if each[0] == group)):
                with tree.setting_aside(study):
                    self._add_study(tree, study, shared, models, choices)
        return tree

    def document(self, member: Study) -> Document:
        source = self.files[member]
        if isinstance(source, InputError):
            raise source
        return source if isinstance(source, Document) else self.composer.read(source)

    def _filled(self, skeleton: Any) -> Extended:
        return self.composer.skeletons.filled(skeleton)

    def _model(self, tree: Tree, name: str) -> Skeleton:
        """What a model's file changes of the model's own defaults."""
        document = self.document(("model", name))
        own, outside, _ = self.composer.member("model", name, document, [])
        if outside:
            raise InputError(f"{document.place(('defaults',))}: this sets '{next(iter(outside))}', outside the model.")
        values = tree.listed[name] = self._filled(own).data
        is_unedited = self.composer.project.is_as_shipped("model", document.path) and is_as_generated(document)
        edited = edited_values(values, find_model(name, self.origins).model) if values and not is_unedited else {}
        return {key: item for key, item in own.items() if key in edited or key not in values}

    def _shared_part(self, shared: Skeleton, models: dict[str, Skeleton]) -> Extended:
        skeleton = {key: item for key, item in shared.items() if key not in STUDY_GROUPS or type(item) is not dict}
        for name in members(shared.get("model")).keys() - self.known["model"]:
            place = self._filled(shared["model"][name]).place(())
            raise InputError(f"{place}: unknown model '{name}'. {suggest(name, self.known['model'])}")
        if isinstance(skeleton.setdefault("model", {}), dict):
            changes = {name: self._beneath(shared, ("model", name), own) for name, own in models.items()}
            skeleton["model"] = skeleton["model"] | changes
        return self._filled(skeleton)

    def _beneath(self, shared: Skeleton, member: Study, own: Skeleton) -> Any:
        """A file's own keys beneath what the groups set for it, but above what config.yaml itself does."""
        over = members(shared.get(member[0])).get(member[1])
        if over is None:
            return own
        if isinstance(over, dict):
            over = {key: item for key, item in over.items() if not (key in own and self._is_primary(item))}
        return merge(own, over)

    def _is_primary(self, skeleton: Any) -> bool:
        primaries = [document.path for document in self.composer.primaries]
        return all(source.path in primaries for source in self._filled(skeleton).sources)

    def _is_inline(self, shared: Skeleton, group: str, name: str) -> bool:
        """Whether a study has no file of its own, and stands in config.yaml or in a group's option."""
        if name in self.known[group]:
            return False
        skeleton = shared[group][name]
        if not (self._is_primary(skeleton) or {"model", "data"} & members(skeleton).keys()):
            place = self._filled(skeleton).place(())
            raise InputError(f"{place}: unknown {group} '{name}'. {suggest(name, self.known[group])}")
        return True

    def _add_study(
        self, tree: Tree, study: Study, shared: Skeleton, models: dict[str, Skeleton], choices: list[Choice]
    ) -> None:
        group, name = study
        member = self.composer.member(*study, self.document(study), choices) if study in self.files else Member({}, {})
        if member.groups or member.outside:
            if others := [f"{each}.{other}" for each in STUDY_GROUPS for other in members(member.outside.get(each))]:
                place = self.document(study).place(("defaults",))
                raise InputError(f"{place}: this changes {others[0]}, but a study's groups hold for it alone.")
            shared = self.composer.shared([*choices, *map(Choice, sorted(member.groups))])
            shared = merge(shared, member.outside)
            tree.views[study] = self._shared_part(shared, models)
        extended = tree.extended[study] = self._filled(self._beneath(shared, study, member.own))
        if not isinstance(extended.data, dict):
            raise InputError(f"{extended.place(())}: {name} must be a mapping, with lines such as `key: value`.")
        if isinstance(tree.data[group], dict):
            tree.data[group][name] = _spelt_out(extended.data) if group == "experiment" else extended.data


def _spelt_out(experiment: dict[str, Any]) -> dict[str, Any]:
    """Turn the shorthand lists into mappings, so that an override can reach into them."""
    for holder, key in ((experiment, "cases"), (experiment.get("design"), "parameters")):
        if isinstance(holder, dict) and key in holder:
            holder[key] = spell_out(key, holder[key])
    return experiment

"""Builds one tree from config.yaml and the files of the models and studies. A broken study is set aside."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from fishsim.config.checked_config import Config
from fishsim.config.composition import ComposedFile, Composer
from fishsim.config.documents import Document
from fishsim.config.group_overrides import Choice
from fishsim.config.group_values import interpolates
from fishsim.config.merging import Skeleton, Skeletons, children, expand_shorthand, merge
from fishsim.config.model_files import edited_values, is_as_generated
from fishsim.config.overrides import NAMED_GROUPS, STUDY_GROUPS, TOP_KEYS
from fishsim.config.traced_values import TracedValues
from fishsim.config.tree import Study, Tree
from fishsim.errors import InputError, suggest
from fishsim.models.registry import NEWER_MODELS, find_model, is_shipped
from fishsim.utils.limits import MOST_YAML_DEPTH


class TreeBuilder:
    """Finds a project's files, and builds the tree that they give. `mappings` and `only` are as for `load_config`.

    Attributes:
        names: The names of all the models, experiments and assessments, by group, whether or not they are read.
        files: For each of those that is to be read, its file, its mapping from Python, or the fault in its name.
    """

    def __init__(self, config: Config, mappings: Mapping[str, Mapping[str, Any]], only: Collection[str] | None) -> None:
        self._config = config
        self._all_files = _find_files(config, mappings)
        self.names = {group: [name for each, name in self._all_files if each == group] for group in STUDY_GROUPS}
        self.names["model"] = list(config.origins)
        wanted = {*(only or ()), *mappings, *(key for override in config.overrides for key in override.keys[1:2])}
        self.files = {
            (group, name): file
            for (group, name), file in self._all_files.items()
            if only is None or group == "model" or name in wanted
        }
        self._skeletons = Skeletons()
        self.composer = Composer(config.project, self._skeletons, config.notify)

    def build(self, choices: list[Choice]) -> Tree:
        """Return the tree that the files give with these choices of options."""
        tree, choices = Tree(), self.composer.with_implied(choices)
        shared = self.composer.compose_shared(choices)
        models = {name: self._edits_to_model(tree, name) for group, name in self.files if group == "model"}
        tree.extended[()] = self._shared_part(shared, models)
        tree.data = tree.extended[()].data
        for group in STUDY_GROUPS:
            tree.data.setdefault(group, {})
            studies = self._studies_without_files(shared, group) + [each for each in self.files if each[0] == group]
            for study in studies:
                with tree.setting_aside(study):
                    self._add_study(tree, study, shared, models, choices)
        while unread := self._unread_but_interpolated(tree):
            for study in unread:
                self.files[study] = self._all_files[study]
                with tree.setting_aside(study):
                    self._add_study(tree, study, shared, models, choices)
        return tree

    def document(self, group: str, name: str) -> Document:
        """Return a model's or a study's own file, as it was read."""
        file = self.files[group, name]
        if isinstance(file, InputError):
            raise file
        return file if isinstance(file, Document) else self.composer.read(file)

    def _unread_but_interpolated(self, tree: Tree) -> list[Study]:
        """Return the studies that were not asked for, but whose values an interpolation names."""
        unread = [study for study in self._all_files if study not in self.files]
        text = repr([tree.shared_parts(), [override.text for override in self._config.overrides]]) if unread else ""
        return [study for study in unread if "${" in text and interpolates(text, study[1])]

    def _edits_to_model(self, tree: Tree, name: str) -> Skeleton:
        """Return the part of a model's file that differs from the model's own defaults."""
        document = self.document("model", name)
        own, outside, _ = self.composer.compose_file("model", name, document, [])
        if outside:
            raise InputError(f"{document.place(('defaults',))}: this sets '{next(iter(outside))}', outside the model.")
        values = tree.model_files[name] = self._skeletons.fill(own).data
        is_unedited = self._config.project.is_as_shipped("model", document.path) and is_as_generated(document)
        edited = (
            {} if is_unedited or not values else edited_values(values, find_model(name, self._config.origins).model)
        )
        return {key: item for key, item in own.items() if key in edited or key not in values}

    def _shared_part(self, shared: Skeleton, models: dict[str, Skeleton]) -> TracedValues:
        """Return all of the tree but the studies, with the edits in the models' files merged in."""
        skeleton = {key: item for key, item in shared.items() if key not in STUDY_GROUPS or type(item) is not dict}
        for name in children(shared.get("model")).keys() - self.names["model"]:
            raise self._unknown_name(shared, "model", name)
        if isinstance(skeleton.setdefault("model", {}), dict):
            changes = {name: self._with_options(own, shared, "model", name) for name, own in models.items()}
            skeleton["model"] = skeleton["model"] | changes
        return self._skeletons.fill(skeleton)

    def _with_options(self, own: Skeleton, shared: Skeleton, group: str, name: str) -> Any:
        """Merge a model's or study's file with what the shared part says of it.

        A group's option wins over the file, and the file wins over config.yaml's own keys.
        """
        over = children(shared.get(group)).get(name)
        if over is None:
            return own
        if isinstance(over, dict):
            over = {key: item for key, item in over.items() if not (key in own and self._is_from_primary(item))}
        return merge(own, over)

    def _is_from_primary(self, skeleton: Any) -> bool:
        """Return whether config.yaml itself wrote all of this, with no part from an option."""
        primaries = [document.path for document in self.composer.primaries]
        return all(source.path in primaries for source in self._skeletons.fill(skeleton).sources)

    def _studies_without_files(self, shared: Skeleton, group: str) -> list[Study]:
        """Return the studies that are written in config.yaml or in an option.

        One in an option must name its model or its data, or else its name is taken for a misspelling.
        """
        found = {name: item for name, item in children(shared.get(group)).items() if name not in self.names[group]}
        for name, skeleton in found.items():
            if not (self._is_from_primary(skeleton) or {"model", "data"} & children(skeleton).keys()):
                raise self._unknown_name(shared, group, name)
        return [(group, name) for name in found]

    def _unknown_name(self, shared: Skeleton, group: str, name: str) -> InputError:
        place = self._skeletons.fill(shared[group][name]).place(())
        return InputError(f"{place}: unknown {group} '{name}'. {suggest(name, self.names[group])}")

    def _add_study(
        self, tree: Tree, study: Study, shared: Skeleton, models: dict[str, Skeleton], choices: list[Choice]
    ) -> None:
        group, name = study
        own, outside, own_groups = ComposedFile({}, {})
        if study in self.files:
            own, outside, own_groups = self.composer.compose_file(group, name, self.document(group, name), choices)
        if others := [f"{each}.{other}" for each in STUDY_GROUPS for other in children(outside.get(each))]:
            place = self.document(group, name).place(("defaults",))
            raise InputError(f"{place}: this changes {others[0]}, but a study's groups hold for it alone.")
        if own_groups or outside:
            left_out = [Choice(each) for each in sorted(own_groups)]
            shared = self.composer.compose_shared([*choices, *left_out])
            # An option that an override chooses wins over the study's own options, wherever they put their values.
            chosen = self._skeletons.part_from(shared, self.composer.files_chosen(choices))
            shared = merge(merge(shared, outside), chosen)
            for key in {each.partition("/")[0] for each in own_groups} & own.keys() & chosen.keys() - set(TOP_KEYS):
                own[key] = merge(own[key], chosen[key])
            tree.own_shared[study] = self._shared_part(shared, models)
        extended = tree.extended[study] = self._skeletons.fill(self._with_options(own, shared, group, name))
        if not isinstance(extended.data, dict):
            raise InputError(f"{extended.place(())}: {name} must be a mapping, with lines such as `key: value`.")
        if group == "experiment":
            _expand_shorthands(extended.data)
        if isinstance(tree.data[group], dict):
            tree.data[group][name] = extended.data


def _find_files(
    config: Config, mappings: Mapping[str, Mapping[str, Any]]
) -> dict[tuple[str, str], Path | Document | InputError]:
    project = config.project
    paths = {group: project.files(group) for group in NAMED_GROUPS}
    _drop_files_of_replaced_models(config, paths)
    for name, path in paths["model"].items():
        if name not in config.origins:
            raise InputError(f"{project.show(path)}: unknown model '{name}'. {suggest(name, config.origins)}")
    files: dict[tuple[str, str], Path | Document | InputError] = {}
    for group in NAMED_GROUPS:
        files |= {(group, name): path for name, path in paths[group].items()}
        files |= {(group, name): InputError(problem) for name, problem in project.misnamed(group).items()}
    for name, mapping in mappings.items():
        files["experiment", name] = Document(project.root / name, "the experiment's mapping", _as_plain_data(mapping))
    return files


def _drop_files_of_replaced_models(config: Config, paths: dict[str, dict[str, Path]]) -> None:
    """Leave out a shipped model's defaults and experiments where a model of the user's has taken its name."""
    for model, experiments in NEWER_MODELS.items():
        if not is_shipped(config.origins[model]):
            for group, name in [("model", model), *(("experiment", name) for name in experiments)]:
                with suppress(InputError):  # A broken file is the user's own, and stays.
                    if name in paths[group] and config.project.is_as_shipped(group, paths[group][name]):
                        del paths[group][name]


def _as_plain_data(value: Any, key: str = "", depth: int = 0) -> Any:
    """Return a copy in the types that a file gives, so that overrides reach into it and leave the caller's alone."""
    if depth > MOST_YAML_DEPTH:
        raise InputError(f"the experiment's mapping is nested past the limit of {MOST_YAML_DEPTH} levels.")
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {
            str(name) if key == "cases" else name: _as_plain_data(item, name, depth + 1) for name, item in value.items()
        }
    if isinstance(value, list | tuple | range):
        return [_as_plain_data(item, "", depth + 1) for item in value]
    return str(value) if isinstance(value, Path) else value


def _expand_shorthands(experiment: dict[str, Any]) -> None:
    """Turn the lists of cases and of a design's parameters into mappings, so that an override can reach into them."""
    for holder, key in ((experiment, "cases"), (experiment.get("design"), "parameters")):
        if isinstance(holder, dict) and key in holder:
            holder[key] = expand_shorthand(key, holder[key])

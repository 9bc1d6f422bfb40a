"""The tree with the overrides and without them, and the studies that an override of a config group reaches."""

from contextlib import suppress
from dataclasses import replace

from fishsim.config.applying import apply_overrides
from fishsim.config.choices import Choice, choice_in
from fishsim.config.loaded import Config
from fishsim.config.overrides import TOP_KEYS, Override
from fishsim.config.resolving import Resolver
from fishsim.config.sweeps import refuse_interpolated, swept_parameters
from fishsim.config.trees import Sources, Study, Tree
from fishsim.errors import InputError


def overridden_tree(config: Config, sources: Sources, resolver: Resolver) -> Tree:
    """Return the tree with all the overrides applied, and its interpolations resolved."""
    choices, values = _parted(config, config.overrides)
    tree = sources.tree(choices)
    for choice in choices:
        is_unread = choice.package and tuple(choice.package.split(".")[:2]) in tree.broken
        if choice.place not in sources.composer.matched and choice == _last(choices, choice.key) and not is_unread:
            hint = f" To add one, write +{choice.key}=OPTION." * bool(choice.options)
            raise InputError(f"{choice.place}: no defaults list has an entry for {choice.key}.{hint}")
    config.extended.update(tree.extended.items())
    config.sweeps = swept_parameters(values)
    apply_overrides(config, tree, values, resolver)
    refuse_interpolated(config.sweeps, tree.data)
    resolver.resolve(tree, config.place)
    return tree


def tree_for_comparison(config: Config, sources: Sources, resolver: Resolver, overrides: list[Override]) -> Tree:
    """Return the tree with only some of the overrides. It may well lack a value that one of the others gives."""
    choices, values = _parted(config, overrides)
    try:
        tree = sources.tree(choices)
    except InputError:  # as where config.yaml has `gear: ???`
        left_out = [Choice(each.key) for each in _parted(config, config.overrides)[0] if each.key != "size"]
        tree = sources.tree([*choices, *left_out])
    with suppress(InputError):
        apply_overrides(config, tree, values, resolver)
    replace(resolver, notify=lambda _: None).resolve(tree, config.place, strict=False)
    return tree


def note_reach(config: Config, tree: Tree, unchanged: Tree, sources: Sources, resolver: Resolver) -> None:
    """Note the studies that the overrides of groups change. An option may set anything, so two trees are compared."""
    of_groups = [
        override
        for override in config.overrides
        if override.keys[0] not in TOP_KEYS
        or (override.keys != ("size",) and choice_in(override, config.project.groups))
    ]
    if not of_groups:
        return
    others = [override for override in config.overrides if override not in of_groups]
    without = tree_for_comparison(config, sources, resolver, others) if others else unchanged
    changed = frozenset(study[1] for study, _ in tree.studies() if _basis(tree, study) != _basis(without, study))
    config.overrides = [replace(each, changed=changed) if each in of_groups else each for each in config.overrides]
    if repr(tree.data) == repr(without.data):
        config.notices.append(f"{' '.join(each.text for each in of_groups)} changes no setting of these studies.")


def _parted(config: Config, overrides: list[Override]) -> tuple[list[Choice], list[Override]]:
    """The choices of options, which Hydra composes with, and the overrides that then set values."""
    made = [(choice_in(override, config.project.groups), override) for override in overrides]
    return [choice for choice, _ in made if choice], [override for choice, override in made if not choice]


def _last(choices: list[Choice], key: str) -> Choice:
    return next(choice for choice in reversed(choices) if choice.key == key)


def _basis(tree: Tree, study: Study) -> str:
    """All that a study's tables depend on. It is text, since true is not 1."""
    settings = dict(tree.studies()).get(study, {})
    changes = tree.data["model"].get(str(settings.get("model"))) if isinstance(tree.data.get("model"), dict) else None
    own = {key: item for key, item in settings.items() if key not in ("figures", "default_figures")}
    return repr([own, changes or {}, tree.data.get("seed"), tree.data.get("size")])

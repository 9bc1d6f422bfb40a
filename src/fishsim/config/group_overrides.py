"""The overrides that choose a config group's option, as `gear=trawl`, `+gear@model.sharks=trawl` and `~gear` do."""

import re
from collections.abc import Collection
from typing import NamedTuple

from fishsim.config.overrides import STUDY_GROUPS, Override
from fishsim.errors import InputError, suggest


class Choice(NamedTuple):
    """A choice of a config group's options.

    Attributes:
        key: The group, followed by `@package` if the choice names one.
        options: The names of the options. With none, the group is left out.
        place: Where the choice was made, for errors.
        adds: Whether it was written with `+`.
        in_file: Whether it is an `override` entry in an option's file.
        removed: The options that it expects to leave out, as in `~gear=trawl`.
    """

    key: str
    options: tuple[str, ...] = ()
    place: str = "config"
    adds: bool = False
    in_file: bool = False
    removed: tuple[str, ...] = ()

    @property
    def group(self) -> str:
        return self.key.partition("@")[0]

    @property
    def package(self) -> str:
        return self.key.partition("@")[2]

    @property
    def may_be_added(self) -> bool:
        """Whether it joins config.yaml's defaults list if no entry there matches it, and is not left to the studies."""
        is_for_a_study = re.split("[./]", self.package or self.group)[0] in STUDY_GROUPS
        return bool(self.options) and (self.adds or not (self.in_file or is_for_a_study))

    @property
    def value(self) -> str | list[str] | None:
        """The options as a defaults list holds them."""
        return list(self.options) if self.options[1:] else next(iter(self.options), None)


def choice_in(override: Override, groups: Collection[str]) -> Choice | None:
    """Return the choice that an override makes, or None if it sets a value."""
    key, raw, place = ".".join(override.keys), override.raw_value, f"override {override.text}"
    if key == "size":
        return Choice(key, (override.value(),), place)
    if any(sign in override.keys[0] for sign in "@/") and (name := override.keys[0].partition("@")[0]) not in groups:
        raise InputError(f"{place}: unknown config group '{name}'. {suggest(name, groups)}")
    if key.partition("@")[0] not in groups or raw.startswith("{"):
        return None
    if override.removes:
        return Choice(key, (), place, removed=tuple(override.names))
    if override.is_sweep:
        raise InputError(
            f"{place}: a config group cannot be swept. Give each option a case in the experiment's defaults, as in "
            f"`- /{key}@cases.NAME.set: OPTION`."
        )
    return Choice(key, () if raw == "null" else tuple(override.names), place, override.adds)


def split_overrides(overrides: list[Override], groups: Collection[str]) -> tuple[list[Choice], list[Override]]:
    """Return the choices of options, which Hydra composes with, and the overrides that then set values."""
    pairs = [(choice_in(override, groups), override) for override in overrides]
    return [choice for choice, _ in pairs if choice], [override for choice, override in pairs if not choice]

"""The overrides that choose a config group's option, as `gear=trawl`, `+gear@model.sharks=trawl` and `~gear` do."""

from collections.abc import Collection
from typing import NamedTuple

from fishsim.config.defaults_lists import without_suffix
from fishsim.config.grammar import unquoted
from fishsim.config.overrides import Override
from fishsim.errors import InputError


class Choice(NamedTuple):
    """`key` is the group, with `@package` if it has one. With no `options`, the group is left out."""

    key: str
    options: tuple[str, ...] = ()
    place: str = "config"
    adds: bool = False

    @property
    def group(self) -> str:
        return self.key.partition("@")[0]

    @property
    def package(self) -> str:
        return self.key.partition("@")[2]

    @property
    def value(self) -> str | list[str] | None:
        """The options as a defaults list holds them."""
        return list(self.options) if self.options[1:] else next(iter(self.options), None)


def choice_in(override: Override, groups: Collection[str]) -> Choice | None:
    """Return the choice that an override makes, or None if it sets a value."""
    key, raw, place = ".".join(override.keys), override.raw_value, f"override {override.text}"
    if key == "size":
        return Choice(key, (override.value(),), place)
    if key.partition("@")[0] not in groups or raw.startswith("{"):
        return None
    if override.removes and raw:
        raise InputError(f"{place}: to leave the group out, write ~{key} with no option.")
    if override.is_sweep:
        raise InputError(
            f"{place}: a config group cannot be swept. Give each option a case in the experiment's defaults, as in "
            f"`- /{key}@cases.NAME.set: OPTION`."
        )
    names = [] if raw in ("", "null") else [unquoted(name.strip()) for name in raw.strip("[]").split(",")]
    return Choice(key, tuple(without_suffix(name) for name in names if name), place, override.text.startswith("+"))

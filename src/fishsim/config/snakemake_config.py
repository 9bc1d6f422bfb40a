"""Turns what Snakemake holds from `--config` and `--configfile` into overrides."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from fishsim.config.documents import scalar, without_suffix
from fishsim.config.grammar import Bare, written, written_key
from fishsim.config.overrides import (
    NAMED_GROUPS,
    STUDY_GROUPS,
    TOP_KEYS,
    Override,
    parse_override,
    parse_overrides,
    takes_text,
)
from fishsim.errors import InputError
from fishsim.utils.limits import MOST_YAML_DEPTH
from fishsim.utils.validation import Location, show


def overrides_from_snakemake(config: Mapping[str, Any]) -> list[Override]:
    """Return the overrides that --config and --configfile give, in their order. Their keys are not checked here."""
    overrides = []
    for key, value in config.items():
        keys = tuple(str(key).split("."))
        if key == "overrides":
            # Snakemake reads the text as YAML, and so takes `a='b: c'` for a mapping.
            if isinstance(value, Mapping) and len(value) == 1 and "=" in str(start := next(iter(value))):
                value = f"{start}: {value[start]}"
            overrides += parse_overrides(value)
        elif key == "defaults":
            overrides += _choices_in_defaults(value)
        elif value != {} or keys[0] not in TOP_KEYS:
            overrides += _nested_overrides(keys, value)
    return overrides


def _choices_in_defaults(entries: Any) -> Iterator[Override]:
    """Yield an override for each `group: option` in the defaults list of a --configfile."""
    for entry in entries if isinstance(entries, list) else [entries]:
        ((key, option),) = entry.items() if isinstance(entry, Mapping) and len(entry) == 1 else [("", None)]
        group = re.sub(r"^(override +)?/?", "", str(key))
        if re.fullmatch(r"\S+", group) and group not in NAMED_GROUPS:
            option = without_suffix(str(option)) if isinstance(option, str | int) else option
            yield parse_override(f"{group}={written(option)}")
        elif entry != "_self_":
            raise InputError(
                f"--configfile: cannot use {show(entry)} in defaults, which takes `group: option` and `_self_`. Every "
                "file in model/, experiment/ and assessment/ joins the config by itself; +experiment=NAME selects one."
            )


def _nested_overrides(keys: tuple[str, ...], value: Any) -> Iterator[Override]:
    """Yield an override for each leaf. A mapping with a `kind` stays whole, as it may replace one of another kind."""
    if isinstance(value, Mapping) and value and "kind" not in value and len(keys) < MOST_YAML_DEPTH:
        for key, item in value.items():
            yield from _nested_overrides((*keys, _key_text(key, keys)), item)
        return
    guessed: list[tuple[Location, str]] = []

    def typed(item: Any, location: Location, as_typed: bool) -> Any:
        if len(location) > MOST_YAML_DEPTH:
            raise InputError(f"{keys[0]}: this is nested past the limit of {MOST_YAML_DEPTH} levels.")
        if isinstance(item, Mapping):
            named = {_key_text(key, location): each for key, each in item.items()}
            return {key: typed(each, (*location, key), as_typed) for key, each in named.items()}
        if isinstance(item, list | tuple):
            return [typed(each, (*location, index), as_typed) for index, each in enumerate(item)]
        if takes_text(location) or (location[0] in STUDY_GROUPS and len(location) == 1):
            return _value_text(item, location)
        if not isinstance(item, str) or isinstance(guess := scalar(item), str):
            return item.tolist() if hasattr(item, "tolist") else item
        guessed.append((location, item))
        return Bare(item) if as_typed else guess

    text = f"{'.'.join(map(written_key, keys))}={written(typed(value, keys, as_typed=True))}"
    raw_value = written(typed(value, keys, as_typed=False))
    yield Override(text, keys, raw_value, removes=False, guessed=tuple(dict.fromkeys(guessed)))


def _key_text(key: Any, location: Location) -> str:
    if isinstance(key, bool | float | None):
        place = ".".join(map(str, location))
        raise InputError(f"{place}: Snakemake read a key here as {show(key)}. Put that key in quotes.")
    return str(key)


def _value_text(value: Any, location: Location) -> str:
    if isinstance(value, bool | float | None):
        key = ".".join(map(str, location))
        raise InputError(f'{key} must be text, but Snakemake read it as {show(value)}. Write overrides="{key}=TEXT".')
    return str(value)

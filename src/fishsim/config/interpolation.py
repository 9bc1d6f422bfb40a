"""OmegaConf resolves the interpolations, such as `${gear.mesh}`, `${oc.env:HOME}` and `${now:%Y}`."""

import os
import re
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from fishsim.config.documents import PROSE_KEYS
from fishsim.config.overrides import STARTED_VARIABLE, STUDY_GROUPS
from fishsim.errors import InputError, suggest
from fishsim.utils.validation import InvalidValueError, Location

# Hydra's `now` reads the clock anew in each process, and the name may be a calling application's.
_NOW = "fishsim.now"


def start_time() -> datetime:
    """Return the time that `${now:...}` gives: the one in FISHSIM_STARTED, or else the present."""
    text = os.environ.get(STARTED_VARIABLE)
    try:
        return datetime.fromisoformat(text) if text else datetime.now()
    except ValueError:
        raise InputError(f"{STARTED_VARIABLE} is '{text}', but must be a time such as 2030-01-31T09:30:00.") from None


def texts_in(value: Any, location: Location = ()) -> Iterator[tuple[Location, str]]:
    """Yield each text within a value, with its location. Prose, such as a question, is left out."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from texts_in(item, (*location, key))
    elif isinstance(value, str) and not (location and location[-1] in PROSE_KEYS):
        yield location, value


def put(tree: Any, location: Location, value: Any) -> None:
    """Replace the value at a location."""
    for key in location[:-1]:
        tree = tree[key]
    tree[location[-1]] = value


def resolved(value: Any, at: Location, tree: dict[str, Any], started: datetime) -> dict[Location, Any]:
    """Return what each interpolation stands for, by its location within a value that stands `at` a place in the tree.

    Raises `InvalidValueError`, with the location in the tree, for one that cannot be resolved.
    """
    texts = {location: text for location, text in texts_in(value) if "${" in text}
    if not texts:
        return {}
    OmegaConf.register_new_resolver(_NOW, lambda pattern: started.strftime(pattern), replace=True)
    values: dict[Location, Any] = {}
    location: Location = ()
    try:
        for location in texts:
            OmegaConf.create([texts[location]])  # one that is malformed would fail below, with no location
        config = OmegaConf.create(_escaped(_within_reach(tree, at, value)))
        for location in texts:
            node: Any = config
            for key in (*at, *location):
                node = node[key]
            values[location] = OmegaConf.to_container(node, resolve=True) if OmegaConf.is_config(node) else node
    except (OmegaConfBaseException, RecursionError) as error:
        problem = f"cannot resolve {texts[location]}: {_reason(error, tree)}"
        raise InvalidValueError(problem, (*at, *location)) from None
    return values


def _within_reach(tree: dict[str, Any], at: Location, value: Any) -> dict[str, Any]:
    """The tree without the studies and models that nothing names, since OmegaConf is slow to take them in."""
    groups = [group for group in ("model", *STUDY_GROUPS) if isinstance(tree.get(group), dict)]
    part = tree | {group: {} for group in groups}
    named = repr([at, value, part])
    while found := [(group, name) for group in groups for name in tree[group].keys() - part[group] if name in named]:
        for group, name in found:
            part[group][name] = tree[group][name]
            named += repr(tree[group][name])
    return part


def _escaped(value: Any, key: str = "") -> Any:
    if isinstance(value, dict):
        return {name: _escaped(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_escaped(item) for item in value]
    if not isinstance(value, str):
        return value
    if key in PROSE_KEYS:
        return re.sub(r"(\\*)\$\{", lambda match: 2 * match[1] + "\\${", value)
    return re.sub(r"(?<!\\)\$\{\s*now\s*:", f"${{{_NOW}:", value)


def _reason(error: BaseException, tree: dict[str, Any]) -> str:
    reason = re.sub(r"^\w+ raised while resolving interpolation: ", "", str(error).partition("\n")[0]).strip('"')
    if missing := re.fullmatch(r"Interpolation key '(\w[^']*)' not found", reason):
        holder: Any = tree
        for key in missing[1].split("."):
            if isinstance(holder, dict) and key not in holder:
                return f"there is no key '{key}'. {suggest(key, holder)}"
            holder = holder[key] if isinstance(holder, dict) else None
    return f"{reason.rstrip('.')}."

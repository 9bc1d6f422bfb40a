"""Asks the schemas about what the config alone leaves open: the type of Snakemake's text, and which keys a kind has."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, TypeAdapter, ValidationError

from fishsim.config.checked_config import Config
from fishsim.config.overrides import Override
from fishsim.config.tree import Tree, holder_of, put
from fishsim.errors import InputError
from fishsim.models.registry import find_model
from fishsim.plugins.kinds import Kinds
from fishsim.schema.assessment import AssessmentFile
from fishsim.schema.experiment import Experiment
from fishsim.utils.validation import InvalidValueError, Location, plain, validate

_SCHEMAS: dict[str, type[BaseModel]] = {"experiment": Experiment, "assessment": AssessmentFile}
_HOLD_PARAMETERS = ("set", "axes", "points", "ranges", "control")


def fit_to_schemas(config: Config, tree: Tree, overrides: list[Override]) -> None:
    """Restore the text of values that Snakemake converted, where text is needed. Drop keys that a new `kind` lacks."""
    data = tree.data
    guessed = {
        location: text
        for index, override in enumerate(overrides)
        for location, text in override.guessed
        if not _is_superseded(override, overrides[index + 1 :]) and holder_of(data, location) is not None
    }
    for location, text in guessed.items():
        if _names_a_case(data, location, text) or _is_text_parameter(data, location, text, config.origins):
            put(data, location, text)
    inherited = [(*study, *keys) for study, extended in tree.extended.items() for keys in extended.of_other_kinds]
    suspects = {*guessed, *inherited}
    for study in {location[:2] for location in suspects if location[0] in _SCHEMAS and len(location) > 2}:
        _mend_faults(data, study, suspects, guessed, config.kinds)
        _restore_spelling(data, study, guessed, config.kinds)


def _is_superseded(override: Override, later: list[Override]) -> bool:
    """Return whether a later override sets the same key, or a mapping around it."""
    return any(each.touches(override.keys) and len(each.keys) <= len(override.keys) for each in later)


def _mend_faults(
    tree: dict[str, Any], study: Location, suspects: set[Location], guessed: Mapping[Location, str], kinds: Kinds
) -> None:
    """While a study's first fault is at one of the `suspects`, make a guess there text again, or drop the key."""
    while (location := _first_fault(tree, study, kinds)) in suspects and (holder := holder_of(tree, location)):
        suspects.remove(location)
        if location not in guessed:
            del holder[location[-1]]
            continue
        guess, holder[location[-1]] = holder[location[-1]], guessed[location]
        if _first_fault(tree, study, kinds) == location:
            holder[location[-1]] = guess  # It is wrong either way, and the error reads better with the number.


def _restore_spelling(tree: dict[str, Any], study: Location, guessed: Mapping[Location, str], kinds: Kinds) -> None:
    """Put the typed text back where the schema turns a number into text, since it would spell 1.50 as 1.5."""
    if holder_of(tree, study) is None or _first_fault(tree, study, kinds):
        return
    checked = validate(_SCHEMAS[str(study[0])], holder_of(tree, study)[study[1]], context=kinds).model_dump()
    for location, text in guessed.items():
        holder = holder_of(checked, location[2:]) if location[:2] == study else None
        if holder is not None and isinstance(holder[location[-1]], str):
            put(tree, location, text)


def _first_fault(tree: dict[str, Any], study: Location, kinds: Kinds) -> Location:
    """Return the location of the first value in a study that its schema refuses, or `()` if there is none."""
    holder = holder_of(tree, study)
    try:
        if holder is not None:
            validate(_SCHEMAS[str(study[0])], holder[study[1]], context=kinds)
    except InvalidValueError as error:
        return (*study, *error.location)
    except InputError:  # A kind of the user's may fail to import, which planning reports.
        return study
    return ()


def _names_a_case(tree: dict[str, Any], location: Location, text: str) -> bool:
    if location[0] != "experiment" or not {"case", "cases", "baseline", "against"} & set(location[-2:]):
        return False
    cases = tree["experiment"][location[1]].get("cases")
    return isinstance(cases, dict) and text in cases


def _is_text_parameter(tree: dict[str, Any], location: Location, text: str, origins: dict[str, str]) -> bool:
    """Return whether the location is a parameter, or a level of one, that takes the text but not the guess at it."""
    if location[0] == "model":
        model, keys = location[1], location[2:]
    elif location[0] == "experiment" and any(key in _HOLD_PARAMETERS for key in location[2:-1]):
        model, keys = tree["experiment"][location[1]].get("model"), location[3:]
    else:
        return False
    try:
        fields = find_model(str(model), origins).model.parameters.model_fields
    except InputError:
        return False
    named = [index for index, key in enumerate(keys) if key in fields]
    if not named:
        return False
    adapter: TypeAdapter[Any] = TypeAdapter(fields[str(keys[named[-1]])].annotation)

    def fits(value: Any) -> bool:
        """Return whether the parameter takes this as its whole value, or as an entry of a list or of a mapping."""
        for shape in (value, [value], (value,), (value, value), {str(keys[-1]): value}):
            try:
                adapter.validate_python(shape, strict=True)
            except ValidationError:
                continue
            return True
        return False

    return fits(text) and not fits(plain(holder_of(tree, location)[location[-1]]))

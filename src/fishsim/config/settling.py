"""Asks the schemas about what the config alone leaves open: the type of Snakemake's text, and which keys a kind has."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, TypeAdapter, ValidationError

from fishsim.errors import InputError
from fishsim.models.registry import find_model
from fishsim.plugins.kinds import Kinds
from fishsim.schema.assessment import AssessmentFile
from fishsim.schema.experiment import Experiment
from fishsim.utils.validation import InvalidValueError, Location, plain, validate

_SCHEMAS: dict[str, type[BaseModel]] = {"experiment": Experiment, "assessment": AssessmentFile}
_HOLD_PARAMETERS = ("set", "axes", "points", "ranges", "control")


def settle(
    tree: dict[str, Any],
    guessed: Mapping[Location, str],
    leftovers: list[Location],
    origins: dict[str, str],
    kinds: Kinds,
) -> None:
    """Put text back where only text will do, and drop each inherited key that the new `kind` does not have."""
    guessed = {location: text for location, text in guessed.items() if _holder(tree, location) is not None}
    for location, text in guessed.items():
        if _names_a_case(tree, location, text) or _is_text_parameter(tree, location, text, origins):
            _holder(tree, location)[location[-1]] = text
    doubtful = {*guessed, *leftovers}
    for study in {location[:2] for location in doubtful if location[0] in _SCHEMAS and len(location) > 2}:
        while (location := _first_fault(tree, study, kinds)) in doubtful and (
            holder := _holder(tree, location)
        ) is not None:
            doubtful.remove(location)
            if location not in guessed:
                del holder[location[-1]]
                continue
            guess, holder[location[-1]] = holder[location[-1]], guessed[location]
            if _first_fault(tree, study, kinds) == location:
                holder[location[-1]] = guess  # wrong either way, and the error reads better with the number
        _restore_spelling(tree, study, guessed, kinds)


def _restore_spelling(tree: dict[str, Any], study: Location, guessed: Mapping[Location, str], kinds: Kinds) -> None:
    """A key that takes text takes a number for it too, but would spell 1.50 as 1.5."""
    if _holder(tree, study) is None or _first_fault(tree, study, kinds):
        return
    checked = validate(_SCHEMAS[str(study[0])], _holder(tree, study)[study[1]], context=kinds).model_dump()
    for location, text in guessed.items():
        holder = _holder(checked, location[2:]) if location[:2] == study else None
        if holder is not None and isinstance(holder[location[-1]], str):
            _holder(tree, location)[location[-1]] = text


def _holder(tree: Any, location: Location) -> Any:
    """The mapping or list that holds the last key, if it is still there."""
    holder = None
    for key in location:
        try:
            holder, tree = tree, tree[key]
        except (LookupError, TypeError):
            return None
    return holder


def _first_fault(tree: dict[str, Any], study: Location, kinds: Kinds) -> Location:
    holder = _holder(tree, study)
    try:
        if holder is not None:
            validate(_SCHEMAS[str(study[0])], holder[study[1]], context=kinds)
    except InvalidValueError as error:
        return (*study, *error.location)
    except InputError:  # as from a kind of the user's that cannot be imported, which planning reports
        return study
    return ()


def _names_a_case(tree: dict[str, Any], location: Location, text: str) -> bool:
    if location[0] != "experiment" or not {"case", "cases", "baseline", "against"} & set(location[-2:]):
        return False
    cases = tree["experiment"][location[1]].get("cases")
    return isinstance(cases, dict) and text in cases


def _is_text_parameter(tree: dict[str, Any], location: Location, text: str, origins: dict[str, str]) -> bool:
    """Whether the place is a parameter, or a level of one, that takes the text and not what it was taken for."""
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
        """As the whole value, or as an entry of a list or of a mapping."""
        for shape in (value, [value], (value,), (value, value), {str(keys[-1]): value}):
            try:
                adapter.validate_python(shape, strict=True)
            except ValidationError:
                continue
            return True
        return False

    return fits(text) and not fits(plain(_holder(tree, location)[location[-1]]))

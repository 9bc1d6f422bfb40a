"""The types of the settings that experiments, designs, analyses, figures and claims share."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fishsim.tables.level_labels import level_key
from fishsim.utils.validation import Settings

NAME_PATTERN = r"\w[\w-]{0,79}"


def _check_name(name: str) -> str:
    if not re.fullmatch(NAME_PATTERN, name):
        raise ValueError(f"'{name}' becomes a file's name, so use up to 80 letters, digits, '_' and '-'")
    return name


def _number_as_text(value: Any) -> Any:
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def as_sequence(value: Any) -> Any:
    return (value,) if isinstance(value, str) else value


def names_as_mapping(value: Any) -> Any:
    """Turn a list of names into a mapping with empty settings, and a mapping's null entries into empty settings."""
    if isinstance(value, tuple | list) and all(isinstance(name, str) for name in value):
        return {name: {} for name in value}
    return {name: {} if item is None else item for name, item in value.items()} if isinstance(value, dict) else value


Name = Annotated[str, AfterValidator(_check_name)]
Text = Annotated[str, BeforeValidator(_number_as_text, json_schema_input_type=str | float)]
Names = Annotated[tuple[Text, ...], BeforeValidator(as_sequence, json_schema_input_type=str | list[str])]
Scalar = bool | int | float | str
Goal = Literal["higher", "lower"]


class Condition(Settings):
    """A filter in `where` that selects rows by a range of values, or by the values to leave out."""

    at_least: float | None = Field(None, description="Keep values from this one up.")
    at_most: float | None = Field(None, description="Keep values up to this one.")
    other_than: Scalar | tuple[Scalar, ...] = Field((), description="Leave out this value, or these.")


Where = dict[str, Scalar | tuple[Scalar, ...] | Condition]
WHERE = "Keep only these rows: for each column a value, a list of values, or a condition."


class Limits(Settings):
    """A lower limit, an upper limit or both."""

    at_least: float | None = Field(None, description="The floor, included.")
    at_most: float | None = Field(None, description="The ceiling, included.")

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        if self.at_least is None and self.at_most is None:
            raise ValueError("give at_least, at_most or both")
        if self.floor > self.ceiling:
            raise ValueError(f"at_least ({self.at_least:g}) is above at_most ({self.at_most:g})")
        return self

    @property
    def floor(self) -> float:
        return float("-inf") if self.at_least is None else self.at_least

    @property
    def ceiling(self) -> float:
        return float("inf") if self.at_most is None else self.at_most

    def in_words(self) -> str:
        limits = {"at least": self.at_least, "at most": self.at_most}
        return " and ".join(f"{words} {limit:g}" for words, limit in limits.items() if limit is not None)


def _keys_as_text(levels: Any) -> Any:
    return {level_key(level): words for level, words in levels.items()} if isinstance(levels, dict) else levels


class Label(Settings):
    """The wording that readers see for a parameter, outcome or other column. Tables keep their names and values."""

    label: Text | None = Field(None, description="Its name in words.")
    unit: Text | None = Field(None, description="Its unit.")
    description: Text | None = Field(None, description="What it means.")
    levels: Annotated[dict[str, Text], BeforeValidator(_keys_as_text)] = Field(
        {}, description="Words for some of its values, such as `{100: none}`."
    )
    divisor: float | None = Field(
        None, gt=0, description="For `time` only: figures divide it by this, as by 12 for months into years."
    )

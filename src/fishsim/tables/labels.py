"""The `labels` of an experiment: its own wording for a column and its levels."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from fishsim.tables.level_labels import level_text
from fishsim.tables.setting_types import Text
from fishsim.utils.validation import Settings


def level_key(value: Any) -> str:
    """Return a level as text that is the same from YAML, JSON or a table, where 100 may have become 100.0."""
    text = level_text(value)
    return text.lower() if text in ("True", "False") else text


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

"""How a model declares its parameters."""

from typing import Any

from pydantic import Field
from pydantic.fields import FieldInfo

from fishsim.validation import Settings


class Parameters(Settings):
    """Subclass this, with a `parameter(...)` for each field.

    A rule that spans fields goes in a pydantic `model_validator(mode="after")` that raises `ValueError`.
    """


def parameter(
    default: Any, description: str = "", *, unit: str = "", source: str = "", label: str = "", **bounds: Any
) -> Any:
    """A parameter's default, meaning, unit and source.

    `label` names it on an axis, where its own name will not do. `bounds` are pydantic's: `ge`, `gt`, `le` and `lt`,
    and for a list `min_length` and `max_length`.
    """
    return Field(
        default,
        title=label or None,
        description=description,
        json_schema_extra={"unit": unit, "source": source},
        validate_default=True,
        **bounds,
    )


def unit_and_source(field: FieldInfo) -> tuple[str, str]:
    extra = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
    return str(extra.get("unit", "")), str(extra.get("source", ""))

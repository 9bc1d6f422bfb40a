"""Support for a design, analysis or figure written as one plain function, whose keywords are its settings."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar, Self, TypeVar, get_type_hints

from pydantic import ConfigDict, PydanticUserError, TypeAdapter, ValidationError, model_validator

from fishsim.errors import suggest
from fishsim.plugins.kinds import Kind
from fishsim.utils.validation import show

K = TypeVar("K", bound=Kind)


class Function(Kind):
    """A kind that wraps a plain function. Its settings are checked against the signature before any job runs."""

    called: ClassVar[Callable[..., Any]]
    # The number of leading arguments that fishsim supplies, such as `results`. The rest are settings.
    leading: ClassVar[int] = 1

    @classmethod
    def file(cls) -> Path:
        return Path(inspect.getfile(inspect.unwrap(cls.called)))

    @classmethod
    def keywords(cls) -> dict[str, inspect.Parameter]:
        listed = list(inspect.signature(cls.called).parameters.values())[cls.leading :]
        return {each.name: each for each in listed if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)}

    def arguments(self) -> dict[str, Any]:
        """Return the keyword arguments for the function, converted to its annotated types.

        A standard key such as `title` is included only if it has a value and the function has a parameter of that name.
        """
        dumped, keywords = self.model_dump(mode="json"), self.keywords()
        asked = [name for name in keywords if name in type(self).model_fields and dumped[name] is not None]
        given = {name: dumped[name] for name in [*(self.model_extra or {}), *asked]}
        return {name: self._typed(name, value) for name, value in given.items()}

    def _typed(self, name: str, value: Any) -> Any:
        try:
            adapter = TypeAdapter(hint := get_type_hints(type(self).called).get(name, Any))
        except (NameError, PydanticUserError):
            return value  # an annotation that cannot be checked is no fault of the settings
        try:
            return adapter.validate_python(value)
        except ValidationError:
            wanted = inspect.formatannotation(hint)
            raise ValueError(f"{name} is {show(value)}, but {self.file()} takes {wanted}") from None

    @model_validator(mode="after")
    def _check_keywords(self) -> Self:
        keywords, given = self.keywords(), self.arguments()
        takes_any = any(
            each.kind is each.VAR_KEYWORD for each in inspect.signature(type(self).called).parameters.values()
        )
        for name in given:
            if name not in keywords and not takes_any:
                known = {*keywords, *type(self).model_fields} - {"kind"}
                raise ValueError(f"unknown key '{name}' for {self.file()}. {suggest(name, sorted(known))}")
        for name, keyword in keywords.items():
            if keyword.default is keyword.empty and name not in given:
                raise ValueError(f"the key '{name}' is missing, and {self.file()} has no default for it")
        return self


def class_of(base: type[K], function: Callable[..., Any]) -> type[K]:
    """Return a subclass of `base` that wraps `function` and takes over its docstring."""
    members = {"called": staticmethod(function), "__doc__": inspect.getdoc(function), "__module__": base.__module__}
    return type(base.__name__, (base,), members | {"model_config": ConfigDict(extra="allow")})

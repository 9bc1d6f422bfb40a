"""Discovery of the kinds of design, analysis and figure: those shipped, a project's own, and other packages'.

A kind is one module, named as the kind is. It sets `KIND` to a class, or defines one plain function.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, ClassVar, Self, TypeVar

from pydantic import Field, ValidationError, ValidationInfo

from fishsim.errors import InputError, suggest
from fishsim.plugins.finding import find_origins, load_module
from fishsim.utils.validation import InvalidValueError, NestedError, Settings, show


class Kind(Settings):
    """The common base of the three families of kinds: designs, analyses and figures.

    Each family's base class names the `folder` that holds its modules, and the `function` that a module defines if it
    is written as a plain function.
    """

    folder: ClassVar[str]
    function: ClassVar[str]
    # The optional extra of fishsim that must be installed for this kind to run, if any.
    needs_extra: ClassVar[str] = ""

    kind: str = Field(description="The kind's name.")

    @classmethod
    def of_function(cls, function: Callable[..., Any]) -> type[Self]:
        """Return a class of this family that wraps a plain function."""
        raise NotImplementedError

    @classmethod
    def file(cls) -> Path:
        """Return the path of the module that defines the kind."""
        return Path(inspect.getfile(cls))


K = TypeVar("K", bound=Kind)


@dataclass(frozen=True)
class Kinds:
    """The registry of kinds that experiments in `project` can use. Without a project, it has the installed ones."""

    project: Path | None = None

    def origins(self, family: type[Kind]) -> dict[str, str]:
        """Return each kind's file or `module:attribute`, by its name, without importing anything."""
        declares = rf"^(KIND\b|def {family.function}\b|{family.function} *=|from .* import .*\b{family.function}\b)"
        return find_origins(family.folder, self.project, declares)

    def find(self, family: type[K], name: str) -> type[K]:
        origins = self.origins(family)
        if name not in origins:
            helper = self.project and self.project / family.folder / f"{name}.py"
            if helper and helper.is_file():
                raise InvalidValueError(f"{helper} must define `def {family.function}(...)`, or set KIND.")
            raise InvalidValueError(f"unknown kind '{name}'. {suggest(name, origins)}")
        module, attribute = load_module(origins[name], "kind")
        found = getattr(module, attribute or "KIND", None) or getattr(module, family.function, None)
        if isinstance(found, type) and issubclass(found, family):
            return found
        if inspect.isfunction(found):
            return _of_function(family, found)  # type: ignore[return-value]
        raise InputError(
            f"{module.__file__}: expected a function `{family.function}`, or KIND set to a subclass of "
            f"fishsim.{family.folder}.{family.__name__}."
        )

    def all(self, family: type[K]) -> dict[str, type[K]]:
        return {name: self.find(family, name) for name in self.origins(family)}

    def shipped(self, family: type[K]) -> list[type[K]]:
        origins = self.origins(family)
        return [self.find(family, name) for name in origins if origins[name].startswith("fishsim.")]

    def read(self, family: type[K], settings: Any) -> K:
        """Validate settings such as `{"kind": "grid", ...}`, and return an instance of the kind that they name."""
        if isinstance(settings, family):
            return settings
        if not isinstance(settings, dict):
            raise InvalidValueError(f"this is {show(settings)}, but must be a mapping with the key 'kind'.")
        if "kind" not in settings:
            raise InvalidValueError("this needs the key 'kind'.")
        kind = self.find(family, str(settings["kind"]))
        try:
            return kind.model_validate(settings, context=self)
        except ValidationError as failure:
            raise NestedError(kind, failure) from None


def reader(family: type[K]) -> Callable[[Any, ValidationInfo], K]:
    """Return a pydantic validator for a field that holds a kind. The validation context is the project's `Kinds`."""
    return lambda settings, info: (info.context or Kinds()).read(family, settings)


@cache
def _of_function(family: type[Kind], function: Callable[..., Any]) -> type[Kind]:
    return family.of_function(function)

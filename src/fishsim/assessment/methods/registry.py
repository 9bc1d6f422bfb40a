"""The registry of assessment methods, and the options of all of them together."""

from collections.abc import Iterable
from functools import cache
from graphlib import TopologicalSorter
from typing import TYPE_CHECKING

from fishsim.assessment.methods.base import Method
from fishsim.plugins.finding import find_origins, load_module
from fishsim.utils.validation import Settings


@cache
def all_methods() -> dict[str, Method]:
    """Return the methods by name, ordered so that each comes after those whose output it uses."""
    origins = find_origins("assessment/methods", None, r"^METHOD\b")
    found: list[Method] = [load_module(origin, "method")[0].METHOD for origin in origins.values()]
    methods: dict[str, Method] = {}
    for method in sorted(found, key=lambda method: method.name):
        if methods.setdefault(method.name, method) is not method:
            raise TypeError(f"two assessment methods are named '{method.name}'. Rename one.")
    order = TopologicalSorter({name: method.after for name, method in methods.items()}).static_order()
    return {name: methods[name] for name in order}


def combinable(classes: Iterable[type[Settings]]) -> tuple[type[Settings], ...]:
    """Return the base classes from which to build one class with the options of all `classes`.

    Raise `TypeError` if two unrelated classes define the same field or validator, since one would hide the other.
    """
    wanted = list(dict.fromkeys(classes))
    owners: dict[str, type[Settings]] = {}
    for owner in dict.fromkeys(base for each in wanted for base in each.__mro__[::-1] if issubclass(base, Settings)):
        own_checks = [name for name in owner.__pydantic_decorators__.model_validators if name in vars(owner)]
        own_fields = [name for name in owner.model_fields if name in owner.__annotations__]
        for name in (*own_fields, *own_checks):
            if name in owners and not issubclass(owner, owners[name]):
                raise TypeError(
                    f"{owner.__module__} and {owners[name].__module__} both define '{name}'. "
                    "Rename one, or let one class of options inherit the other."
                )
            owners[name] = owner
    # Pydantic lists the fields of the last base first.
    return tuple(each for each in wanted[::-1] if sum(issubclass(other, each) for other in wanted) == 1)


if TYPE_CHECKING:
    from fishsim.assessment.growth.options import ElefanOptions
    from fishsim.assessment.mortality.options import MortalityOptions

    class _AllOptions(MortalityOptions, ElefanOptions): ...

else:

    class _AllOptions(*combinable(method.options for method in all_methods().values())): ...


class AssessmentOptions(_AllOptions):
    """The options of all assessment methods. Lengths are in the unit of the data, and rates are per year."""

"""The methods of an assessment. Each module here that defines `METHOD` is one: see `fishsim.assessment.method`.

The planner imports them all for their options, so they load NumPy, pandas and numba only when they run.
"""

import pkgutil
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module

from fishsim.assessment.method import Method


@cache
def all_methods() -> dict[str, Method]:
    """Return the methods by module name, ordered so that each comes after those whose findings it uses."""
    modules = {module.name: import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)}
    methods: dict[str, Method] = {name: module.METHOD for name, module in modules.items() if hasattr(module, "METHOD")}
    order = TopologicalSorter({name: method.after for name, method in methods.items()}).static_order()
    return {name: methods[name] for name in order}

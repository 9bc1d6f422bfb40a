"""The methods of an assessment. Each module here that defines `METHOD` is one: see `fishsim.assessment.method`.

The planner imports them all for their options, so they load NumPy, pandas and numba only when they run.
"""

from functools import cache
from graphlib import TopologicalSorter

from fishsim.assessment.method import Method
from fishsim.plugins.finding import find_origins, load_module


@cache
def all_methods() -> dict[str, Method]:
    """Return the methods by module name, ordered so that each comes after those whose findings it uses."""
    origins = find_origins("assessment/methods", None, r"^METHOD\b")
    methods: dict[str, Method] = {name: load_module(origin, "method")[0].METHOD for name, origin in origins.items()}
    order = TopologicalSorter({name: method.after for name, method in methods.items()}).static_order()
    return {name: methods[name] for name in order}

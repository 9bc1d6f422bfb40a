"""The classes with which a model is declared, and the adapters for a plain function or an external program.

A model imports them from `fishsim.models`. This package also gives the engine the names that it reserves in results.
"""

from fishsim.models.interface.results import RESERVED_COLUMNS, SERIES

__all__ = ["RESERVED_COLUMNS", "SERIES"]

"""NumPy, pandas, Matplotlib and seaborn, each imported on first use, so that planning need not load them.

`lazy_loader.load` would not serve: it puts a stand-in into `sys.modules`, which any code that looks through the loaded
modules sets off, and it cannot reach a submodule such as `mpl.figure`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__all__ = ["mpl", "np", "pd", "sns"]


class _Library:
    """Stands in for a library, so that a module with a kind's settings and its computation loads at once."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("__"):
            raise AttributeError(attribute)
        library = import_module(self._name)
        found = getattr(library, attribute, None)
        if found is None and not hasattr(library, attribute):
            found = import_module(f"{self._name}.{attribute}")
        setattr(self, attribute, found)
        return found


if TYPE_CHECKING:
    import matplotlib as mpl
    import numpy as np
    import pandas as pd
    import seaborn as sns
else:
    mpl, np, pd, sns = map(_Library, ("matplotlib", "numpy", "pandas", "seaborn"))

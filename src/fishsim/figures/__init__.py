"""The kinds of figure, one to a module, and what a kind of your own is built from."""

from typing import TYPE_CHECKING

import lazy_loader

# Type checkers, the import linter and the hashes of code all read these imports.
if TYPE_CHECKING:
    from fishsim.figures.base import Figure as Figure
    from fishsim.figures.base import Picture as Picture
    from fishsim.figures.chart import Chart as Chart

# The schema imports `base` alone, so each name loads on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submod_attrs={
        "base": ["Figure", "Picture"],
        "chart": ["Chart"],
    },
)

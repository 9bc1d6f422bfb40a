"""A declarative experiment pipeline for fishery and harvest models."""

from typing import TYPE_CHECKING

import lazy_loader

from fishsim import errors as errors
from fishsim.version import __version__ as __version__

# Type checkers, the import linter and the hashes of code all read these imports.
if TYPE_CHECKING:
    from fishsim.api import run_experiment as run_experiment
    from fishsim.errors import FishsimError as FishsimError
    from fishsim.errors import InputError as InputError
    from fishsim.errors import SimulationError as SimulationError
    from fishsim.results import Results as Results
    from fishsim.results import load_results as load_results
    from fishsim.running.simulation import simulate as simulate
    from fishsim.utils.notes import Note as Note

# Every job imports this package, so each name loads on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submod_attrs={
        "api": ["run_experiment"],
        "errors": ["FishsimError", "InputError", "SimulationError"],
        "results": ["Results", "load_results"],
        "running.simulation": ["simulate"],
        "utils.notes": ["Note"],
    },
)

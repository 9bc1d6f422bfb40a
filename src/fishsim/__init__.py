"""A declarative experiment pipeline for fishery and harvest models."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from fishsim.errors import FishsimError, InputError, SimulationError
    from fishsim.experiments.simulation import simulate

__all__ = ["FishsimError", "InputError", "SimulationError", "simulate"]

# Every job imports this package, so names that need pandas or Hydra load on first use.
_HOMES = {
    "FishsimError": "fishsim.errors",
    "InputError": "fishsim.errors",
    "SimulationError": "fishsim.errors",
    "simulate": "fishsim.experiments.simulation",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'fishsim' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted(__all__)

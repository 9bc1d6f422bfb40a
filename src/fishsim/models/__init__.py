"""The public interface for writing a model. The shipped models, in this package's folders, are declared with it too."""

from fishsim.errors import SimulationError
from fishsim.models.interface import Batch, Model, Outcome, Quantity, Run, Table
from fishsim.models.parameters import Parameters, parameter
from fishsim.models.presets import Preset
from fishsim.models.streams import StreamBatch, Streams

__all__ = [
    "Batch",
    "Model",
    "Outcome",
    "Parameters",
    "Preset",
    "Quantity",
    "Run",
    "SimulationError",
    "StreamBatch",
    "Streams",
    "Table",
    "parameter",
]

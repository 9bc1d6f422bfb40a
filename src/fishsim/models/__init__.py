"""The public interface for writing a model. The shipped models, in this package's folders, are declared with it too."""

from fishsim.errors import SimulationError
from fishsim.models.interface.model import Model
from fishsim.models.interface.parameters import Parameters, Preset, parameter
from fishsim.models.interface.results import Batch, Outcome, Quantity, Run, Table
from fishsim.models.interface.streams import StreamBatch, Streams
from fishsim.utils.notes import Note

__all__ = [
    "Batch",
    "Model",
    "Note",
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

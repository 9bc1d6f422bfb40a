"""Loading of a management procedure from a file in the user's project."""

import inspect
import traceback
from pathlib import Path

from fishsim.errors import suggest
from fishsim.models import SimulationError
from fishsim.models.stock.advice import Advice
from fishsim.models.stock.observation import Data
from fishsim.models.stock.procedures import Procedure
from fishsim.plugins.user_modules import run_file


def load_procedure(file: Path, name: str) -> Procedure:
    """Load the function `name` from a user's file, wrapped so that its errors give the file and line."""
    if not file.is_file():
        raise SimulationError(f"procedure_file '{file}' is not a file. Give its path from the project's folder.")
    try:
        module = run_file(file.resolve())
    except Exception as error:
        raise _error_with_line(file, error) from error
    function = getattr(module, name, None)
    if not callable(function):
        functions = [key for key, value in vars(module).items() if inspect.isfunction(value)]
        raise SimulationError(f"{file} has no function '{name}', which procedure names. {suggest(name, functions)}")

    def procedure(data: Data) -> Advice:
        try:
            advice: Advice = function(data)
        except Exception as error:
            raise _error_with_line(file, error) from error
        return advice

    return procedure


def _error_with_line(file: Path, error: Exception) -> SimulationError:
    """Return a `SimulationError` that reports an error with the line of the user's file at which it arose."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(file.resolve())]
    where = f"{file}, line {lines[-1]}" if lines else str(file)
    return SimulationError(f"{where}: {type(error).__name__}: {error}")

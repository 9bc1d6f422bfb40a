"""An adapter that runs an external program as a model, exchanging parameters and results with it as JSON."""

import json
import signal
import subprocess
from dataclasses import dataclass
from typing import Any

from fishsim.errors import SetupError, SimulationError, suggest
from fishsim.models.interface.parameters import Parameters
from fishsim.models.interface.results import Run
from fishsim.models.interface.streams import Streams

_PARTS = {"outcomes": dict, "series": dict, "tables": dict, "notes": list}
_EXAMPLE = '{"outcomes": {"catch": 12.5}}'
_LINES_SHOWN = 6
_CHARACTERS_SHOWN = 600
# R's JSON writers use these strings for missing numbers, which JSON cannot represent.
_UNDEFINED = ("NA", "NaN")


@dataclass(frozen=True)
class CommandAdapter:
    """The `simulate` of a model that is an external program. It starts the command line `words` once per run."""

    words: tuple[str, ...]

    def __call__(self, parameters: Parameters, streams: Streams) -> Run:
        request = {
            "parameters": parameters.model_dump(mode="json"),
            "seed": streams.small_key("command"),
            "replicate": streams.replicate,
        }
        try:
            done = subprocess.run(
                self.words, input=f"{json.dumps(request)}\n".encode(), capture_output=True, check=False
            )
        except OSError as error:
            raise SetupError(
                f"cannot start `{self}`: {error.strerror}. Install {self.words[0]}, or give its path."
            ) from None
        printed, error_output = (output.decode("utf-8-sig", errors="replace") for output in (done.stdout, done.stderr))
        if done.returncode:
            raise SimulationError(
                f"`{self}` {describe_exit_status(done.returncode)}.{_output_tail(error_output or printed)}"
            )
        try:
            return _as_run(_last_object(printed))
        except ValueError as error:
            raise SimulationError(f"`{self}` {error}{_output_tail(printed or error_output)}") from None

    def __str__(self) -> str:
        return " ".join(self.words)


def describe_exit_status(status: int) -> str:
    """Describe how a process ended, given its exit status, which is negative if a signal killed it."""
    if status >= 0:
        return f"exited with status {status}"
    if status == -signal.SIGKILL:
        return "was killed, perhaps for want of memory"
    return f"crashed ({signal.strsignal(-status)})"


def _last_object(printed: str) -> dict[str, Any]:
    """Return the JSON object that starts a line and ends the output, ignoring whatever was printed before it."""
    lines = printed.splitlines()
    for start in (index for index, line in enumerate(lines) if line.lstrip().startswith("{")):
        try:
            found: dict[str, Any] = json.loads("\n".join(lines[start:]))
        except ValueError:
            continue
        return found
    problem = "did not end its output with a JSON object" if printed.strip() else "printed nothing"
    raise ValueError(f"{problem}. It should print, for example, {_EXAMPLE}.")


def _as_run(reply: dict[str, Any]) -> Run:
    """Convert the program's JSON reply to a `Run`. Raise `ValueError` if the reply is malformed."""
    if "outcomes" not in reply:
        raise ValueError(f"printed no 'outcomes'. It should print, for example, {_EXAMPLE}.")
    for part, content in reply.items():
        if part not in _PARTS:
            raise ValueError(f"printed the unknown key '{part}'. {suggest(part, _PARTS)}")
        if content and not isinstance(content, _PARTS[part]) and not (part == "notes" and isinstance(content, str)):
            raise ValueError(f"printed '{part}', which must be a JSON {'list' if part == 'notes' else 'object'}.")
    tables = dict(reply.get("tables") or {})
    if not all(isinstance(columns, dict) for columns in tables.values()):
        raise ValueError("printed a table that is not a JSON object of columns.")
    return Run(
        {name: _as_scalar(value) for name, value in dict(reply["outcomes"] or {}).items()},
        _columns(reply.get("series") or {}),
        {name: _columns(columns) for name, columns in tables.items()},
        [str(note) for note in _listed(reply.get("notes") or [])],
    )


def _as_scalar(value: Any) -> Any:
    """Return an outcome as a scalar, or None if it is missing. R writes a scalar as a list of one."""
    value = value[0] if isinstance(value, list) and len(value) == 1 else value
    return None if value in _UNDEFINED else value


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _columns(columns: dict[str, Any]) -> dict[str, Any]:
    return {name: _missing_as_none(_listed(column)) for name, column in columns.items()}


def _missing_as_none(column: list[Any]) -> list[Any]:
    """Replace R's "NA" and "NaN" with None, unless the column holds text."""
    is_text = any(isinstance(value, str) and value not in _UNDEFINED for value in column)
    return column if is_text else [None if value in _UNDEFINED else value for value in column]


def _output_tail(output: str) -> str:
    """Return the last few lines of a program's output, to append to an error message."""
    ending = "\n".join(output.strip().splitlines()[-_LINES_SHOWN:])[-_CHARACTERS_SHOWN:]
    return f" Its last output:\n{ending}" if ending else ""

"""Checks what a model returns, and puts it in arrays."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fishsim.errors import SimulationError, suggest
from fishsim.models import Batch, Model, Run, Table
from fishsim.models.interface import SERIES
from fishsim.utils.notes import Note, as_note
from fishsim.utils.validation import show

Rows = NDArray[np.void]


def outcomes_of(model: Model[Any], result: object, replicates: int) -> NDArray[np.float64]:
    """Check a result's outcomes, and return them with a row for each replicate and a column for each outcome."""
    if not isinstance(result, Run | Batch):
        raise SimulationError(f"the model returned {type(result).__name__}, not fishsim.models.Run or Batch.")
    _check_names(result.outcomes, model.outcomes, "outcome")
    outcomes = np.empty((replicates, len(model.outcomes)))
    for column, name in enumerate(model.outcomes):
        try:
            outcomes[:, column] = result.outcomes[name]
        except (TypeError, ValueError):
            raise SimulationError(
                f"the outcome '{name}' is {show(result.outcomes[name])}, but must be one number a run. "
                "Values over time belong in the series."
            ) from None
    if np.isinf(outcomes).any():
        name = list(model.outcomes)[np.isinf(outcomes).any(axis=0).argmax()]
        raise SimulationError(f"the outcome '{name}' is infinite. An undefined outcome should be None.")
    return outcomes


def tables_of(model: Model[Any], result: Run | Batch, replicates: range) -> dict[str, Rows]:
    """Return the series and tables of the result's first replicates, as record arrays of replicate, keys and values."""
    declared, tables = model.all_tables, {}
    for name, columns in (({SERIES: result.series} if result.series else {}) | dict(result.tables)).items():
        if name not in declared:
            raise SimulationError(f"the model returned '{name}', which its Model(...) does not declare.")
        tables[name] = _rows(name, declared[name], columns, replicates)
    return tables


def as_notes(returned: str | Iterable[str]) -> list[Note]:
    """Return a model's notes as `Note` objects. A plain string becomes a warning with the code `model_note`."""
    return [as_note(text, "model_note") for text in ([returned] if isinstance(returned, str) else returned)]


def _rows(name: str, table: Table, columns: Mapping[str, Any], replicates: range) -> Rows:
    _check_names(columns, {**table.keys, **table.values}, f"{name} column")
    keys = {key: np.asarray(columns[key]) for key in table.keys}
    keys = {key: column.astype(str) if column.dtype == object else column for key, column in keys.items()}
    values = {key: np.asarray(columns[key], dtype=float) for key in table.values}
    lengths = {key: column.shape[-1] if column.ndim else 0 for key, column in (keys | values).items()}
    if len(set(lengths.values())) > 1:
        raise SimulationError(f"the columns of '{name}' differ in length: {lengths}.")
    types = [("replicate", np.int64), *((key, column.dtype) for key, column in (keys | values).items())]
    rows = np.empty((len(replicates), lengths[next(iter(keys))]), dtype=types)
    rows["replicate"] = np.asarray(replicates)[:, None]
    for key, column in (keys | values).items():
        rows[key] = column[: len(replicates)] if column.ndim == 2 else column
    return rows.ravel()


def _check_names(returned: Mapping[str, Any], declared: Mapping[str, Any], noun: str) -> None:
    if returned.keys() == declared.keys():
        return
    for name in returned.keys() - declared.keys():
        raise SimulationError(f"the model returned the undeclared {noun} '{name}'. {suggest(name, declared)}")
    raise SimulationError(f"the model did not return the {noun} '{min(declared.keys() - returned.keys())}'.")

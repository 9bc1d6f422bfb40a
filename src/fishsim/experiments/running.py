"""Runs replicates of one design point, and checks what the model returns."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fishsim.errors import FishsimError, SimulationError, suggest
from fishsim.experiments.labels import LabelledSettings, point_label
from fishsim.limits import MOST_SERIES_VALUES_OF_A_POINT
from fishsim.models import Batch, Model, Parameters, Run, StreamBatch, Table
from fishsim.models.interface import SERIES
from fishsim.validation import validate

REPLICATES_PER_CALL = 250

Rows = NDArray[np.void]


@dataclass
class PointRuns:
    """`outcomes` has a row a replicate. Each table is a record array: replicate, keys, values."""

    outcomes: NDArray[np.float64]
    tables: dict[str, Rows] = field(default_factory=dict)
    notes: set[str] = field(default_factory=set)


def run_settings(
    name: str, model: Model[Any], points: Iterable[LabelledSettings], seed: int, replicates: range, tables_below: int
) -> Iterator[PointRuns]:
    """Run an experiment's points one after another."""
    for labels, settings in points:
        try:
            yield run_point(model, validate(model.parameters, settings), seed, replicates, tables_below)
        except SimulationError as error:
            raise SimulationError(f"{name}, {point_label(labels)}, {error}") from error.__cause__


def run_point(model: Model[Any], parameters: Parameters, seed: int, replicates: range, tables_below: int) -> PointRuns:
    """Run the replicates, and keep the tables of those below `tables_below`."""
    outcomes = np.empty((len(replicates), len(model.outcomes)))
    pieces: dict[str, list[Rows]] = {}
    notes: set[str] = set()
    values_kept = 0
    size = REPLICATES_PER_CALL if model.simulate_batch else 1
    for offset in range(0, len(replicates), size):
        streams = StreamBatch(seed, replicates[offset : offset + size])
        for done, part in _run_or_blame(model, parameters, streams, tables_below):
            outcomes[done.start - replicates.start : done.stop - replicates.start] = part.outcomes
            notes |= part.notes
            for name, rows in part.tables.items():
                pieces.setdefault(name, []).append(rows)
                values_kept += len(rows) * len(rows.dtype.names or ())
        if values_kept > MOST_SERIES_VALUES_OF_A_POINT:
            raise SimulationError(
                f"replicates up to {streams.replicates[-1]}: the series pass the limit of "
                f"{MOST_SERIES_VALUES_OF_A_POINT:,} values for one point. Lower series_replicates, or shorten the run."
            )
    return PointRuns(outcomes, {name: np.concatenate(rows) for name, rows in pieces.items()}, notes)


def _run_or_blame(
    model: Model[Any], parameters: Parameters, streams: StreamBatch, tables_below: int
) -> Iterator[tuple[range, PointRuns]]:
    try:
        result = _run(model, parameters, streams, tables_below)
    except Exception as error:
        if len(streams) == 1:
            cause = str(error) if isinstance(error, FishsimError) else f"{type(error).__name__}: {error}"
            raise SimulationError(f"replicate {streams.replicates[0]}: {cause}") from error
        # One at a time, to find which replicate it was.
        for replicate in streams.replicates:
            single = StreamBatch(streams.seed, range(replicate, replicate + 1))
            yield from _run_or_blame(model, parameters, single, tables_below)
    else:
        yield streams.replicates, result


def _run(model: Model[Any], parameters: Parameters, streams: StreamBatch, tables_below: int) -> PointRuns:
    result: Run | Batch
    if model.simulate_batch:
        result = model.simulate_batch(parameters, streams)
    else:
        assert model.simulate
        result = model.simulate(parameters, next(iter(streams)))
    if not isinstance(result, Run | Batch):
        raise SimulationError(f"the model returned {type(result).__name__}, not fishsim.models.Run or Batch.")
    _check_names(result.outcomes, model.outcomes, "outcome")
    outcomes = np.empty((len(streams), len(model.outcomes)))
    for column, name in enumerate(model.outcomes):
        outcomes[:, column] = result.outcomes[name]
    if np.isinf(outcomes).any():
        name = list(model.outcomes)[np.isinf(outcomes).any(axis=0).argmax()]
        raise SimulationError(f"the outcome '{name}' is infinite. An undefined outcome should be None.")
    tables = {}
    if (kept := min(len(streams), tables_below - streams.replicates.start)) > 0:
        declared = model.all_tables
        for name, columns in (({SERIES: result.series} if result.series else {}) | dict(result.tables)).items():
            if name not in declared:
                raise SimulationError(f"the model returned '{name}', which its Model(...) does not declare.")
            tables[name] = _rows(name, declared[name], columns, streams.replicates[:kept])
    return PointRuns(outcomes, tables, set(result.notes))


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

"""Runs replicates of one design point, in this process."""

import math
import traceback
from array import array
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fishsim.errors import FishsimError, SetupError, SimulationError
from fishsim.models import Batch, Model, Parameters, Run, StreamBatch, Streams
from fishsim.running.environment import RunEnvironment
from fishsim.running.returns import Rows, as_notes, outcomes_of, tables_of
from fishsim.running.run_rules import RunRules
from fishsim.tracking.libraries import is_library
from fishsim.utils.limits import MOST_SERIES_VALUES_OF_A_POINT
from fishsim.utils.notes import Note, in_fixed_order

REPLICATES_PER_CALL = 250

Progress = Callable[[int], object]
"""Called with the number of runs that have just ended."""


@dataclass(slots=True)
class PointRuns:
    """The results of one point's replicates.

    `outcomes` has a row for each replicate. Each table is a record array of the replicate, the keys and the values.
    `failures` gives the cause for each replicate that failed; its outcomes are NaN, and it is in no table.
    """

    outcomes: NDArray[np.float64]
    tables: dict[str, Rows] = field(default_factory=dict)
    notes: set[Note] = field(default_factory=set)
    failures: dict[int, str] = field(default_factory=dict)

    def notes_as_data(self) -> list[dict[str, str]]:
        """Return the notes in a fixed order, as JSON can hold them. `Note.from_data` reads each one back."""
        return [note.to_data() for note in in_fixed_order(as_notes(self.notes))]


def join(parts: list[PointRuns]) -> PointRuns:
    """Concatenate the results of consecutive ranges of one point's replicates."""
    if len(parts) == 1:
        return parts[0]
    names = dict.fromkeys(name for part in parts for name in part.tables)
    return PointRuns(
        np.concatenate([part.outcomes for part in parts]),
        {name: np.concatenate([part.tables[name] for part in parts if name in part.tables]) for name in names},
        {note for part in parts for note in part.notes},
        {replicate: cause for part in parts for replicate, cause in part.failures.items()},
    )


def count_values(tables: Iterable[Rows], so_far: int, replicate: int) -> int:
    """Return `so_far` plus the number of values in these tables. Raise `SetupError` past the limit for one point."""
    values = so_far + sum(len(rows) * len(rows.dtype.names or ()) for rows in tables)
    if values > MOST_SERIES_VALUES_OF_A_POINT:
        raise SetupError(
            f"replicates up to {replicate}: the series pass the limit of "
            f"{MOST_SERIES_VALUES_OF_A_POINT:,} values for one point. Lower series_replicates, or shorten the run."
        )
    return values


class PointRunner:
    """A runner of one point's replicates in order, which collects their results. It is reused from point to point.

    With a cheap model most of the time is spent here, so the usual path makes few calls per run, and none to NumPy.
    """

    def __init__(self, model: Model[Any], rules: RunRules, progress: Progress | None = None) -> None:
        self._model, self._rules, self._progress = model, rules, progress
        self._names, self._environment = tuple(model.outcomes), RunEnvironment(model)
        self._reset()

    def run(
        self, parameters_of: Callable[[int], Parameters], seed: int, replicates: range, together: bool = True
    ) -> PointRuns:
        """Run the replicates and return their results.

        `together` says that the replicates have equal parameters, so that one batch can hold many of them.
        """
        with self._environment:
            return self._run(parameters_of, seed, replicates, together)

    def _run(
        self, parameters_of: Callable[[int], Parameters], seed: int, replicates: range, together: bool
    ) -> PointRuns:
        simulate, names, values = self._model.simulate, self._names, array("d")
        if simulate is None:
            size = REPLICATES_PER_CALL if together else 1
            for offset in range(0, len(replicates), size):
                self._run_batch(parameters_of, StreamBatch(seed, replicates[offset : offset + size]), values)
        else:
            for replicate in replicates:
                start = len(values)
                self._environment.reset()
                try:
                    result = simulate(parameters_of(replicate), Streams(seed, replicate))
                    if not _add_plain_outcomes(result, names, values):
                        values[start:] = array("d", outcomes_of(self._model, result, 1)[0])
                    if result.notes or result.series or result.tables:
                        self._collect_tables_and_notes(result, range(replicate, replicate + 1))
                except (Exception, SystemExit) as error:
                    self._fail(replicate, error)
                    values[start:] = array("d", [math.nan] * len(names))
                if self._progress:
                    self._progress(1)
        outcomes = np.ndarray((len(replicates), len(names)), float, values)
        if not (self._tables or self._notes or self._failures):
            return PointRuns(outcomes, {}, set(), {})
        tables = {name: np.concatenate(rows) for name, rows in self._tables.items()}
        runs = PointRuns(outcomes, tables, self._notes, self._failures)
        self._reset()
        return runs

    def _reset(self) -> None:
        self._tables: dict[str, list[Rows]] = {}
        self._table_values = 0
        self._notes: set[Note] = set()
        self._failures: dict[int, str] = {}

    def _run_batch(
        self, parameters_of: Callable[[int], Parameters], streams: StreamBatch, values: "array[float]"
    ) -> None:
        assert self._model.simulate_batch
        replicates = streams.replicates
        self._environment.reset()
        try:
            result = self._model.simulate_batch(parameters_of(replicates[0]), streams)
            outcomes = outcomes_of(self._model, result, len(replicates))
            self._collect_tables_and_notes(result, replicates)
        except (Exception, SystemExit) as error:
            if len(replicates) > 1 and not isinstance(error, SetupError):
                # One at a time, to find which replicate it was.
                for replicate in replicates:
                    self._run_batch(parameters_of, StreamBatch(streams.seed, range(replicate, replicate + 1)), values)
                return
            self._fail(replicates[0], error)
            outcomes = np.full(len(self._names), np.nan)
        values.frombytes(outcomes.tobytes())
        if self._progress:
            self._progress(len(replicates))

    def _collect_tables_and_notes(self, result: Run | Batch, replicates: range) -> None:
        if with_tables := replicates[: max(0, self._rules.series_replicates - replicates.start)]:
            tables = tables_of(self._model, result, with_tables)
            self._table_values = count_values(tables.values(), self._table_values, replicates[-1])
            for name, rows in tables.items():
                self._tables.setdefault(name, []).append(rows)
        self._notes.update(as_notes(result.notes))

    def _fail(self, replicate: int, error: BaseException) -> None:
        """Record a replicate's failure, or raise if the error must stop the experiment."""
        if isinstance(error, SetupError):
            raise error
        cause = str(error) if isinstance(error, FishsimError) else f"{type(error).__name__}: {error}"
        # A missing package is not the run's fault, and a recorded failure would outlast the package's installation.
        if self._rules.on_failure == "stop" or isinstance(error, ImportError):
            place = _place_in_project(error, self._environment.callers_folder)
            raise SimulationError(f"replicate {replicate}: {cause}{place}") from error
        self._failures[replicate] = cause


def _place_in_project(error: BaseException, project: Path) -> str:
    """Return ' (file, line N)' for the last line of the user's code in the traceback, or an empty string."""
    if isinstance(error, FishsimError):
        return ""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        file = Path(frame.filename)
        if file.is_relative_to(project) and not is_library(frame.filename, project):
            return f" ({file.relative_to(project)}, line {frame.lineno})"
    return ""


def _add_plain_outcomes(result: Any, names: tuple[str, ...], values: "array[float]") -> bool:
    """Append a run's outcomes to `values` without using NumPy, and return whether that succeeded.

    It succeeds if the run gave exactly these outcomes, each a number and none infinite. After a failure, some may
    already have been appended.
    """
    if type(result) is not Run:
        return False
    returned: Any = result.outcomes
    try:
        for name in names:
            if math.isinf(value := returned[name]):
                return False
            values.append(value)
    except (KeyError, TypeError):
        return False
    return len(returned) == len(names)

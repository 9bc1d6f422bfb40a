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
from fishsim.experiments.returns import Rows, outcomes_of, tables_of
from fishsim.experiments.run_rules import RunRules
from fishsim.experiments.surroundings import Surroundings
from fishsim.libraries import is_library
from fishsim.limits import MOST_SERIES_VALUES_OF_A_POINT
from fishsim.models import Batch, Model, Parameters, Run, StreamBatch, Streams

REPLICATES_PER_CALL = 250

Progress = Callable[[int], object]
"""Called with the number of runs that have just ended."""


@dataclass(slots=True)
class PointRuns:
    """`outcomes` has a row a replicate. Each table is a record array: replicate, keys, values.

    `failures` gives the cause for each replicate that failed. Its outcomes are missing, and it is in no table.
    """

    outcomes: NDArray[np.float64]
    tables: dict[str, Rows] = field(default_factory=dict)
    notes: set[str] = field(default_factory=set)
    failures: dict[int, str] = field(default_factory=dict)


def join(parts: list[PointRuns]) -> PointRuns:
    """Consecutive replicates of one point, as one."""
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
    """The values that a point's tables hold with these added, if that is within the limit."""
    values = so_far + sum(len(rows) * len(rows.dtype.names or ()) for rows in tables)
    if values > MOST_SERIES_VALUES_OF_A_POINT:
        raise SetupError(
            f"replicates up to {replicate}: the series pass the limit of "
            f"{MOST_SERIES_VALUES_OF_A_POINT:,} values for one point. Lower series_replicates, or shorten the run."
        )
    return values


class PointRunner:
    """Runs a point's replicates in order, and collects what they return. One serves many points in turn.

    A cheap model spends most of its time here, so the usual run takes few calls, and none to NumPy.
    """

    def __init__(self, model: Model[Any], rules: RunRules, progress: Progress | None = None) -> None:
        self._model, self._rules, self._progress = model, rules, progress
        self._names, self._surroundings = tuple(model.outcomes), Surroundings(model)
        self._start_afresh()

    def run(
        self, parameters_of: Callable[[int], Parameters], seed: int, replicates: range, together: bool = True
    ) -> PointRuns:
        """`together` says that the replicates have equal parameters, so that a batch can hold many."""
        with self._surroundings:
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
                self._surroundings.reset()
                try:
                    result = simulate(parameters_of(replicate), Streams(seed, replicate))
                    if not _add_plain_outcomes(result, names, values):
                        values[start:] = array("d", outcomes_of(self._model, result, 1)[0])
                    if result.notes or result.series or result.tables:
                        self._keep(result, range(replicate, replicate + 1))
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
        self._start_afresh()
        return runs

    def _start_afresh(self) -> None:
        self._tables: dict[str, list[Rows]] = {}
        self._values_kept = 0
        self._notes: set[str] = set()
        self._failures: dict[int, str] = {}

    def _run_batch(
        self, parameters_of: Callable[[int], Parameters], streams: StreamBatch, values: "array[float]"
    ) -> None:
        assert self._model.simulate_batch
        replicates = streams.replicates
        self._surroundings.reset()
        try:
            result = self._model.simulate_batch(parameters_of(replicates[0]), streams)
            outcomes = outcomes_of(self._model, result, len(replicates))
            self._keep(result, replicates)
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

    def _keep(self, result: Run | Batch, replicates: range) -> None:
        if kept := replicates[: max(0, self._rules.series_replicates - replicates.start)]:
            tables = tables_of(self._model, result, kept)
            self._values_kept = count_values(tables.values(), self._values_kept, replicates[-1])
            for name, rows in tables.items():
                self._tables.setdefault(name, []).append(rows)
        self._notes.update([result.notes] if isinstance(result.notes, str) else result.notes)

    def _fail(self, replicate: int, error: BaseException) -> None:
        if isinstance(error, SetupError):
            raise error
        cause = str(error) if isinstance(error, FishsimError) else f"{type(error).__name__}: {error}"
        # A missing package is no property of the run, and would still be on record after it had been installed.
        if self._rules.on_failure == "stop" or isinstance(error, ImportError):
            place = _place_in_project(error, self._surroundings.callers_folder)
            raise SimulationError(f"replicate {replicate}: {cause}{place}") from error
        self._failures[replicate] = cause


def _place_in_project(error: BaseException, project: Path) -> str:
    """The last line of the user's own code that a crash passed through."""
    if isinstance(error, FishsimError):
        return ""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        file = Path(frame.filename)
        if file.is_relative_to(project) and not is_library(frame.filename, project):
            return f" ({file.relative_to(project)}, line {frame.lineno})"
    return ""


def _add_plain_outcomes(result: Any, names: tuple[str, ...], values: "array[float]") -> bool:
    """Whether the run gave just these outcomes, each a number and none infinite. If not, some may have been added."""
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

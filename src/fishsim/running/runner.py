"""Runs an experiment's points, in this process or in workers.

Workers are used for several cores, to enforce a time limit, and to survive a run that crashes its process.
"""

from collections.abc import Iterator, Sequence
from typing import Any
from warnings import warn

import numpy as np
from pydantic import ValidationError

from fishsim.errors import InputError, SetupError, SimulationError
from fishsim.models import Model, Parameters
from fishsim.models.interface.parameters import can_hold_mutable, copy_per_replicate
from fishsim.running.draws import Draws, draw, with_draws
from fishsim.running.replicates import PointRunner, PointRuns, Progress, count_values, join
from fishsim.running.returns import Rows
from fishsim.running.run_rules import PointToRun, RunRules
from fishsim.tables.level_labels import point_label
from fishsim.utils.validation import in_plain_words, show

__all__ = ["PointRuns", "Progress", "Rows", "run_point", "run_points"]


def run_points(
    name: str,
    model: Model[Any],
    points: Sequence[PointToRun],
    rules: RunRules,
    replicates: range,
    *,
    cores: int = 1,
    progress: Progress | None = None,
) -> Iterator[PointRuns]:
    """Run the points, and return an iterator over each one's results, in order.

    The numbers do not depend on `cores`. `name` is the experiment's name, for error messages.
    """
    if isinstance(cores, bool) or not isinstance(cores, int | np.integer) or cores < 1:
        raise InputError(f"cores is {show(cores)}, but must be a whole number, at least 1.")
    if cores > 1 or rules.time_limit is not None or rules.on_failure != "stop":
        from fishsim.running.workers.pickling import pack

        runs = _Runs(name, model, points, rules, replicates, None)
        try:
            return _in_workers(runs, pack(runs.make, model), cores, progress)
        except SetupError as error:
            if rules.time_limit is not None:
                raise
            warn(f"{name} runs in this process, on one core: {error}", stacklevel=2)
    here = _Runs(name, model, points, rules, replicates, progress)
    return (here.of_point(point, replicates) for point in points)


def run_point(model: Model[Any], parameters: Parameters, seed: int, replicates: range, tables_below: int) -> PointRuns:
    """Run the replicates in this process, keeping the tables of those numbered below `tables_below`."""
    rules = RunRules(seed=seed, series_replicates=tables_below)
    return PointRunner(model, rules).run(copy_per_replicate(parameters), seed, replicates)


class _Runs:
    """The runs to be made, numbered point by point."""

    def __init__(
        self,
        name: str,
        model: Model[Any],
        points: Sequence[PointToRun],
        rules: RunRules,
        replicates: range,
        progress: Progress | None,
    ) -> None:
        self.name, self.model, self.points, self.rules, self.replicates = name, model, points, rules, replicates
        self._runner = PointRunner(model, rules, progress)
        self._has_draws, self._shared_seed = bool(rules.drawn), rules.seed_of(None)
        self._last_draws: tuple[object, Draws] | None = None
        self._validate = model.parameters.__pydantic_validator__.validate_python
        self._copies = can_hold_mutable(model.parameters)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Runs, (self.name, self.model, self.points, self.rules, self.replicates, None)

    def of_point(self, point: PointToRun, replicates: range) -> PointRuns:
        schema, (_, settings, luck) = self.model.parameters, point
        seed = self._shared_seed if luck is None else self.rules.seed_of(luck)
        try:
            if self._has_draws:
                parameters_of = with_draws(schema, settings, self._draws(luck, replicates), replicates)
                return self._runner.run(parameters_of, seed, replicates, together=False)
            parameters = self._validate(settings)
            parameters_of = copy_per_replicate(parameters) if self._copies else lambda replicate: parameters
            return self._runner.run(parameters_of, seed, replicates)
        except SimulationError as error:
            raise self._error_at(point, error) from error.__cause__
        except ValidationError as failure:
            raise in_plain_words(schema, failure, noun="parameter") from None

    def make(self, numbers: range) -> list[PointRuns]:
        """Make the runs with these numbers, and return one `PointRuns` for each point that they belong to."""
        each = len(self.replicates)
        parts = []
        for index in range(numbers[0] // each, numbers[-1] // each + 1):
            replicates = self.replicates[max(0, numbers.start - index * each) : numbers.stop - index * each]
            parts.append(self.of_point(self.points[index], replicates))
        return parts

    def lost(self, number: int, cause: str) -> list[PointRuns]:
        """Return a failed result for a run whose process hung or died, or raise if `on_failure` is "stop"."""
        index, offset = divmod(number, len(self.replicates))
        replicate = self.replicates[offset]
        if self.rules.on_failure == "stop":
            raise self._error_at(self.points[index], f"replicate {replicate}: {cause}")
        return [PointRuns(np.full((1, len(self.model.outcomes)), np.nan), failures={replicate: cause})]

    def _draws(self, luck: int | None, replicates: range) -> Draws:
        """Return the draws for these replicates. The last are cached, since consecutive points usually share them."""
        if not self._last_draws or self._last_draws[0] != (luck, replicates):
            self._last_draws = (luck, replicates), draw(self.rules, luck, replicates)
        return self._last_draws[1]

    def _error_at(self, point: PointToRun, problem: object) -> SimulationError:
        place = f"{self.name}, {point_label(point.labels)}" if point.labels else self.name
        return SimulationError(f"{place}, {problem}")


def _in_workers(runs: _Runs, work: bytes, cores: int, progress: Progress | None) -> Iterator[PointRuns]:
    from fishsim.running.workers.pool import Pool

    each = len(runs.replicates)
    parts: list[PointRuns] = []
    done = values = 0
    with Pool(work, runs.lost, cores, runs.rules.time_limit, progress) as pool:
        for made in pool.results(len(runs.points) * each):
            for part in made:
                parts.append(part)
                done += len(part.outcomes)
                values = count_values(part.tables.values(), values, runs.replicates[done - 1])
                if done == each:
                    yield join(parts)
                    parts, done, values = [], 0, 0

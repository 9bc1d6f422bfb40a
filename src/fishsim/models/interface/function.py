"""An adapter that runs a plain Python function as a model."""

import inspect
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from fishsim.errors import SetupError, SimulationError, suggest
from fishsim.lazy import np
from fishsim.models.interface.parameters import Parameters
from fishsim.models.interface.results import Run, Table
from fishsim.models.interface.streams import Streams

RANDOM_ARGUMENTS: dict[str, Callable[[Streams], Any]] = {
    "rng": lambda streams: streams.generator("rng"),
    "seed": lambda streams: streams.small_key("seed"),
    "streams": lambda streams: streams,
}
_NOTHING: Mapping[str, Any] = {}
_FIRST_CALLS_WATCHED = 64


class FunctionAdapter:
    """The `simulate` of a model that is a plain function. It passes the parameters as keyword arguments.

    `renamed` maps a parameter's name to the name of the argument that takes it. `arrays` names the parameters that are
    passed as NumPy arrays. If `stochastic` is None, the function counts as stochastic when it takes one of
    `RANDOM_ARGUMENTS`.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        outcomes: Sequence[str],
        series: Table | None,
        renamed: Mapping[str, str],
        arrays: Sequence[str],
        stochastic: bool | None,
    ) -> None:
        self.function, self._outcomes, self._series = function, tuple(outcomes), series
        self._renamed, self._arrays = renamed, arrays
        self._random = [name for name in RANDOM_ARGUMENTS if name in inspect.signature(function).parameters]
        self.stochastic = bool(self._random) if stochastic is None else stochastic
        self._seeds_globals = self.stochastic and not self._random
        self._takes_fields = not (self._random or renamed or arrays or self._seeds_globals)
        self._calls = 0
        # The numbers of the next calls to be checked for undeclared randomness; 0 means never.
        self._next_check = 1 if stochastic is None and not self._random else 0
        self._next_watch = 1 if self._random else 0

    def __call__(self, parameters: Parameters, streams: Streams) -> Run:
        self._calls += 1
        if self._calls == self._next_check:
            return self._run_twice(parameters, streams)
        if self._takes_fields:
            returned = self.function(**parameters.__dict__)
            is_ready = type(returned) is dict and tuple(returned) == self._outcomes and not self._series
            return _fast_run(returned) if is_ready else self._as_run(returned)
        return self._as_run(self._call(parameters, streams))

    def _call(self, parameters: Parameters, streams: Streams) -> Any:
        values = vars(parameters) | {name: np.array(getattr(parameters, name)) for name in self._arrays}
        arguments = {self._renamed.get(name, name): value for name, value in values.items()}
        arguments |= {name: RANDOM_ARGUMENTS[name](streams) for name in self._random}
        if self._seeds_globals:
            with _seeded_globals(streams):
                return self.function(**arguments)
        if self._calls == self._next_watch:
            return self._call_watched(arguments, streams)
        return self.function(**arguments)

    def _call_watched(self, arguments: dict[str, Any], streams: Streams) -> Any:
        """Call the function with the global random generators seeded, and record whether it drew from them.

        A function that takes `rng` may use the global generators too, as SciPy does by default. Seeding them is slow,
        so it is done for every run only after the function has been seen to use them.
        """
        self._next_watch = self._calls + 1 if self._calls < _FIRST_CALLS_WATCHED else 2 * self._calls
        with _seeded_globals(streams):
            seeded = _global_states()
            try:
                return self.function(**arguments)
            finally:
                self._seeds_globals = _global_states() != seeded

    def _run_twice(self, parameters: Parameters, streams: Streams) -> Run:
        """Call a supposedly deterministic function twice, and raise `SetupError` if its outcomes differ.

        Without this check, a single run of a stochastic function would be reported as exact.
        """
        self._next_check += 1  # check the next call instead if this one raises
        first, second = (self._as_run(self._call(parameters.model_copy(deep=True), streams)) for _ in range(2))
        self._next_check = 8 * self._calls
        for name in self._outcomes:
            if _differ(first.outcomes.get(name), second.outcomes.get(name)):
                self._next_check = self._calls + 1
                raise SetupError(
                    f"two calls with the same parameters gave different values of '{name}', so the function is "
                    "random. Give it an argument `rng` and draw from that, or pass stochastic=True to from_function."
                )
        return first

    def _as_run(self, returned: Any) -> Run:
        if type(returned) is not dict:
            if isinstance(returned, Run):
                return returned
            returned = self._by_name(returned)
        try:
            outcomes = {name: returned[name] for name in self._outcomes}
            return Run(outcomes, self._series_in(returned, self._series) if self._series else _NOTHING, _NOTHING)
        except KeyError as error:
            name = error.args[0]
            raise SimulationError(f"the function did not return '{name}'. {suggest(name, returned)}") from None

    def _by_name(self, returned: Any) -> dict[str, Any]:
        """Convert the function's result (a mapping, named tuple, dataclass, sequence or scalar) to a dict."""
        names = [*self._outcomes, *(self._series.values if self._series else ())]
        if hasattr(returned, "keys"):
            return dict(returned)
        if hasattr(returned, "_asdict"):
            return dict(returned._asdict())
        if hasattr(returned, "__dataclass_fields__"):
            return {name: getattr(returned, name) for name in returned.__dataclass_fields__}
        is_many = isinstance(returned, tuple | list) or getattr(returned, "ndim", 0) > 0
        values = returned if is_many else [returned]
        if len(values) != len(names):
            found = "nothing" if returned is None else f"{len(values)} value{'s' * (len(values) != 1)}"
            raise SimulationError(
                f"the function returned {found}, but should return {', '.join(names)}: in a dict, or in that order."
            )
        return dict(zip(names, values, strict=True))

    @staticmethod
    def _series_in(returned: dict[str, Any], series: Table) -> dict[str, Any]:
        """Extract the series' columns from the function's result. Without a `time`, number the rows from 0."""
        values = {name: returned[name] for name in series.values}
        steps = {"time": range(np.size(next(iter(values.values()))))}
        return {key: (steps | returned)[key] for key in series.keys} | values


def _fast_run(outcomes: dict[str, Any]) -> Run:
    """Build `Run(outcomes)` in a third of the usual time, by bypassing the frozen dataclass's `__init__`."""
    run = object.__new__(Run)
    fields = run.__dict__
    fields["outcomes"], fields["series"], fields["tables"], fields["notes"] = outcomes, _NOTHING, _NOTHING, ()
    return run


def _differ(one: Any, other: Any) -> bool:
    try:
        return not np.allclose(np.float64(one), np.float64(other), rtol=1e-9, atol=0, equal_nan=True)
    except (TypeError, ValueError):  # not numbers, which the engine reports later
        return False


def _global_states() -> tuple[object, ...]:
    _, words, *position = np.random.get_state()
    return random.getstate(), np.asarray(words).tobytes(), *position


@contextmanager
def _seeded_globals(streams: Streams) -> Iterator[None]:
    """Seed `random` and `numpy.random` from the replicate's streams, and restore their states afterwards."""
    python_state, numpy_state = random.getstate(), np.random.get_state()
    random.seed(streams.key("random"))
    np.random.seed(divmod(streams.key("numpy.random"), 2**32))
    try:
        yield
    finally:
        random.setstate(python_state)
        np.random.set_state(numpy_state)

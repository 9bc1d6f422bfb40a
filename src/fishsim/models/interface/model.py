"""`Model`: the declaration of a model's parameters, its results and the function that runs it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Any, Generic, TypeVar

from fishsim.errors import InputError
from fishsim.models.interface.parameters import Parameters
from fishsim.models.interface.results import RESERVED_COLUMNS, SERIES, Batch, Names, Outcome, Run, Table
from fishsim.models.interface.streams import StreamBatch, Streams
from fishsim.models.interface.wrapping import declare_command, declare_function

P = TypeVar("P", bound=Parameters)


@dataclass(frozen=True, kw_only=True)
class Model(Generic[P]):
    """A simulation model: its parameters, its results and the function that runs it.

    `from_function` and `from_command` are shorter ways to declare one.

    Args:
        name: The name by which experiments refer to it. In a project's `models/` folder, it must match the file's name.
        parameters: A subclass of `Parameters`.
        outcomes: Each outcome by name. The first few are plotted by default.
        simulate: A function that returns one `Run`, given the parameters and a replicate's `Streams`.
        simulate_batch: An alternative to `simulate` for runs that take microseconds: a function that returns a `Batch`
            of many replicates, given the parameters and a `StreamBatch`.
        description: One line on what it simulates.
        series: The time series that each run returns.
        tables: Any other tables that a run returns, by name.
        cases: Named settings, which experiments can refer to. A `Preset` also has a label and a description.
        stochastic: False if it has no randomness, so that one run at each point is enough.
        seconds: A function that estimates one run's time, used to size the jobs. Without it, the time is measured.
        megabytes: A function that estimates one run's memory, used to request memory from a cluster.
        files: Paths or patterns, from the project's folder, of files that it reads other than through Python.
            A change to any of them reruns the model.
        time_limit: Seconds after which a run is ended, where an experiment sets no limit of its own.

    >>> import fishsim
    >>> class Harvest(Parameters):
    ...     rate: float = 0.25
    >>> def simulate(parameters, streams):
    ...     return Run({"catch": 100 * parameters.rate})
    >>> model = Model(name="harvest", parameters=Harvest, outcomes={"catch": Outcome("Catch")}, simulate=simulate)
    >>> fishsim.simulate(model, rate=0.5).runs["catch"].tolist()
    [50.0]
    """

    name: str
    parameters: type[P]
    outcomes: Mapping[str, Outcome]
    simulate: Callable[[P, Streams], Run] | None = None
    simulate_batch: Callable[[P, StreamBatch], Batch] | None = None
    description: str = ""
    series: Table | None = None
    tables: Mapping[str, Table] = field(default_factory=dict)
    cases: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    stochastic: bool = True
    seconds: Callable[[P], float] | None = None
    megabytes: Callable[[P], float] = lambda parameters: 0.0
    files: Sequence[str | PathLike[str]] = ()
    time_limit: float | None = None

    @staticmethod
    def from_function(
        function: Callable[..., Any],
        outcomes: Names,
        *,
        series: Sequence[str] | Table | None = None,
        rename: Mapping[str, str] | None = None,
        stochastic: bool | None = None,
        **others: Any,
    ) -> Model[Any]:
        """Make a model of a plain function.

        Args:
            function: Its arguments, with their defaults, are the parameters. One named `rng` gets the replicate's
                NumPy generator, `seed` a whole number, and `streams` its `Streams`. It returns a dict that holds the
                outcomes and series, or a tuple of them in order, or a `Run`.
            outcomes: Their names, or an `Outcome` for each name.
            series: Names of what it returns over time, or a `Table`. Time counts from 0 unless it returns `time`.
            rename: New parameter names for arguments, such as `n` or `mean`, whose names clash with result columns.
            stochastic: Whether the function is random. By default it is if it takes `rng`, `seed` or `streams`. If it
                takes none of them and this is True, `random` and `numpy.random` are seeded for each run.
            **others: Any other argument of `Model`. `name` defaults to the function's. `seconds` and `megabytes` may be
                plain numbers.

        Returns:
            The model.

        >>> import fishsim
        >>> def fishery(rate=0.25, rng=None):
        ...     return {"catch": rate * rng.normal(100, 1)}
        >>> model = Model.from_function(fishery, outcomes=["catch"])
        >>> round(fishsim.simulate(model, replicates=100, rate=0.5).runs["catch"].mean())
        50
        """
        return Model(**declare_function(function, outcomes, series, rename or {}, stochastic, others))

    @staticmethod
    def from_command(
        command: str | Sequence[str | PathLike[str]],
        *,
        name: str,
        parameters: type[Parameters] | Mapping[str, Any],
        outcomes: Names,
        series: Sequence[str] | Table | None = None,
        **others: Any,
    ) -> Model[Any]:
        """Make a model of a program in any language, which is started once a run.

        It reads `{"parameters": {...}, "seed": 123, "replicate": 0}` from standard input, and ends its output with
        `{"outcomes": {...}, "series": {"time": [...], ...}}`.

        Args:
            command: The program and its arguments. No shell is involved. Any of them that names an existing file is
                added to `files`.
            name: What experiments call the model.
            parameters: A subclass of `Parameters`, or each parameter's default.
            outcomes: Their names, or an `Outcome` for each name.
            series: Names of what it gives over time, or a `Table`.
            **others: Any other argument of `Model`, such as `files` and `time_limit`. `seconds` and `megabytes` may be
                plain numbers.

        Returns:
            The model.

        >>> import sys, fishsim
        >>> script = "import json; print(json.dumps({'outcomes': {'y': json.loads(input())['parameters']['x']}}))"
        >>> model = Model.from_command([sys.executable, "-c", script], name="echo", parameters={"x": 1}, outcomes=["y"])
        >>> fishsim.simulate(model, x=3).runs["y"].tolist()
        [3.0]
        """
        return Model(**declare_command(command, name, parameters, outcomes, series, others))

    def __post_init__(self) -> None:
        if problem := self._problem():
            raise InputError(f"model {self.name}: {problem}")

    @property
    def all_tables(self) -> dict[str, Table]:
        return ({SERIES: self.series} if self.series else {}) | dict(self.tables)

    def _problem(self) -> str | None:
        """Return a message about the first mistake in the model's declaration, or None if there is none."""
        if not self.name.isidentifier():
            return "its name must be letters, digits and underscores."
        if (self.simulate is None) == (self.simulate_batch is None):
            return "give either simulate or simulate_batch."
        if not (isinstance(self.parameters, type) and issubclass(self.parameters, Parameters)):
            return "parameters must be a subclass of fishsim.models.Parameters."
        if not self.outcomes or not all(isinstance(outcome, Outcome) for outcome in self.outcomes.values()):
            return "outcomes must map one or more names to an Outcome each."
        if not all(isinstance(table, Table) and table.keys and table.values for table in self.all_tables.values()):
            return "the series and each table must be a Table with keys and values."
        if self.series and "time" not in self.series.keys:
            return "the series needs the key 'time'."
        if isinstance(self.files, str | PathLike) or not all(isinstance(file, str | PathLike) for file in self.files):
            return 'files must be a list of paths or patterns, such as ["stock.R", "data/*.csv"].'
        if self.seconds is not None and not callable(self.seconds):
            return "seconds must be a function of the parameters, such as `lambda parameters: 120`."
        if self.time_limit is not None and not (isinstance(self.time_limit, int | float) and self.time_limit > 0):
            return "time_limit must be a number of seconds above 0."
        if taken := {SERIES, "runs", "summary"} & set(self.tables):
            return f"the table name '{min(taken)}' is taken by the engine."
        parameters = set(self.parameters.model_fields)
        results = set(self.outcomes).union(*({*table.keys, *table.values} for table in self.all_tables.values()))
        if shared := parameters & results:
            return f"'{min(shared)}' names both a parameter and a result, which share a table; rename one."
        if reserved := (parameters | results) & RESERVED_COLUMNS:
            return f"'{min(reserved)}' is a column that the engine writes; choose another name."
        return None

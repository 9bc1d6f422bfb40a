"""`fishsim.simulate`: replicates of one model at one setting, in memory."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import Field

from fishsim.models import Model, Parameters
from fishsim.models.interface import SERIES
from fishsim.models.registry import find_model, model_origins
from fishsim.running.run_rules import PointToRun, RunRules
from fishsim.running.runner import run_points
from fishsim.utils.limits import MOST_RUNS, MOST_SEED
from fishsim.utils.notes import Note
from fishsim.utils.validation import Settings, validate


@dataclass(frozen=True)
class Simulation:
    """The results of `simulate`.

    `runs` has a row for each replicate. The columns of `series`, and of each of `tables`, are the replicate, the keys,
    then the values.
    """

    parameters: Parameters
    runs: pd.DataFrame
    series: pd.DataFrame
    tables: dict[str, pd.DataFrame]
    notes: list[Note]


class _Request(Settings):
    replicates: int = Field(ge=1, le=MOST_RUNS)
    seed: int = Field(ge=0, le=MOST_SEED)
    series_replicates: int | None = Field(ge=0)


def simulate(
    model: str | Model[Any],
    /,
    replicates: int = 1,
    seed: int = 0,
    *,
    series_replicates: int | None = None,
    **parameters: Any,
) -> Simulation:
    """Run a model, with `parameters` in place of its defaults. The numbers are those that an experiment gets.

    Args:
        model: A `Model`, or the name of one that is shipped, installed or in the working folder's `models/`.
        replicates: How many runs to make.
        seed: Where their random streams start.
        series_replicates: Keeps the series and tables of only the first so many replicates, to save memory.
        **parameters: Values for the model's parameters.

    Returns:
        A `Simulation`: its `runs`, `series` and `tables` as data frames, the `parameters`, and the model's `notes`.

    >>> result = simulate("reserve", growth_rate=0.5)
    >>> result.parameters.growth_rate, len(result.runs)
    (0.5, 1)
    """
    if isinstance(model, str):
        model = find_model(model, model_origins(Path.cwd())).model
    request = validate(_Request, {"replicates": replicates, "seed": seed, "series_replicates": series_replicates})
    resolved = validate(model.parameters, parameters, noun="parameter", owner=f" for model {model.name}")
    with_tables = request.replicates if request.series_replicates is None else request.series_replicates
    rules = RunRules(seed=request.seed, series_replicates=with_tables, time_limit=model.time_limit)
    (result,) = run_points(model.name, model, [PointToRun({}, parameters)], rules, range(request.replicates))
    runs = pd.DataFrame(result.outcomes, columns=list(model.outcomes)).rename_axis("replicate").reset_index()
    tables = {
        # A run that stopped early has no values from then on.
        name: pd.DataFrame(rows).dropna(how="all", subset=list(model.all_tables[name].values), ignore_index=True)
        for name, rows in result.tables.items()
    }
    series = tables.pop(SERIES, pd.DataFrame(columns=["replicate", "time"]))
    return Simulation(resolved, runs, series, tables, sorted(result.notes))

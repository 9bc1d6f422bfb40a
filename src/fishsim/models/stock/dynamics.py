"""A batch of stock replicates: draw the errors, fit the history, project, and compute the outcomes."""

import numpy as np
from numpy.typing import NDArray

from fishsim.models import Batch, StreamBatch
from fishsim.models.stock.diagnostics import diagnose
from fishsim.models.stock.draws import Draws, draw
from fishsim.models.stock.history import fit_history
from fishsim.models.stock.own_procedure import load_procedure
from fishsim.models.stock.parameters import StockParameters
from fishsim.models.stock.performance import series_and_outcomes
from fishsim.models.stock.population import Stock
from fishsim.models.stock.procedures import PROCEDURES
from fishsim.models.stock.projection import project
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import Note, warning


def simulate_batch(parameters: StockParameters, streams: StreamBatch) -> Batch:
    file, name = parameters.procedure_file, parameters.procedure
    procedure = load_procedure(file, name) if file else PROCEDURES[name]
    stock, draws = Stock(parameters), draw(parameters, streams)
    population, failures = fit_history(stock, draws.recruitment)

    fitted = np.ones(len(streams), dtype=bool)
    for failed in failures.values():
        fitted &= ~failed
    population.keep_only(fitted)
    if fitted.any():
        fitted_draws = Draws(**{process: rows[fitted] for process, rows in vars(draws).items()})
        project(population, procedure, fitted_draws, lambda stream: streams.keys(stream)[fitted])

    series, outcomes = series_and_outcomes(population)
    time = np.arange(1 - parameters.past_years, parameters.years + 1)
    return Batch(
        outcomes=_pad_left_out(outcomes, fitted) | {"left_out": ~fitted},
        series={"time": time, **_pad_left_out(series, fitted)},
        notes=[*diagnose(stock), *map(_left_out_note, failures)],
    )


def _pad_left_out(columns: dict[str, Numbers], fitted: NDArray[np.bool_]) -> dict[str, Numbers]:
    """Expand the fitted replicates' results to a row per replicate, with NaN for those that were left out."""
    if fitted.all():
        return columns
    filled = {name: np.full((len(fitted), *values.shape[1:]), np.nan) for name, values in columns.items()}
    for name, values in columns.items():
        filled[name][fitted] = values
    return filled


def _left_out_note(reason: str) -> Note:
    return warning(
        "replicates_left_out",
        f"Replicates were left out, not redrawn, because {reason}. The outcome left_out marks them, and n counts the "
        "rest, which are no longer a random sample.",
    )

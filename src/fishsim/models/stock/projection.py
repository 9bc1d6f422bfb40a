"""The closed-loop projection: observe the stock, get advice, apply it with implementation error, and fish."""

import math
from typing import Any

import numpy as np

from fishsim.models import SimulationError
from fishsim.models.stock.advice import Advice
from fishsim.models.stock.draws import Draws, StreamKeys
from fishsim.models.stock.observation import Data
from fishsim.models.stock.population import Population
from fishsim.models.stock.procedures import UNCHANGING, Procedure
from fishsim.utils.arrays import Numbers


def project(population: Population, procedure: Procedure, draws: Draws, stream_keys: StreamKeys) -> None:
    """Project a population under a management procedure, from the end of its history to the last year."""
    parameters, runs = population.stock.parameters, len(draws.catch)
    last_f = population.record.f[:, population.year - 1, None]
    followed = parameters.implementation_bias * draws.implementation
    taken_per_unit = {"catch": followed, "effort": followed * last_f, "f": np.ones_like(followed)}
    historical_limits = population.size_limits
    previous: Numbers | None = None
    memory: dict[str, Any] = {}
    interval = parameters.years if procedure in UNCHANGING else parameters.interval
    for first in range(0, parameters.years, interval):
        advice = procedure(Data(population, draws, stream_keys, previous, memory))
        try:
            kind = _kind(advice)
            previous = _for_each_run(advice, kind, runs)
            limits = historical_limits if advice.size_limit is None else _for_each_run(advice, "size_limit", runs)
        except ValueError as error:
            raise SimulationError(f"in year {first + 1}, procedure {parameters.procedure} {error}") from None
        population.set_size_limits(limits)
        amounts = previous[:, None] * taken_per_unit[kind][:, first : first + interval]
        population.fish(amounts, are_limits=kind == "catch")


def _kind(advice: object) -> str:
    """Return which of "catch", "effort" and "f" the advice gives. Raise `ValueError` unless it gives exactly one."""
    if not isinstance(advice, Advice):
        raise ValueError(f"returned {type(advice).__name__}. Return Advice(catch=...) or Advice(effort=...).")
    kinds = [kind for kind in ("catch", "effort", "f") if getattr(advice, kind) is not None]
    if len(kinds) != 1:
        raise ValueError(f"advised {' and '.join(kinds) or 'no amount'}. Give just one of catch, effort and f.")
    return kinds[0]


def _for_each_run(advice: Advice, name: str, runs: int) -> Numbers:
    """Return a field of the advice as one value per replicate. Raise `ValueError` if it is not valid."""
    try:
        given = np.asarray(getattr(advice, name), dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"gave {name} a value that is not a number.") from None
    if given.shape not in ((), (runs,)):
        raise ValueError(f"gave {name} the shape {given.shape}. Give one number, or one for each row of the data.")
    values = np.empty(runs)
    values[:] = given
    for value in values.tolist():
        if not 0 <= value < math.inf:
            raise ValueError(f"advised {name} {value:g}, but it must be finite and at least 0.")
    return values

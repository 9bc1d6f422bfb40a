"""Draws of uncertain parameters, each fixed by the seed, the point's `luck`, the replicate and the parameter's name."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from fishsim.errors import SimulationError
from fishsim.lazy import np
from fishsim.models import Parameters
from fishsim.running.run_rules import RunRules
from fishsim.utils.seeds import generator
from fishsim.utils.validation import in_plain_words, show

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from fishsim.utils.arrays import Numbers

Draws = dict[str, "NDArray[Any]"]


def draw(rules: RunRules, luck: int | None, replicates: range) -> Draws:
    """Return each uncertain parameter's values in these replicates, for points with this `luck`.

    With common random numbers (`luck` is None), replicate i takes row i of a file of draws. Otherwise the rows are
    sampled with replacement.
    """
    seed = rules.seed_of(luck)
    values = {name: each.quantiles(_uniforms(seed, name, replicates)) for name, each in rules.uncertainty.items()}
    rows: Any = replicates
    if rules.draws and luck is not None:
        rows = (_uniforms(seed, "", replicates) * len(next(iter(rules.draws.values())))).astype(int).tolist()
    for name, column in rules.draws.items():
        values[name] = np.fromiter((column[row] for row in rows), dtype=object)
    return values


def _uniforms(seed: int, name: str, replicates: range) -> Numbers:
    """Return a uniform number for each replicate, never 0 or 1. Replicate i takes the named stream's i-th number."""
    bits: Any = generator(seed, None, f"uncertainty/{name}").bit_generator
    return ((bits.advance(replicates.start).random_raw(len(replicates)) >> 12) + 0.5) / 2**52


def with_draws(
    schema: type[Parameters], settings: Mapping[str, Any], draws: Draws, replicates: range
) -> Callable[[int], Parameters]:
    """Return a function that gives a replicate's parameters: `settings` combined with that replicate's draws.

    They are validated for each replicate, since a constraint may involve both a drawn and a fixed parameter.
    """
    first, columns = replicates.start, [(name, column.item) for name, column in draws.items()]
    checked = schema.__pydantic_validator__.validate_python

    def parameters_of(replicate: int) -> Parameters:
        values = dict(settings)
        for name, value_at in columns:
            values[name] = value_at(replicate - first)
        try:
            return checked(values)
        except ValidationError as failure:
            drawn = ", ".join(f"{name}={show(values[name])}" for name in draws)
            problem = in_plain_words(schema, failure, noun="parameter")
            raise SimulationError(f"the model refuses the draw {drawn}: {problem}") from None

    return parameters_of

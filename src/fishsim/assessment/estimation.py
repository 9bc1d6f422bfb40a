"""Growth and mortality together, for the data and for each resample of their fish."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fishsim.assessment.fitting import GrowthFit, search_growth
from fishsim.assessment.growth import phi_prime
from fishsim.assessment.mortality import CatchCurve, convert_catch
from fishsim.assessment.options import AssessmentOptions
from fishsim.assessment.scoring import NoPeaksError
from fishsim.assessment.table import LengthTable
from fishsim.seeds import generator

# More than this many draws would add no precision, and might overflow.
_MOST_DRAWS = 1e15


@dataclass(frozen=True)
class Estimate:
    """`growth` is None where the options give both Linf and K. A quantity that could not be estimated is NaN."""

    growth: GrowthFit | None
    catch_curve: CatchCurve
    quantities: dict[str, float]


def estimate(table: LengthTable, options: AssessmentOptions, refit: int | None = None) -> Estimate:
    growth = None
    if options.linf is not None and options.k is not None:
        linf, k = options.linf, options.k
    else:
        growth = search_growth(table, options, refit)
        linf, k = growth.linf, growth.k
    curve = convert_catch(table, linf, k, options)
    quantities = {"linf": linf, "k": k, "phi_prime": phi_prime(linf, k), "z": curve.z}
    if options.natural_mortality is not None:
        quantities |= {"f": curve.f, "exploitation_rate": curve.exploitation_rate}
    if growth:
        seasonal = {"amplitude": growth.amplitude, "winter_point": growth.winter_point} if options.seasonal else {}
        quantities |= {"anchor": growth.anchor, **seasonal, "rn": growth.rn}
    return Estimate(growth, curve, quantities)


def refits(table: LengthTable, options: AssessmentOptions) -> Iterator[dict[str, float]]:
    """The quantities of each bootstrap refit, which depend only on the seed and the refit's number.

    Each refit makes every choice again, the catch curve's bins too, so that intervals carry those choices' noise.
    """
    for refit in range(options.bootstrap):
        try:
            result = estimate(resample(table, generator(options.seed, refit, "bootstrap")), options, refit)
        except NoPeaksError:
            yield {}
        else:
            yield result.quantities | {"at_bound": bool(result.growth.at_bounds) if result.growth else math.nan}


def resample(table: LengthTable, random: np.random.Generator) -> LengthTable:
    """Draw each sample's fish again, with replacement. Every sample keeps its total, even one that is not whole."""
    totals = table.counts.sum(axis=0)
    has_fish = totals > 0
    draws = totals[has_fish].round().clip(1, _MOST_DRAWS).astype(np.int64)
    counts = np.zeros(table.counts.shape)
    drawn = random.multinomial(draws, (table.counts[:, has_fish] / totals[has_fish]).T)
    counts[:, has_fish] = drawn.T * (totals[has_fish] / draws)
    return replace(table, counts=counts)

"""The compiled population dynamics: catch, natural mortality, ageing and recruitment."""

import math
from typing import NamedTuple

from fishsim.kernels.jit import lean_kernel, step
from fishsim.utils.arrays import Numbers

_NEWTON_TOLERANCE = 1e-12
_MOST_NEWTON_STEPS = 100


class Biology(NamedTuple):
    weight: Numbers
    catch_weight: Numbers
    spawning_weight: Numbers
    natural_mortality: float
    steepness: float
    ssb0_per_recruit: float
    max_f: float
    steps: int


class State(NamedTuple):
    """The current state of the population. Each array has a row per replicate.

    `mean_numbers` is the latest year's numbers at age, averaged over the starts of its time steps. `dead` and
    `retained` are selectivities at age, as in `Gear`.
    """

    unfished_recruits: Numbers
    numbers: Numbers
    mean_numbers: Numbers
    dead: Numbers
    retained: Numbers


class Record(NamedTuple):
    """The yearly results, with a row per replicate and a column per year. `f` is apical F, the highest at any age."""

    ssb: Numbers
    biomass: Numbers
    f: Numbers
    removals: Numbers
    landings: Numbers


@lean_kernel
def fish_years(
    biology: Biology, state: State, record: Record, deviations: Numbers, first: int, amounts: Numbers, are_limits: bool
) -> None:
    """Simulate a year for each column of `amounts` (catch limits if `are_limits`, otherwise F), from year `first`."""
    duration = 1.0 / biology.steps
    for run in range(len(amounts)):
        numbers, dead, retained = state.numbers[run], state.dead[run], state.retained[run]
        peak = _highest(dead)
        most_f = biology.max_f / peak if peak > 0 else 0.0
        for column in range(amounts.shape[1]):
            year, amount = first + column, amounts[run, column]
            record.ssb[run, year] = _total(numbers, biology.spawning_weight)
            record.biomass[run, year] = _total(numbers, biology.weight)
            summed_f = removals = landings = 0.0
            for part in range(biology.steps):
                if column == amounts.shape[1] - 1:
                    _add_to_mean(state.mean_numbers[run], numbers, part)
                f = _f_for_catch(biology, numbers, dead, amount * duration, most_f) if are_limits else amount
                f = most_f if f > most_f else f
                removed, landed = _catch_and_age(biology, numbers, dead, retained, f)
                summed_f, removals, landings = summed_f + f, removals + removed, landings + landed
                year_of_birth = year + 1 if part == biology.steps - 1 else year
                expected = _recruits(biology, state.unfished_recruits[run], _total(numbers, biology.spawning_weight))
                numbers[0] = duration * deviations[run, year_of_birth] * expected
            record.f[run, year] = peak * summed_f * duration
            record.removals[run, year] = removals
            record.landings[run, year] = landings


@step
def _catch_and_age(
    biology: Biology, numbers: Numbers, dead: Numbers, retained: Numbers, f: float
) -> tuple[float, float]:
    """Apply one step's mortality, age the survivors, and return removals and landings by the Baranov equation.

    Age 0 is left empty for the recruits.
    """
    removals = landings = arriving = 0.0
    for age in range(len(numbers)):
        z = biology.natural_mortality + f * dead[age]
        survivors = numbers[age] * math.exp(-z / biology.steps)
        weight_met = (numbers[age] - survivors) * biology.catch_weight[age] * f / z
        removals += weight_met * dead[age]
        landings += weight_met * retained[age]
        numbers[age], arriving = arriving, survivors
    numbers[len(numbers) - 1] += arriving
    return removals, landings


@step
def _f_for_catch(biology: Biology, numbers: Numbers, dead: Numbers, limit: float, most_f: float) -> float:
    """Return the F, at most `most_f`, whose removals in one step equal `limit`.

    It uses Newton's method from 0, which cannot overshoot because the catch is concave in F.
    """
    f = 0.0
    for _ in range(_MOST_NEWTON_STEPS):
        removals = slope = 0.0
        for age in range(len(numbers)):
            fishing = f * dead[age]
            z = biology.natural_mortality + fishing
            survival = math.exp(-z / biology.steps)
            exposed = numbers[age] * biology.catch_weight[age] * dead[age] / z
            removals += exposed * f * (1 - survival)
            slope += exposed * (biology.natural_mortality / z * (1 - survival) + fishing * survival / biology.steps)
        if limit - removals <= _NEWTON_TOLERANCE * limit:
            break
        f += (limit - removals) / slope
        if f >= most_f:
            return most_f
    return f


@step
def _recruits(biology: Biology, unfished_recruits: float, ssb: float) -> float:
    """Return the expected yearly recruitment, by the Beverton-Holt stock-recruit relationship."""
    if ssb <= 0:
        return 0.0
    steepness, ssb0 = biology.steepness, unfished_recruits * biology.ssb0_per_recruit
    return 4 * steepness * unfished_recruits * ssb / ((1 - steepness) * ssb0 + (5 * steepness - 1) * ssb)


@step
def _add_to_mean(mean: Numbers, numbers: Numbers, earlier: int) -> None:
    """Update a running mean of `earlier` arrays with one more."""
    for age in range(len(numbers)):
        mean[age] = (mean[age] * earlier + numbers[age]) / (earlier + 1)


@step
def _total(numbers: Numbers, weights: Numbers) -> float:
    total = 0.0
    for age in range(len(numbers)):
        total += numbers[age] * weights[age]
    return total


@step
def _highest(values: Numbers) -> float:
    highest = 0.0
    for value in values:
        highest = value if value > highest else highest
    return highest

"""The optimisation loop, which runs pymoo (Blank and Deb 2020) over a search space until the budget is spent."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from fishsim.designs.search.archive import Archive
from fishsim.designs.search.space import Space
from fishsim.lazy import np

if TYPE_CHECKING:
    from fishsim.utils.arrays import Numbers

# The optimiser's bounds extend this far beyond the unit cube, so that it can reach the very ends of a range.
_OVERHANG = 0.02
# Categorical parameters have no order for a small mutation to follow, so they are redrawn with this probability.
_CHANCE_OF_ANOTHER_CHOICE = 0.15
# Restart after this many generations without a new setting (idle) or, for one goal, a better one (fruitless).
_IDLE_GENERATIONS, _FRUITLESS_GENERATIONS = 3, 12
_MOST_IDLE_STARTS = 50
# With more goals than this, exact hypervolumes cost more than they gain.
_MOST_GOALS_BY_HYPERVOLUME = 3


def optimise(space: Space, archive: Archive, seed: int) -> None:
    """Fill the archive: with every setting if the budget allows, and otherwise by evolution with restarts."""
    size = min(100, max(6, math.isqrt(archive.budget), min(2 * len(space.ranges), archive.budget // 8)))
    if every := space.every_setting(archive.budget):
        archive.evaluate(every)
        return
    generator, idle_starts = np.random.default_rng(seed), 0
    while archive.left and idle_starts < _MOST_IDLE_STARTS:
        before = archive.left
        _evolve(space, archive, size, generator)
        idle_starts = 0 if archive.left < before else idle_starts + 1


def _evolve(space: Space, archive: Archive, size: int, generator: np.random.Generator) -> None:
    """Evolve a population from a Latin hypercube sample, until the budget is spent or the search stalls."""
    from scipy.stats import qmc

    sampled = max(size, min(2 * size, archive.budget // 3))
    places = qmc.LatinHypercube(len(space.ranges), rng=generator).random(sampled)
    costs, violations = archive.evaluate(space.settings(places))
    if violations.min() > 0 and np.ptp(violations) == 0:
        return  # nothing says which way the feasible settings lie
    has_one_goal = len(archive.goals) == 1
    first = places[np.lexsort((costs[:, 0], violations))[:size]] if has_one_goal else places
    algorithm = _algorithm(first, len(archive.goals), size, int(generator.integers(2**32)))
    best, idle, fruitless = (math.inf, math.inf), 0, 0
    while archive.left and idle < _IDLE_GENERATIONS and fruitless < _FRUITLESS_GENERATIONS:
        if (offspring := algorithm.ask()) is None or not len(offspring):
            return
        places, before = offspring.get("X"), archive.left
        if algorithm.is_initialized:
            anew = space.is_choice & (generator.random(places.shape) < _CHANCE_OF_ANOTHER_CHOICE)
            places = np.where(anew, generator.random(places.shape), places)
        costs, violations = archive.evaluate(space.settings(places))
        offspring.set("X", places, "F", costs, "G", violations[:, None])
        with np.errstate(all="ignore"):
            algorithm.tell(infills=offspring)
        idle = 0 if archive.left < before else idle + 1
        found = min(zip(violations.tolist(), costs[:, 0].tolist(), strict=True))
        best, fruitless = min(best, found), fruitless + 1 if has_one_goal and found >= best else 0


def _algorithm(first: Numbers, goals: int, size: int, seed: int) -> Any:
    """Set up differential evolution for one goal, SMS-EMOA for two or three, or NSGA-II for more."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.algorithms.moo.sms import SMSEMOA
    from pymoo.algorithms.soo.nonconvex.de import DE
    from pymoo.core.problem import Problem
    from pymoo.core.termination import NoTermination

    if goals == 1:
        algorithm = DE(pop_size=size, sampling=first, variant="DE/best/1/bin", CR=0.9, F=0.6)
    else:
        algorithm = (SMSEMOA if goals <= _MOST_GOALS_BY_HYPERVOLUME else NSGA2)(pop_size=size, sampling=first)
    problem = Problem(n_var=first.shape[1], n_obj=goals, n_ieq_constr=1, xl=-_OVERHANG, xu=1 + _OVERHANG)
    return algorithm.setup(problem, seed=seed, termination=NoTermination())

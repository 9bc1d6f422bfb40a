"""The patient rule induction method, PRIM (Friedman & Fisher 1999), for scenario discovery.

It finds a box of parameter ranges that holds the runs of interest. The box is peeled a little at a time. The best box
on that peeling trajectory then has each side moved to its best position (pasting), and loses every side that is not
statistically significant.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from fishsim.lazy import np
from fishsim.stats.estimate import Estimate
from fishsim.stats.intervals import LEVEL, wilson
from fishsim.utils.arrays import Numbers

if TYPE_CHECKING:
    from numpy.typing import NDArray

Mask: TypeAlias = "NDArray[np.bool_]"

_FEWEST_IN_BOX = 5
_LEAST_COVERAGE = 0.1
_MOST_PASTING_ROUNDS = 20
# A side is the best of all cuts of a range. This is roughly the equivalent number of independent tests.
_TESTS_IN_A_RANGE = 40


class Side(NamedTuple):
    """One face of a box: a numeric parameter's lower or upper limit, or a categorical parameter's allowed choices."""

    parameter: str
    end: Literal["low", "high", "choices"]


# A box maps each side to its inclusive limit, or to the choices that it allows.
Box: TypeAlias = dict[Side, Any]


@dataclass(frozen=True)
class Sample:
    """A set of runs, with their parameter values and a mask of those that are of interest.

    A parameter's values are floats, or text if it is categorical. `units` gives each run's cluster: runs in the same
    cluster are not independent.
    """

    parameters: Mapping[str, NDArray[Any]]
    of_interest: Mask
    units: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.of_interest)

    def only(self, kept: Mask) -> Sample:
        parameters = {name: values[kept] for name, values in self.parameters.items()}
        return Sample(parameters, self.of_interest[kept], self.units[kept])

    def has_choices(self, parameter: str) -> bool:
        return self.parameters[parameter].dtype.kind != "f"

    def sides(self) -> list[Side]:
        """Return every side that a box over these parameters could have."""
        sides: list[Side] = []
        for name in sorted(self.parameters):
            sides += [Side(name, "choices")] if self.has_choices(name) else [Side(name, "high"), Side(name, "low")]
        return sides

    def inside(self, box: Box) -> Mask:
        within = np.ones(len(self), dtype=bool)
        for (parameter, end), limit in box.items():
            values = self.parameters[parameter]
            within &= (
                np.isin(values, limit) if end == "choices" else values >= limit if end == "low" else values <= limit
            )
        return within

    def share(self, counted: Mask, among: Mask) -> Estimate:
        """Return the share of `among` that is `counted`, with Wilson's interval at the effective sample size."""
        if not among.any():
            return Estimate(np.nan, np.nan, np.nan)
        share = float(counted[among].mean())
        # If all runs agree, the correlation within a cluster cannot be estimated, so count each cluster as one run.
        residuals = counted[among].astype(float) - share if 0 < share < 1 else np.ones(among.sum())
        low, high = wilson(share, among.sum() / _design_effect(residuals, self.units[among]))
        return Estimate(share, float(low), float(high))

    def fisher_p_value(self, inside: Mask) -> float:
        """Return the one-sided p-value of Fisher's exact test that runs of interest are commoner inside than outside.

        The counts are first divided by the design effect, to allow for clustered runs.
        """
        from scipy.stats import hypergeom

        hit = self.of_interest
        if inside.all() or hit.all() or not (inside & hit).any():
            return 1.0
        effect = _design_effect((inside - inside.mean()) * (hit - hit.mean()), self.units)
        cells = [inside & hit, inside & ~hit, ~inside & hit, ~inside & ~hit]
        caught, needless, missed, spared = (round(cell.sum() / effect) for cell in cells)
        if not caught:
            return 1.0
        return float(hypergeom.sf(caught - 1, caught + needless + missed + spared, caught + missed, caught + needless))


def _design_effect(residuals: Numbers, units: NDArray[np.int64]) -> float:
    """Return the design effect of clustering: the number of runs that are worth one independent run (at least 1)."""
    return max(1.0, float((np.bincount(units, residuals) ** 2).sum() / (residuals**2).sum()))


@dataclass(frozen=True)
class Prim:
    """A fitter of PRIM boxes, for a sample that has both runs of interest and other runs.

    `patience` is the share of a box's runs that one peel removes. With `min_density`, the best box is the one of
    greatest coverage that is at least that dense.
    """

    sample: Sample
    patience: float = 0.05
    min_density: float | None = None

    def peel(self) -> list[Box]:
        """Return the peeling trajectory: the boxes from the unrestricted one to the densest.

        Each step takes the peel that gains the most density per run removed.
        """
        path: list[Box] = [{}]
        left = self.sample
        while not left.of_interest.all():
            best: tuple[float, Box] = (0, {})
            for cut in self._peels(left):
                kept = left.inside(cut)
                if not kept.all() and self._is_large_enough(kept.sum(), left.of_interest[kept].sum()):
                    gain = (left.of_interest[kept].mean() - left.of_interest.mean()) * kept.sum() / (~kept).sum()
                    best = max(best, (gain, cut), key=lambda pair: pair[0])
            if not best[1]:
                break
            path.append(path[-1] | best[1])
            left = left.only(left.inside(best[1]))
        return path

    def choose(self, path: list[Box]) -> Box:
        """Return the best box of a peeling trajectory, after pasting and dropping the sides that are not significant.

        The sides are ordered by p-value, smallest first. The box is empty if no side is significant.
        """
        box = max(path, key=self._score_of)
        # In noisy runs the peeling can pass over a parameter that matters, so every side gets a turn.
        box = self._paste(self._paste(box, sorted(box)), self.sample.sides())
        while box:
            p_values = {side: self._p_value(box, side) for side in box}
            sides = sorted(box, key=lambda side: (p_values[side], side))
            if p_values[sides[-1]] <= 1 - LEVEL:
                return {side: box[side] for side in sides}
            box = self._paste(_without(box, sides[-1]), sorted(sides[:-1]))
        return box

    def _peels(self, left: Sample) -> Iterator[Box]:
        """Yield each candidate peel of the remaining runs, as a box with one side."""
        for name in sorted(left.parameters):
            values = left.parameters[name]
            levels, counts = np.unique(values, return_counts=True)
            if len(levels) < 2:
                continue
            if left.has_choices(name):
                yield from ({Side(name, "choices"): tuple(levels[levels != level])} for level in levels)
                continue
            # Tied values are removed together, so a peel may have to take more than `patience`.
            low, high = (
                max(1, int(np.searchsorted(np.cumsum(each), self.patience * len(left), side="right")))
                for each in (counts, counts[::-1])
            )
            yield {Side(name, "low"): (levels[low - 1] + levels[low]) / 2}
            yield {Side(name, "high"): (levels[-high - 1] + levels[-high]) / 2}

    def _is_large_enough(self, runs: Any, hits: Any) -> Any:
        return (runs >= _FEWEST_IN_BOX) & (hits >= _LEAST_COVERAGE * self.sample.of_interest.sum())

    def _score(self, runs: Any, hits: Any) -> Any:
        """Score boxes that hold `runs` runs, of which `hits` are of interest. Higher is better.

        The score is the correlation between being inside and being of interest. With `min_density`, it ranks the boxes
        that are dense enough by coverage, and the rest below them by density.
        """
        all_runs, all_hits = float(len(self.sample)), float(self.sample.of_interest.sum())
        if self.min_density is None:
            spread = np.sqrt(runs * (all_runs - runs) * all_hits * (all_runs - all_hits))
            score = (hits * all_runs - runs * all_hits) / np.maximum(spread, 1)
        else:
            density = hits / np.maximum(runs, 1)
            # Density is at most 1, so it only breaks ties between boxes with equally many hits.
            score = np.where(density >= self.min_density, hits + density, density - 1)
        return np.where(self._is_large_enough(runs, hits), score, -np.inf)

    def _score_of(self, box: Box) -> float:
        inside = self.sample.inside(box)
        return float(self._score(inside.sum(), self.sample.of_interest[inside].sum()))

    def _paste(self, box: Box, sides: list[Side]) -> Box:
        """Move each of these sides in turn to its best place, until none moves."""
        for _ in range(_MOST_PASTING_ROUNDS):
            before = box
            for side in sides:
                rest = _without(box, side)
                box = rest | self._best_place(side, self.sample.only(self.sample.inside(rest)))
            if box == before:
                break
        return box

    def _best_place(self, side: Side, runs: Sample) -> Box:
        """Return this side at its best-scoring position, or an empty box if the score is best without it."""
        levels, level_of, counts = np.unique(runs.parameters[side.parameter], return_inverse=True, return_counts=True)
        hits = np.bincount(level_of, runs.of_interest)
        # The levels in the order in which a growing box takes them in.
        rank = -hits / counts if side.end == "choices" else levels if side.end == "high" else -levels
        order = np.argsort(rank, kind="stable")
        last = int(np.argmax(self._score(np.cumsum(counts[order]), np.cumsum(hits[order]))))
        if last == len(levels) - 1:
            return {}
        if side.end == "choices":
            return {side: tuple(np.sort(levels[order[: last + 1]]))}
        return {side: (levels[order[last]] + levels[order[last + 1]]) / 2}

    def _p_value(self, box: Box, side: Side) -> float:
        """Return the p-value of one side, among the runs within the box's other sides.

        It is Bonferroni-corrected for the number of cuts and parameters tried, so it is an upper bound and can exceed
        1.
        """
        runs = self.sample.only(self.sample.inside(_without(box, side)))
        levels = len(np.unique(runs.parameters[side.parameter]))
        tests = 2.0 ** min(levels, 1000) - 2 if side.end == "choices" else min(2 * (levels - 1), _TESTS_IN_A_RANGE)
        return max(tests, 2) * len(runs.parameters) * runs.fisher_p_value(runs.inside({side: box[side]}))


def _without(box: Box, side: Side) -> Box:
    return {other: limit for other, limit in box.items() if other != side}

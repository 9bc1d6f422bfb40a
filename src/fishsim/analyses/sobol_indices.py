"""Sobol's variance-based sensitivity indices (Saltelli et al. 2010)."""

from __future__ import annotations

import itertools
from typing import ClassVar

from fishsim.analyses.base import INTERVAL, FigureSpecs, Records
from fishsim.analyses.sensitivity_base import GlobalSensitivity, without_noise
from fishsim.designs.sobol import Sobol
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.stats.estimate import Estimate
from fishsim.stats.intervals import moments, ratio_of_means, runs_needed
from fishsim.tables.levels import Levels
from fishsim.tables.scope import Scope, Shape
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import Note, warning

# The half-widths of a total index at which a warning is given, and at which a noisy model's indices are withheld.
_WARNING_HALF_WIDTH, _MOST_HALF_WIDTH = 0.25, 0.5


class SobolIndices(GlobalSensitivity):
    """Sobol's first-order and total sensitivity indices of the mean outcome, from a `sobol` design.

    They are corrected for the noise between replicates.
    """

    design_kind: ClassVar[str] = "sobol"
    fewest_samples: ClassVar[int] = 64
    measure: ClassVar[tuple[str, str]] = ("index", "total index")
    columns: ClassVar[dict[str, Quantity]] = {
        "order": Quantity("Index", "", "`first` (alone), `total`, `interactions` (their difference) or `pair`."),
        "index": Quantity("Share of the variance", "", "Sobol's index."),
    }

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        noise = self.check_whole(scope)
        columns = ("case", "outcome", "parameter", "order", "index", *INTERVAL)
        return {"": Shape("Sobol's indices", columns, "index", self.chosen(scope), ("order",)), "_noise": noise}

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        figure = {
            "kind": "bars",
            "x": "parameter",
            "sort": True,
            "y": "index",
            "hue": "order",
            "where": {"order": ["first", "total"]},
        }
        return {"": figure | {"panels": ["outcome", *levels.varying(["case"])]}}

    def variance(self, design: Sobol, values: Numbers) -> float:
        return float(_variances(values.reshape(design.samples, -1, values.shape[1])).mean())

    def measures(
        self, design: Sobol, points: pd.DataFrame, values: Numbers, exact: bool
    ) -> tuple[Records, Note | None]:
        # Each base sample's block is: A, A with each factor from B, (with interactions) B with each factor from A, and
        # B.
        blocks = (values - values.mean()).reshape(design.samples, -1, values.shape[1]) / values.std()
        variances = _variances(blocks)
        indices = {key: ratio_of_means(terms, variances) for key, terms in _terms(design, blocks).items()}
        half_width = np.max([(each.high - each.low) / 2 for (_, order), each in indices.items() if order == "total"])
        caveat = None
        if not exact and values.shape[1] > 1 and not (half_width < _MOST_HALF_WIDTH and variances.mean() > 0):
            mean, _, _, high, n = moments(variances)
            needed = runs_needed(n, high - mean, mean / 5)
            caveat = warning(
                "sensitivity_too_noisy",
                f"is too noisy to tell; it would take {needed} samples, or as many more replicates.",
            )
            indices = dict.fromkeys(indices, Estimate(np.nan, np.nan, np.nan))
        elif not half_width < _WARNING_HALF_WIDTH:
            needed = runs_needed(design.samples, half_width, _WARNING_HALF_WIDTH / 2)
            caveat = warning("sensitivity_imprecise", f"is only roughly known; {needed} samples would sharpen it.")
        return [
            {"parameter": name, "order": order, "index": value, "ci_low": low, "ci_high": high}
            for (name, order), (value, low, high, _) in indices.items()
        ], caveat


def _variances(blocks: Numbers) -> Numbers:
    """Return one term per base sample. The terms' mean estimates the variance of the mean outcome."""
    if blocks.shape[2] == 1:
        ends = blocks[:, [0, -1], 0]
        return ((ends - ends.mean()) ** 2).mean(axis=1)
    gap = blocks[:, 0] - blocks[:, -1]
    return without_noise(gap, gap) / 2


def _terms(design: Sobol, blocks: Numbers) -> dict[tuple[str, str], Numbers]:
    """Return, for each (parameter, order), one term per base sample. Their mean estimates that partial variance."""
    names = list(design.ranges)
    a, b = blocks[:, :1], blocks[:, -1:]
    from_a = blocks[:, 1 : len(names) + 1] - a
    total = without_noise(from_a, from_a) / 2
    # With replicates, use Jansen's (1999) form: it has only differences, so a base sample's common noise cancels.
    first = without_noise(from_a, b if blocks.shape[2] == 1 else b - a - from_a / 2)
    terms = {
        (name, order): each[:, index]
        for index, name in enumerate(names)
        for order, each in (("first", first), ("total", total), ("interactions", total - first))
    }
    # A pair's index is E[(f(A with i from B) - f(A)) (f(B with j from A) - f(B))]. Expanding the product gives the
    # pair's closed variance less each factor's own, and as a product of differences it is far less noisy.
    from_b = blocks[:, len(names) + 1 : -1] - b
    for i, j in itertools.combinations(range(len(names)), 2) if design.interactions else ():
        both_ways = without_noise(from_a[:, i], from_b[:, j]) + without_noise(from_a[:, j], from_b[:, i])
        terms[f"{names[i]} x {names[j]}", "pair"] = both_ways / 2
    return terms


KIND = SobolIndices

"""Paired differences between cases or levels that use common random numbers."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import INTERVAL, FigureSpecs, Findings, OfOutcomes, Records
from fishsim.lazy import np
from fishsim.models import Quantity
from fishsim.stats.intervals import bonferroni_level, runs_needed
from fishsim.stats.noise import runs_for_skew
from fishsim.tables.caveats import LEFT_OUT, independent_streams_warning, skew_note
from fishsim.tables.levels import Levels
from fishsim.tables.objectives import SIGN
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.selection import groups, matches
from fishsim.tables.setting_types import Scalar
from fishsim.tables.study import Study
from fishsim.utils.formatting import with_interval
from fishsim.utils.limits import MOST_PAIRS
from fishsim.utils.notes import warning


class PairedComparison(OfOutcomes):
    """Differences and ratios between cases, or between the levels of an axis.

    Runs are paired by replicate, so that the noise from common random numbers cancels.
    """

    columns: ClassVar[dict[str, Quantity]] = {
        "against": Quantity("Against", "", "What is subtracted, and divided by."),
        "difference": Quantity("Difference", "", "The mean of the paired differences."),
        "wins": Quantity("Wins", "", "The share of replicates in which it is better (or, with no better way, higher)."),
        "draws": Quantity("Draws", "", "The share in which the two are equal."),
        "losses": Quantity("Losses", "", "The share in which it is worse."),
        "ratio": Quantity("Ratio", "", "The ratio of the two means."),
    }
    example: ClassVar[dict[str, Any]] = {"over": "(keys)"}

    over: str = Field("case", description="What is compared: the cases, or the levels of an axis.")
    baseline: Scalar | None = Field(None, description="Compare each with this one; by default every pair.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, self.outcomes)
        require([self.over], scope.keys, "column", ("over",))
        compared = (*scope.other_keys([self.over]), self.over, "against", "outcome", "difference", *INTERVAL)
        columns = (*compared, "wins", "draws", "losses", "ratio", "ratio_ci_low", "ratio_ci_high")
        return {"": Shape("Paired differences", columns, "difference", self.chosen(scope), ("against",))}

    def selections(self) -> Iterator[tuple[str, Mapping[str, Any]]]:
        yield from super().selections()
        yield "baseline", {} if self.baseline is None else {self.over: self.baseline}

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        if self.baseline is None:
            return {}
        rest = [key for key in levels.varying(levels.plain_keys) if key != self.over]
        figure = {"kind": "bars", "x": self.over, "y": "difference"}
        return {"": figure | {"hue": next(iter(rest), None), "panels": ["outcome", *rest[1:]]}}

    def compute(self, study: Study) -> Findings:
        records: Records = []
        notes, outcomes = [], self.chosen(study.scope)
        selected = study.keyed(self.where)
        # The baseline is always needed, whichever levels `where` selects.
        points = study.keyed({key: item for key, item in self.where.items() if key != self.over})
        compared: list[tuple[int, int]] = []
        for labels, group in groups(points, study.scope.other_keys([self.over])):
            wanted = group.index.intersection(selected.index)
            if self.baseline is not None:
                baseline = group.index[matches(group, {self.over: self.baseline})]
                pairs = [(index, baseline[0]) for index in wanted.difference(baseline)] if len(baseline) else []
            elif len(wanted) ** 2 > 2 * MOST_PAIRS:
                notes.append(
                    warning(
                        "too_many_pairs",
                        f"{len(wanted):,} levels pass the limit of {MOST_PAIRS:,} pairs. Name a baseline.",
                    )
                )
                continue
            else:
                pairs = [(later, earlier) for earlier, later in itertools.combinations(wanted, 2)]
            levels = group[self.over]
            for outcome, (one, other) in itertools.product(outcomes, pairs):
                names = {self.over: levels[one], "against": levels[other], "outcome": outcome}
                records.append(labels | names | _compare(study, outcome, one, other) | {"_pair": (one, other)})
            compared += pairs
            notes += independent_streams_warning(study, group)
        if not records and not notes:
            baseline = "" if self.baseline is None else f", one of them {study.words.level(self.over, self.baseline)},"
            notes.append(
                warning(
                    "nothing_to_compare",
                    f"Nothing to compare: it takes two levels of {study.label(self.over)}{baseline} at the same point.",
                )
            )
        skews = {}
        for outcome in outcomes if compared else ():
            if (noise := study.noise(outcome)).varies and not noise.is_chance:
                ones, others = np.array(compared).T
                needed = runs_for_skew(noise.values[ones] - noise.values[others])
                skews[f"the difference in {study.label(outcome)}"] = needed
        notes += skew_note(skews, "pair")
        return Findings({"": records}, self._largest_difference(study, records), notes)

    def _largest_difference(self, study: Study, records: Records) -> str:
        """Return a sentence on the first outcome's largest significant difference, or on its largest if none is.

        Significance is corrected for the number of comparisons.
        """
        outcome = self.chosen(study.scope)[0]
        rows = [row for row in records if row["outcome"] == outcome and row["n"]]
        if not rows:
            return ""
        if self.baseline is None:
            rows = [self._swapped(row) if row["difference"] < 0 else row for row in rows]
        ones, others = np.array([row["_pair"] for row in rows]).T
        strict = study.noise(outcome).difference(ones, others, bonferroni_level(len(rows)))
        clear = (strict.ci_low > 0) | (strict.ci_high < 0)
        sizes = np.where(clear | ~clear.any(), np.abs(strict.mean), -1)
        words = {
            f"{study.name(rows[index])} against {study.words.level_with_unit(self.over, rows[index]['against'])}": index
            for index in np.flatnonzero(sizes == sizes.max())
        }
        pair, label = min(words), study.label(outcome)
        row, half_width = rows[words[pair]], (strict.ci_high - strict.ci_low)[words[pair]] / 2
        size = with_interval(row["difference"], row["ci_low"], row["ci_high"])
        if clear.any():
            return f"The largest {'clear ' * (not clear.all())}difference in {label} is {size}: {pair}."
        if half_width == 0:
            return f"There is no difference in {label}."
        advice = f"; {runs_needed(row['n'], half_width, sizes.max())} replicates could show it" * bool(sizes.max())
        return f"Noise hides any difference in {label}. The largest is {size}, for {pair}{advice}."

    def _swapped(self, row: dict[str, Any]) -> dict[str, Any]:
        """Return the row with its two levels swapped and its difference negated."""
        ends = {"difference": -row["difference"], "ci_low": -row["ci_high"], "ci_high": -row["ci_low"]}
        return row | ends | {self.over: row["against"], "against": row[self.over]}


def _compare(study: Study, outcome: str, one: int, other: int) -> dict[str, float]:
    noise = study.noise(outcome)
    gain = SIGN[study.scope.outcomes[outcome].better or "higher"] * (noise.values[one] - noise.values[other])
    missing = np.isnan(gain)
    counts = {"n": int((~missing).sum()), LEFT_OUT: int(missing.sum())}
    if missing.all():
        return dict(counts)
    gain, difference = gain[~missing], noise.difference(one, other)
    return {
        **{"difference": difference.mean, "ci_low": difference.ci_low, "ci_high": difference.ci_high, **counts},
        **{"wins": (gain > 0).mean(), "draws": (gain == 0).mean(), "losses": (gain < 0).mean()},
        **dict(zip(("ratio", "ratio_ci_low", "ratio_ci_high"), noise.ratio(one, other).value_and_ends, strict=True)),
    }


KIND = PairedComparison

"""Local sensitivity, from a one-at-a-time design."""

from __future__ import annotations

import math
from typing import Any, ClassVar

from fishsim.analyses.base import INTERVAL, FigureSpecs, Findings, OfOutcomes, Records
from fishsim.analyses.sensitivity_base import leader_in_words
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.stats.estimate import Estimate
from fishsim.stats.intervals import ratio_of_means, runs_needed
from fishsim.tables.caveats import LEFT_OUT, independent_streams_warning
from fishsim.tables.levels import Levels
from fishsim.tables.scope import Scope, Shape
from fishsim.tables.selection import groups
from fishsim.tables.study import Study
from fishsim.utils.notes import Note, warning
from fishsim.utils.wording import listed, under

_SHIFT_KEYS = ("parameter", "direction")
_EFFECT = ("effect", "effect_ci_low", "effect_ci_high")
_MISSING = Estimate(math.nan, math.nan, math.nan)


class LocalSensitivity(OfOutcomes):
    """The local sensitivity of outcomes to each factor of a `one_at_a_time` design.

    S = |shifted mean / reference mean - 1| / relative shift. It is given for the lower side, the upper side, and their
    mean.
    """

    columns: ClassVar[dict[str, Quantity]] = {
        "sensitivity": Quantity("Sensitivity", "", "The relative change in the mean, over the relative shift."),
        "effect": Quantity(
            "Signed sensitivity",
            "",
            "Above 0 if the shift raises the outcome; for `mean`, if a rise in the factor does.",
        ),
    }

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, self.outcomes, "one_at_a_time")
        columns = (*scope.keys, "outcome", "sensitivity", *INTERVAL, *_EFFECT)
        return {"": Shape("Local sensitivity", columns, "sensitivity", self.chosen(scope))}

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        panels = ["outcome", *levels.varying(levels.plain_keys)[:2]]
        return {
            "": {
                "kind": "bars",
                "x": "parameter",
                "sort": True,
                "y": "effect",
                "where": {"direction": ["lower", "upper"]},
                "caption": "A bar above 0 means that the shift raises the outcome. At 1, it moves by as large a share.",
                "hue": "direction",
                "panels": panels,
            }
        }

    def compute(self, study: Study) -> Findings:
        """Compute sensitivities from ratios of means. The intervals pair each shifted run with its reference run."""
        records: Records = []
        notes, leaders = [], []
        outcomes, selected = self.chosen(study.scope), study.keyed(self.where)
        # The reference point is always needed, whichever shifts `where` selects.
        points = study.keyed({key: item for key, item in self.where.items() if key not in _SHIFT_KEYS})
        for labels, group in groups(points[points["direction"].notna()], study.scope.other_keys(_SHIFT_KEYS)):
            is_reference, case = group["direction"] == "reference", under(study.name(labels))
            reference, shifted = group.index[is_reference][0], group[~is_reference & group.index.isin(selected.index)]
            notes += independent_streams_warning(study, group)
            for outcome in outcomes:
                rows = [
                    labels | factor | {"outcome": outcome} | row
                    for factor, sides in groups(shifted, ["parameter"])
                    for row in _of_factor(study, outcome, reference, sides)
                ]
                records += rows
                if problem := _problem(study, outcome, reference, rows):
                    notes.append(problem.prefixed(f"No sure sensitivity of {study.label(outcome)}{case}: "))
                # Each factor's last row: the mean of its sides, or the one side that is selected.
                sizes = {
                    study.label(row["parameter"]): Estimate(row["sensitivity"], row["ci_low"], row["ci_high"])
                    for row in rows
                }
                if outcome == outcomes[0] and (leader := leader_in_words(sizes, study.replicates)):
                    leaders.append(leader + case)
        sentence = f"{study.scope.outcomes[outcomes[0]].label} is most sensitive to {listed(leaders)}."
        sentence += " In brackets is the per cent by which it changes for each 1% of the factor."
        return Findings({"": records}, sentence if leaders else "", notes)


def _of_factor(study: Study, outcome: str, reference: int, sides: pd.DataFrame) -> Records:
    """Return one factor's rows: one for each selected side and, if there are two, one for their mean."""
    noise = study.noise(outcome)
    if lacking := int(np.isnan(noise.values[[reference, *sides.index]]).sum()):
        directions = [*sides["direction"], *["mean"] * (len(sides) > 1)]
        return [_row(direction, _MISSING, _MISSING, 0) | {LEFT_OUT: lacking} for direction in directions]
    n, shifts = noise.values.shape[1], study.points.loc[sides.index, "shift"].to_numpy()
    effects = [
        Estimate(*((end - 1) / shift for end in noise.ratio(point, reference).value_and_ends))
        for point, shift in zip(sides.index, shifts, strict=True)
    ]
    rows = [_row(side, _size(effect), effect, n) for side, effect in zip(sides["direction"], effects, strict=True)]
    if len(sides) < 2:
        return rows

    def combined(signs: Any, parts: list[Estimate]) -> Estimate:
        """Return the mean of the two signed sides. Where runs cannot be paired, average the intervals' ends."""
        mean = Estimate(*np.mean(parts, axis=0))
        if signs is None or noise.is_chance or not noise.varies:
            return mean
        changes = (noise.values[sides.index] - noise.values[reference]) * (signs / shifts)[:, None]
        paired = ratio_of_means(changes.mean(axis=0), noise.values[reference])
        return paired if paired.low < paired.high else mean

    sizes = [_size(effect) for effect in effects]
    signs = np.sign([effect.value for effect in effects]) if all(size.low > 0 for size in sizes) else None
    lower, upper = effects
    slope = combined(np.array([-1, 1]), [Estimate(-lower.value, -lower.high, -lower.low), upper])
    size = combined(signs, sizes)
    return [*rows, _row("mean", size._replace(low=np.maximum(size.low, 0)), slope, n)]


def _size(effect: Estimate) -> Estimate:
    """Return the absolute value of an effect. Its interval starts at 0 if the effect may have either sign."""
    value, low, high = np.abs(effect.value_and_ends)
    return Estimate(value, 0 if effect.low <= 0 <= effect.high else np.minimum(low, high), np.maximum(low, high))


def _row(direction: str, size: Estimate, effect: Estimate, n: int) -> dict[str, Any]:
    columns = ("sensitivity", "ci_low", "ci_high", *_EFFECT)
    return {"direction": direction, "n": n} | dict(
        zip(columns, (*size.value_and_ends, *effect.value_and_ends), strict=True)
    )


def _problem(study: Study, outcome: str, reference: int, rows: Records) -> Note | None:
    """Return the reason why the outcome's sensitivities are missing or unbounded, or None if none is found."""
    if any(row.get(LEFT_OUT) for row in rows):
        return warning("sensitivity_lacks_runs", "it is missing in some runs.")
    if any(np.isnan(row["sensitivity"]) for row in rows):
        return warning("reference_is_zero", "its mean at the reference is 0.")
    mean, _, low, high, n = study.noise(outcome).mean(reference)
    if low <= 0 <= high and any(np.isnan(row["ci_high"]) for row in rows):
        needed = runs_needed(n, high - mean, abs(mean) / 2)
        return warning(
            "reference_may_be_zero", f"its mean at the reference may be 0, and {needed} replicates are needed."
        )
    return None


KIND = LocalSensitivity

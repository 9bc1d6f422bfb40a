"""The base class and helpers that the Sobol and Morris sensitivity analyses share."""

from __future__ import annotations

import math
from typing import Any, ClassVar

from fishsim.analyses.base import Findings, OfOutcomes, Records
from fishsim.lazy import np, pd
from fishsim.stats.estimate import Estimate
from fishsim.stats.intervals import bonferroni_level, runs_needed, z_critical
from fishsim.tables.caveats import LEFT_OUT, common_random_numbers_warning
from fishsim.tables.scope import Scope, Shape
from fishsim.tables.selection import groups
from fishsim.tables.study import Study
from fishsim.utils.arrays import Numbers
from fishsim.utils.formatting import number
from fishsim.utils.notes import Note, warning
from fishsim.utils.validation import InvalidValueError
from fishsim.utils.wording import listed, under

_ONE_REPLICATE = warning(
    "no_intervals",
    "With one replicate, the model's noise cannot be told from a factor's effect and may be all of it, so there are no "
    "intervals. Use 2 or more replicates.",
)


class GlobalSensitivity(OfOutcomes):
    """An analysis of how each factor affects the mean outcome over a sampled design, corrected for model noise."""

    reads_means: ClassVar[bool] = False
    design_kind: ClassVar[str]
    fewest_samples: ClassVar[int]
    # The column that ranks the factors, and its name in a sentence.
    measure: ClassVar[tuple[str, str]]

    def check_whole(self, scope: Scope) -> Shape:
        """Check that `where` drops no point of the design, and return the shape of the `_noise` table."""
        self.check(scope, self.outcomes, self.design_kind)
        if set(self.where) - {"case"}:
            raise InvalidValueError("this analysis needs every point, so `where` can select only cases.", ("where",))
        columns = ("case", "outcome", "noise_share", "note")
        return Shape("Share of the variance that is the model's own noise", columns, "noise_share", self.chosen(scope))

    def measures(self, design: Any, points: pd.DataFrame, values: Numbers, exact: bool) -> tuple[Records, Note | None]:
        """Return the factors' sensitivity records, and a warning if they are unreliable.

        `values` is points x replicates. `exact` is true for a deterministic model. The warning's words complete a
        sentence whose subject is the sensitivity.
        """
        raise NotImplementedError

    def variance(self, design: Any, values: Numbers) -> float:
        """Estimate the variance of the mean outcome over the parameter ranges, excluding noise between replicates."""
        return float(without_noise(*[values - values.mean(axis=0)] * 2).mean())

    def compute(self, study: Study) -> Findings:
        records: Records = []
        noise: Records = []
        notes, leaders = [], []
        outcomes, (column, measure) = self.chosen(study.scope), self.measure
        noise_unknown = study.stochastic and study.replicates < 2
        for labels, points in groups(study.keyed(self.where), ["case"]):
            design: Any = study.designs_by_case[labels["case"]]
            if design is None or design.kind != self.design_kind:
                continue
            case = under(study.name(labels))
            if design.samples < self.fewest_samples:
                notes.append(
                    warning(
                        "too_few_design_samples",
                        f"{design.samples} samples are too few to trust; use {self.fewest_samples} or more.",
                    )
                )
            notes += common_random_numbers_warning(study, points) + [_ONE_REPLICATE] * noise_unknown
            for outcome in outcomes:
                values, row = study.outcomes[outcome][points.index], labels | {"outcome": outcome}
                if problem := _problem(values):
                    notes.append(
                        warning(
                            "no_global_sensitivity",
                            f"No global sensitivity of {study.label(outcome)}{case}: {problem}.",
                        )
                    )
                    noise.append(row | {"note": problem, LEFT_OUT: int(np.isnan(values).sum())})
                    if outcome == outcomes[0] and noise[-1][LEFT_OUT]:
                        leaders.append(f"not known{case}, as some runs lack a value")
                    continue
                found, caveat = self.measures(design, points, values, not study.stochastic)
                if noise_unknown:
                    found = [record | {"ci_low": np.nan, "ci_high": np.nan} for record in found]
                elif caveat:
                    notes.append(caveat.prefixed(f"The sensitivity of {study.label(outcome)}{case} "))
                records += [row | {"n": design.samples} | record for record in found]
                noise.append(row | self._noise(study, design, values))
                if outcome == outcomes[0]:
                    totals = [record for record in found if record.get("order", "total") == "total"]
                    sizes = {
                        study.label(each["parameter"]): Estimate(each[column], each["ci_low"], each["ci_high"])
                        for each in totals
                    }
                    leaders.append((leader_in_words(sizes, design.samples, "samples") or "too noisy to tell") + case)
        sentence = f"By its {measure}, what matters most for {study.label(outcomes[0])} is {listed(leaders)}."
        return Findings({"": records, "_noise": noise}, sentence if leaders else "", notes)

    def _noise(self, study: Study, design: Any, values: Numbers) -> dict[str, Any]:
        """Return the share of the total variance that lies between replicates, or a note on why it is unknown."""
        if not study.stochastic:
            return {"noise_share": 0.0, "note": "the model has no randomness"}
        if values.shape[1] < 2:
            return {"note": "two or more replicates are needed to measure noise"}
        within = values.var(axis=1, ddof=1).mean()
        return {"noise_share": within and within / (within + max(self.variance(design, values), 0)), "note": ""}


def without_noise(one: Numbers, other: Numbers) -> Numbers:
    """Estimate the product of two means over the last axis (replicates), without the bias that noise adds.

    Only values from different replicates are multiplied: noise multiplied by itself adds its variance, whereas
    independent noise averages out. With one replicate, return the plain product.
    """
    if (replicates := one.shape[-1]) == 1:
        return (one * other)[..., 0]
    return (one.sum(-1) * other.sum(-1) - (one * other).sum(-1)) / (replicates * (replicates - 1))


def _problem(values: Numbers) -> str:
    """Return the reason why no sensitivity can be computed from these values, or "" if it can."""
    if missing := int(np.isnan(values).sum()):
        return f"it needs every run, and is missing in {missing:,} of {values.size:,}"
    means = values.mean(axis=1)
    return "it is the same at every point" if np.ptp(means) <= 1e-12 * np.abs(means).max() else ""


def leader_in_words(sizes: dict[str, Estimate], n: int, runs: str = "replicates") -> str:
    """Name the factor with the largest effect, such as 'fishers (0.62)', with any ties or caveats.

    Each size was estimated from `n` observations, and `runs` is the word for them. Return "" if every size is missing.
    """
    known = {name: size for name, size in sorted(sizes.items()) if not math.isnan(size.value)}
    if not known:
        return ""
    name = max(known, key=lambda each: known[each].value)
    value, low, high = known[name].value_and_ends
    if all(size.value_and_ends == (0, 0, 0) for size in known.values()):
        return "none of these factors"
    if math.isnan(low):
        return f"perhaps {name} ({number(value)}), but these runs cannot tell an effect from noise"
    # The largest of several effects stands out by chance more often, so correct for multiple comparisons.
    half_width = (value - low) * z_critical(bonferroni_level(len(known), sides=1)) / z_critical()
    if not value > half_width:
        return f"no factor that noise cannot explain ({runs_needed(n, high - value, value / 2)} {runs} might show one)"
    rivals = [other for other, size in known.items() if other != name and not size.high < low]
    return f"{name} ({number(value)}{', tied with ' + ' and '.join(rivals) if rivals else ''})"

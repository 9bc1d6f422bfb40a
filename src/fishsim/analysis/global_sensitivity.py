"""The base class and helpers that the Sobol and Morris sensitivity analyses share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from fishsim.analysis.cautions import LEFT_OUT, shared_luck
from fishsim.analysis.intervals import Estimate, Numbers
from fishsim.analysis.phrases import listed, under
from fishsim.analysis.ranking import leader_in_words
from fishsim.analysis.selection import groups
from fishsim.lazy import np, pd
from fishsim.schema.analyses import Findings, OfOutcomes, Records
from fishsim.schema.common import Scope, Shape
from fishsim.validation import InvalidValueError

if TYPE_CHECKING:
    from fishsim.analysis.study import Study


_ONE_REPLICATE = (
    "With one replicate, the model's noise cannot be told from a factor's effect and may be all of it, so there are no "
    "intervals. Use 2 or more replicates."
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

    def measures(self, design: Any, points: pd.DataFrame, values: Numbers, exact: bool) -> tuple[Records, str]:
        """Return the factors' sensitivity records, and a warning if they are unreliable (otherwise "").

        `values` is points x replicates. `exact` is true for a deterministic model.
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
        noise_unknown = study.plan.stochastic and study.plan.experiment.replicates < 2
        for labels, points in groups(study.keyed(self.where), ["case"]):
            design: Any = study.plan.experiment.design_of(labels["case"])
            if design is None or design.kind != self.design_kind:
                continue
            case = under(study.name(labels))
            if design.samples < self.fewest_samples:
                notes.append(f"{design.samples} samples are too few to trust; use {self.fewest_samples} or more.")
            notes += shared_luck(study, points) + [_ONE_REPLICATE] * noise_unknown
            for outcome in outcomes:
                values, row = study.outcomes[outcome][points.index], labels | {"outcome": outcome}
                if problem := _problem(values):
                    notes.append(f"No global sensitivity of {study.label(outcome)}{case}: {problem}.")
                    noise.append(row | {"note": problem, LEFT_OUT: int(np.isnan(values).sum())})
                    if outcome == outcomes[0] and noise[-1][LEFT_OUT]:
                        leaders.append(f"not known{case}, as some runs lack a value")
                    continue
                found, warning = self.measures(design, points, values, not study.plan.stochastic)
                if noise_unknown:
                    found = [record | {"ci_low": np.nan, "ci_high": np.nan} for record in found]
                elif warning:
                    notes.append(f"The sensitivity of {study.label(outcome)}{case} {warning}.")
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
        if not study.plan.stochastic:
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

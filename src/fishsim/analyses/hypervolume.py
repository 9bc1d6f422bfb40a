"""The hypervolume of each case's Pareto front, relative to a baseline case and to the runs that it took."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import INTERVAL, FigureSpecs, Findings, OfRuns
from fishsim.errors import InputError
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.tables.levels import Levels
from fishsim.tables.objectives import SIGN, goal_of
from fishsim.tables.scope import Scope, Shape
from fishsim.tables.setting_types import Goal, Names
from fishsim.tables.study import Study
from fishsim.utils.formatting import percent
from fishsim.utils.notes import warning
from fishsim.utils.seeds import generator
from fishsim.utils.wording import counted

if TYPE_CHECKING:
    from collections.abc import Iterator, Mapping

    from fishsim.utils.arrays import Numbers

_RESAMPLES = 1000
_FEWEST_REPLICATES = 10
# The reference point lies this share of each outcome's range beyond the baseline's worst mean, so that the ends of a
# front count.
_BEYOND_WORST = 0.1


class Hypervolume(OfRuns):
    """The hypervolume of each case's Pareto front, as a share of the baseline case's.

    The hypervolume is the volume of outcome space that the case's points dominate. Use it to compare searches and
    grids.
    """

    needs_extra: ClassVar[str] = "search"
    columns: ClassVar[dict[str, Quantity]] = {
        "runs": Quantity("Runs", "", "All that the case took, with the trials of a search."),
        "share": Quantity("Hypervolume, as a share of the baseline's", "", "Above 1, the case has the better front."),
        "matches": Quantity("Matches", "", "Whether the share is `enough`."),
        "certain": Quantity("Certain", "", "Whether the whole interval gives the same verdict."),
    }
    example: ClassVar[dict[str, Any]] = {"outcomes": ["x", "y"], "baseline": "grid"}

    outcomes: Names = Field(min_length=2, max_length=4, description="The outcomes that are traded off.")
    goals: dict[str, Goal] = Field({}, description="Which way is better, where the model does not say.")
    baseline: str = Field(description="The case to compare with. Volumes are measured from its worst means.")
    enough: float = Field(0.98, gt=0, description="The share at which a case matches the baseline.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, (*self.outcomes, *self.goals))
        for outcome in self.outcomes:
            goal_of(outcome, self.goals.get(outcome), scope)
        columns = ("case", "runs", "share", *INTERVAL, "matches", "certain")
        return {"": Shape("Each case's front beside the baseline's", columns, "share")}

    def selections(self) -> Iterator[tuple[str, Mapping[str, Any]]]:
        yield from super().selections()
        yield "baseline", {"case": self.baseline}

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        return self.outcomes

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        return {"": {"kind": "scatter", "x": "runs", "y": "share", "hue": "case"}}

    def compute(self, study: Study) -> Findings:
        points, replicates = study.keyed(self.where), study.replicates
        signs = [-SIGN[goal_of(outcome, self.goals.get(outcome), study.scope)] for outcome in self.outcomes]
        costs = np.stack([study.outcomes[name] * sign for name, sign in zip(self.outcomes, signs, strict=True)], axis=1)
        # Drop points with missing runs: a mean over the surviving runs could wrongly put one on the front.
        complete = points[~np.isnan(costs[points.index]).any(axis=(1, 2))]
        members = {case: rows.index for case, rows in complete.groupby("case", sort=False)}
        if self.baseline not in members:
            raise InputError(f"the case '{self.baseline}' has no point with every outcome in every run.")
        means = costs.mean(axis=2)
        spans = np.ptp(means[complete.index], axis=0)
        corner = means[members[self.baseline]].max(axis=0) + _BEYOND_WORST * np.where(spans > 0, spans, 1)
        share = self._shares(means, members, corner)
        low = high = share * (np.nan if study.stochastic else 1)
        if study.stochastic and replicates >= _FEWEST_REPLICATES:
            chances = np.full(replicates, 1 / replicates)
            weights = generator(study.seed, None, "hypervolume").multinomial(replicates, chances, _RESAMPLES)
            resampled = [self._shares(costs @ each / replicates, members, corner) for each in weights]
            low, high = np.nanquantile(resampled, [0.025, 0.975], axis=0)
        runs = [study.runs_by_case[case] for case in members]
        table = pd.DataFrame({"case": list(members), "runs": runs, "share": share, "n": replicates})
        table = table.assign(
            ci_low=np.minimum(low, share), ci_high=np.maximum(high, share), matches=share >= self.enough
        )
        table["certain"] = (table["ci_low"] >= self.enough) | (table["ci_high"] < self.enough)
        notes = []
        if left_out := len(points) - len(complete):
            notes.append(
                warning(
                    "points_left_out", f"Left out, as some of their runs lack an outcome: {counted(left_out, 'point')}."
                )
            )
        if members.keys() & study.scope.adaptive.keys():
            notes.append(
                warning(
                    "one_search_only",
                    "Each interval is for the points that one search found. Another seed's may do better or worse.",
                )
            )
        return Findings({"": table}, self._sentence(study, table), notes)

    def _shares(self, means: Numbers, members: dict[str, Any], corner: Numbers) -> Numbers:
        """Return each case's hypervolume from the reference point `corner`, divided by the baseline's."""
        from moocore import hypervolume

        volumes = {case: hypervolume(means[rows], ref=corner) for case, rows in members.items()}
        return np.array(list(volumes.values())) / (volumes[self.baseline] or np.nan)

    def _sentence(self, study: Study, table: pd.DataFrame) -> str:
        is_baseline = table["case"] == self.baseline
        others = table[~is_baseline].sort_values("runs", kind="stable")
        if others.empty:
            return ""
        baseline = f"{study.words.level('case', self.baseline)} ({table['runs'][is_baseline].item():,} runs)"

        def described(row: Any) -> str:
            has_interval = row["ci_low"] < row["ci_high"]
            interval = f" (95% interval {percent(row['ci_low'])} to {percent(row['ci_high'])})" if has_interval else ""
            case = study.words.level("case", row["case"])
            return f"{row['runs']:,} runs ({case}), with {percent(row['share'])}{interval}"

        matching = others[others["matches"]]
        if matching.empty:
            nearest = others.loc[others["share"].idxmax()]
            caveat = "" if others["certain"].all() else " Noise leaves this unsure."
            return f"No case matches {baseline}. The nearest takes {described(nearest)} of its hypervolume.{caveat}"
        sentence = f"Matching {baseline} takes {described(matching.iloc[0])} of its hypervolume."
        if matching["certain"].iloc[0]:
            return sentence
        sure = matching[matching["certain"]]
        return f"{sentence} " + (
            f"To be sure takes {described(sure.iloc[0])}." if len(sure) else "Noise leaves this unsure."
        )


KIND = Hypervolume

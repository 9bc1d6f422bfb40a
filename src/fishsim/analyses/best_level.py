"""The level with the best mean outcome, and the levels that are statistically tied with it."""

from __future__ import annotations

from typing import Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import INTERVAL, Findings, OfRuns, Records
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.stats.intervals import bonferroni_level, runs_needed
from fishsim.stats.ties import lead_over, mark_best_and_ties
from fishsim.tables.caveats import LEFT_OUT, independent_streams_warning, left_out
from fishsim.tables.level_labels import describe
from fishsim.tables.objectives import SIGN, goal_of
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.selection import first_by_name, groups, varying
from fishsim.tables.setting_types import Goal, Names
from fishsim.tables.study import Study
from fishsim.utils.formatting import with_interval
from fishsim.utils.notes import warning
from fishsim.utils.wording import listed, under


class BestLevel(OfRuns):
    """The level with the best mean outcome.

    Another level is tied with it if the confidence interval of their paired difference includes 0.
    """

    columns: ClassVar[dict[str, Quantity]] = {
        "level": Quantity("Level", "", "The best point, in words."),
    }
    example: ClassVar[dict[str, Any]] = {"outcome": "x"}

    outcome: str = Field(description="The outcome to rank by.")
    over: Names = Field((), description="What varies; by default the axes within each case, or with none the cases.")
    goal: Goal | None = Field(None, description="Which way is better, where the model does not say.")

    def varied(self, scope: Scope) -> tuple[str, ...]:
        return self.over or scope.other_keys(["case"]) or ("case",)

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, (self.outcome,))
        require(self.over, scope.keys, "column", ("over",))
        goal_of(self.outcome, self.goal, scope)
        ranked = (*scope.keys, "outcome", "mean", *INTERVAL, "rank", "best", "tie")
        best = (*scope.keys, "level", "outcome", "mean", *INTERVAL, "tie", "tied_with")
        return {
            "": Shape("The best level", best, "mean", (self.outcome,)),
            "_ranking": Shape("Every level, ranked", ranked, "mean", (self.outcome,)),
        }

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        return (self.outcome,)

    def compute(self, study: Study) -> Findings:
        over, label = self.varied(study.scope), study.label(self.outcome)
        rankings, notes, found = [], [], []
        best: Records = []
        for labels, group in groups(study.keyed(self.where), study.scope.other_keys(over)):
            case = under(study.name(labels))
            if np.isnan(study.outcomes[self.outcome][group.index]).all():
                notes.append(warning("no_best_level", f"No best level{case}: {label} is missing in every run."))
                continue
            ranked, needed = self._rank(study, group)
            rankings.append(ranked)
            names = varying(group, over) or list(over)
            rivals = [describe(row, names) for row in _rivals(ranked, names).to_dict("records")]
            row = self._winner(study, ranked)
            best.append(row | {"level": describe(row, names), "tied_with": "; ".join(rivals)})
            found.append(study.words.name(row, names) + case + _details(row, len(rivals), study.replicates))
            notes += independent_streams_warning(study, group)
            if needed:
                notes.append(
                    warning(
                        "best_levels_tied",
                        f"Noise cannot tell the best two levels apart{case}; {needed} replicates could.",
                    )
                )
        verdict = "No one level is clearly best" if best and all(row["tie"] for row in best) else "Best"
        sentence = f"{verdict} for {label}: {listed(found)}." if found else ""
        return Findings({"": best, "_ranking": pd.concat(rankings) if rankings else []}, sentence, notes)

    def _rank(self, study: Study, group: pd.DataFrame) -> tuple[pd.DataFrame, str]:
        """Return the ranking, and a phrase for how many replicates might separate the best two levels.

        The phrase is empty unless the two are tied but have different means.
        """
        sign, noise = SIGN[goal_of(self.outcome, self.goal, study.scope)], study.noise(self.outcome)
        ranked = group.assign(outcome=self.outcome, **noise.mean(group.index)._asdict())
        ranked[LEFT_OUT] = left_out(study, self.outcome, group)
        ranked["rank"] = (sign * ranked["mean"]).rank(ascending=False, method="min")
        winner = first_by_name(ranked[ranked["rank"] == 1], list(group))
        lead = lead_over(group.index, winner, noise, sign)
        tied = mark_best_and_ties(ranked, winner, lead, has_value=ranked["mean"].notna())
        gaps = np.where(tied, lead.mean, np.nan)
        if not np.fmin.reduce(gaps) > 0:
            return ranked, ""
        second = int(np.nanargmin(gaps))
        return ranked, runs_needed(lead.n[second], gaps[second] - lead.least[second], gaps[second])

    def _winner(self, study: Study, ranked: pd.DataFrame) -> dict[str, Any]:
        """Return the best row, with its interval widened for the number of tied levels that might have won instead."""
        (winner,) = ranked.index[ranked["best"]]
        own = study.noise(self.outcome).mean(winner, bonferroni_level(int(ranked["tie"].sum())))
        return ranked.loc[winner].to_dict() | {"ci_low": own.ci_low, "ci_high": own.ci_high}


def _rivals(ranked: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    return ranked[ranked["tie"] & ~ranked["best"]].sort_values(["rank", *names])


def _details(row: dict[str, Any], rivals: int, replicates: int) -> str:
    details = [with_interval(row["mean"], row["ci_low"], row["ci_high"]).replace(" (", ", ").rstrip(")")]
    if rivals:
        details.append(f"tied with {rivals} more")
    if row[LEFT_OUT]:
        details.append(f"but {row[LEFT_OUT]:,} of its {replicates:,} runs are undefined")
    return f" ({'; '.join(details)})"


KIND = BestLevel

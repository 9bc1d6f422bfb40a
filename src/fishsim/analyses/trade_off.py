"""Trade-offs between outcomes, and the Pareto front of the points."""

from __future__ import annotations

from typing import Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import FigureSpecs, Findings, OfRuns
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.stats.ties import lead_over
from fishsim.tables.caveats import LEFT_OUT, independent_streams_warning
from fishsim.tables.levels import Levels
from fishsim.tables.objectives import SIGN, goal_of
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.selection import groups
from fishsim.tables.setting_types import Goal, Names
from fishsim.tables.study import Study
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import warning
from fishsim.utils.wording import counted, listed


class TradeOff(OfRuns):
    """The points' mean outcomes side by side, with those on the Pareto front marked as `unbeaten`.

    A point is on the front if no other is at least as good in every outcome and better in one.
    """

    columns: ClassVar[dict[str, Quantity]] = {
        "unbeaten": Quantity("Unbeaten", "", "No other point's means are as good in all outcomes and better in one."),
    }
    example: ClassVar[dict[str, Any]] = {"outcomes": ["x", "y"]}

    outcomes: Names = Field(min_length=2, description="The outcomes that are traded off.")
    goals: dict[str, Goal] = Field({}, description="Which way is better, where the model does not say.")
    by: Names = Field((), description="Compare only within these columns.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, (*self.outcomes, *self.goals))
        require(self.by, scope.keys, "column", ("by",))
        for outcome in self.outcomes:
            goal_of(outcome, self.goals.get(outcome), scope)
        means = (f"{outcome}{part}" for outcome in self.outcomes for part in ("", "_ci_low", "_ci_high"))
        return {"": Shape("Trade-offs", (*scope.keys, *means, "n", "unbeaten", "tie"))}

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        x, y = self.outcomes[:2]
        hue = next(iter([*levels.varying(["case"]), *levels.varying(levels.plain_keys)]), None)
        return {"": {"kind": "scatter", "x": x, "y": y, "mark": "unbeaten", "hue": hue, "panels": self.by}}

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        return self.outcomes

    def compute(self, study: Study) -> Findings:
        table = study.keyed(self.where).copy()
        for outcome in self.outcomes:
            mean, _, low, high, n = study.moments_of(outcome, table)
            table[outcome], table[f"{outcome}_ci_low"], table[f"{outcome}_ci_high"] = mean, low, high
            table["n"] = np.minimum(table.get("n", n), n)
        table[LEFT_OUT] = study.replicates - table["n"]
        signs = {outcome: SIGN[goal_of(outcome, self.goals.get(outcome), study.scope)] for outcome in self.outcomes}
        table["unbeaten"] = table["tie"] = False
        complete = table.dropna(subset=list(self.outcomes))
        for _, group in groups(complete, self.by):
            front = unbeaten(group[list(signs)].to_numpy() * list(signs.values()))
            table.loc[group.index, "unbeaten"] = front
            table.loc[group.index, "tie"] = study.stochastic and _unsure(study, signs, group.index, front)
        lacking = len(table) - len(complete)
        notes = (
            [warning("points_left_out", f"Left out for lack of an outcome: {counted(lacking, 'point')}.")]
            if lacking
            else []
        )
        names = sorted(study.name(row) for row in table[table["unbeaten"]].head(50).to_dict("records"))
        sentence = f"{table['unbeaten'].sum()} of {len(complete)} points are beaten by no other"
        sentence += f": {listed(names)}." if 0 < len(names) < 7 and all(names) else "."
        if lacking:
            unjudged = f"{counted(lacking, 'point')} cannot be judged, for lack of an outcome."
            sentence = f"{sentence} {unjudged}" if len(complete) else unjudged
        if unsure := int(table["tie"].sum()):
            sentence += f" Noise could change that for {counted(unsure, 'point')}."
        return Findings({"": table}, sentence, notes + independent_streams_warning(study, table))


def _unsure(study: Study, signs: dict[str, int], points: pd.Index, front: np.ndarray) -> np.ndarray:
    """Return a mask of the points whose place on or off the Pareto front could be due to noise.

    A point is surely off the front if one on it significantly dominates it, and surely on it if the intervals allow no
    other point to dominate it.
    """
    sure = np.zeros(len(points), dtype=bool)
    for place in np.flatnonzero(front):
        leads = [lead_over(points, points[place], study.noise(outcome), sign) for outcome, sign in signs.items()]
        least = np.array([lead.least for lead in leads])
        ahead, level_with = (least > 0).any(axis=0), (least >= 0).all(axis=0)
        sure |= ahead & level_with
        sure[place] = np.delete(ahead | level_with, place).all()
    return ~sure


def unbeaten(scores: Numbers) -> np.ndarray:
    """Return a mask of the rows on the Pareto front, where higher scores are better."""
    front = np.zeros(len(scores), dtype=bool)
    on_front: list[int] = []
    # In descending order, a dominated row is always dominated by an earlier row that is itself on the front.
    for row in np.lexsort(-scores.T[::-1]):
        rivals = scores[on_front]
        if not ((rivals >= scores[row]).all(axis=1) & (rivals > scores[row]).any(axis=1)).any():
            on_front.append(row)
    front[on_front] = True
    return front


KIND = TradeOff

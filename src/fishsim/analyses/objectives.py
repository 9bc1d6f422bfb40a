"""A pass or fail verdict for every point on every objective."""

from __future__ import annotations

from typing import Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import INTERVAL, FigureSpecs, Findings, OfRuns
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.tables.caveats import LEFT_OUT
from fishsim.tables.levels import Levels
from fishsim.tables.objectives import Objective, judge
from fishsim.tables.scope import Scope, Shape
from fishsim.tables.study import Study
from fishsim.utils.wording import counted, listed


class Objectives(OfRuns):
    """A pass or fail verdict for every point on every objective, marked as unsure where noise could change it."""

    columns: ClassVar[dict[str, Quantity]] = {
        "objective": Quantity("Objective", "", "The objective's name."),
        "certain": Quantity("Certain", "", "Whether the whole interval gives the same verdict."),
        "objectives_met": Quantity("Objectives met", "", "How many objectives the point passes."),
        "all_met": Quantity("All met", "", "Whether it passes all of them."),
    }
    example: ClassVar[dict[str, Any]] = {"require": {"(each objective)": {"outcome": "x", "at_least": 1}}}

    require: dict[str, Objective] = Field(min_length=1, description="The objectives, by name.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, tuple(objective.outcome for objective in self.require.values()))
        detail = (*scope.keys, "objective", "required", "achieved", *INTERVAL, "passed", "certain")
        return {
            "": Shape("Pass or fail", (*scope.keys, *self.require, "objectives_met", "all_met"), "objectives_met"),
            "_detail": Shape("Each objective", detail, "achieved", keys=("objective",)),
        }

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        return {"": {"kind": "scorecard", "title": self.title}}

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        return tuple(dict.fromkeys(objective.outcome for objective in self.require.values()))

    def compute(self, study: Study) -> Findings:
        points = study.keyed(self.where)
        details = {
            name: judge(study, objective, points).assign(objective=name) for name, objective in self.require.items()
        }
        passed = pd.DataFrame({name: detail["passed"] for name, detail in details.items()})
        table = points.assign(objectives_met=passed.sum(axis=1), all_met=passed.all(axis=1))
        table[LEFT_OUT] = np.max([detail[LEFT_OUT] for detail in details.values()], axis=0)
        for name, detail in details.items():
            verdicts = np.where(detail["passed"], "pass", "fail") + np.where(detail["certain"], "", " (unsure)")
            table[name] = np.where(detail["n"] > 0, verdicts, "undefined")
        names = sorted(study.name(row) for row in table[table["all_met"]].head(50).to_dict("records"))
        sentence = f"{table['all_met'].sum()} of {len(table)} points meet every objective"
        sentence += f": {listed(names)}." if 0 < len(names) < 7 and all(names) else "."
        certain = pd.DataFrame({name: detail["certain"] for name, detail in details.items()})
        settled = (certain & passed).all(axis=1) | (certain & ~passed).any(axis=1)
        if unsure := int((~settled).sum()):
            sentence += f" The verdict on {counted(unsure, 'point')} is unsure."
        return Findings({"": table, "_detail": pd.concat(details.values()).sort_index(kind="stable")}, sentence)


KIND = Objectives

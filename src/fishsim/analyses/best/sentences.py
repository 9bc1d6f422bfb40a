"""Puts a search's verdict in words."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from fishsim.analyses.best.ranking import PARTS
from fishsim.designs.search.goals import Goal
from fishsim.tables.objectives import Objective
from fishsim.tables.study import Study
from fishsim.utils.formatting import number, with_interval
from fishsim.utils.notes import Note, warning
from fishsim.utils.wording import counted

if TYPE_CHECKING:
    from fishsim.designs.ranges import Range
    from fishsim.lazy import pd


class SearchNarrator:
    """A writer of the sentences on one search's result. `table` holds its finalists, from `judge_finalists`."""

    def __init__(
        self,
        study: Study,
        table: pd.DataFrame,
        ranges: Mapping[str, Range],
        goals: list[Goal],
        require: Mapping[str, Objective],
    ) -> None:
        self._study, self._ranges, self._goals, self._require = study, ranges, goals, require
        self._table, self._settings = table, table.drop_duplicates("point")
        self._best = self._settings[self._settings["best"]].to_dict("records")

    def verdict(self, evaluations: int, found_feasible: bool) -> str:
        """Return the main finding, starting in lower case so that the caller can put the case's name before it."""
        if not self._best:
            return self._none_feasible(evaluations, found_feasible)
        if len(self._goals) == 1:
            return f"the best setting found is {self._described(self._best[0])}."
        first, *others = (self._leader(goal) for goal in self._goals)
        if (last := next((row for row in others if row is not first), None)) is None:
            return f"no trade-off was found: the best on every goal is {self._described(first)}."
        ends = [f"{self._name(row)} ({self._values(row)})" for row in (first, last)]
        return (
            f"the goals trade off along a front of {counted(len(self._best), 'setting')}, from {ends[0]} to {ends[1]}."
        )

    def _leader(self, goal: Goal) -> Any:
        """Return the setting on the Pareto front that is best on this goal, with ties broken by the other goals."""
        return min(self._best, key=lambda row: [each.sign * row[each.name] for each in (goal, *self._goals)])

    def reservations(self) -> Iterator[str]:
        """Yield sentences on how certainly the best settings meet the requirements, and on any ties."""
        unsure = [row for row in self._best if not row["certain"]]
        if len(self._goals) > 1:
            if unsure:
                share = f"{len(unsure)} of {counted(len(self._best), 'setting')}"
                yield f"The requirements are met, but not surely, at {share}."
            return
        if unsure:
            uncertain = self._requirements(unsure[0], "pass (unsure)")
            yield f"It is unsure whether it meets the requirements: {uncertain}."
            sure = self._settings[self._settings["feasible"] & self._settings["certain"]].to_dict("records")
            yield f"The best that surely does is {self._described(sure[0])}." if sure else "No finalist surely does."
        elif self._best and self._require:
            yield f"It meets the requirements: {self._requirements(self._best[0], 'pass')}."
        if tied := int((self._settings["tie"] & ~self._settings["best"]).sum()):
            others = counted(tied, "other setting")
            yield f"Noise cannot tell it from {others}." if self._study.stochastic else f"It ties with {others}."

    def notes(self) -> Iterator[Note]:
        """Yield a warning for each parameter whose best level is at an end of its range, if there is one goal."""
        if len(self._goals) > 1 or not self._best:
            return
        for name, span in self._ranges.items():
            if not span.choices and (level := float(self._best[0][name])) in (span.low, span.high):
                label = self._study.label(name)
                end = "lower" if level == span.low else "upper"
                yield warning(
                    "best_at_range_end",
                    f"The best {label} is at the {end} end of its range, so a wider range may hold better.",
                )

    def _none_feasible(self, evaluations: int, found_feasible: bool) -> str:
        if not self._require:
            return "no setting that the search found has a value for every goal on fresh runs."
        open_ones = self._settings[~self._settings["certain"]]
        row = (open_ones if len(open_ones) else self._settings).to_dict("records")[0]
        nearest = "One" if found_feasible else "The nearest"
        missed = f"{nearest} is {self._name(row)}: {self._requirements(row, 'fail', 'fail (unsure)', 'undefined')}."
        advice = "More replicates may show that it passes." if len(open_ones) else ""
        if found_feasible:
            start = (
                "no feasible setting was confirmed: those that met the requirements in the search miss on fresh runs."
            )
        else:
            start = f"no feasible setting was found: none of the {evaluations:,} tried meets the requirements."
        return f"{start} {missed} {advice or 'Widen the ranges, ease a requirement or allow more evaluations.'}"

    def _name(self, row: Any) -> str:
        return self._study.words.name(row, list(self._ranges))

    def _label(self, goal: Goal) -> str:
        return self._study.label(goal.name) if goal.name in self._study.outcomes else "misfit"

    def _values(self, row: Any) -> str:
        return ", ".join(f"{self._label(goal)} {number(row[goal.name])}" for goal in self._goals)

    def _described(self, row: Any) -> str:
        values = [f"{self._label(goal)} is {_interval(row, goal.name)}" for goal in self._goals]
        return f"{self._name(row)}, where {' and '.join(values)}"

    def _requirements(self, setting: Any, *verdicts: str) -> str:
        """Describe the requirements on which the setting got one of `verdicts`, each in the first case where it did."""
        rows, parts = self._table[self._table["point"] == setting["point"]], []
        for name, objective in self._require.items():
            for row in rows[rows[f"{name}_verdict"].isin(verdicts)].head(1).to_dict("records"):
                label, achieved = self._study.label(objective.outcome), _interval(row, f"{name}_achieved")
                if objective.chance is None:
                    part = f"{label} is {achieved} and must be {objective.in_words()}"
                    if row[f"{name}_verdict"].endswith("(unsure)") and math.isnan(row[f"{name}_achieved_ci_low"]):
                        part += ", but these runs give its mean no interval"
                else:
                    share = f"the share of runs with {label} {objective.in_words()}"
                    part = f"{share} is {achieved} and must be at least {objective.chance:g}"
                parts.append(part + f" under {self._study.words.level('case', row['case'])}" * (len(rows) > 1))
        return "; ".join(parts)


def _interval(row: Any, column: str) -> str:
    return with_interval(*(row[column + part] for part in PARTS))

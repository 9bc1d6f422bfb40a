"""The best settings that a search found, evaluated on fresh replicates."""

from __future__ import annotations

from typing import ClassVar

from fishsim.analyses.base import FigureSpecs, Findings, OfRuns
from fishsim.analyses.best.ranking import PARTS, judge_finalists
from fishsim.analyses.best.sentences import SearchNarrator
from fishsim.designs.search import Search
from fishsim.lazy import pd
from fishsim.models import Quantity
from fishsim.tables.caveats import independent_streams_warning
from fishsim.tables.levels import Levels
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.study import Study
from fishsim.utils.validation import InvalidValueError
from fishsim.utils.wording import capitalised

_MOST_CASES_IN_ANSWER = 3


class Best(OfRuns):
    """The best settings that a `search` design found.

    Each goal and requirement is measured on fresh replicates, which the search did not use.
    """

    columns: ClassVar[dict[str, Quantity]] = {
        "feasible": Quantity("Feasible", "", "Whether its means meet every requirement."),
        "certain": Quantity("Certain", "", "Whether the whole intervals give the same verdict on the requirements."),
        "best": Quantity("Best found", "", "The best feasible setting, or one on the front."),
        "tie": Quantity("Tie", "", "Noise cannot tell it from the best, or from a setting that seems to beat it."),
        "evaluation": Quantity("Evaluation", "", "Its place in the order of the search."),
        "set_aside": Quantity("Set aside", "", "More of its runs failed, or lacked an outcome, than elsewhere."),
    }

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        if "search" not in scope.design_kinds:
            raise InvalidValueError("this analysis needs a design of kind search.", ("kind",))
        require(self.where, ["case"], "column", ("where",))
        goals, required = _goals(scope), _required(scope)
        achieved = [f"{name}_achieved" for name in required]
        measured = [name + part for name in (*goals, *achieved) for part in PARTS]
        verdicts = (*(f"{name}_verdict" for name in required), *(("feasible", "certain") if required else ()))
        columns = (*scope.keys, *measured, "n", *verdicts, "tie")
        axes = dict.fromkeys(name for search in _searches(scope).values() for name in search.ranges)
        tried = ("case", "evaluation", *axes, *goals, *achieved, "feasible", "set_aside")
        return {
            "": Shape("The best found, on fresh runs", tuple(name for name in columns if name != "feasible")),
            "_finalists": Shape("Every finalist, on fresh runs", (*columns, "best")),
            "_trials": Shape("Every setting tried, on the search's own runs, which flatter the best", tried),
        }

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        required = [each.outcome for search in _searches(scope).values() for each in search.require.values()]
        return tuple(name for name in dict.fromkeys([*_goals(scope), *required]) if name in scope.outcomes)

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        searches, goals = _searches(scope), _goals(scope)
        first = next(iter(searches.values()))
        common = {"kind": "scatter", "hue": "case" if len(searches) > 1 else None}
        tried = common | {"mark": "feasible" if _required(scope) else None}
        if len(first.goals) > 1:
            place = {"x": goals[1], "y": [goals[0], *goals[2:4]]}
            return {"_finalists": common | place | {"mark": "best"}, "_trials": tried | place}
        numeric = [name for name, span in first.ranges.items() if not span.choices]
        x = numeric[0] if len(first.ranges) == len(numeric) == 1 else "evaluation"
        shown = [goals[0], *(f"{name}_achieved" for name in list(first.require)[:2])]
        finalists = {"_finalists": common | {"x": numeric[0], "y": shown, "mark": "best"}} if numeric else {}
        return finalists | {"_trials": tried | {"x": x, "y": shown}}

    def compute(self, study: Study) -> Findings:
        searches, selected = _searches(study.scope), set(study.keyed(self.where)["case"])
        tables, logs, sentences, notes = [], [], [], []
        for choice in study.choices:
            if not (search := searches.get(choice.cases[0])) or selected.isdisjoint(choice.cases):
                continue
            points = study.keyed({"case": tuple(choice.cases)})
            table = judge_finalists(study, points, search.goals, search.require)
            teller = SearchNarrator(study, table, search.ranges, search.goals, search.require)
            verdict = teller.verdict(len(choice.log), any(row["feasible"] for row in choice.log))
            is_one_of_several = len(choice.cases) < len(study.designs_by_case)
            cases = " and ".join(study.words.level("case", case) for case in choice.cases)
            start = f"Under {cases}, {verdict}" if is_one_of_several else capitalised(verdict)
            sentences.append(" ".join([start, *teller.reservations()]))
            prefix = f"Under {cases}: " if is_one_of_several else ""
            notes += [note.prefixed(prefix) for note in [*choice.notes, *teller.notes()]]
            notes += independent_streams_warning(study, points)
            tables.append(table)
            logs += [{"case": choice.cases[0]} | row for row in choice.log]
        if not tables:
            return Findings({})
        finalists = pd.concat(tables)
        found = {"": finalists[finalists["best"]], "_finalists": finalists, "_trials": _as_in_points(logs, finalists)}
        return Findings(found, _sentence(sentences, sum(not table["best"].any() for table in tables)), notes)


def _searches(scope: Scope) -> dict[str, Search]:
    return {case: design for case, design in scope.adaptive.items() if isinstance(design, Search)}


def _goals(scope: Scope) -> list[str]:
    return list(dict.fromkeys(goal.name for search in _searches(scope).values() for goal in search.goals))


def _required(scope: Scope) -> list[str]:
    return list(dict.fromkeys(name for search in _searches(scope).values() for name in search.require))


def _as_in_points(logs: list[dict[str, object]], points: pd.DataFrame) -> pd.DataFrame:
    """Return the search's log as a table, with mixed levels (numbers and words) as text, as in `points`."""
    table = pd.DataFrame(logs)
    mixed = [name for name in table if name in points and table[name].dtype == object]
    return table.assign(**{name: table[name].map(str, na_action="ignore") for name in mixed})


def _sentence(told: list[str], without_feasible: int) -> str:
    if len(told) <= _MOST_CASES_IN_ANSWER:
        return " ".join(told)
    lacking = f"; {without_feasible} of all {len(told)} have no feasible setting" if without_feasible else ""
    return f"{told[0]} The table has the other {len(told) - 1} cases{lacking}."


KIND = Best

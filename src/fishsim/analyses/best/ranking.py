"""Judges a search's finalists on their fresh runs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from fishsim.designs.search.goals import Goal, measure
from fishsim.lazy import np, pd
from fishsim.stats.intervals import bonferroni_level
from fishsim.tables.objectives import Objective, judge
from fishsim.tables.study import Study

if TYPE_CHECKING:
    from collections.abc import Mapping


PARTS = ("", "_ci_low", "_ci_high")


def judge_finalists(
    study: Study, points: pd.DataFrame, goals: list[Goal], require: Mapping[str, Objective]
) -> pd.DataFrame:
    """Return a table of the finalists' goals and requirements, with the columns feasible, certain, best and tie.

    `points` are those of one search, in the search's own order within each case. A setting is feasible only if it
    passes in all its cases.
    """
    table = points.copy()
    measured = {goal.name: measure(study, goal).loc[points.index] for goal in goals}
    for name, found in measured.items():
        table[[name + part for part in PARTS]] = found[["mean", "ci_low", "ci_high"]].to_numpy(float)
    counts = [study.moments_of(name, points).n for name in measured if name in study.outcomes]
    table["n"] = np.min([(~study.failed[points.index]).sum(axis=1), *counts], axis=0)
    passes = pd.DataFrame({"passed": table[list(measured)].notna().all(axis=1), "surely": True, "surely_not": False})
    for name, objective in require.items():
        judged = judge(study, objective, points[[]])
        table[[f"{name}_achieved{part}" for part in PARTS]] = judged[["achieved", "ci_low", "ci_high"]].to_numpy(float)
        verdicts = np.where(judged["passed"], "pass", "fail") + np.where(judged["certain"], "", " (unsure)")
        table[f"{name}_verdict"] = np.where(judged["n"] > 0, verdicts, "undefined")
        passes["passed"] &= judged["passed"]
        passes["surely"] &= judged["certain"]
        passes["surely_not"] |= judged["certain"] & ~judged["passed"]
    settings = passes.groupby(table["point"])
    table["feasible"] = settings["passed"].transform("all")
    table["certain"] = np.where(
        table["feasible"], settings["surely"].transform("all"), settings["surely_not"].transform("any")
    )
    rivals = table[table["feasible"]].drop_duplicates("point")
    best = tie = np.zeros(len(rivals), bool)
    if len(rivals):
        each = [_comparisons(study, goal, measured[goal.name].loc[rivals.index]) for goal in goals]
        gaps, surely_better = (np.array(part) for part in zip(*each, strict=True))
        is_misfit = goals[0].name not in study.outcomes
        best, tie = (
            _best_on_one_goal(gaps[0], surely_better[0], is_misfit) if len(goals) == 1 else _front(gaps, surely_better)
        )
    return table.assign(best=table["point"].isin(rivals["point"][best]), tie=table["point"].isin(rivals["point"][tie]))


def _comparisons(study: Study, goal: Goal, found: pd.DataFrame) -> tuple[Any, Any]:
    """Return two matrices over the finalists: how far the row's cost is below the column's, and if significantly so."""
    costs = goal.sign * found["mean"].to_numpy(float)
    gaps = costs[None, :] - costs[:, None]
    if not study.stochastic:
        return gaps, gaps > 0
    if goal.name not in study.outcomes:
        apart = found["ci_high"].to_numpy()[:, None] < found["ci_low"].to_numpy()[None, :]
        return gaps, apart | np.outer(found["best"], ~(found["best"] | found["tie"]))
    level, noise = bonferroni_level(len(found) - 1, sides=1), study.noise(goal.name)
    differences = [noise.difference(found.index, point, level) for point in found.index]
    return gaps, np.array([each.ci_low > 0 if goal.sign > 0 else each.ci_high < 0 for each in differences])


def _best_on_one_goal(gaps: Any, surely_better: Any, is_misfit: bool) -> tuple[Any, Any]:
    """Return masks of the best finalist and of those in a tie for best.

    The search's own favourite wins unless another is significantly better, because choosing the winner on the fresh
    runs would bias its estimate. For a misfit the lowest wins, as in its calibration: its interval is wide enough to
    allow for that selection.
    """
    standing = ~surely_better.any(axis=0)
    winner = gaps[:, 0].argmax() if is_misfit or not standing.any() else standing.argmax()
    best = np.arange(len(gaps)) == winner
    tied = ~surely_better[winner] & ~best
    return best, tied | (best & tied.any())


def _front(gaps: Any, surely_better: Any) -> tuple[Any, Any]:
    """Return masks of the finalists on the Pareto front, and of those whose place on it is a tie.

    A finalist is dropped if another dominates it, and is significantly better or exactly equal on every goal. It ties
    if it is dominated in the means only, or if another has the same means.
    """
    beats = (gaps >= 0).all(axis=0) & (gaps > 0).any(axis=0)
    dropped = (beats & (surely_better | (gaps == 0)).all(axis=0)).any(axis=0)
    has_twin = (gaps == 0).all(axis=0).sum(axis=0) > 1
    return ~dropped, ~dropped & (beats.any(axis=0) | has_twin)

"""A search's goals and constraints, and the scoring of a study's points against them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, runtime_checkable

from fishsim.lazy import np, pd
from fishsim.stats.intervals import NORMAL_95
from fishsim.tables.caveats import left_out
from fishsim.tables.objectives import Objective, judge, required_range
from fishsim.tables.scope import Scope
from fishsim.tables.study import Study

if TYPE_CHECKING:
    from fishsim.utils.arrays import Numbers


@runtime_checkable
class Fit(Protocol):
    """An analysis whose misfit a search can minimise.

    It reads the table named `table`. `fitted` returns the key columns that distinguish one fit from another.
    """

    table: str

    def fitted(self, scope: Scope) -> tuple[str, ...]: ...

    def misfits(self, study: Study) -> pd.DataFrame:
        """Return each point's misfit, in the columns mean, ci_low, ci_high, lacking, best and tie."""


class Goal(NamedTuple):
    """An outcome or a `Fit` to optimise, by name. `sign` turns it into a cost: 1 to minimise, -1 to maximise."""

    name: str
    sign: int


def measure(study: Study, goal: Goal) -> pd.DataFrame:
    """Return the goal's value at each point: mean, ci_low, ci_high and `lacking`, the share of its data missing."""
    if goal.name not in study.outcomes:
        fit: Any = study.analyses[goal.name]
        return fit.misfits(study)
    mean, _, low, high, _ = study.moments_of(goal.name, study.points)
    lacking = left_out(study, goal.name, study.points) / study.replicates
    return pd.DataFrame({"mean": mean, "ci_low": low, "ci_high": high, "lacking": lacking})


class Scores(NamedTuple):
    """The scores of a search's settings, with one row per setting.

    `values` has a column per goal, and `achieved` a column per requirement. `shortfall` is the constraint violation, 0
    where every requirement is met. `margin` is the number of standard errors by which the tightest requirement is met.
    `lacking` is the share of the data that is missing.
    """

    values: Numbers
    achieved: Numbers
    shortfall: Numbers
    margin: Numbers
    lacking: Numbers


def score(study: Study, goals: list[Goal], require: Mapping[str, Objective], cases: int) -> Scores:
    """Score each setting of a batch of trials, which was run in `cases` cases.

    Requirements and missing data are judged by the worst case. Goal values are read from the first case, since cases
    share a search only when its one goal is a fit that spans them all.
    """
    settings = len(study.points) // cases

    def by_case(values: Any) -> Numbers:
        return np.asarray(values, float).reshape(cases, settings)

    measured = [measure(study, goal) for goal in goals]
    values = np.column_stack([by_case(each["mean"])[0] for each in measured])
    lacking = np.max([by_case(each["lacking"]) for each in measured], axis=(0, 1))
    achieved = np.empty((settings, len(require)))
    shortfall, margin = np.zeros(settings), np.full(settings, np.inf)
    for index, objective in enumerate(require.values()):
        judged = judge(study, objective, study.points[[]])
        slack, errors = (by_case(each) for each in _slack(objective, judged))
        achieved[:, index] = by_case(judged["achieved"])[slack.argmin(axis=0), np.arange(settings)]
        scale = max(abs(limit) for limit in required_range(objective) if np.isfinite(limit)) or 1
        shortfall += np.where(by_case(judged["passed"]), 0, -slack / scale).sum(axis=0)
        margin = np.minimum(margin, errors.min(axis=0))
        # A run without the outcome already fails a requirement on a share of runs.
        if objective.chance is None:
            share = left_out(study, objective.outcome, study.points) / study.replicates
            lacking = np.maximum(lacking, by_case(share).max(axis=0))
    is_defined = np.isfinite(values).all(axis=1) & np.isfinite(shortfall)
    return Scores(values, achieved, shortfall, margin, np.where(is_defined, lacking, 1))


def _slack(objective: Objective, judged: pd.DataFrame) -> tuple[Numbers, Numbers]:
    """Return how far each point is inside its nearer limit, both in the limit's unit and in standard errors."""
    floor, ceiling = required_range(objective)
    mean, low, high = (judged[name].to_numpy(float) for name in ("achieved", "ci_low", "ci_high"))
    is_floor = mean - floor < ceiling - mean
    slack = np.where(is_floor, mean - floor, ceiling - mean)
    error = np.where(is_floor, mean - low, high - mean) / NORMAL_95
    with np.errstate(invalid="ignore", divide="ignore"):
        return slack, np.where(error > 0, slack / error, np.inf)

"""Tests of whether points meet an objective."""

from __future__ import annotations

from pydantic import Field

from fishsim.lazy import np, pd
from fishsim.tables.caveats import LEFT_OUT, left_out
from fishsim.tables.scope import Scope
from fishsim.tables.setting_types import Goal, Limits
from fishsim.tables.study import Study
from fishsim.utils.validation import InvalidValueError


def required_range(objective: Objective) -> tuple[float, float]:
    """Return the lower and upper limit on what is judged: the mean, or the share of runs that meet the objective."""
    return (objective.floor, objective.ceiling) if objective.chance is None else (objective.chance, np.inf)


def objective_in_words(study: Study, objective: Objective) -> str:
    limits = f"{study.label(objective.outcome)} {objective.in_words()}"
    return (
        f"mean {limits.removeprefix('mean ')}"
        if objective.chance is None
        else f"{limits} in {100 * objective.chance:g}% of runs"
    )


def judge(study: Study, objective: Objective, points: pd.DataFrame) -> pd.DataFrame:
    """Return the points with what each achieves, its interval, and whether it passed the objective.

    The column `certain` is true where the whole interval gives the same verdict and missing runs could not change it.
    """
    if objective.chance is None:
        mean, _, low, high, n = study.moments_of(objective.outcome, points)
    else:
        values = study.outcomes[objective.outcome][points.index]
        met = (values >= objective.floor) & (values <= objective.ceiling)
        mean, _, low, high, n = study.moments(met.astype(float), binary=True)
    floor, ceiling = required_range(objective)
    # Allow for floating-point error, so that nine runs in ten meet a required share of 0.9.
    rounding = 1e-12 * np.abs(mean)
    passed = (mean + rounding >= floor) & (mean - rounding <= ceiling)
    certain = np.where(
        passed, (low + rounding >= floor) & (high - rounding <= ceiling), (high < floor) | (low > ceiling)
    )
    lacking = left_out(study, objective.outcome, points)
    # A run without the outcome counts as a miss in a share of runs, but its effect on a mean is unknown.
    unknown = lacking > 0 if objective.chance is None else study.failed[points.index].any(axis=1) & ~passed
    certain &= ~unknown
    return points.assign(**{LEFT_OUT: lacking}).assign(
        required=objective_in_words(study, objective),
        achieved=mean,
        ci_low=low,
        ci_high=high,
        n=n,
        passed=passed,
        certain=certain,
    )


SIGN = {"higher": 1, "lower": -1}


def goal_of(outcome: str, stated: Goal | None, scope: Scope) -> Goal:
    """Return whether higher or lower is better for an outcome: as `stated`, or else as the outcome declares."""
    if goal := stated or scope.outcomes[outcome].better:
        return goal
    raise InvalidValueError(f"the model does not say whether more '{outcome}' is better; say higher or lower.")


class Objective(Limits):
    """A requirement on an outcome: its mean, or with `chance` at least that share of runs, must be within limits."""

    outcome: str = Field(description="The outcome that is judged.")
    chance: float | None = Field(None, gt=0, le=1, description="The share of runs that must meet the limits.")

"""Tests of whether points meet an objective."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fishsim.analysis.cautions import LEFT_OUT, left_out
from fishsim.lazy import np, pd
from fishsim.schema.analyses import Objective

if TYPE_CHECKING:
    from fishsim.analysis.study import Study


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

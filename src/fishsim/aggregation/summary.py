"""The tables that every experiment gets: its runs and their summary."""

import math

import numpy as np
import pandas as pd

from fishsim.aggregation.answers import quoted_names
from fishsim.aggregation.gathering import PlannedStudy
from fishsim.stats.intervals import Moments, bonferroni_level
from fishsim.tables.selection import first_by_name
from fishsim.utils.formatting import number, with_interval
from fishsim.utils.wording import under


def runs_table(study: PlannedStudy) -> pd.DataFrame:
    points, replicates = len(study.points), study.replicates
    columns = dict(study.points.take(np.repeat(np.arange(points), replicates)).reset_index(drop=True).items())
    columns["replicate"] = np.tile(np.arange(replicates), points)
    return pd.DataFrame(
        columns | {name: values.ravel() for name, values in (study.draws | study.outcomes).items()}, copy=False
    )


def summary_table(study: PlannedStudy) -> pd.DataFrame:
    """Return a row for each point and outcome: the mean, its interval, and whether the replicates are enough."""
    names = list(study.outcomes)
    each = [study.moments_of(name, study.points) for name in names]
    mean, sd, low, high, n = (np.stack(columns, axis=1).ravel() for columns in zip(*each, strict=True))
    frame = study.points.take(np.repeat(study.points.index, len(names))).reset_index(drop=True)
    frame = frame.assign(outcome=names * len(study.points), **Moments(mean, sd, low, high, n)._asdict())
    binary = np.tile([study.noise(name).is_chance for name in names], len(study.points))
    half_width = np.maximum(high - mean, mean - low)
    allowed = study.plan.experiment.precision * np.where(binary, 1, np.abs(mean))
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        needed = np.where(half_width == 0, n, np.maximum(2, np.ceil(n * (half_width / allowed) ** 2)))
        frame["cv"] = np.where(mean == 0, np.nan, 100 * sd / np.abs(mean))
    frame["enough_replicates"] = half_width <= allowed
    frame["replicates_needed"] = np.where(np.isfinite(needed), needed, np.nan)
    if study.plan.experiment.on_failure == "record":
        frame["failed"] = np.repeat(study.failed.sum(axis=1), len(names))
    return frame


def summary_sentence(study: PlannedStudy) -> str:
    """Return the default answer, used when no analysis gives one: the range of the first defined outcome's means."""
    summary = study.tables["summary"].dropna(subset="mean")
    if summary.empty:
        return "No outcome is defined in any run."
    outcome = next(name for name in study.outcomes if (summary["outcome"] == name).any())
    rows = summary[summary["outcome"] == outcome]
    means = rows["mean"]
    low, high = (rows.loc[first_by_name(rows[means == end], study.scope.keys)] for end in (means.min(), means.max()))
    start = f"The {'mean ' * study.stochastic}{study.label(outcome)}".replace("mean mean", "mean")
    if low["mean"] == high["mean"]:
        return f"{start} is {with_interval(low['mean'], low['ci_low'], low['ci_high'])}."
    ends = [f"{number(row['mean'])}{under(study.name(row))}" for row in (low, high)]
    one, other = (row.name // len(study.outcomes) for row in (high, low))
    gap = study.noise(outcome).difference(one, other, bonferroni_level(math.comb(len(rows), 2)))
    caveat = "" if gap.ci_low > 0 else ", a gap that noise could explain"
    return f"{start} ranges from {ends[0]} to {ends[1]}{caveat}."


def replicates_sentence(study: PlannedStudy) -> str:
    """Say whether there are enough replicates to reach the experiment's `precision`."""
    experiment = study.plan.experiment
    if not study.stochastic:
        return "The model has no randomness, so one run at each point is enough."
    if experiment.replicates == 1:
        return "One replicate gives no interval, so it cannot be known to be enough."
    if experiment.is_sampled:
        return "A sampled design is precise through its many points, not its replicates: see each analysis's intervals."
    summary = study.tables["summary"]
    outcome = outcomes_asked_about(study)[0]
    rows = summary[(summary["outcome"] == outcome) & (summary["n"] > 0)]
    if rows.empty:
        return f"No number of replicates is known to be enough: {study.label(outcome)} is undefined in every run."
    aim = f"to know the mean {study.label(outcome)} within {experiment.precision:.0%}".replace("mean mean", "mean")
    if (short := int((~rows["enough_replicates"]).sum())) == 0:
        return f"{experiment.replicates:,} replicates are enough {aim} at every point."
    needed = rows["replicates_needed"].max()
    advice = "" if pd.isna(needed) else f"; about {needed:,.0f} would do for all"
    return f"{experiment.replicates:,} replicates are too few {aim} at {short:,} of {len(rows):,} points{advice}."


def outcomes_asked_about(study: PlannedStudy) -> list[str]:
    """Return the outcomes that the analyses and the answer use or, if none, the first that any run defines."""
    experiment = study.plan.experiment
    asked = [name for analysis in experiment.analyses.values() for name in analysis.outcomes_used(study.scope)]
    asked += quoted_names(experiment.answer or "")
    defined = (name for name, values in study.outcomes.items() if not np.isnan(values).all())
    return [name for name in dict.fromkeys(asked) if name in study.outcomes] or [
        next(defined, next(iter(study.outcomes)))
    ]

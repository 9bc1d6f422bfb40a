"""Risk as fishery managers read it: quantiles, limits, objectives, and the level that meets one."""

import warnings

import numpy as np
import pandas as pd

from fishsim.analysis.findings import Findings, Records, listed, number, percent, under, with_interval
from fishsim.analysis.intervals import Numbers
from fishsim.analysis.selection import groups, is_number
from fishsim.analysis.study import Study
from fishsim.schema.analyses import LevelNeeded, Objective, Objectives, Risk

_UNDEFINED_RUNS = "They fail an objective on a share of runs, and are left out of all else."


def risk(study: Study, analysis: Risk) -> Findings:
    points = study.keyed(analysis.where)
    columns = analysis.quantile_columns()
    quantiles, below, variability, notes = [], [], [], []
    for outcome in analysis.chosen(study.scope):
        values = study.outcomes[outcome][points.index]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)  # all missing: noted below
            found = np.nanquantile(values, list(columns.values()), axis=1).reshape(len(columns), -1)
        n = (~np.isnan(values)).sum(axis=1)
        quantiles.append(points.assign(outcome=outcome, n=n, **dict(zip(columns, found, strict=True))))
    for outcome, limit in analysis.below.items():
        values = study.outcomes[outcome][points.index]
        chance = study.moments(np.where(np.isnan(values), np.nan, values < limit), binary=True)
        below.append(points.assign(outcome=outcome, limit=limit, chance=chance.mean, **chance._asdict()))
    for series in analysis.variability:
        variation = study.moments(study.variation[series][points.index])
        variability.append(points.assign(outcome=series, variability=variation.mean, **variation._asdict()))
    for outcome in dict.fromkeys([*analysis.chosen(study.scope), *analysis.below]):
        notes += _undefined_runs(study, outcome, points)
    sentence = ""
    if below and below[0]["chance"].notna().any():
        low, high = (below[0].loc[index] for index in (below[0]["chance"].idxmin(), below[0]["chance"].idxmax()))
        ends = [f"{percent(row['chance'])}{under(study.name(row))}" for row in (low, high)]
        span = (
            f"is {percent(low['chance'])}" if low["chance"] == high["chance"] else f"runs from {ends[0]} to {ends[1]}"
        )
        sentence = f"The chance that {study.label(low['outcome'])} is below {number(low['limit'])} {span}."
    tables = {"": quantiles, "_below": below, "_variability": variability}
    return Findings({suffix: pd.concat(parts) for suffix, parts in tables.items() if parts}, sentence, notes)


def objectives(study: Study, analysis: Objectives) -> Findings:
    points = study.keyed(analysis.where)
    details = {
        name: _judge(study, objective, points).assign(objective=name) for name, objective in analysis.require.items()
    }
    passed = pd.DataFrame({name: detail["passed"] for name, detail in details.items()})
    table = points.assign(objectives_met=passed.sum(axis=1), all_met=passed.all(axis=1))
    notes = []
    for name, detail in details.items():
        verdicts = np.where(detail["passed"], "pass", "fail") + np.where(detail["certain"], "", " (unsure)")
        table[name] = np.where(detail["n"] > 0, verdicts, "undefined")
        notes += _undefined_runs(study, analysis.require[name].outcome, points)
    names = [study.name(row) for row in table[table["all_met"]].head(50).to_dict("records")]
    sentence = f"{table['all_met'].sum()} of {len(table)} points meet every objective"
    sentence += f": {listed(names)}." if 0 < len(names) < 7 and all(names) else "."
    return Findings({"": table, "_detail": pd.concat(details.values()).sort_index(kind="stable")}, sentence, notes)


def level_needed(study: Study, analysis: LevelNeeded) -> Findings:
    """The interval's ends are where the two ends of the levels' own intervals first meet the objective."""
    objective, parameter = analysis.objective, analysis.parameter
    curve = _judge(study, objective, study.keyed(analysis.where))
    if not is_number(curve[parameter]):
        return Findings({"_curve": curve}, notes=[f"No level can be the least: {parameter} is not a number."])
    floor, ceiling = _required_range(objective)
    sign, needed = (1, floor) if np.isfinite(floor) else (-1, ceiling)
    hopeful, cautious = ("ci_high", "ci_low")[::sign]
    records: Records = []
    found = []
    for labels, group in groups(curve, study.scope.other_keys([parameter])):
        rows = group.dropna(subset=["achieved", parameter]).sort_values(parameter)
        levels = rows[parameter].to_numpy(float)
        estimate, low, high = (
            _first_crossing(levels, sign * (rows[name].to_numpy(float) - needed))
            for name in ("achieved", hopeful, cautious)
        )
        note = _caveat(levels, rows["passed"].to_numpy(bool), estimate, low, high)
        records.append(
            labels
            | {"required": _in_words(objective), "needed": estimate, "ci_low": low, "ci_high": high, "note": note}
            | {"n": group["n"].min(), "least_level_run": rows.loc[rows["passed"], parameter].min()}
        )
        level = "more than any level run" if np.isnan(estimate) else with_interval(estimate, low, high)
        found.append(f"{level}{under(study.name(labels))}")
    sentence = f"For {_in_words(objective)}, {parameter} must reach {listed(found)}." if found else ""
    return Findings({"": records, "_curve": curve}, sentence, _undefined_runs(study, objective.outcome, curve))


def _undefined_runs(study: Study, outcome: str, points: pd.DataFrame) -> list[str]:
    """Risk among the runs that have a value can look far smaller than it is, so the reader must be told."""
    undefined = np.isnan(study.outcomes[outcome][points.index])
    if not undefined.any():
        return []
    return [f"{outcome} is undefined in {undefined.sum():,} of {undefined.size:,} runs. {_UNDEFINED_RUNS}"]


def _required_range(objective: Objective) -> tuple[float, float]:
    return (objective.floor, objective.ceiling) if objective.chance is None else (objective.chance, np.inf)


def _in_words(objective: Objective) -> str:
    limits = f"{objective.outcome} {objective.in_words()}"
    return f"mean {limits}" if objective.chance is None else f"{limits} in {100 * objective.chance:g}% of runs"


def _judge(study: Study, objective: Objective, points: pd.DataFrame) -> pd.DataFrame:
    if objective.chance is None:
        mean, _, low, high, n = study.moments_of(objective.outcome, points)
    else:
        values = study.outcomes[objective.outcome][points.index]
        met = (values >= objective.floor) & (values <= objective.ceiling)
        mean, _, low, high, n = study.moments(met.astype(float), binary=True)
    floor, ceiling = _required_range(objective)
    # Nine runs in ten must pass 0.9, whatever the rounding of their mean.
    rounding = 1e-12 * np.abs(mean)
    passed = (mean + rounding >= floor) & (mean - rounding <= ceiling)
    certain = np.where(
        passed, (low + rounding >= floor) & (high - rounding <= ceiling), (high < floor) | (low > ceiling)
    )
    return points.assign(
        required=_in_words(objective), achieved=mean, ci_low=low, ci_high=high, n=n, passed=passed, certain=certain
    )


def _first_crossing(levels: Numbers, margins: Numbers) -> float:
    met = np.flatnonzero(margins >= -1e-12)
    if len(met) == 0:
        return np.nan
    if (after := met[0]) == 0:
        return float(levels[0])
    return float(np.interp(0, margins[after - 1 : after + 1], levels[after - 1 : after + 1]))


def _caveat(levels: Numbers, passed: np.ndarray, estimate: float, low: float, high: float) -> str:
    if len(levels) == 0:
        return "the outcome is undefined at every level"
    if len(levels) == 1:
        return f"only the level {number(levels[0])} was run"
    if np.isnan(estimate):
        doubt = "" if np.isnan(low) else ", though noise leaves it possible"
        return f"no level from {number(levels[0])} to {number(levels[-1])} meets the objective{doubt}"
    notes = ["the lowest level run already meets it"] * bool(passed[0])
    notes += ["some higher levels fail again"] * (not passed[passed.argmax() :].all())
    notes += ["too few replicates to be sure that any level meets it"] * bool(np.isnan(high))
    return "; ".join(notes)

"""Fitting to a target: the best point of a design, and rejection sampling over it."""

import numpy as np
import pandas as pd

from fishsim.analysis.findings import Findings, Records, listed, number, spoken, under, with_interval
from fishsim.analysis.intervals import NORMAL_95, standard_error
from fishsim.analysis.selection import describe, groups, is_number, level_text, require_numbers, select, varying
from fishsim.analysis.study import Study
from fishsim.schema.analyses import Abc, Calibration
from fishsim.wording import counted

FEWEST_ACCEPTED = 20
_STRONG_CORRELATION = 0.3


def calibration(study: Study, analysis: Calibration) -> Findings:
    fitted = list(analysis.fitted(study.scope))
    errors, targets = _errors(study, analysis)
    if errors.empty:
        return Findings({}, notes=["Nothing was fitted: no row matches the target."])
    # Working columns start with an underscore, as no parameter's name can.
    table = (
        errors.groupby(fitted or np.zeros(len(errors)), sort=False, dropna=False)
        .agg(
            **{name: (name, "first") for name in ("value", "value_ci_low", "value_ci_high", "target")},
            _squares=("_square", "sum"),
            _spread=("_spread", "sum"),
            _noise=("_noise", "max"),
            _found=("_square", "count"),
            _rows=("_square", "size"),
        )
        .reset_index()
    )
    if (table["_rows"] > targets).any():
        return Findings({}, notes=["Nothing was fitted: several rows match one target. Narrow them with `where`."])
    table["misfit"] = np.sqrt(table["_squares"] / targets).where(table["_found"] == targets)
    # The delta method; at a perfect fit it is undefined, and the noise itself stands in.
    table["_error"] = np.sqrt(table["_spread"] / table["_squares"] / targets).where(
        table["_squares"] > 0, table["_noise"]
    )
    table["_error"] = table["_error"].where(table["_noise"].notna())
    table["rank"] = table["misfit"].rank(method="min")
    notes = []
    if unreached := len(analysis.target_rows()) - targets:
        notes.append(f"The fit uses {counted(targets, 'target')}. The design has no point for the other {unreached}.")
    if unfitted := int(table["misfit"].isna().sum()):
        notes.append(f"There is no misfit at {counted(unfitted, 'point')}, for lack of a value for some target.")
    if unfitted == len(table):
        return Findings({"": table.assign(best=False, tie=False)}, notes=notes)
    best = table.loc[table["misfit"].idxmin()]
    table["best"] = table.index == best.name
    told_apart = table["misfit"] - best["misfit"] > NORMAL_95 * np.hypot(table["_error"], best["_error"])
    tied = ~told_apart & ~table["best"] & table["misfit"].notna()
    table["tie"] = tied | (table["best"] & tied.any())
    names = varying(table, fitted)
    rivals = "; ".join(describe(row, names) for row in table[tied].sort_values("misfit").to_dict("records"))
    point = spoken(describe(best, names)) or "the only point"
    sentence = f"The best fit is {point}, with a misfit of {number(best['misfit'])}"
    sentence += f"; noise cannot tell it from {tied.sum()} more." if tied.any() else "."
    return Findings({"": table, "_best": table[table["best"]].assign(tied_with=rivals)}, sentence, notes)


def _errors(study: Study, analysis: Calibration) -> tuple[pd.DataFrame, int]:
    """A row for each point and target, and how many of the targets the design reaches."""
    column = analysis.value_column(study.scope)
    interval = study.scope.tables[analysis.table].interval_of(column)
    source = select(
        study.tables[analysis.table], analysis.where | ({"outcome": analysis.outcome} if analysis.outcome else {})
    )
    require_numbers(source, column, analysis.table)
    pieces = []
    for target in analysis.target_rows():
        rows = select(source, {key: level for key, level in target.items() if key != "value"})
        pieces.append(rows.assign(_target=float(target["value"])))
    rows = pd.concat(pieces)
    value, target_value = rows[column].to_numpy(float), rows["_target"].to_numpy(float)
    low, high = (rows[name].to_numpy(float) for name in interval) if interval else (value, value)
    scale = np.abs(target_value) if analysis.relative else 1
    noise = standard_error(value, low, high, rows["n"].to_numpy() if interval else np.ones(len(rows))) / scale
    square = ((value - target_value) / scale) ** 2
    return rows[list(analysis.fitted(study.scope))].assign(
        value=value,
        value_ci_low=low,
        value_ci_high=high,
        target=target_value,
        _square=square,
        _noise=noise,
        _spread=square * noise**2,
    ), sum(len(piece) > 0 for piece in pieces)


def abc(study: Study, analysis: Abc) -> Findings:
    """Rejection sampling (Pritchard et al. 1999). Every replicate of every point is a draw."""
    points, replicates = study.keyed(analysis.where), study.plan.experiment.replicates
    draws = points.loc[np.repeat(points.index, replicates)].reset_index(drop=True)
    draws = draws.assign(replicate=np.tile(np.arange(replicates), len(points)))
    accepted = np.ones(len(draws), dtype=bool)
    for name, target in analysis.targets.items():
        draws[name] = study.outcomes[name][points.index].ravel()
        accepted &= np.abs(draws[name].to_numpy() - target.value) <= target.tolerance
    draws["accepted"] = accepted
    records: Records = []
    found, notes = [], []
    for labels, prior in groups(draws, ["case"]):
        posterior, case = prior[prior["accepted"]], under(study.name(labels))
        axes = varying(prior, study.scope.axes)
        problem = _too_few(posterior, prior, analysis)
        notes += [f"Rejection sampling{case}: {problem}."] if problem else []
        for axis in axes:
            record = labels | {"parameter": axis, "n": len(posterior)} | _posterior(axis, prior, posterior, axes)
            records.append(record | ({"note": problem} if problem else {}))
            if "median" in record:
                found.append(
                    f"{spoken(axis)} {with_interval(record['median'], record['ci_low'], record['ci_high'])}{case}"
                )
    sentence = f"{accepted.sum():,} of {len(draws):,} draws fit" + (f", with {listed(found)}." if found else ".")
    return Findings({"": records, "_draws": draws}, sentence, notes)


def _too_few(posterior: pd.DataFrame, prior: pd.DataFrame, analysis: Abc) -> str:
    if len(posterior) >= FEWEST_ACCEPTED:
        return ""
    advice = "add samples, or widen the tolerance or the ranges"
    if len(posterior):
        return f"only {len(posterior)} draws were accepted, too few for an interval; {advice}"
    spans = [
        f"{name} runs from {number(prior[name].min())} to {number(prior[name].max())}" for name in analysis.targets
    ]
    return f"no draw was accepted ({listed(spans)}); {advice}"


def _posterior(axis: str, prior: pd.DataFrame, posterior: pd.DataFrame, axes: list[str]) -> dict[str, object]:
    if not is_number(prior[axis]) or prior[axis].isna().any():
        shares = posterior[axis].value_counts(normalize=True, dropna=False)
        return {"note": ", ".join(f"{level_text(level)}: {share:.0%}" for level, share in shares.items())}
    prior_low, prior_high = prior[axis].quantile([0.025, 0.975])
    record: dict[str, object] = {"prior_low": prior_low, "prior_high": prior_high}
    if len(posterior) >= FEWEST_ACCEPTED:
        low, median, high = posterior[axis].quantile([0.025, 0.5, 0.975])
        narrowing = max(0, 1 - (high - low) / (prior_high - prior_low)) if prior_high > prior_low else 0.0
        others = [name for name in axes if name != axis and is_number(prior[name])]
        correlations = posterior[[axis, *others]].corr()[axis].drop(axis)
        links = [f"{name} ({r:+.2f})" for name, r in correlations.items() if abs(r) >= _STRONG_CORRELATION]
        note = f"correlated with {', '.join(links)}" if links else ""
        record |= {"median": median, "ci_low": low, "ci_high": high, "narrowing": narrowing, "note": note}
    return record

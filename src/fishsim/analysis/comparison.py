"""Which points are better: the best level, paired differences, and trade-offs."""

import itertools

import numpy as np
import pandas as pd

from fishsim.analysis.findings import Findings, Records, listed, number, spoken, under, with_interval
from fishsim.analysis.intervals import Numbers, ratio_values
from fishsim.analysis.selection import describe, groups, level_text, matches, varying
from fishsim.analysis.study import Study
from fishsim.limits import MOST_PAIRS
from fishsim.schema.analyses import BestLevel, PairedComparison, TradeOff, goal_of
from fishsim.wording import counted

_SIGN = {"higher": 1, "lower": -1}


def best_level(study: Study, analysis: BestLevel) -> Findings:
    outcome, over = analysis.outcome, analysis.varied(study.scope)
    sign = _SIGN[goal_of(outcome, analysis.goal, study.scope)]
    rankings, notes, found = [], [], []
    best: Records = []
    for labels, group in groups(study.keyed(analysis.where), study.scope.other_keys(over)):
        ranked = group.assign(outcome=outcome, **study.moments_of(outcome, group)._asdict())
        case = under(study.name(labels))
        if ranked["mean"].isna().all():
            notes.append(f"No best level{case}: {study.label(outcome)} is missing in every run.")
            continue
        winner = (sign * ranked["mean"]).idxmax()
        values = sign * study.outcomes[outcome]
        behind = study.moments(values[winner] - values[group.index]).ci_low > 0
        tied = ~behind & (group.index != winner) & ranked["mean"].notna()
        ranked["rank"] = (sign * ranked["mean"]).rank(ascending=False, method="min")
        ranked["best"] = group.index == winner
        ranked["tie"] = tied | (ranked["best"] & tied.any())
        rankings.append(ranked)
        names = varying(group, over) or list(over)
        rivals = "; ".join(describe(row, names) for row in ranked[tied].sort_values("rank").to_dict("records"))
        row = ranked.loc[winner].to_dict()
        best.append(row | {"level": describe(row, names), "tied_with": rivals})
        tie = f", tied with {tied.sum()} more" if tied.any() else ""
        found.append(f"{spoken(best[-1]['level'])}{case} ({number(row['mean'])}{tie})")
    sentence = f"Best for {study.label(outcome)}: {listed(found)}." if found else ""
    return Findings({"": best, "_ranking": pd.concat(rankings) if rankings else []}, sentence, notes)


def paired_comparison(study: Study, analysis: PairedComparison) -> Findings:
    records: Records = []
    notes = []
    for labels, group in groups(study.keyed(analysis.where), study.scope.other_keys([analysis.over])):
        levels = group[analysis.over]
        if analysis.baseline is None:
            if len(group) ** 2 > 2 * MOST_PAIRS:
                notes.append(f"{len(group):,} levels pass the limit of {MOST_PAIRS:,} pairs. Name a baseline.")
                continue
            pairs = [(later, earlier) for earlier, later in itertools.combinations(group.index, 2)]
        else:
            baseline = group.index[matches(group, {analysis.over: analysis.baseline})]
            pairs = [(index, baseline[0]) for index in group.index.difference(baseline)] if len(baseline) else []
        for outcome, (one, other) in itertools.product(analysis.chosen(study.scope), pairs):
            names = {analysis.over: levels[one], "against": levels[other], "outcome": outcome}
            records.append(labels | names | _compare(study, outcome, *study.outcomes[outcome][[one, other]]))
    if not records and not notes:
        baseline = "" if analysis.baseline is None else f", one of them {level_text(analysis.baseline)},"
        notes.append(f"Nothing to compare: it takes two levels of {analysis.over}{baseline} at the same point.")
    if incomplete := sum(record["n"] < study.plan.experiment.replicates for record in records):
        notes.append(f"{incomplete} comparisons leave out pairs in which an outcome is missing; n counts the rest.")
    return Findings({"": records}, _largest_difference(study, analysis, records), notes)


def _compare(study: Study, outcome: str, one: Numbers, other: Numbers) -> dict[str, float]:
    both = ~np.isnan(one + other)
    if not both.any():
        return {"n": 0}
    one, other = one[both], other[both]
    gain = _SIGN[study.scope.outcomes[outcome].better or "higher"] * (one - other)
    difference, ratio = study.moments(one - other), study.moments(ratio_values(one, other))
    return {
        **{"difference": difference.mean, "ci_low": difference.ci_low, "ci_high": difference.ci_high, "n": len(one)},
        **{"wins": (gain > 0).mean(), "draws": (gain == 0).mean(), "losses": (gain < 0).mean()},
        **{"ratio": ratio.mean, "ratio_ci_low": ratio.ci_low, "ratio_ci_high": ratio.ci_high},
    }


def _largest_difference(study: Study, analysis: PairedComparison, records: Records) -> str:
    outcome = analysis.chosen(study.scope)[0]
    if not (rows := [row for row in records if row["outcome"] == outcome and row["n"]]):
        return ""
    row = max(rows, key=lambda row: abs(row["difference"]))
    size = with_interval(row["difference"], row["ci_low"], row["ci_high"])
    pair = f"{study.name(row)} against {spoken(level_text(row['against']))}"
    return f"The largest difference in {study.label(outcome)} is {size}: {pair}."


def trade_off(study: Study, analysis: TradeOff) -> Findings:
    table = study.keyed(analysis.where).copy()
    for outcome in analysis.outcomes:
        table[outcome], _, table[f"{outcome}_ci_low"], table[f"{outcome}_ci_high"], n = study.moments_of(outcome, table)
        table["n"] = np.minimum(table.get("n", n), n)
    signs = [_SIGN[goal_of(outcome, analysis.goals.get(outcome), study.scope)] for outcome in analysis.outcomes]
    table["unbeaten"] = False
    complete = table.dropna(subset=list(analysis.outcomes))
    for _, group in groups(complete, analysis.by):
        table.loc[group.index, "unbeaten"] = unbeaten(group[list(analysis.outcomes)].to_numpy() * signs)
    left_out = len(table) - len(complete)
    notes = [f"Left out for lack of an outcome: {counted(left_out, 'point')}."] if left_out else []
    names = [study.name(row) for row in table[table["unbeaten"]].head(50).to_dict("records")]
    sentence = f"{table['unbeaten'].sum()} of {len(table)} points are beaten by no other"
    return Findings(
        {"": table}, f"{sentence}: {listed(names)}." if 0 < len(names) < 7 and all(names) else f"{sentence}.", notes
    )


def unbeaten(scores: Numbers) -> np.ndarray:
    """The Pareto front of rows in which more is better."""
    front = np.zeros(len(scores), dtype=bool)
    kept: list[int] = []
    # In falling order a row can be beaten only by an earlier one, and then by one that is itself unbeaten.
    for row in np.lexsort(-scores.T[::-1]):
        rivals = scores[kept]
        if not ((rivals >= scores[row]).all(axis=1) & (rivals > scores[row]).any(axis=1)).any():
            kept.append(row)
    front[kept] = True
    return front

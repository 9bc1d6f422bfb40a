"""Judges published claims against the tables. docs/reproduction.md states the rules."""

import itertools
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishsim.aggregation.gathering import PlannedStudy
from fishsim.analyses.base import Records
from fishsim.schema.claims import VALUE_LEVEL, BoundClaim, Claim, LabelClaim, OrderClaim, TrendClaim, ValueClaim
from fishsim.stats.estimate import Estimate
from fishsim.stats.intervals import standard_error, t_critical
from fishsim.tables.level_labels import describe, level_text
from fishsim.tables.scope import Shape
from fishsim.tables.selection import groups, holds_numbers, matches, select, varying, why_none
from fishsim.utils.formatting import number
from fishsim.utils.wording import capitalised, listed

# Agreement is inconclusive if noise alone allows a gap of more than this share of the published value.
_MOST_NOISE = 0.5


_Step = tuple[tuple[Estimate, str], tuple[Estimate, str]]


def place_published(study: PlannedStudy, name: str, table: pd.DataFrame) -> pd.DataFrame:
    """Return the table with the published values in a column beside ours. If two claims share a cell, use the first."""
    shape = study.scope.tables.get(name)
    for claim in study.plan.experiment.published:
        if not (shape and claim.table == name and isinstance(claim, ValueClaim) and _applies(study, claim)):
            continue
        column = shape.published_column(claim.column_in(shape))
        values = table[column].to_numpy(copy=True) if column in table else np.full(len(table), np.nan)
        selected = matches(table, claim.where)
        for where, value in claim.rows():
            values[selected & matches(table, where) & np.isnan(values)] = value
        table = table.assign(**{column: values})
    return table


def judge_claims(study: PlannedStudy) -> Records:
    """Return the scoreboard rows: one for each published value, and one for each claim of any other kind."""
    records: Records = []
    claims = study.plan.experiment.published
    for claim, name in zip(claims, _names(claims), strict=True):
        common = {
            "paper": claim.paper,
            "experiment": study.experiment_name,
            "claim": claim.claim,
            "source": claim.source,
        }
        common |= {"kind": claim.kind, "rests_on": claim.rests_on, "basis": claim.evidence}
        common |= {"counts_as": name, "not_counted": claim.not_counted or ""}
        for record in _judge(study, claim):
            if record["verdict"] == "differs" and "reproduced" in record and _noise_is_unknown(study, claim):
                record |= {"verdict": "inconclusive", "note": "it misses, but this result has no interval to judge by"}
            if study.plan.not_comparable:
                record |= {"verdict": "not_comparable", "note": study.plan.not_comparable, "miss_chance": 0.0}
            reason = record.get("note", "")
            sentences = [capitalised(reason) + "."] if reason else []
            records.append(common | record | {"note": " ".join([*sentences, claim.note]).strip()})
    return records


def _names(claims: tuple[Claim, ...]) -> Iterator[str]:
    """Yield the name under which each claim is counted.

    Only `part_of` merges claims: separate claims with the same wording are numbered.
    """
    seen: Counter[tuple[str, str]] = Counter()
    for claim in claims:
        seen[claim.paper, claim.claim] += not claim.part_of
        times = seen[claim.paper, claim.claim]
        yield claim.part_of or (claim.claim if times == 1 else f"{claim.claim} ({times})")


def _noise_is_unknown(study: PlannedStudy, claim: Claim) -> bool:
    """Return whether the claim is about a stochastic result with no interval, such as the location of a maximum.

    A claim about the best level is exempt, because its ties stand in for an interval.
    """
    shape = study.scope.tables[claim.table]
    has_ties = isinstance(claim, LabelClaim) and "tied_with" in shape.columns
    return study.stochastic and not has_ties and not shape.interval_of(claim.column_in(shape))


def _applies(study: PlannedStudy, claim: Claim) -> bool:
    """Return whether the claim still fits the study: an override can remove a table or column that it names."""
    try:
        claim.check(study.scope)
    except ValueError:
        return False
    return True


def _judge(study: PlannedStudy, claim: Claim) -> Iterator[dict[str, Any]]:
    applies = _applies(study, claim)
    shape = study.scope.tables[claim.table] if applies else Shape("")
    column = claim.column_in(shape) if applies else ""
    rows = select(study.tables[claim.table], claim.where) if applies else pd.DataFrame()
    if isinstance(claim, ValueClaim):
        for where, value in claim.rows():
            text = f"{claim.claim}: {describe(where, list(where))}" if where else claim.claim
            found = select(rows, where) if applies else rows
            cell = {"claim": text, "published": value, "not_counted": claim.why_not_counted(where) or ""}
            if applies and (reason := found.empty and why_none(study.tables[claim.table], claim.where | where)):
                yield cell | _absent(f"the experiment has no such result: {reason}")
            else:
                yield cell | _value(claim, value, found, shape, column)
    elif isinstance(claim, OrderClaim):
        yield {"published": "gap above 0"} | (_order(claim, rows, shape, column) if applies else _absent())
    elif isinstance(claim, TrendClaim):
        yield {"published": claim.direction} | (_trend(claim, rows, shape, column) if applies else _absent())
    elif isinstance(claim, BoundClaim):
        yield {"published": claim.in_words()} | _bound(claim, rows, shape, column)
    else:
        yield {"published": level_text(claim.equals)} | _label(claim, rows, column)


def _absent(note: str = "the experiment has no such result") -> dict[str, Any]:
    return {"verdict": "not_comparable", "note": note}


_UNDEFINED = {"verdict": "differs", "note": "our runs leave this undefined"}
_NO_INTERVAL = "one run cannot show how large the noise is"


def _estimates(rows: pd.DataFrame, shape: Shape, column: str) -> list[Estimate]:
    interval = shape.interval_of(column) or (column, column)
    columns = [pd.to_numeric(rows[name], errors="coerce").to_numpy(float) for name in (column, *interval)]
    n = rows["n"].to_numpy(float) if shape.interval_of(column) else np.ones(len(rows))
    return [Estimate(*map(float, values)) for values in zip(*columns, n, strict=True)]


def _shown(estimate: Estimate) -> dict[str, Any]:
    interval = {} if estimate.low == estimate.high else {"ci_low": estimate.low, "ci_high": estimate.high}
    return {"reproduced": estimate.value} | interval


def _value(claim: ValueClaim, published: float, rows: pd.DataFrame, shape: Shape, column: str) -> dict[str, Any]:
    """Judge a published value against ours, allowing for the claim's tolerance and for sampling error."""
    if len(rows) != 1:
        return _absent(f"{len(rows)} results match; narrow the claim's `where`") if len(rows) else _absent()
    (ours,) = _estimates(rows, shape, column)
    if np.isnan(ours.value):
        return _UNDEFINED
    if np.isnan(_standard_error(ours)):
        return _shown(ours) | {"verdict": "inconclusive", "note": _NO_INTERVAL}
    precision = claim.tolerance + claim.relative_tolerance * abs(published)
    # Assume that the paper's runs vary as much as ours, and use its own number of replicates.
    both = _standard_error(ours) * np.sqrt(1 + (ours.n / claim.replicates if claim.replicates else 0))
    noise = float(t_critical(ours.n, VALUE_LEVEL) * both) if both else 0.0
    gap = abs(ours.value - published)
    record = _shown(ours) | {"allowed_gap": precision + noise, "miss_chance": (1 - VALUE_LEVEL) * (noise > 0)}
    if gap > precision + noise + 1e-12 * abs(published):
        return record | {"verdict": "differs"}
    if noise > max(_MOST_NOISE * abs(published), precision):
        return record | {"verdict": "inconclusive", "note": f"noise alone allows a gap of {number(noise, 2)}"}
    return record | {"verdict": "reproduced"}


def _order(claim: OrderClaim, rows: pd.DataFrame, shape: Shape, column: str) -> dict[str, Any]:
    """Judge a claim that, within each group, every `higher` row exceeds every `lower` row."""
    gaps: list[tuple[Estimate, str]] = []
    for _, group in groups(rows, claim.within):
        is_higher = matches(group, claim.higher)
        sides = [group[is_higher], group[matches(group, claim.lower) & ~is_higher]]
        names = varying(rows, list(dict.fromkeys([*claim.within, *claim.higher, *claim.lower])))
        labelled = [zip(_estimates(side, shape, column), side.to_dict("records"), strict=True) for side in sides]
        for (high, high_row), (low, low_row) in itertools.product(*labelled):
            gaps.append((_gap(high, low), f"{describe(high_row, names)} against {describe(low_row, names)}"))
    return _all_above_zero(gaps)


def _trend(claim: TrendClaim, rows: pd.DataFrame, shape: Shape, column: str) -> dict[str, Any]:
    """Judge a claim that a result rises or falls: the ends must differ that way, and no step may clearly go back.

    A step may be flat, as where an outcome saturates. The steps are tested at a Bonferroni-corrected level, so that
    together they have at most a 5% chance of a false rejection.
    """
    rows = rows.dropna(subset=claim.along)
    if len(rows) and not holds_numbers(rows[claim.along]):
        return _absent(f"{claim.along} holds no numbers to follow")
    if rows.duplicated([*claim.within, claim.along]).any():
        return _absent(f"several results share a level of {claim.along}; narrow `where`, or add to `within`")
    names = varying(rows, [*claim.within, claim.along])
    ends: list[_Step] = []
    steps: list[_Step] = []
    for _, group in groups(rows.sort_values(claim.along, ascending=claim.direction == "rises"), claim.within):
        labels = [describe(row, names) for row in group.to_dict("records")]
        levels = list(zip(_estimates(group, shape, column), labels, strict=True))
        steps += itertools.pairwise(levels)
        ends += [(levels[0], levels[-1])] if len(levels) > 1 else []

    def gaps(pairs: list[_Step], level: float) -> list[tuple[Estimate, str]]:
        return [(_gap(high, low, level), f"{upper} against {lower}") for (low, lower), (high, upper) in pairs]

    wrong_way = [item for item in gaps(steps, 1 - 0.05 / max(len(steps), 1)) if item[0].high < 0]
    is_undefined = rows[column].isna().any()
    return _UNDEFINED if is_undefined else _all_above_zero(wrong_way or gaps(ends, 0.95))


def _gap(high: Estimate, low: Estimate, level: float = 0.95) -> Estimate:
    """Return `high` minus `low` with its interval, treating the two estimates as independent."""
    gap, error, n = high.value - low.value, np.hypot(_standard_error(high), _standard_error(low)), min(high.n, low.n)
    half_width = float(t_critical(n, level) * error) if error else 0.0
    return Estimate(gap, gap - half_width, gap + half_width, n)


def _all_above_zero(gaps: list[tuple[Estimate, str]]) -> dict[str, Any]:
    """Judge whether every gap is significantly above 0, and report the one that does worst."""
    if not gaps:
        return _absent()
    if any(np.isnan(gap.value) for gap, _ in gaps):
        return _UNDEFINED
    failed = [item for item in gaps if item[0].high <= 0]
    uncertain = [item for item in gaps if not item[0].low > 0]
    closest, pair = min(failed or uncertain or gaps, key=lambda item: item[0].value)
    verdict = "differs" if failed else "inconclusive" if uncertain else "reproduced"
    return _shown(closest) | {"verdict": verdict, "note": f"{'the closest' if len(gaps) > 1 else 'this'} is {pair}"}


def _bound(claim: BoundClaim, rows: pd.DataFrame, shape: Shape, column: str) -> dict[str, Any]:
    """Judge a claim that every row lies within limits, and report the row that does worst."""
    if rows.empty:
        return _absent()
    estimates = _estimates(rows, shape, column)
    if any(np.isnan(each.value) for each in estimates):
        return _UNDEFINED
    failed = [each for each in estimates if each.high < claim.floor or each.low > claim.ceiling]
    uncertain = [each for each in estimates if not (claim.floor <= each.low and each.high <= claim.ceiling)]
    worst = min(failed or uncertain or estimates, key=lambda e: min(e.value - claim.floor, claim.ceiling - e.value))
    verdict = "differs" if failed else "inconclusive" if uncertain else "reproduced"
    return _shown(worst) | {
        "verdict": verdict,
        "note": f"the worst of {len(rows)} rows is judged" if len(rows) > 1 else "",
    }


def _label(claim: LabelClaim, rows: pd.DataFrame, column: str) -> dict[str, Any]:
    """Judge a claim that a column equals a given value. A tie that includes that value is inconclusive."""
    if rows.empty:
        return _absent()
    wrong = rows[~matches(rows, {column: claim.equals})]
    value = (wrong if len(wrong) else rows)[column].iloc[0]
    record = {"reproduced": float(value) if holds_numbers(rows[column]) else level_text(value)}
    if "tied_with" in rows and (len(wrong) == 0 or wrong["tie"].all()) and rows["tie"].any():
        rivals = rows.loc[rows["tie"], "tied_with"].iloc[0].split("; ")
        wanted = level_text(claim.equals) if column in ("case", "level") else f"{column}={level_text(claim.equals)}"
        # A level outside the tie is ruled out, however the tie would be settled.
        if len(wrong) == 0 or any(wanted in (rival, *rival.split(", ")) for rival in rivals):
            return record | {"verdict": "inconclusive", "note": f"noise cannot tell it from {listed(rivals)}"}
    return record | {"verdict": "differs" if len(wrong) else "reproduced"}


def _standard_error(estimate: Estimate) -> float:
    """Return the standard error that the estimate's interval implies."""
    return float(standard_error(*estimate))

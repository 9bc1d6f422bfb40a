"""Risk measures for fishery managers: quantiles, the probability of falling below a limit, and variability."""

from __future__ import annotations

import math
import warnings
from typing import Annotated, Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import INTERVAL, FigureSpecs, Findings, OfOutcomes
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.models.interface import SERIES
from fishsim.stats.intervals import bonferroni_level, quantile_interval, runs_for_quantile
from fishsim.stats.noise import Noise
from fishsim.tables.caveats import LEFT_OUT, left_out, skew_note
from fishsim.tables.levels import Levels
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.selection import first_by_name
from fishsim.tables.setting_types import Names
from fishsim.tables.study import Study, TableRuns
from fishsim.utils.arrays import Numbers
from fishsim.utils.formatting import number, percent
from fishsim.utils.notes import Note, warning
from fishsim.utils.wording import counted, under


class Risk(OfOutcomes):
    """Quantiles of the outcomes across runs, the probability of falling below a limit, and a series' variability."""

    columns: ClassVar[dict[str, Quantity]] = {
        "limit": Quantity("Limit", "", "The limit to stay above."),
        "chance": Quantity("Chance of falling below the limit", "", "The share of runs below the limit."),
        "variability": Quantity("Average variation", "", "A run's sum of absolute changes, over its sum."),
    }
    example: ClassVar[dict[str, Any]] = {"below": {"x": 1}, "variability": "x"}

    quantiles: tuple[Annotated[float, Field(gt=0, lt=1)], ...] = Field(
        (0.05, 0.25, 0.5, 0.75, 0.95), min_length=1, description="Each gives a column: q05, q25 and so on."
    )
    below: dict[str, float] = Field({}, description="For each outcome, the limit to stay above.")
    variability: Names = Field((), description="Series whose average variation, sum |change| / sum, is wanted.")

    def quantile_columns(self) -> dict[str, float]:
        return {f"q{100 * quantile:02g}": quantile for quantile in self.quantiles}

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, (*self.outcomes, *self.below))
        start = (*scope.keys, "outcome")
        ends = (f"{column}_ci_{end}" for column in self.quantile_columns() for end in ("low", "high"))
        shapes = {
            "": Shape("Quantiles of the runs", (*start, *self.quantile_columns(), "n", *ends), None, self.chosen(scope))
        }
        if self.below:
            columns = (*start, "limit", "chance", *INTERVAL)
            shapes["_below"] = Shape("Chance of falling below the limit", columns, "chance", tuple(self.below))
        if self.variability:
            require(self.variability, scope.table(SERIES, "variability").outcomes, "series", ("variability",))
            columns = (*start, "variability", *INTERVAL)
            shapes["_variability"] = Shape("Variation from step to step", columns, "variability", self.variability)
        return shapes

    def reduce(self, table: str, runs: TableRuns) -> Any:
        if table == SERIES and self.variability:
            return {series: average_variation(runs, series) for series in self.variability}
        return None

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        if not (self.below and levels.are_plain):
            return {}
        layout = levels.lay_out(levels.plain_keys)
        return {"_below": layout | {"y": "chance", "panels": ["outcome", *layout["panels"]]}}

    def outcomes_used(self, scope: Scope) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.below, *self.chosen(scope)]))

    def compute(self, study: Study) -> Findings:
        points = study.keyed(self.where)
        quantiles = [self._quantiles(study, outcome, points) for outcome in self.chosen(study.scope)]
        below, variability, notes = [], [], self._quantile_notes(study, pd.concat(quantiles))
        for outcome, limit in self.below.items():
            values = study.outcomes[outcome][points.index]
            chance = study.moments(np.where(np.isnan(values), np.nan, values < limit), binary=True)
            found = {"chance": chance.mean, **chance._asdict(), LEFT_OUT: left_out(study, outcome, points)}
            below.append(points.assign(outcome=outcome, limit=limit, **found))
        for series in self.variability:
            reduced, missing = study.reduced_by(self), np.full(study.series_replicates, np.nan)
            values = np.array([reduced.get(point, {}).get(series, missing) for point in study.points.index])
            noise = Noise(values, exact=not study.stochastic)
            variation = noise.mean(points.index)
            found = {"variability": variation.mean, **variation._asdict(), LEFT_OUT: len(missing) - variation.n}
            variability.append(points.assign(outcome=series, **found))
            notes += skew_note({f"the variability of {study.label(series)}": noise.runs_needed_for_skew(points.index)})
            if lacking := int(found[LEFT_OUT].sum()):
                notes.append(
                    warning(
                        "runs_left_out",
                        f"{counted(lacking, 'run')} had no {study.label(series)} to vary, or failed, and are left out.",
                    )
                )
        tables = {"": quantiles, "_below": below, "_variability": variability}
        sentence = _chance_in_words(study, below[0]) if below else ""
        return Findings({suffix: pd.concat(parts) for suffix, parts in tables.items() if parts}, sentence, notes)

    def _quantiles(self, study: Study, outcome: str, points: pd.DataFrame) -> pd.DataFrame:
        noise = study.noise(outcome)
        values, lacking = noise.values[points.index], left_out(study, outcome, points)
        table = points.assign(outcome=outcome, n=values.shape[1] - lacking, **{LEFT_OUT: lacking})
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)  # a point with no values is reported in the notes
            found = np.nanquantile(values, list(self.quantile_columns().values()), axis=1)
        mean = noise.mean(points.index)
        for (column, share), quantile in zip(self.quantile_columns().items(), found, strict=True):
            low, high = (quantile, quantile) if noise.exact else quantile_interval(values, share)
            # Where all runs agree, the quantile is as uncertain as the mean, so use the mean's interval.
            low, high = np.where(low == high, mean.ci_low, low), np.where(low == high, mean.ci_high, high)
            table[column], table[f"{column}_ci_low"], table[f"{column}_ci_high"] = quantile, low, high
        return table

    def _quantile_notes(self, study: Study, table: pd.DataFrame) -> list[Note]:
        fewest = table.loc[table["n"] > 0, "n"].min()
        short = [share for share in self.quantiles if study.stochastic and fewest < runs_for_quantile(share)]
        if not short:
            return []
        return [
            warning(
                "open_quantile_interval",
                f"With {counted(fewest, 'run')}, the quantiles at {', '.join(map(percent, short))} have an interval "
                f"that is open at one end. {max(map(runs_for_quantile, short)):,} runs would close it.",
            )
        ]


def _chance_in_words(study: Study, table: pd.DataFrame) -> str:
    chances = table["chance"]
    if chances.isna().all():
        return ""
    low, high = (
        table.loc[first_by_name(table[chances == end], study.scope.keys)] for end in (chances.min(), chances.max())
    )
    start = f"The chance that {study.label(low['outcome'])} is below {number(low['limit'])}"
    if low["chance"] == high["chance"]:
        interval = f" (95% interval {percent(low['ci_low'])} to {percent(low['ci_high'])})"
        return f"{start} is {percent(low['chance'])}{interval * study.stochastic}."
    ends = [f"{percent(row['chance'])}{under(study.name(row))}" for row in (low, high)]
    # The extremes of many estimates differ by chance alone, so correct for the number of pairs.
    values = study.outcomes[low["outcome"]][[high.name, low.name]]
    events = Noise(np.where(np.isnan(values), np.nan, values < low["limit"]), binary=True, exact=not study.stochastic)
    gap = events.difference(0, 1, bonferroni_level(math.comb(chances.count(), 2)))
    caveat = "" if gap.ci_low > 0 else ", a gap that noise could explain"
    return f"{start} runs from {ends[0]} to {ends[1]}{caveat}."


def average_variation(runs: TableRuns, series: str) -> Numbers:
    """Return each replicate's average variation: the sum of |x[t] - x[t-1]| over the sum of x[t], from the second time.

    For a series with further keys, such as age, changes are taken through time within each of their levels.
    """
    others = [column for key, column in runs.keys.items() if key != "time"]
    order = np.lexsort([runs.keys["time"], *others])
    continues = np.ones(max(len(order) - 1, 0), dtype=bool)
    for column in others:
        continues &= column[order][1:] == column[order][:-1]
    values = runs.values[series][:, order]
    changes = np.abs(np.diff(values, axis=1))[:, continues]
    total = np.where(np.isnan(changes), 0, values[:, 1:][:, continues]).sum(axis=1)
    return np.divide(np.nansum(changes, axis=1), total, out=np.full(len(total), np.nan), where=total > 0)


KIND = Risk

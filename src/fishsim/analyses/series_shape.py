"""How steady a mean series is, and when it rises and falls fastest."""

from __future__ import annotations

import math
from statistics import NormalDist
from typing import Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import Findings, OfRuns, Records
from fishsim.lazy import np
from fishsim.models import Quantity
from fishsim.models.interface import SERIES
from fishsim.stats.intervals import t_critical
from fishsim.tables.caveats import LEFT_OUT
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.study import Study, TableRuns
from fishsim.utils.arrays import Numbers
from fishsim.utils.formatting import share_with_interval, with_interval
from fishsim.utils.notes import warning
from fishsim.utils.validation import InvalidValueError
from fishsim.utils.wording import counted, under

_SIZES = ("departure", "swing")
_MEASURES = (*_SIZES, "steepest_rise_at", "steepest_fall_at")
_RESAMPLES = 1_000
# With fewer runs than this, the bootstrap says too little about their noise.
_FEWEST_RUNS = 5


class SeriesShape(OfRuns):
    """The shape of each point's mean series, with bootstrap intervals.

    It gives the largest departure from the series' own average, the swing (highest minus lowest value), and the times
    of the steepest rise and fall.
    """

    columns: ClassVar[dict[str, Quantity]] = {
        "departure": Quantity(
            "Largest departure", "", "The mean series' largest distance from its own average, as a share of that."
        ),
        "swing": Quantity("Swing", "", "Its highest value less its lowest."),
        "steepest_rise_at": Quantity("Steepest rise at", "", "When its steepest rise ends; missing if it never rises."),
        "steepest_fall_at": Quantity("Steepest fall at", "", "When its steepest fall ends; missing if it never falls."),
    }
    example: ClassVar[dict[str, Any]] = {"series": "x"}

    series: str = Field(description="The series to describe.")
    start: float | None = Field(None, description="Leave out the times before this one.")
    stop: float | None = Field(None, description="Leave out the times after this one.")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, ())
        table = scope.table(SERIES, "kind")
        require([self.series], table.outcomes, "series", ("series",))
        if others := set(table.keys) - {"time", "outcome"}:
            raise InvalidValueError(f"this needs one value at each time, but the series has one a '{min(others)}'.")
        if self.start is not None and self.stop is not None and self.start >= self.stop:
            raise InvalidValueError(f"start ({self.start:g}) must be below stop ({self.stop:g}).", ("start",))
        measures = (f"{measure}{part}" for measure in _MEASURES for part in ("", "_ci_low", "_ci_high"))
        return {"": Shape("The shape of the mean series", (*scope.keys, *measures, "n"))}

    def reduce(self, table: str, runs: TableRuns) -> Any:
        if table != SERIES:
            return None
        times = runs.keys["time"].astype(float)
        first, last = (-math.inf if self.start is None else self.start), (math.inf if self.stop is None else self.stop)
        in_window = np.flatnonzero((times >= first) & (times <= last))
        in_window = in_window[np.argsort(times[in_window])]
        values = runs.values[self.series][:, in_window]
        complete = values[~np.isnan(values).any(axis=1)]
        return shape_of(times[in_window], complete) if len(in_window) > 1 and len(complete) else None

    def compute(self, study: Study) -> Findings:
        found = study.reduced_by(self)
        records: Records = []
        points = study.keyed(self.where)
        for index, point in zip(points.index, points.to_dict("records"), strict=True):
            shape = found.get(index) or {"n": 0}
            if not study.stochastic and shape["n"]:
                shape = shape | {f"{name}_ci_{end}": shape[name] for name in _MEASURES for end in ("low", "high")}
            records.append(point | shape | {LEFT_OUT: study.series_replicates - shape["n"]})
        notes = []
        if missing := sum(record["n"] == 0 for record in records):
            notes.append(
                warning(
                    "points_left_out",
                    f"No shape at {counted(missing, 'point')}: no run is whole, or under two times are left.",
                )
            )
        if lacking := sum(record[LEFT_OUT] for record in records if record["n"]):
            notes.append(
                warning(
                    "runs_left_out",
                    f"Left out for failing, or for lack of a value at some time: {counted(lacking, 'run')}.",
                )
            )
        if study.stochastic and any(0 < record["n"] < _FEWEST_RUNS for record in records):
            notes.append(
                warning(
                    "no_intervals",
                    f"With under {_FEWEST_RUNS} runs there are no intervals, and a shape may be only noise.",
                )
            )
        sentence = ""
        if defined := [record for record in records if not math.isnan(record.get("departure", math.nan))]:
            row = min(defined, key=lambda record: (-record["departure"], study.name(record)))
            departure, swing = (
                [row.get(name + part, math.nan) for part in ("", "_ci_low", "_ci_high")] for name in _SIZES
            )
            sentence = (
                f"The mean of {study.label(self.series)} strays at most {share_with_interval(*departure)} from its "
                f"average{under(study.name(row))}, and swings by {with_interval(*swing)}"
            )
            # Noise alone gives a flat series some swing, so require one larger than the full width of its interval.
            is_clear = not study.stochastic or swing[0] == 0 or swing[0] > swing[2] - swing[1]
            sentence += "." if is_clear else ", which may be only noise."
        return Findings({"": records}, sentence, notes)


def shape_of(times: Numbers, runs: Numbers) -> dict[str, float]:
    """Return the shape measures of the mean of `runs` (replicates x times), with 95% bootstrap intervals.

    The intervals are omitted if there are too few runs.
    """
    n = len(runs)
    shape = {name: float(values[0]) for name, values in _measure(times, runs.mean(axis=0, keepdims=True)).items()}
    if n < _FEWEST_RUNS:
        return shape | {"n": n}
    weights = np.random.default_rng(0).multinomial(n, np.full(n, 1 / n), _RESAMPLES) / n
    # Hesterberg's (2015) expanded percentiles, since the plain ones are too narrow for few runs.
    tail = NormalDist().cdf(-math.sqrt(n / (n - 1)) * t_critical(n))
    for name, resampled in _measure(times, weights @ runs).items():
        low = float(np.quantile(resampled, tail, method="lower"))
        high = float(np.quantile(resampled, 1 - tail, method="higher"))
        if name in _SIZES:
            # Noise inflates a largest distance, so the interval also takes in its mirror image about the estimate.
            low, high = max(min(low, 2 * shape[name] - high), 0), max(high, 2 * shape[name] - low)
        shape |= {f"{name}_ci_low": low, f"{name}_ci_high": high}
    return shape | {"n": n}


def _measure(times: Numbers, means: Numbers) -> dict[str, Numbers]:
    """Return each shape measure for every row of `means`, where a row is one mean series."""
    average = means.mean(axis=1, keepdims=True)
    slopes = np.diff(means, axis=1) / np.diff(times)
    return {
        "departure": (np.abs(means - average) / np.where(average == 0, np.nan, np.abs(average))).max(axis=1),
        "swing": np.ptp(means, axis=1),
        "steepest_rise_at": np.where(slopes.max(axis=1) > 0, times[1:][slopes.argmax(axis=1)], np.nan),
        "steepest_fall_at": np.where(slopes.min(axis=1) < 0, times[1:][slopes.argmin(axis=1)], np.nan),
    }


KIND = SeriesShape

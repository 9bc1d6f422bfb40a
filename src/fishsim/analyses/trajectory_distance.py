"""Trajectory distance, after Nwachukwu, Ekaka-a & Atsu (2018)."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any, ClassVar

from pydantic import Field

from fishsim.analyses.base import FigureSpecs, Findings, OfRuns, Records
from fishsim.lazy import np, pd
from fishsim.models import Quantity
from fishsim.models.interface import SERIES
from fishsim.tables.levels import Levels
from fishsim.tables.scope import Scope, Shape, require
from fishsim.tables.selection import groups, matches, select
from fishsim.tables.setting_types import Names, Scalar
from fishsim.tables.study import Study
from fishsim.utils.arrays import Numbers
from fishsim.utils.formatting import number
from fishsim.utils.notes import warning
from fishsim.utils.validation import InvalidValueError
from fishsim.utils.wording import counted, listed

NORMS = ("norm_1", "norm_2", "norm_3", "norm_4", "norm_5", "norm_6", "norm_inf")
_ORDERS = (1, 2, 3, 4, 5, 6, float("inf"))


class TrajectoryDistance(OfRuns):
    """The distance of each point's mean series from those of a control point, in per cent.

    It is 100 x the sum over series of norm(difference) / norm(control), for the 1- to 6-norms and the maximum norm.
    """

    columns: ClassVar[dict[str, Quantity]] = {
        "norm": Quantity("Norm", "", "`norm_1` to `norm_6`, and `norm_inf`."),
        "distance": Quantity(
            "Distance from the control", "%", "Missing if a run stopped early or a control's norm is 0."
        ),
    }

    control: dict[str, Scalar] = Field({}, description="The control point; by default one_at_a_time's reference.")
    series: Names = Field((), description="The series to sum over; by default all.")
    root_sum_of_squares: Names = Field(
        (), description="The norms, such as `norm_2`, that combine the series by the root of their sum of squares."
    )

    def varied(self) -> tuple[str, ...]:
        return tuple(self.control) or ("parameter", "direction")

    def shapes(self, scope: Scope) -> dict[str, Shape]:
        self.check(scope, ())
        if not self.control and "one_at_a_time" not in scope.design_kinds:
            raise InvalidValueError("say which point is the control, as in control: {growth_rate: 0.3}.")
        require(self.control, scope.keys, "column", ("control",))
        require(self.series, scope.table(SERIES, "kind").outcomes, "series", ("series",))
        require(self.root_sum_of_squares, NORMS, "norm", ("root_sum_of_squares",))
        columns = (*scope.keys, "norm", "distance")
        return {
            "": Shape("Distance from the control", columns, "distance", keys=("norm",)),
            "_minimum": Shape(
                "The local minimum: the nearest point other than the control", columns, "distance", keys=("norm",)
            ),
        }

    def selections(self) -> Iterator[tuple[str, Mapping[str, Any]]]:
        yield from super().selections()
        yield "control", self.control

    def figures(self, scope: Scope, levels: Levels) -> FigureSpecs:
        if not levels.are_plain:
            return {}
        layout = levels.lay_out(list(self.control))
        panels = [key for key in levels.varying(levels.plain_keys) if key != layout["x"]]
        return {"": layout | {"y": "distance", "hue": "norm", "panels": panels}}

    def compute(self, study: Study) -> Findings:
        keys = list(study.scope.keys)
        control = self.control or {"direction": "reference"}
        names = tuple(dict.fromkeys(self.series)) or study.scope.tables[SERIES].outcomes
        series = select(study.tables[SERIES], self.where | {"outcome": names})
        # A mean over only the runs that lasted is not the mean trajectory.
        series = series.assign(mean=series["mean"].where(series["n"] == series["n"].max()))
        series = series.reset_index(drop=True)
        times, means = series["time"].to_numpy(), series["mean"].to_numpy(float)
        rows = sorted(series.groupby(keys, sort=False, dropna=False).indices.values(), key=lambda samples: samples[0])
        points = series.loc[[samples[0] for samples in rows], keys].reset_index(drop=True)
        distances: Records = []
        minima: Records = []
        notes = []
        for labels, group in groups(points, study.scope.other_keys(self.varied())):
            is_control = matches(group, control)
            if is_control.sum() != 1:
                where = study.words.name(labels, labels)
                notes.append(
                    warning(
                        "control_not_matched",
                        f"No distances for {where}: {is_control.sum()} points, not one, match the control.",
                    )
                )
                continue
            reference = rows[group.index[is_control][0]]
            found = []
            for index, point in zip(group.index, group.to_dict("records"), strict=True):
                varied = means[rows[index]] if np.array_equal(times[rows[index]], times[reference]) else np.empty(0)
                pair = (each.reshape(len(names), -1) for each in (means[reference], varied))
                values = relative_distances(*pair, root_sum_of_squares=self.root_sum_of_squares)
                found.append(
                    [point | {"norm": norm, "distance": value} for norm, value in zip(NORMS, values, strict=True)]
                )
            distances += [record for records in found for record in records]
            others = [records for records, skip in zip(found, is_control, strict=True) if not skip]
            for candidates in zip(*others, strict=True):
                defined = [record for record in candidates if not np.isnan(record["distance"])]
                minima += [min(defined, key=lambda record: record["distance"])] if defined else []
        if missing := sum(np.isnan(record["distance"]) for record in distances) // len(NORMS):
            notes.append(
                warning(
                    "points_left_out",
                    f"No distance at {counted(missing, 'point')}: a run stopped early, or a control series is all 0.",
                )
            )
        nearest = [f"{study.name(row)} ({number(row['distance'])}%)" for row in minima if row["norm"] == NORMS[0]]
        sentence = f"Nearest to the control under the 1-norm: {listed(nearest)}." if nearest else ""
        return Findings({"": pd.DataFrame(distances), "_minimum": minima}, sentence, notes)


def relative_distances(control: Numbers, varied: Numbers, *, root_sum_of_squares: Collection[str] = ()) -> list[float]:
    """Return the percentage distance under each of `NORMS`, from arrays of series x samples.

    All are NaN if the shapes differ, a sample is missing, or a control series is all 0.
    """
    if control.shape != varied.shape or np.isnan(control + varied).any() or not control.any(axis=1).all():
        return [np.nan] * len(_ORDERS)
    distances = []
    for norm, order in zip(NORMS, _ORDERS, strict=True):
        shares = np.linalg.norm(control - varied, order, axis=1) / np.linalg.norm(control, order, axis=1)
        distances.append(float(100 * (np.linalg.norm(shares) if norm in root_sum_of_squares else shares.sum())))
    return distances


KIND = TrajectoryDistance

"""Trajectory distance, after Nwachukwu, Ekaka-a & Atsu (2018)."""

import numpy as np
import pandas as pd

from fishsim.analysis.findings import Findings, Records, listed, number
from fishsim.analysis.intervals import Numbers
from fishsim.analysis.selection import describe, groups, matches, select
from fishsim.analysis.study import Study
from fishsim.models.interface import SERIES
from fishsim.schema.analyses import NORMS, TrajectoryDistance
from fishsim.wording import counted

_ORDERS = (1, 2, 3, 4, 5, 6, np.inf)


def relative_distances(control: Numbers, varied: Numbers) -> list[float]:
    """One for each norm, from arrays of series x samples. Missing if a sample is, or if a control's norm is 0."""
    if control.shape != varied.shape or np.isnan(control + varied).any() or not control.any(axis=1).all():
        return [np.nan] * len(_ORDERS)
    return [
        float(100 * (np.linalg.norm(control - varied, order, axis=1) / np.linalg.norm(control, order, axis=1)).sum())
        for order in _ORDERS
    ]


def trajectory_distance(study: Study, analysis: TrajectoryDistance) -> Findings:
    keys = list(study.scope.keys)
    control = analysis.control or {"direction": "reference"}
    names = tuple(dict.fromkeys(analysis.series)) or study.scope.tables[SERIES].outcomes
    series = select(study.tables[SERIES], analysis.where | {"outcome": names})
    # A mean over only the runs that lasted is not the mean trajectory.
    series = series.assign(mean=series["mean"].where(series["n"] == series["n"].max()))
    series = series.reset_index(drop=True)
    times, means = series["time"].to_numpy(), series["mean"].to_numpy(float)
    rows = sorted(series.groupby(keys, sort=False, dropna=False).indices.values(), key=lambda samples: samples[0])
    points = series.loc[[samples[0] for samples in rows], keys].reset_index(drop=True)
    distances: Records = []
    minima: Records = []
    notes = []
    for labels, group in groups(points, study.scope.other_keys(analysis.varied())):
        is_control = matches(group, control)
        if is_control.sum() != 1:
            where = describe(labels, list(labels))
            notes.append(f"No distances for {where}: {is_control.sum()} points, not one, match the control.")
            continue
        reference = rows[group.index[is_control][0]]
        found = []
        for index, point in zip(group.index, group.to_dict("records"), strict=True):
            varied = means[rows[index]] if np.array_equal(times[rows[index]], times[reference]) else np.empty(0)
            values = relative_distances(means[reference].reshape(len(names), -1), varied.reshape(len(names), -1))
            found.append([point | {"norm": norm, "distance": value} for norm, value in zip(NORMS, values, strict=True)])
        distances += [record for records in found for record in records]
        others = [records for records, skip in zip(found, is_control, strict=True) if not skip]
        for candidates in zip(*others, strict=True):
            defined = [record for record in candidates if not np.isnan(record["distance"])]
            minima += [min(defined, key=lambda record: record["distance"])] if defined else []
    if missing := sum(np.isnan(record["distance"]) for record in distances) // len(NORMS):
        notes.append(f"No distance at {counted(missing, 'point')}: a run stopped early, or a control series is all 0.")
    nearest = [f"{study.name(row)} ({number(row['distance'])}%)" for row in minima if row["norm"] == NORMS[0]]
    sentence = f"Nearest to the control under the 1-norm: {listed(nearest)}." if nearest else ""
    return Findings({"": pd.DataFrame(distances), "_minimum": minima}, sentence, notes)

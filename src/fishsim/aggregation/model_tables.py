"""Summarises the series, and a model's other tables, over replicates."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fishsim.errors import InputError
from fishsim.models import Table
from fishsim.running.runner import Rows
from fishsim.stats.intervals import Moments
from fishsim.stats.noise import row_means
from fishsim.tables.scope import Shape
from fishsim.tables.study import TableRuns
from fishsim.utils.arrays import Numbers
from fishsim.utils.limits import MOST_MEAN_SERIES_ROWS


class TableSummary:
    """A summary of one of the model's tables over replicates, accumulated one point at a time.

    It has a row for each point, value column and combination of the table's keys.
    """

    def __init__(self, table: Table, shape: Shape, quantiles: dict[str, float], exact: bool) -> None:
        self.table = table
        self.columns = list(shape.columns)
        self.quantiles = quantiles
        self.counts_failures = self.columns[-1] == "failed"
        self.exact = exact
        self.pieces: list[dict[str, NDArray[Any]]] = []
        self.rows = 0

    def add(self, point: int, rows: Rows, failed: NDArray[np.bool_]) -> TableRuns:
        """Add one point's rows to the summary, and return its individual runs aligned by key.

        `failed` has an entry for each replicate whose tables were stored.
        """
        keys, dense = self._align(rows, len(failed))
        if failed.any():
            dense = {name: np.where(failed[:, None], np.nan, each) for name, each in dense.items()}
        values = np.concatenate(list(dense.values()), axis=1)
        each = [row_means(columns, self.exact) for columns in dense.values()]
        statistics = Moments(*map(np.concatenate, zip(*each, strict=True)))
        piece = {key: np.tile(column, len(dense)) for key, column in keys.items()}
        piece["outcome"] = np.repeat(np.arange(len(dense)), values.shape[1] // len(dense))
        piece |= statistics._asdict() | {"first": values[0].copy(), "_point": np.full(values.shape[1], point)}
        piece |= zip(self.quantiles, _quantiles(values, statistics.n, list(self.quantiles.values())), strict=True)
        if self.counts_failures:
            piece["failed"] = np.full(values.shape[1], failed.sum())
        self.pieces.append(piece)
        self.rows += values.shape[1]
        if self.rows > MOST_MEAN_SERIES_ROWS:
            raise InputError(
                f"the mean series pass the limit of {MOST_MEAN_SERIES_ROWS:,} rows. Set series_replicates: 0."
            )
        return TableRuns(keys, dense)

    def frame(self, points: pd.DataFrame) -> pd.DataFrame:
        """Return the finished summary, labelled with the columns of `points`. Call it once: it consumes the data."""
        if not self.pieces:
            return pd.DataFrame(columns=self.columns)
        columns = {name: np.concatenate([piece.pop(name) for piece in self.pieces]) for name in list(self.pieces[0])}
        labels = points.take(columns.pop("_point")).reset_index(drop=True)
        names = pd.Series(list(self.table.values)).take(columns["outcome"]).reset_index(drop=True)
        return labels.assign(**columns | {"outcome": names})

    def _align(self, rows: Rows, replicates: int) -> tuple[dict[str, NDArray[Any]], dict[str, Numbers]]:
        """Return the distinct keys, and each value column as a replicates x rows array that matches them."""
        if len(rows) % replicates == 0:
            grid = rows.reshape(replicates, -1)
            in_step = (grid["replicate"] == np.arange(replicates)[:, None]).all()
            if in_step and all((grid[key] == grid[key][0]).all() for key in self.table.keys):
                return {key: grid[key][0] for key in self.table.keys}, {name: grid[name] for name in self.table.values}
        codes, levels = pd.MultiIndex.from_arrays([rows[key] for key in self.table.keys]).factorize(sort=True)
        if len(np.unique(rows["replicate"] * len(levels) + codes)) < len(rows):
            raise InputError(f"a run of the model returned two rows with the same {' and '.join(self.table.keys)}.")
        dense = {}
        for name in self.table.values:
            dense[name] = np.full((replicates, len(levels)), 0.0 if self.table.absent_is_zero else np.nan)
            dense[name][rows["replicate"], codes] = rows[name]
        keys = {
            key: np.asarray(levels.get_level_values(index), dtype=rows[key].dtype)
            for index, key in enumerate(self.table.keys)
        }
        return keys, dense


def _quantiles(values: Numbers, defined: NDArray[np.int64], shares: list[float]) -> Numbers:
    """Return the quantiles of each column, with a row per share. `defined` counts each column's non-NaN values.

    This matches `np.nanquantile`, which loops over the columns and is a hundred times slower.
    """
    ordered = np.sort(values, axis=0)  # NaN sorts last
    places = np.outer(shares, np.maximum(defined - 1, 0))
    below, above = (np.take_along_axis(ordered, end(places).astype(int), axis=0) for end in (np.floor, np.ceil))
    with np.errstate(invalid="ignore"):
        return np.where(below == above, below, below + places % 1 * (above - below))

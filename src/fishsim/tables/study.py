"""An experiment's runs, gathered for analysis."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from fishsim.lazy import np, pd
from fishsim.models import Model
from fishsim.plugins.kinds import Kind
from fishsim.stats.intervals import Moments, moments
from fishsim.stats.noise import Noise
from fishsim.tables.columns import within_sentence
from fishsim.tables.layout import Layout
from fishsim.tables.scope import Scope
from fishsim.tables.selection import select, varying
from fishsim.tables.setting_types import Where
from fishsim.tables.study_tables import Tables
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import Note

if TYPE_CHECKING:
    from numpy.typing import NDArray


@dataclass(kw_only=True)
class Study:
    """An experiment's runs, gathered into arrays for its analyses.

    `points` is indexed by point number. `failed`, and each array in `outcomes` and `draws`, is points x replicates. A
    run that failed is NaN in every outcome. `draws` holds the values drawn for the uncertain parameters.
    """

    experiment_name: str
    model: Model[Any]
    scope: Scope
    seed: int
    replicates: int
    # How many of each point's runs have their series and tables stored.
    series_replicates: int
    # Whether replicates differ, by the model's own randomness or by the parameters that they draw.
    stochastic: bool
    designs_by_case: Mapping[str, Kind | None]
    analyses: Mapping[str, Kind]
    choices: Sequence[DesignChoice]
    # With the trials of adaptive designs.
    runs_by_case: Mapping[str, int]
    # Returns the labels of the experiment's columns and levels, and the layout of the tables that it is given.
    describe_tables: Callable[[Collection[str]], Layout]
    points: pd.DataFrame
    # Each point's group of common random numbers. Points in one group get the same streams and draws in each replicate.
    luck: NDArray[np.int64]
    failed: NDArray[np.bool_]
    draws: dict[str, NDArray[Any]]
    outcomes: dict[str, Numbers] = field(default_factory=dict)
    reduced: dict[str, dict[int, Any]] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    _noises: dict[str, Noise] = field(default_factory=dict)

    @cached_property
    def words(self) -> Layout:
        """Return the layout that gives the labels of columns and levels."""
        return self.describe_tables(())

    def reduced_by(self, analysis: Kind) -> dict[int, Any]:
        """Return what the analysis's `reduce` method returned for each point, keyed by point number."""
        name = next(name for name, each in self.analyses.items() if each is analysis)
        return self.reduced.get(name, {})

    def view(self, where: Where) -> Tables:
        """Return the tables made so far, restricted to `where`, as passed to an analysis written as a function."""
        return Tables(self.experiment_name, self.tables, self.describe_tables(self.tables)).view(where)

    def keyed(self, where: Where) -> pd.DataFrame:
        """Return the points that `where` selects, with only the key columns that identify them."""
        return select(self.points[list(self.scope.keys)], where)

    def moments(self, values: Numbers, axis: int = -1, binary: Any = False) -> Moments:
        return moments(values, axis, binary=binary, exact=not self.stochastic)

    def moments_of(self, outcome: str, points: pd.DataFrame) -> Moments:
        return self.noise(outcome).mean(points.index)

    def noise(self, outcome: str) -> Noise:
        """Return the outcome's `Noise`, which gives its means, differences and ratios with their intervals."""
        if outcome not in self._noises:
            binary = self.scope.outcomes[outcome].binary
            self._noises[outcome] = Noise(self.outcomes[outcome], binary=binary, exact=not self.stochastic)
        return self._noises[outcome]

    def label(self, name: str) -> str:
        """Return an outcome's or a parameter's label, for use within a sentence."""
        return within_sentence(self.words.quantity(name).label)

    def name(self, row: Any) -> str:
        """Name a point or a group by the keys that distinguish it, such as 'quota, fishers 30'."""
        if "point" in row and not pd.isna(row["point"]):
            keys = [*varying(self.points, ["case"]), "point"]
        else:
            in_case = self.points[self.points["case"] == row["case"]] if "case" in row else self.points
            keys = varying(self.points, ["case"]) + varying(in_case, self.scope.keys)
        return self.words.name(row, [key for key in dict.fromkeys(keys) if key in row])


class TableRuns(NamedTuple):
    """The individual runs of one point in one of the model's tables.

    Each array in `keys` has one entry per row. Each array in `values` is replicates x rows.
    """

    keys: dict[str, NDArray[Any]]
    values: dict[str, Numbers]


class DesignChoice(NamedTuple):
    """The result of an adaptive design for some cases.

    It holds the `settings` that were chosen, the number of trial `runs`, and the design's `log` and `notes`. Its
    fields are plain values, since a shard stores them as JSON.
    """

    cases: list[str]
    settings: list[dict[str, Any]]
    runs: int
    log: list[dict[str, Any]]
    coded_notes: list[dict[str, str]]

    @property
    def notes(self) -> list[Note]:
        return [Note.from_data(data) for data in self.coded_notes]

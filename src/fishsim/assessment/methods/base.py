"""The interface of an assessment method: what it declares, receives and returns.

A method is a module in `fishsim/assessment/methods/` that defines `METHOD`. Its options become keywords of `assess`,
flags of `fishsim assess` and keys in config; its estimates, tables, figures and sentences join the results.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from fishsim.assessment.options import CommonOptions
from fishsim.lazy import np, pd
from fishsim.stats.estimate import Estimate
from fishsim.utils.notes import Note

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from fishsim.assessment.table import LengthTable

LENGTH_UNIT = "the data's unit"


@dataclass(frozen=True)
class TableShape:
    """The title and columns of a table that a method produces.

    Where the method does not apply, the table has these columns and no rows. `estimate` names the column whose interval
    is `ci_low` to `ci_high`. The results page shows a table that is `on_page`, and only links to the others.
    """

    title: str
    columns: tuple[str, ...]
    estimate: str | None = None
    on_page: bool = False


@dataclass
class MethodOutput:
    """The output of one assessment method. Every field is optional."""

    estimates: dict[str, Estimate] = field(default_factory=dict)  # rows of the table `estimates`
    draws: dict[str, ArrayLike] = field(default_factory=dict)  # `options.bootstrap` values each, paired by index
    details: tuple[str, ...] = ()  # names of minor estimates, which are listed last
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    figures: dict[str, dict[str, Any]] = field(default_factory=dict)  # as in an experiment's `figures`
    sentences: list[str] = field(default_factory=list)  # its part of `Assessment.answer`
    leads: bool = False  # if true, its sentences, warnings and figures come before those of other methods
    warnings: list[Note] = field(default_factory=list)  # each made by `fishsim.utils.notes.warning`
    chosen: dict[str, Any] = field(default_factory=dict)  # options that it set from the data
    result: Any = None  # for later methods, and for users as `Assessment.results[name]`


@dataclass(frozen=True)
class MethodInput:
    """The input of an assessment method: the lengths, the options, and the outputs of earlier methods."""

    table: LengthTable
    options: CommonOptions
    outputs: Mapping[str, MethodOutput]

    def estimate(self, quantity: str) -> Estimate:
        """Return the latest estimate of a quantity, such as `linf`, `k` or `z`.

        The estimate is not `known` if it was withheld or never made.
        """
        found = [each.estimates[quantity] for each in self.outputs.values() if quantity in each.estimates]
        return found[-1] if found else Estimate()

    def draws(self, quantity: str) -> NDArray[np.float64]:
        """Return the latest `options.bootstrap` draws of a quantity, with NaN for a draw that failed.

        If the quantity has no draws, as when the user gave its value, the estimate is repeated.
        """
        found = [each.draws[quantity] for each in self.outputs.values() if quantity in each.draws]
        return np.asarray(found[-1] if found else [self.estimate(quantity).value] * self.options.bootstrap, dtype=float)

    def resampled(self, draw: int) -> LengthTable:
        """Return the bootstrap resample of the lengths for this draw, which is the same for every method."""
        from fishsim.assessment.resampling import resample_for

        return resample_for(self.table, self.options.seed, draw)


@dataclass(frozen=True)
class Method:
    """An assessment method: its name, function and options, and the tables that it produces.

    `name` is its key in `Assessment.results`. `run(inputs, options)` is always called, and returns an empty
    `MethodOutput` where the method does not apply. `after` names the methods whose output it reads. `labels` gives a
    label and a unit to its quantities and columns. `place` orders the methods' estimates, tables and figures on the
    results page, lowest first.
    """

    name: str
    run: Callable[[MethodInput, Any], MethodOutput]
    options: type[CommonOptions] = CommonOptions
    after: tuple[str, ...] = ()
    tables: Mapping[str, TableShape] = field(default_factory=dict)
    labels: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    place: int = 50


def table_of(**columns: ArrayLike) -> pd.DataFrame:
    """Broadcast the arrays together, and return a DataFrame with a column for each array and a row for each element."""
    cells = np.broadcast_arrays(*columns.values())
    return pd.DataFrame({name: values.ravel() for name, values in zip(columns, cells, strict=True)})


def histograms_of(value: str, curves: str | None) -> dict[str, Any]:
    """Return the settings of a figure of length histograms through time.

    `value` is the column of the table `frequencies` to draw. `curves` names a table made by `cohort_curves`, to draw
    over the histograms, or is None.
    """
    return {
        "kind": "histograms",
        "table": "frequencies",
        "x": "time",
        "y": "mid_length",
        "bins": "middle",
        "value": value,
        "curves": {"table": curves, "y": "length", "each": "cohort"} if curves else None,
    }

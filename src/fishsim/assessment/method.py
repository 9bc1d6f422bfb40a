"""What a method of an assessment declares, is given and returns.

A method is a module in `fishsim/assessment/methods/` that defines `METHOD`. Its options become keywords of `assess`,
flags of `fishsim assess` and keys in config; its estimates, tables, figures and sentences join the results.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from fishsim.assessment.option_types import CommonOptions
from fishsim.lazy import np, pd

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from fishsim.assessment.table import LengthTable

LENGTH_UNIT = "the data's unit"
_INTERVAL = (0.025, 0.975)


class Estimate(NamedTuple):
    """A value with its 95% interval, and the number of draws behind it. What cannot be told is NaN."""

    value: float = math.nan
    low: float = math.nan
    high: float = math.nan
    n: int = 0

    @classmethod
    def from_draws(cls, value: float, draws: ArrayLike) -> Estimate:
        """With the percentile interval of those draws that are not missing."""
        kept = np.asarray(draws, dtype=float)
        kept = kept[~np.isnan(kept) & (not math.isnan(value))]
        low, high = np.quantile(kept, _INTERVAL).tolist() if len(kept) > 1 else (math.nan, math.nan)
        return cls(value, low, high, len(kept))

    @property
    def known(self) -> bool:
        return not math.isnan(self.value)

    def in_words(self, unit: str = "") -> str:
        """Such as '0.5 per year (95% interval 0.3 to 0.8)'."""
        interval = f" (95% interval {rounded(self.low)} to {rounded(self.high)})" if self.low < self.high else ""
        return f"{rounded(self.value)} {unit}".rstrip() + interval


def rounded(value: float) -> str:
    """Three significant digits, but no fewer than the number has before its point."""
    return f"{value:,.0f}" if 999.5 <= abs(value) < 1e12 else f"{value:.3g}"


@dataclass(frozen=True)
class TableShape:
    """A table that a method gives. Where it does not apply, it has these columns and no rows.

    `estimate` is the column that `ci_low` and `ci_high` belong to. A table that is not `on_page` is only linked.
    """

    title: str
    columns: tuple[str, ...]
    estimate: str | None = None
    on_page: bool = False


@dataclass
class Findings:
    """What one method found. Every part is optional."""

    estimates: dict[str, Estimate] = field(default_factory=dict)  # rows of the table `estimates`
    draws: dict[str, ArrayLike] = field(
        default_factory=dict
    )  # `options.bootstrap` values each; draw i goes with draw i
    details: tuple[str, ...] = ()  # those of its estimates that few readers need, which are listed last
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    figures: dict[str, dict[str, Any]] = field(default_factory=dict)  # as in an experiment's `figures`
    sentences: list[str] = field(default_factory=list)  # its part of the answer
    leads: bool = False  # what it found comes before the findings of other methods
    warnings: list[str] = field(default_factory=list)
    chosen: dict[str, Any] = field(default_factory=dict)  # options that it set from the data
    result: Any = None  # for later methods, and for users as `Assessment.results[name]`


@dataclass(frozen=True)
class Evidence:
    """What a method starts from: the lengths, and the findings of the methods that ran before it."""

    table: LengthTable
    options: CommonOptions
    findings: Mapping[str, Findings]

    def estimate(self, quantity: str) -> Estimate:
        """The latest estimate, such as of `linf`, `k` or `z`. It is not `known` if it was withheld or never made."""
        found = [each.estimates[quantity] for each in self.findings.values() if quantity in each.estimates]
        return found[-1] if found else Estimate()

    def draws(self, quantity: str) -> NDArray[np.float64]:
        """`options.bootstrap` plausible values. A given value is repeated, and a draw that failed is NaN."""
        found = [each.draws[quantity] for each in self.findings.values() if quantity in each.draws]
        return np.asarray(found[-1] if found else [self.estimate(quantity).value] * self.options.bootstrap, dtype=float)

    def resampled(self, draw: int) -> LengthTable:
        """The resampled fish that go with this draw."""
        from fishsim.assessment.resampling import resample_for

        return resample_for(self.table, self.options.seed, draw)


@dataclass(frozen=True)
class Method:
    """`run(evidence, options)` is always called, and returns empty `Findings` where the method does not apply.

    `after` names the methods whose findings it reads. `labels` gives a label and a unit to its quantities and columns.
    `place` orders the methods' estimates, tables and figures on the page, lowest first.
    """

    run: Callable[[Evidence, Any], Findings]
    options: type[CommonOptions] = CommonOptions
    after: tuple[str, ...] = ()
    tables: Mapping[str, TableShape] = field(default_factory=dict)
    labels: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    place: int = 50


def table_of(**columns: ArrayLike) -> pd.DataFrame:
    """A table from arrays that broadcast together, with a row for each of their cells."""
    cells = np.broadcast_arrays(*columns.values())
    return pd.DataFrame({name: values.ravel() for name, values in zip(columns, cells, strict=True)})

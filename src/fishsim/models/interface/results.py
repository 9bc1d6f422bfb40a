"""The classes that declare a model's results, and those in which its runs return them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


SERIES = "series"
# Columns that the engine writes beside a model's own.
RESERVED_COLUMNS = frozenset({"case", "point", "replicate", "outcome", "mean", "sd", "ci_low", "ci_high", "n"})


@dataclass(frozen=True)
class Quantity:
    """The label, unit and description of a column of results, as shown on axes and in tables.

    Args:
        label: Its name in words.
        unit: Its unit, which an axis shows in brackets.
        description: What it means, for `fishsim describe`.

    >>> Quantity("Biomass", unit="t").unit
    't'
    """

    label: str
    unit: str = ""
    description: str = ""


@dataclass(frozen=True)
class Outcome(Quantity):
    """A result that is one number per run. Like any `Quantity`, it has a `label`, `unit` and `description`.

    Args:
        better: Whether "higher" or "lower" values are preferred, for the analyses that rank or optimise.
        binary: True if it is always 0 or 1. Its mean is then a probability, and gets a Wilson confidence interval.

    >>> Outcome("Collapse", better="lower", binary=True).better
    'lower'
    """

    better: Literal["higher", "lower"] | None = None
    binary: bool = False


Names = Sequence[str] | Mapping[str, Outcome]


@dataclass(frozen=True)
class Table:
    """The declaration of a table that each run returns: the model's time series, or any other set of rows.

    Args:
        keys: The columns, of numbers or text, that tell the rows apart. A series has the key `time`.
        values: The columns of numbers, which are summarised over replicates.
        description: The table's title.
        absent_is_zero: If True, a row that only some replicates return counts as 0 in the others.

    >>> series = Table(keys={"time": Quantity("Year")}, values={"biomass": Quantity("Biomass", "t")})
    >>> list(series.values)
    ['biomass']
    """

    keys: Mapping[str, Quantity]
    values: Mapping[str, Quantity]
    description: str = ""
    absent_is_zero: bool = False


@dataclass(frozen=True)
class Run:
    """The results of one replicate, as `simulate` returns them.

    Args:
        outcomes: A number for each outcome. One that is undefined is None or NaN, never 0.
        series: Each column of the series.
        tables: The columns of each other table. A table that does not apply is left out.
        notes: Messages for the user, such as why the run stopped early. A `Note` has its own code and severity. A plain
            string becomes a warning with the code `model_note`.

    >>> Run({"catch": 12.5, "year_of_collapse": None}, series={"time": [0, 1], "biomass": [100, 90]}).outcomes["catch"]
    12.5
    """

    outcomes: Mapping[str, float | None]
    series: Mapping[str, ArrayLike] = field(default_factory=dict)
    tables: Mapping[str, Mapping[str, ArrayLike]] = field(default_factory=dict)
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Batch:
    """The results of several replicates, as `simulate_batch` returns them.

    Args:
        outcomes: An array of shape (replicates,) for each outcome.
        series: Each column of the series. A key has shape (rows,), and a value (replicates, rows) or, if it is the
            same in all replicates, (rows,).
        tables: The columns of each other table, shaped likewise.
        notes: Messages for the user, as in a `Run`.

    >>> Batch({"catch": [12.5, 9.0]}, series={"time": [0, 1], "biomass": [[100, 90], [100, 95]]}).outcomes["catch"]
    [12.5, 9.0]
    """

    outcomes: Mapping[str, ArrayLike]
    series: Mapping[str, ArrayLike] = field(default_factory=dict)
    tables: Mapping[str, Mapping[str, ArrayLike]] = field(default_factory=dict)
    notes: Sequence[str] = ()

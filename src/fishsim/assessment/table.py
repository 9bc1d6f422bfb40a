"""Length frequencies, in the one form that every estimator takes."""

from __future__ import annotations

import calendar
import datetime
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from fishsim.utils.notes import Note, as_note
from fishsim.utils.wording import counted

if TYPE_CHECKING:
    import pandas as pd

CENTIMETRES = {"mm": 0.1, "cm": 1.0, "in": 2.54, "m": 100.0}


@dataclass(frozen=True, eq=False)
class LengthTable:
    """Counts of fish by length bin and sample. `read_lengths` makes one from a file.

    Args:
        mid_lengths: The middle of each bin, evenly spaced and rising.
        counts: The fish in each bin (rows) and sample (columns, in order of date).
        bin_width: The width of a bin.
        dates: Each sample's date. Undated samples have None: they serve for a catch curve, but give no growth curve.
        layout: How the file was arranged.
        notes: What was assumed, skipped or ignored in reading it. Each is a `Note`, with a stable `code`.
        warnings: Reasons to distrust the table, such as several species or an outlier, likewise.
        unit: The unit of the lengths: "cm", "mm", "in" or "m", and None if it is unknown.
        names: The headings of undated samples.
        year: The year of undated samples, if it is known.
        dome_gears: The gears that the file names, if they are of kinds that miss large fish, such as gill nets.

    Example:
        >>> import datetime
        >>> import numpy as np
        >>> dates = (datetime.date(2023, 11, 15), datetime.date(2024, 2, 15))
        >>> table = LengthTable(np.array([11.0, 13.0]), np.array([[5.0, 1.0], [2.0, 7.0]]), 2.0, dates, unit="cm")
        >>> table.describe()
        '2 dated samples, 15 fish, 2 bins of width 2 cm.'
        >>> table.years
        (2023, 2024)
    """

    mid_lengths: NDArray[np.float64]
    counts: NDArray[np.float64]
    bin_width: float
    dates: tuple[datetime.date, ...] | None = None
    layout: str = ""
    notes: tuple[Note, ...] = ()
    warnings: tuple[Note, ...] = ()
    unit: str | None = None
    names: tuple[str, ...] | None = None
    year: int | None = None
    dome_gears: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        # A user who builds a table may give bare sentences.
        object.__setattr__(self, "notes", tuple(as_note(text, "table_note", "info") for text in self.notes))
        object.__setattr__(self, "warnings", tuple(as_note(text, "table_warning") for text in self.warnings))

    @property
    def years(self) -> tuple[int, ...] | None:
        """Return each sample's year, or None if the years are unknown."""
        if self.dates:
            return tuple(date.year for date in self.dates)
        return None if self.year is None else (self.year,) * self.samples

    @property
    def centimetres_per_unit(self) -> float | None:
        return CENTIMETRES[self.unit] if self.unit else None

    @property
    def samples(self) -> int:
        return int(self.counts.shape[1])

    @property
    def total(self) -> float:
        return float(self.counts.sum())

    @property
    def times(self) -> NDArray[np.float64]:
        """Return each dated sample's time in decimal years, computed as in TropFishR."""
        days = [(date.year, date.timetuple().tm_yday - 1) for date in self.dates or ()]
        return np.array([year + day / (365 + calendar.isleap(year)) for year, day in days])

    @property
    def sample_names(self) -> list[str]:
        if self.dates:
            return [date.isoformat() for date in self.dates]
        if self.names and len(self.names) == self.samples:
            return list(self.names)
        return ["count"] if self.samples == 1 else [f"sample_{number}" for number in range(1, self.samples + 1)]

    def describe(self) -> str:
        """Summarise the layout, samples, fish and bins in one sentence."""
        samples = counted(self.samples, "dated sample" if self.dates else "undated sample")
        bins = f"{len(self.mid_lengths)} bins of width {self.bin_width:g}{' ' + self.unit if self.unit else ''}"
        return f"{self.layout + ': ' if self.layout else ''}{samples}, {self.total:,.10g} fish, {bins}."

    def to_frame(self) -> pd.DataFrame:
        """Return a wide table that `read_lengths` can read back: `mid_length`, then a column for each sample."""
        import pandas as pd  # simulation jobs use this class, and have no other use for pandas

        frame = pd.DataFrame(self.counts, columns=self.sample_names)
        frame.insert(0, "mid_length", self.mid_lengths)
        return frame

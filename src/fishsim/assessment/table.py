"""Length frequencies, in the one form that every estimator takes."""

from __future__ import annotations

import calendar
import datetime
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from fishsim.wording import counted

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class LengthTable:
    """Counts by length bin (rows, evenly spaced and rising) and sample (columns, in order of date).

    Undated samples have `dates` None and can be pooled for a catch curve, but give no growth curve.
    `layout` and `notes` say how a file was read.
    """

    mid_lengths: NDArray[np.float64]
    counts: NDArray[np.float64]
    bin_width: float
    dates: tuple[datetime.date, ...] | None = None
    layout: str = ""
    notes: tuple[str, ...] = ()

    @property
    def samples(self) -> int:
        return int(self.counts.shape[1])

    @property
    def total(self) -> float:
        return float(self.counts.sum())

    @property
    def times(self) -> NDArray[np.float64]:
        """Each dated sample's time in years, as TropFishR counts it."""
        days = [(date.year, date.timetuple().tm_yday - 1) for date in self.dates or ()]
        return np.array([year + day / (365 + calendar.isleap(year)) for year, day in days])

    @property
    def sample_names(self) -> list[str]:
        if self.dates:
            return [date.isoformat() for date in self.dates]
        return ["count"] if self.samples == 1 else [f"sample_{number}" for number in range(1, self.samples + 1)]

    def describe(self) -> str:
        """What was read, in a sentence."""
        samples = counted(self.samples, "dated sample" if self.dates else "undated sample")
        bins = f"{len(self.mid_lengths)} bins of width {self.bin_width:g}"
        return f"{self.layout + ': ' if self.layout else ''}{samples}, {self.total:,.10g} fish, {bins}."

    def to_frame(self) -> pd.DataFrame:
        """The wide table that `read_lengths` reads back: `mid_length`, then a column a sample."""
        import pandas as pd  # simulation jobs use this class, and have no other use for pandas

        frame = pd.DataFrame(self.counts, columns=self.sample_names)
        frame.insert(0, "mid_length", self.mid_lengths)
        return frame

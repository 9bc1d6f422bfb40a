"""The tally of fish by length and sample, to which every layout is reduced before binning."""

import datetime
from dataclasses import dataclass, replace

import numpy as np

from fishsim.assessment.reading.cells import Integers, Mask
from fishsim.assessment.reading.parsing.headings import Role
from fishsim.assessment.reading.parsing.lengths import Lengths
from fishsim.utils.arrays import Numbers

MEANINGS: dict[Role, str] = {"midpoint": "midpoints", "lower": "lower_edges"}


@dataclass(frozen=True, eq=False)
class Tally:
    """Counts of fish by length and sample, before binning.

    Entry i says that sample `sample_index[i]` held `counts[i]` fish of length number `length_index[i]`.
    """

    layout: str
    lengths: Lengths
    lengths_are: str
    length_index: Integers
    sample_index: Integers
    counts: Numbers
    sample_names: list[str]
    ordinals: Integers | None  # each sample's date
    bins_repeat: bool = True  # false where a second row for one bin is a mistake
    class_millimetres: int | None = None  # the class width, if the file states it; lengths are then lower edges

    @property
    def dates(self) -> list[datetime.date]:
        return [] if self.ordinals is None else [datetime.date.fromordinal(ordinal) for ordinal in self.ordinals]

    def take_samples(self, which: Mask) -> "Tally":
        kept, lengths = which[self.sample_index], self.lengths
        if self.lengths_are == "measurements":  # the other samples' fish must not shape the bins
            used = np.isin(np.arange(len(lengths.low)), self.length_index[kept])
            lengths = replace(
                lengths, low=np.where(used, lengths.low, np.nan), high=np.where(used, lengths.high, np.nan)
            )
        return replace(
            self,
            lengths=lengths,
            length_index=self.length_index[kept],
            sample_index=(np.cumsum(which) - 1)[self.sample_index[kept]],
            counts=self.counts[kept],
            sample_names=[name for name, keep in zip(self.sample_names, which, strict=True) if keep],
            ordinals=None if self.ordinals is None else self.ordinals[which],
        )

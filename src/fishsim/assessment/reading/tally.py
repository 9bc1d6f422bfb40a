"""What every layout comes down to."""

from dataclasses import dataclass

from fishsim.assessment.reading.cells import Floats, Integers
from fishsim.assessment.reading.headings import Role
from fishsim.assessment.reading.lengths import Lengths

MEANINGS: dict[Role, str] = {"midpoint": "midpoints", "lower": "lower_edges"}


@dataclass(frozen=True, eq=False)
class Tally:
    """Entry i says that `counts[i]` fish of length number `length_index[i]` were in sample `sample_index[i]`."""

    layout: str
    lengths: Lengths
    lengths_are: str
    length_index: Integers
    sample_index: Integers
    counts: Floats
    sample_names: list[str]
    ordinals: Integers | None  # each sample's date
    bins_repeat: bool = True  # false where a second row for one bin is a mistake

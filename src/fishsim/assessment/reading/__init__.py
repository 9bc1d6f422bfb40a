"""The reader of length files, which turns the layouts in common use into a `LengthTable`.

`reader` takes a file through these stages, and `groups` splits one by the option `by`:

1. `formats` loads a text file or a workbook as `cells`.
2. `structure` finds the table among them, decides what each column holds, and keeps the rows asked for.
3. `layouts` reduces each arrangement of rows and columns to a `tally` of fish by length and sample.
4. `assembly` orders and pools the samples and, with `binning`, makes the `LengthTable`.

Along the way, `parsing` interprets the text of cells, `checks` looks for suspect data, and `state` gathers the notes.
"""

from typing import TYPE_CHECKING

import lazy_loader

# Type checkers, the import linter and the hashes of code all read these imports.
if TYPE_CHECKING:
    from fishsim.assessment.reading.reader import EmptyGroupsWarning as EmptyGroupsWarning
    from fishsim.assessment.reading.reader import read_lengths as read_lengths

# The planner imports `options` from this package, and must not load NumPy with it.
__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__, submod_attrs={"reader": ["EmptyGroupsWarning", "read_lengths"]}
)

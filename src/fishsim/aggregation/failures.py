"""The table, note and sentence that report failed runs, for an experiment with `on_failure: record`."""

from collections import Counter

import pandas as pd

from fishsim.tables.study import Study
from fishsim.utils.notes import Note, warning

Causes = dict[tuple[int, int], str]
"""The cause of each failed run, keyed by (point number, replicate)."""


def failures_table(study: Study, causes: Causes) -> pd.DataFrame:
    points, replicates = study.failed.nonzero()
    frame = study.points.take(points).reset_index(drop=True).assign(replicate=replicates)
    frame = frame.assign(**{name: values[points, replicates] for name, values in study.draws.items()})
    return frame.assign(
        cause=pd.Series([causes[run] for run in zip(points.tolist(), replicates.tolist(), strict=True)], dtype=str)
    )


def commonest(causes: Causes) -> str:
    """Return a sentence that names the commonest cause of failure."""
    cause, count = Counter(causes.values()).most_common(1)[0]
    lead = "The cause" if count == len(causes) else f"The commonest cause, in {count:,} of them"
    return f"{lead}: {cause.rstrip('.')}."


def failures_note(causes: Causes) -> Note:
    return warning(
        "failed_runs",
        "The results leave out the runs in the table `failures`, and are biased if failing has to do with the outcome. "
        + commonest(causes),
    )


def failures_sentence(study: Study) -> str:
    """Return the answer's sentence on how many runs failed, or "" if none did."""
    lost = int(study.failed.sum())
    return f"{lost:,} of {study.failed.size:,} runs failed, and {'is' if lost == 1 else 'are'} left out." * bool(lost)

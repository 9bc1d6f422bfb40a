"""Checks that all the lengths were recorded to one precision, and so suit one bin width."""

import numpy as np

from fishsim.assessment.reading.cells import Mask
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.tally import Tally
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import warning

_LEAST_REGULAR_RUN = 5


def common_step(distinct: Numbers) -> float:
    """Return the greatest common divisor of the gaps between sorted, distinct lengths, or 0 if it cannot be found."""
    if len(distinct) < 2 or distinct[-1] > 1e9:
        return 0.0
    return float(np.gcd.reduce(np.rint(np.diff(distinct) * 1e6).astype(np.int64))) / 1e6


def sample_steps(tally: Tally, outliers: Mask) -> dict[float, int]:
    """Return each step of length in which a sample was clearly measured, mapped to the first such sample."""
    low = tally.lengths.low[tally.length_index]
    used = (tally.counts > 0) & np.isfinite(low) & ~outliers[tally.length_index]
    order = np.argsort(tally.sample_index[used], kind="stable")
    samples, starts = np.unique(tally.sample_index[used][order], return_index=True)
    steps: dict[float, int] = {}
    for sample, values in zip(samples.tolist(), np.split(low[used][order], starts[1:]), strict=False):
        distinct = np.unique(values)
        if step := common_step(distinct):
            regular = np.isclose(np.diff(distinct), step)
            # A sparse sample may skip lengths by chance, but seldom so regularly.
            if (
                regular.sum() >= (_LEAST_REGULAR_RUN if regular.all() else 2 * _LEAST_REGULAR_RUN)
                and regular.mean() >= 0.7
            ):
                steps.setdefault(step, sample)
    return steps


def mention_widening_classes(mid_lengths: Numbers, counts: Numbers, reading: ReadingState) -> None:
    """Warn if only every second or third (or nth) bin holds fish over part of the range of lengths.

    That pattern appears when a file's classes widen with length and are put into bins of one width.
    """
    pooled = counts.sum(axis=1)
    occupied = np.flatnonzero(pooled)
    gaps = np.diff(occupied)
    if not (gaps == 1).any():
        return
    starts = np.flatnonzero(np.append(True, gaps[1:] != gaps[:-1]))
    for start, end in zip(starts, [*starts[1:], len(gaps)], strict=False):
        run = occupied[start : end + 1]
        if gaps[start] > 1 and len(run) >= _LEAST_REGULAR_RUN and np.median(pooled[run]) >= 3:
            reading.add(
                warning(
                    "mixed_bin_widths",
                    f"There seem to be two bin widths: from {mid_lengths[run[0]]:g} to {mid_lengths[run[-1]]:g} only "
                    f"one bin in {gaps[start]} holds fish. Set {option('bin_width')} to the wider one.",
                )
            )
            return

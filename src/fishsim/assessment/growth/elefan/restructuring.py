"""ELEFAN's restructuring (Pauly & David 1981): counts become scores, positive on peaks and negative in troughs."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fishsim.assessment.growth.options import ElefanOptions
from fishsim.assessment.options import DEFAULT_WINDOW
from fishsim.assessment.table import LengthTable
from fishsim.utils.arrays import Numbers

_EMPTY_BIN_TOLERANCE = 1e-8
# A bin that differs from its sample's mean only by rounding error is not a peak.
_ROUNDING = 1e-12


def restructure(table: LengthTable, window: int = DEFAULT_WINDOW) -> Numbers:
    """Turn each sample's counts into ELEFAN's scores: positive on peaks, and negative in troughs.

    Args:
        table: The lengths, from `read_lengths`.
        window: Bins in the moving average, an odd number.

    Returns:
        The scores, in the shape of `table.counts`.

    Example:
        >>> table = LengthTable(np.arange(1.0, 8), np.array([[2.0, 9, 30, 8, 3, 12, 2]]).T, bin_width=1)
        >>> table.mid_lengths[restructure(table)[:, 0] > 0].tolist()
        [3.0, 6.0]
    """
    window = ElefanOptions.checked(window=window).window or DEFAULT_WINDOW
    counts = table.counts
    occupied = counts > 0
    # `inside` marks the bins from each sample's shortest fish to its longest.
    up_to_last = np.logical_or.accumulate(occupied[::-1])[::-1]
    inside = np.logical_or.accumulate(occupied) & up_to_last

    ratios = _divide(counts, _moving_sum(counts, window) / window)
    scores = _divide(ratios, _divide(ratios.sum(axis=0), inside.sum(axis=0))) - 1
    scores[~inside | (np.abs(scores) < _ROUNDING)] = 0

    empty_neighbours = window - _moving_sum(occupied.astype(float), window)
    scores = np.where(scores > 0, scores * 0.5**empty_neighbours, scores)

    from_last = up_to_last.sum(axis=0) - 1 - np.arange(len(counts))[:, None]
    scores[(from_last == 0) & (scores < 0)] = 0
    scores[(from_last == 1) & (scores < 0)] /= 2
    return _balance(scores)


def _balance(scores: Numbers) -> Numbers:
    """Rescale each sample's negative scores to balance its positive ones.

    Empty bins count towards the scale factor, and are then set to 0.
    """
    scale = _divide(scores.clip(min=0).sum(axis=0), -scores.clip(max=0).sum(axis=0))
    balanced = np.where(scores < 0, scores * scale, scores)
    balanced[np.abs(scores + 1) < _EMPTY_BIN_TOLERANCE] = 0
    return balanced


def _moving_sum(values: Numbers, window: int) -> Numbers:
    beyond = np.zeros((window // 2, values.shape[1]))
    return sliding_window_view(np.vstack([beyond, values, beyond]), window, axis=0).sum(axis=-1)


def _divide(numerator: Numbers, denominator: Numbers) -> Numbers:
    """Divide elementwise, giving 0 where the denominator is 0."""
    return np.divide(numerator, denominator, out=np.zeros(numerator.shape), where=denominator != 0)

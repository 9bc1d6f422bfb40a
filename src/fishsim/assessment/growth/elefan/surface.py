"""ELEFAN's score over a grid of Linf and K."""

from dataclasses import dataclass

import numpy as np

from fishsim.assessment.growth.elefan.fitting import GrowthFit, search_ranges
from fishsim.assessment.growth.elefan.scoring import elefan_score
from fishsim.assessment.growth.options import ElefanOptions
from fishsim.assessment.options import DEFAULT_K_RANGE, DEFAULT_WINDOW, Range
from fishsim.assessment.table import LengthTable
from fishsim.utils.arrays import Numbers

_LINF_POINTS, _K_POINTS, _ANCHORS = 61, 91, 48


@dataclass(frozen=True, eq=False)
class ScoreSurface:
    """ELEFAN's score on a grid of Linf and K.

    `rn` has a row for each `linf`, evenly spaced, and a column for each `k`, evenly spaced on a log scale.
    """

    linf: Numbers
    k: Numbers
    rn: Numbers


def score_surface(
    table: LengthTable,
    window: int = DEFAULT_WINDOW,
    *,
    linf_range: Range | None = None,
    k_range: Range = DEFAULT_K_RANGE,
    max_age: float | None = None,
    fit: GrowthFit | None = None,
) -> ScoreSurface:
    """Map ELEFAN's score over Linf and K, each pair at the best of anchors about a week apart.

    Args:
        table: Dated lengths, from `read_lengths`.
        window: Bins in the moving average, an odd number.
        linf_range: Lowest and highest Linf; by default 0.5 to 1.5 times the largest midpoint.
        k_range: Lowest and highest K per year.
        max_age: The oldest age that is scored; by default the age at 95% of Linf, rounded up.
        fit: A result of `fit_growth`, whose seasonal oscillation is used, and whose anchor is among those tried.

    Returns:
        The grid's `linf` and `k`, and `rn` with a row for each Linf.

    Example:
        >>> from fishsim.assessment import example_lengths
        >>> surface = score_surface(example_lengths(), k_range=(0.2, 2), max_age=8)
        >>> surface.rn.shape, float(surface.k[0]), float(surface.k[-1])
        ((61, 91), 0.2, 2.0)
    """
    linf_range, k_range = search_ranges(table, ElefanOptions.checked(linf_range=linf_range, k_range=k_range))
    linfs = np.linspace(*linf_range, _LINF_POINTS if linf_range[0] < linf_range[1] else 1)
    ks = np.geomspace(*k_range, _K_POINTS if k_range[0] < k_range[1] else 1).clip(*k_range)
    anchor, amplitude, winter_point = (fit.anchor, fit.amplitude, fit.winter_point) if fit else (0.0, 0.0, 0.0)
    anchors = (anchor + np.arange(_ANCHORS) / _ANCHORS) % 1
    scores = elefan_score(table, linfs[:, None, None], ks[:, None], anchors, amplitude, winter_point, window, max_age)
    return ScoreSurface(linfs, ks, scores.max(axis=-1))

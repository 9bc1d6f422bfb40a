"""ELEFAN's fit: the growth curve with the highest score, and the scores around it."""

import math
from dataclasses import dataclass

import numpy as np

from fishsim.assessment.growth.elefan.evolution import search
from fishsim.assessment.growth.elefan.scoring import LINF, K, find_peaks, to_rn
from fishsim.assessment.growth.options import ElefanOptions
from fishsim.assessment.growth.von_bertalanffy import phi_prime
from fishsim.assessment.options import (
    DEFAULT_K_RANGE,
    DEFAULT_SEED,
    DEFAULT_WINDOW,
    LEAST_LINF,
    LINF_MULTIPLES,
    MOST_LINF,
    CommonOptions,
    Range,
)
from fishsim.assessment.table import LengthTable
from fishsim.utils.arrays import Numbers
from fishsim.utils.seeds import stream_key

# An estimate counts as at a bound if it is within this share of the search range from it, on a log scale.
NEAR_BOUND = 0.03
# A curve whose Rn is within this share of the best counts as about equally good.
NEARLY_BEST = 0.02
# A tolerance for tied scores: the same terms, summed in another order, may differ in their last digits.
_TIE = 1e-12


@dataclass(frozen=True)
class GrowthFit:
    """A fitted von Bertalanffy growth curve, with its ELEFAN score `rn`.

    ELEFAN leaves `amplitude` and `winter_point` at 0 unless its fit is seasonal. `linf_range` and `k_range` are the
    ranges searched. `linf_plateau` and `k_plateau` span the curves tried whose Rn was nearly as high as the best. For a
    curve from the mixture of cohorts, the plateaus are its sampling intervals.
    """

    linf: float
    k: float
    anchor: float
    amplitude: float
    winter_point: float
    rn: float
    linf_range: Range
    k_range: Range
    linf_plateau: Range
    k_plateau: Range

    @property
    def phi_prime(self) -> float:
        return math.nan if math.isnan(self.linf * self.k) else phi_prime(self.linf, self.k)

    @property
    def at_bounds(self) -> dict[str, float]:
        """Map `linf` and `k` to the search bound that each ended near, omitting any that is clear of its bounds."""
        return {
            name: end
            for name, value, (low, high) in (("linf", self.linf, self.linf_range), ("k", self.k, self.k_range))
            for end in (low, high)
            if abs(math.log(value / end)) < NEAR_BOUND * math.log(high / low)
        }


def fit_growth(
    table: LengthTable,
    window: int = DEFAULT_WINDOW,
    seed: int = DEFAULT_SEED,
    *,
    seasonal: bool = False,
    linf_range: Range | None = None,
    k_range: Range = DEFAULT_K_RANGE,
    max_age: float | None = None,
) -> GrowthFit:
    """Search for the growth curve with the highest ELEFAN score (Pauly & David 1981).

    This is plain ELEFAN with TropFishR's defaults. It gives a curve for any data, and its K often collapses.
    `assess` has better defaults, and says when the data cannot tell.

    Args:
        table: Dated lengths, from `read_lengths`.
        window: Bins in the moving average, an odd number.
        seed: The random seed of the search.
        seasonal: Also fit a yearly swing in growth.
        linf_range: Lowest and highest Linf; by default 0.5 to 1.5 times the largest midpoint.
        k_range: Lowest and highest K per year.
        max_age: The oldest age that is scored; by default the age at 95% of Linf, rounded up.

    Returns:
        The curve, its score `rn`, and the span of the curves that scored nearly as well.

    Raises:
        InputError: If the samples have no dates or no peaks.

    Example:
        >>> from fishsim.assessment import example_lengths
        >>> fit = fit_growth(example_lengths(), window=9, max_age=8)
        >>> round(fit.phi_prime, 1)  # the truth is 3.5
        3.5
    """
    options = ElefanOptions.checked(
        window=window, seed=seed, seasonal=seasonal, linf_range=linf_range, k_range=k_range, max_age=max_age
    )
    return search_growth(table, options, options.window or DEFAULT_WINDOW, options.max_age, options.seasonal)


def search_growth(
    table: LengthTable,
    options: CommonOptions,
    window: int,
    max_age: float | None,
    seasonal: bool,
    refit: int | None = None,
) -> GrowthFit:
    """Search for the best ELEFAN curve. Each bootstrap `refit` number has its own random stream."""
    peaks = find_peaks(table, window, max_age)
    linf_range, k_range = search_ranges(table, options)
    curves, explained = search(peaks, linf_range, k_range, seasonal, stream_key(options.seed, refit, "search"))
    scores = to_rn(explained, peaks)
    best = float(scores.max())
    plateau = curves[scores >= (1 - NEARLY_BEST) * best]
    linf, k, anchor, amplitude, winter_point = _most_central(curves[scores >= (1 - _TIE) * best]).tolist()
    return GrowthFit(
        linf=linf,
        k=k,
        anchor=anchor,
        amplitude=amplitude,
        winter_point=winter_point,
        rn=best,
        linf_range=linf_range,
        k_range=k_range,
        linf_plateau=(float(plateau[:, LINF].min()), float(plateau[:, LINF].max())),
        k_plateau=(float(plateau[:, K].min()), float(plateau[:, K].max())),
    )


def search_ranges(table: LengthTable, options: CommonOptions) -> tuple[Range, Range]:
    """Return the search ranges of Linf and K. For a known value, both ends of the range equal it."""
    low, high = (table.mid_lengths[-1] * np.array(LINF_MULTIPLES)).clip(LEAST_LINF, MOST_LINF).tolist()
    linf_range = (options.linf, options.linf) if options.linf else options.linf_range or (low, high)
    return linf_range, (options.k, options.k) if options.k else options.k_range


def _most_central(tied: Numbers) -> Numbers:
    """Return the tied curve nearest their median Linf and K, which depends less on the seed than the first found."""
    logs = np.log(tied[:, [LINF, K]])
    return tied[np.abs(logs - np.median(logs, axis=0)).sum(axis=1).argmin()]

"""Simple indicators of a catch's lengths (Froese 2004; ICES 2018), and what each should be in a healthy stock."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fishsim.assessment.life_history import DEFAULT_EXPONENT, check_arguments
from fishsim.assessment.status.pooled_catch import pooled_counts
from fishsim.assessment.table import LengthTable

_LARGEST_SHARE = 0.05
# A relative tolerance, so that rounding error does not decide the side of a value that lies on a boundary.
_ROUNDING = 1e-9
# ICES asks for a ratio near 1 without saying how near.
_NEAR_ONE = (0.9, 1.1)


class Check(NamedTuple):
    """An indicator against its threshold. `met` is None where an input is missing."""

    aim: str
    indicator: str
    value: float
    healthy: str
    met: bool | None


@dataclass(frozen=True)
class LengthIndicators:
    """The length-based indicators of a catch. Lengths are in the table's unit, and NaN marks a missing input."""

    first_capture: float
    length_25: float
    length_95: float
    mean_length: float
    largest_5_percent: float
    max_yield_length: float
    optimal_length: float
    length_at_f_equal_m: float
    share_mature: float
    share_optimal: float
    share_mega: float
    linf: float = field(repr=False)
    maturity_50: float = field(repr=False)

    @property
    def checks(self) -> list[Check]:
        """Return the indicators that ICES (2018) uses, each compared with its threshold."""
        immature, large, best = "Spare the immature", "Keep large fish", "Best yield"
        f_ratio = self.mean_length / self.length_at_f_equal_m
        return [
            _above(immature, "first_capture / maturity_50", self.first_capture / self.maturity_50, 1),
            _above(immature, "length_25 / maturity_50", self.length_25 / self.maturity_50, 1),
            _above(large, "largest_5_percent / linf", self.largest_5_percent / self.linf, 0.8),
            _above(large, "length_95 / linf", self.length_95 / self.linf, 0.8),
            _above(large, "share_mega", self.share_mega, 0.3),
            _near_one(best, "mean_length / optimal_length", self.mean_length / self.optimal_length),
            _near_one(best, "max_yield_length / optimal_length", self.max_yield_length / self.optimal_length),
            _check("F at most M", "mean_length / length_at_f_equal_m", f_ratio, "1 or more", f_ratio >= 1 - _ROUNDING),
        ]


def _check(aim: str, indicator: str, value: float, healthy: str, met: bool) -> Check:
    return Check(aim, indicator, value, healthy, None if math.isnan(value) else met)


def _above(aim: str, indicator: str, value: float, threshold: float) -> Check:
    return _check(aim, indicator, value, f"above {threshold:g}", value > threshold * (1 + _ROUNDING))


def _near_one(aim: str, indicator: str, value: float) -> Check:
    low, high = _NEAR_ONE
    return _check(aim, indicator, value, f"{low:g} to {high:g}", low <= value <= high)


def length_indicators(
    table: LengthTable,
    *,
    linf: float,
    m_over_k: float | None = None,
    maturity_50: float | None = None,
    weight_exponent: float = DEFAULT_EXPONENT,
) -> LengthIndicators:
    """Describe a catch's lengths against maturity, Linf and the length of best yield (Froese 2004; ICES 2018).

    Args:
        table: Lengths of the catch. Its samples are pooled, and each fish has its bin's midpoint.
        linf: The asymptotic length, in the table's unit.
        m_over_k: Natural mortality over the growth rate K. The optimal length and what follows from it need this.
        maturity_50: The length at which half of the fish are mature. `share_mature` needs this.
        weight_exponent: Weight rises with length to this power. Only `max_yield_length` uses it: the optimal length
            assumes a power of 3, as ICES's application does.

    Returns:
        The lengths `first_capture`, `length_25`, `length_95`, `mean_length`, `largest_5_percent`, `max_yield_length`,
        `optimal_length` and `length_at_f_equal_m`; the shares `share_mature`, `share_optimal` and `share_mega`; and
        `checks`, which sets them against their thresholds.

    Raises:
        InputError: If maturity is not below Linf.

    Example:
        >>> counts = np.array([[4, 31, 118, 205, 198, 152, 108, 72, 45, 26, 13, 6, 2]], dtype=float).T
        >>> table = LengthTable(np.arange(26.0, 76, 4), counts, bin_width=4)
        >>> found = length_indicators(table, linf=80, m_over_k=1.5, maturity_50=42)
        >>> print(f"first caught at {found.first_capture:g}, and {found.share_mature:.0%} are mature")
        first caught at 34, and 63% are mature
    """
    check_arguments({"linf": linf, "weight_exponent": weight_exponent}, m_over_k=m_over_k, maturity_50=maturity_50)
    m_over_k, maturity_50 = m_over_k or math.nan, maturity_50 or math.nan
    counts, lengths = pooled_counts(table), table.mid_lengths
    shares = counts / counts.sum()

    def quantile(share: float) -> float:
        return float(lengths[np.argmax(shares.cumsum() >= share * (1 - _ROUNDING))])

    def share_from(length: float) -> float:
        return math.nan if math.isnan(length) else float(shares[lengths >= length * (1 - _ROUNDING)].sum())

    first = int(np.argmax(counts >= counts.max() / 2))
    share_longer = shares[::-1].cumsum()[::-1] - shares
    among_largest = np.clip(_LARGEST_SHARE - share_longer, 0, shares)
    optimal = 3 * linf / (3 + m_over_k)
    return LengthIndicators(
        first_capture=float(lengths[first]),
        length_25=quantile(0.25),
        length_95=quantile(0.95),
        mean_length=float(np.average(lengths[first:], weights=counts[first:])),
        largest_5_percent=float(np.average(lengths, weights=among_largest)),
        max_yield_length=float(lengths[np.argmax(counts * lengths**weight_exponent)]),
        optimal_length=optimal,
        length_at_f_equal_m=float(linf + 2 * lengths[first] * m_over_k) / (1 + 2 * m_over_k),
        share_mature=share_from(maturity_50),
        share_optimal=share_from(0.9 * optimal) - share_from(1.1 * optimal),
        share_mega=share_from(1.1 * optimal),
        linf=linf,
        maturity_50=maturity_50,
    )

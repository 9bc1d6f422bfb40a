"""An estimate with its interval, which analyses, claims and assessments all use."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

from fishsim.lazy import np
from fishsim.utils.formatting import interval_text, significant

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_PERCENTILES = (0.025, 0.975)


class Estimate(NamedTuple):
    """A value with its 95% interval. Unknown parts are NaN. `n` counts its runs or draws, where needed."""

    value: float = math.nan
    low: float = math.nan
    high: float = math.nan
    n: float = 0

    @classmethod
    def from_draws(cls, value: float, draws: ArrayLike) -> Estimate:
        """Return `value` with the 95% percentile interval of the draws, ignoring those that are NaN."""
        valid = np.asarray(draws, dtype=float)
        valid = valid[~np.isnan(valid) & (not math.isnan(value))]
        low, high = np.quantile(valid, _PERCENTILES).tolist() if len(valid) > 1 else (math.nan, math.nan)
        return cls(value, low, high, len(valid))

    @property
    def known(self) -> bool:
        return not math.isnan(self.value)

    @property
    def value_and_ends(self) -> tuple[float, float, float]:
        return self.value, self.low, self.high

    def in_words(self, unit: str = "") -> str:
        """Format the estimate as text, such as '0.5 per year (95% interval 0.3 to 0.8)'."""
        value = f"{significant(self.value)} {unit}".rstrip()
        return interval_text(value, significant(self.low), significant(self.high)) if self.low < self.high else value

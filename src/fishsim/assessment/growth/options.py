"""The options of the growth estimators. The planner reads them, so this module imports no NumPy."""

import math
from typing import TYPE_CHECKING, Self

from pydantic import Field, model_validator

from fishsim.assessment.options import DEFAULT_WINDOW, WIDEST_WINDOW, CommonOptions, K, Linf, MaxAge, Window

if TYPE_CHECKING:
    from fishsim.assessment.table import LengthTable


# Without a limit on age, a slow curve has so many cohorts that it hits every peak.
DEFAULT_MAX_AGE = 8


class ElefanOptions(CommonOptions):
    """The options of ELEFAN."""

    window: Window | None = Field(
        default=None,
        description="Bins in ELEFAN's moving average, an odd number. By default it spans a quarter of the length of "
        f"the largest fish, and at least {DEFAULT_WINDOW} bins.",
    )
    seasonal: bool = Field(
        default=False,
        description="Let ELEFAN fit a yearly swing in growth, as the mixture always does, and report its amplitude "
        "and winter point.",
    )
    max_age: MaxAge | None = Field(
        default=None,
        description=f"The oldest age, in years. ELEFAN scores cohorts up to it, or up to {DEFAULT_MAX_AGE}.",
    )

    def window_for(self, table: "LengthTable") -> int:
        """Return the bins in the moving average: the user's `window`, or a default that suits these lengths."""
        from fishsim.assessment.growth.monthly_samples import by_month

        if self.window:
            return self.window
        bins = float(by_month(table).percentile(99)) / (4 * table.bin_width)
        return min(max(2 * math.floor(bins / 2) + 1, DEFAULT_WINDOW), WIDEST_WINDOW)

    @property
    def oldest_scored(self) -> float:
        return self.max_age or DEFAULT_MAX_AGE


class GrowthOptions(ElefanOptions):
    """The options of ELEFAN, and a reference curve with which to compare the estimates."""

    reference_linf: Linf | None = Field(
        default=None, description="A published or true Linf to show beside the estimates. It does not affect them."
    )
    reference_k: K | None = Field(default=None, description="The K per year that goes with reference_linf.")

    @model_validator(mode="after")
    def _check_reference(self) -> Self:
        if (self.reference_linf is None) != (self.reference_k is None):
            raise ValueError("give both reference_linf and reference_k, or neither")
        return self

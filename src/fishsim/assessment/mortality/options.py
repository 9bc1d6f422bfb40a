"""The options of the mortality estimators. The planner reads them, so this module imports no NumPy."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from fishsim.assessment.options import DEFAULT_MAX_FRACTION, CommonOptions, MaxFraction, Midpoint

Estimator = Literal["then_age", "then_growth", "hamel_cope_age", "hamel_cope_growth", "pauly", "jensen"]


class MortalityOptions(CommonOptions):
    """The catch curve's choice of bins, and natural mortality or its estimator."""

    first: Midpoint | None = Field(
        default=None, description="Midpoint of the catch curve's first bin. By default the bin after the highest point."
    )
    last: Midpoint | None = Field(
        default=None,
        description="Midpoint of the catch curve's last bin. By default the last below max_fraction of Linf.",
    )
    max_fraction: MaxFraction = Field(
        default=DEFAULT_MAX_FRACTION,
        description="The share of Linf below which the catch curve ends, unless last is given.",
    )
    natural_mortality: Annotated[float, Field(ge=0, le=100)] | Estimator | None = Field(
        default=None,
        description="M per year, with which F and the exploitation rate are estimated too; or the estimator that "
        f"status takes it from: {', '.join(get_args(Estimator))}. By default hamel_cope_age if max_age is given, and "
        "otherwise then_growth.",
    )

    @model_validator(mode="after")
    def _check_catch_curve_bins(self) -> Self:
        if self.first is not None and self.last is not None and self.first > self.last:
            raise ValueError(f"first is {self.first:g}, but must be at most last ({self.last:g})")
        return self

    @property
    def given_mortality(self) -> float | None:
        return None if isinstance(self.natural_mortality, str) else self.natural_mortality

    @property
    def bins_are_chosen(self) -> bool:
        """Return whether the user chose the catch curve's bins, and so wants its Z rather than the mixture's."""
        return self.first is not None or self.last is not None or self.max_fraction != DEFAULT_MAX_FRACTION

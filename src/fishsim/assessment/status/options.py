"""The options of an assessment that bear on status. The planner reads them, so there is no NumPy here."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from fishsim.assessment.growth.options import ElefanOptions
from fishsim.assessment.life_history import (
    DEFAULT_EXPONENT,
    DEFAULT_LINF_CV,
    DEFAULT_WEIGHT_SCALE,
    Exponent,
    Length,
    LinfCv,
    MOverK,
    Temperature,
    WeightScale,
    check_lengths,
)
from fishsim.assessment.mortality.options import MortalityOptions
from fishsim.utils.wording import joined

# Default uncertainties, as SDs of logs. That for an M from the oldest age is Hamel and Cope's
# (2022); the others are our choice.
GIVEN_LINF_LOG_SD, FITTED_LINF_LOG_SD = 0.04, 0.12
GIVEN_MORTALITY_LOG_SD, AGE_MORTALITY_LOG_SD, GROWTH_MORTALITY_LOG_SD = 0.15, 0.31, 0.4

LogSd = Annotated[float, Field(ge=0, le=1)]


class StatusOptions(MortalityOptions, ElefanOptions):
    """The life history and the gear, which the status methods need, and their uncertainty."""

    maturity_50: Length | None = Field(
        default=None, description="The length at which half of the fish are mature. Spawning potential needs it."
    )
    maturity_95: Length | None = Field(
        default=None, description="The length at which 95% of the fish are mature. Spawning potential needs it."
    )
    m_over_k: MOverK | None = Field(
        default=None, description="A known M/K, in place of natural_mortality. With linf, status then needs no K."
    )
    temperature: Temperature | None = Field(
        default=None, description="The water's yearly mean in °C, for Pauly's estimator of M."
    )
    selectivity_50: Length | None = Field(
        default=None,
        description="The length at which the gear takes half of the fish, for the per-recruit curves. By default from "
        "the catch curve. LBSPR always estimates its own.",
    )
    selectivity_95: Length | None = Field(
        default=None, description="The length at which the gear takes 95% of the fish. It goes with selectivity_50."
    )
    takes_large_fish: bool = Field(
        default=False,
        description="The gear is known to take the largest fish, as trawls and seines do. Status then gives its "
        "verdict even where the lengths look like a gill net's.",
    )
    linf_cv: LinfCv = Field(default=DEFAULT_LINF_CV, description="The coefficient of variation of Linf among fish.")
    weight_scale: WeightScale = Field(default=DEFAULT_WEIGHT_SCALE, description="The weight of a fish of length 1.")
    weight_exponent: Exponent = Field(default=DEFAULT_EXPONENT, description="Weight rises with length to this power.")
    fecundity_exponent: Exponent = Field(default=DEFAULT_EXPONENT, description="Eggs rise with length to this power.")
    linf_doubt: LogSd | None = Field(
        default=None,
        description="The standard deviation of ln Linf that the range of status carries, or the fit's own if that is "
        f"larger. By default {GIVEN_LINF_LOG_SD:g} for a given Linf and {FITTED_LINF_LOG_SD:g} for a fitted one.",
    )
    mortality_doubt: LogSd | None = Field(
        default=None,
        description="The standard deviation of ln M that the range of status carries. By default "
        f"{GIVEN_MORTALITY_LOG_SD:g} for a given M or M/K, {AGE_MORTALITY_LOG_SD:g} for an M from max_age and "
        f"{GROWTH_MORTALITY_LOG_SD:g} for one from growth.",
    )

    @model_validator(mode="after")
    def _check_life_history(self) -> Self:
        check_lengths(self.linf, self.maturity_50, self.maturity_95, self.selectivity_50, self.selectivity_95)
        if (self.selectivity_50 is None) != (self.selectivity_95 is None):
            raise ValueError("give both selectivity_50 and selectivity_95, or neither")
        if self.m_over_k is not None and self.natural_mortality is not None:
            raise ValueError(f"give natural_mortality ({self.natural_mortality}) or m_over_k, not both")
        return self


def flags(*names: str) -> str:
    """Format option names as command-line flags, such as '--linf and --k'."""
    return joined([f"--{name.replace('_', '-')}" for name in names])

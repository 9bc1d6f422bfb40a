"""The length simulator's parameters: the stock, the gear, the survey and the estimators to test."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from fishsim.assessment.growth.options import DEFAULT_MAX_AGE
from fishsim.assessment.methods.registry import AssessmentOptions
from fishsim.assessment.options import (
    DEFAULT_K_RANGE,
    DEFAULT_MAX_FRACTION,
    GrowthMethod,
    KRange,
    LinfRange,
    MaxAge,
    MaxFraction,
    Midpoint,
    Refits,
    Window,
)
from fishsim.models import Parameters, parameter
from fishsim.utils.validation import show

# Linf and K are redrawn until they lie within this many standard deviations of their means.
CUT_OFF = 4.0
MOST_FISH = 5_000_000
MOST_CELLS = 50_000
MOST_SCORED_COHORTS = 400_000

_SLIDES = "the slides name it; the value is ours"
_OURS = "ours"

Rate = Annotated[float, Field(ge=0, le=50)]
Weight = Annotated[float, Field(ge=0, le=1e15)]
Month = Annotated[int, Field(ge=1, le=1200)]


def _option_description(option: str) -> str:
    """Return the description of an assessment option, for the parameter that mirrors it."""
    return str(AssessmentOptions.model_fields[option].description)


class LengthParameters(Parameters):
    max_age: int = parameter(10, "Y, the age that no fish reaches.", unit="years", source=_SLIDES, ge=1, le=100)
    year_class_strength: tuple[Weight, ...] | None = parameter(
        None,
        "Relative strength of each birth year, from that of the last sample backwards. Years left out have 1.",
        source=_SLIDES,
        min_length=1,
        max_length=201,
    )
    year_class_sd: float = parameter(
        0.0,
        "Standard deviation of the log of year-class strength, which is then drawn once a replicate.",
        source=_OURS,
        label="Year-class variation (sd of log)",
        ge=0,
        le=5,
    )
    monthly_recruitment: tuple[Weight, ...] = parameter(
        (0, 0, 1, 3, 1, 0, 0, 0, 0.5, 1, 0.5, 0),
        "Relative number of births in each month, from January.",
        source=_SLIDES,
        min_length=12,
        max_length=12,
    )

    linf: float = parameter(80.0, "Mean asymptotic length.", unit="cm", source=_SLIDES, label="Linf", ge=0.01, le=1e5)
    linf_sd: float = parameter(
        4.0, "Standard deviation of Linf among fish.", unit="cm", source=_SLIDES, label="Sd of Linf", ge=0, le=25_000
    )
    k: float = parameter(0.5, "Mean growth coefficient.", unit="per year", source=_SLIDES, label="K", ge=0.001, le=100)
    k_sd: float = parameter(
        0.05, "Standard deviation of K among fish.", unit="per year", source=_SLIDES, label="Sd of K", ge=0, le=25
    )
    amplitude: float = parameter(
        0.75, "C, the mean seasonal swing in growth: 0 is none, and at 1 growth just stops.", source=_SLIDES, ge=0, le=1
    )
    amplitude_sd: float = parameter(0.0, "Standard deviation of C among fish.", source=_SLIDES, ge=0, le=1)
    winter_point: float = parameter(
        0.0, "WP, the mean time of slowest growth.", unit="share of the year", source=_SLIDES, ge=0, le=1
    )
    winter_point_sd: float = parameter(
        0.0, "Standard deviation of WP among fish.", unit="share of the year", source=_SLIDES, ge=0, le=1
    )
    uniforms_per_normal: int | None = parameter(
        None,
        "Draw each growth parameter from a scaled sum of this many uniforms, in place of a true normal.",
        source="the slides' generator",
        ge=1,
        le=100,
    )

    natural_mortality: Rate | tuple[Rate, ...] = parameter(
        0.5, "M: one rate, or one for each year of age.", unit="per year", source=_SLIDES
    )
    fishing_mortality: Rate = parameter(
        0.5, "Fmax, the fishing mortality of fully selected fish.", unit="per year", source=_SLIDES
    )
    l50: float = parameter(
        20.0, "Length at which half the fish are retained.", unit="cm", source=_SLIDES, label="L50", ge=0, le=1e6
    )
    l75: float = parameter(
        22.0,
        "Length at which three quarters are retained. Equal to l50, selection is knife-edged.",
        unit="cm",
        source=_SLIDES,
        label="L75",
        ge=0,
        le=1e6,
    )
    r50: float | None = parameter(
        None, "Length at which half the large fish escape, as from a gill net.", unit="cm", source=_SLIDES, ge=0, le=1e6
    )
    r75: float | None = parameter(
        None, "Length at which three quarters of the large fish escape.", unit="cm", source=_SLIDES, ge=0, le=1e6
    )

    sample_months: tuple[Month, ...] = parameter(
        tuple(range(1, 13)),
        "Months with a sample: 1 is January of the first year, and 13 the next January.",
        source=_SLIDES,
        min_length=1,
        max_length=1200,
    )
    sample_every: int = parameter(
        1,
        "Keep every n-th of sample_months, starting with the earliest.",
        unit="months",
        source=_OURS,
        label="Time between samples",
        ge=1,
        le=1200,
    )
    sample_size: int = parameter(200, "Fish in each sample.", unit="fish", source=_SLIDES, ge=1, le=MOST_FISH)
    hauls: int | None = parameter(
        None,
        "Measure only this many hauls from each sample's fish. Those of one haul are alike in length.",
        source=_OURS,
        ge=1,
        le=1000,
    )
    haul_size: int = parameter(50, "Fish measured in each haul.", unit="fish", source=_OURS, ge=1, le=MOST_FISH)
    haul_sd: float = parameter(
        10.0,
        "Width of the normal curve, about a random fish's length, by which a haul favours lengths.",
        unit="cm",
        source=_OURS,
        gt=0,
        le=1e6,
    )
    raising_factor: float | None = parameter(
        None,
        "Raise each sample's counts to its catch, by a lognormal factor of this median.",
        source=_OURS,
        gt=0,
        le=1e9,
    )
    raising_sd: float = parameter(1.0, "Standard deviation of the log of that factor.", source=_OURS, ge=0, le=5)
    bin_width: float = parameter(
        2.0, "Width of the bins, which start at 0.", unit="cm", source=_SLIDES, ge=1e-4, le=1e5
    )
    start_year: int = parameter(
        2000, "Calendar year of month 1, for the samples' dates.", source=_OURS, ge=1900, le=2100
    )

    estimate: bool = parameter(False, "Estimate growth and mortality from each replicate's samples.", source=_OURS)
    method: GrowthMethod | None = parameter(
        None,
        "How to estimate growth. By default the mixture of cohorts, or elefan if one of its own options is set: "
        "window, seasonal or elefan_max_age.",
        source=_OURS,
    )
    window: Window | None = parameter(None, _option_description("window"), unit="bins", source=_OURS)
    seasonal: bool = parameter(False, _option_description("seasonal"), source=_OURS, label="Seasonal fit")
    linf_range: LinfRange | None = parameter(None, _option_description("linf_range"), unit="cm", source=_OURS)
    k_range: KRange = parameter(DEFAULT_K_RANGE, _option_description("k_range"), unit="per year", source=_OURS)
    elefan_max_age: MaxAge | None = parameter(None, _option_description("max_age"), unit="years", source=_OURS)
    elefan_refits: Refits = parameter(
        0, "Bootstrap refits for ELEFAN's intervals, each as slow as its fit. An assessment makes 200.", source=_OURS
    )
    catch_curve_first: Midpoint | None = parameter(None, _option_description("first"), unit="cm", source=_OURS)
    catch_curve_last: Midpoint | None = parameter(None, _option_description("last"), unit="cm", source=_OURS)
    max_fraction: MaxFraction = parameter(
        DEFAULT_MAX_FRACTION,
        "The share of the estimated Linf below which the catch curve ends, unless catch_curve_last is given.",
        source=_OURS,
    )

    @property
    def months(self) -> list[int]:
        """The months that are sampled, in order."""
        return sorted(self.sample_months)[:: self.sample_every]

    @property
    def growth_method(self) -> GrowthMethod:
        return self.method or ("elefan" if self.window or self.seasonal or self.elefan_max_age else "mixture")

    @property
    def bins(self) -> int:
        """The number of length bins needed to hold the longest possible fish."""
        return int((self.linf + CUT_OFF * self.linf_sd) / self.bin_width) + 1

    @property
    def mortality_by_age(self) -> tuple[float, ...]:
        rates = self.natural_mortality
        return rates if isinstance(rates, tuple) else (rates,) * self.max_age

    @model_validator(mode="after")
    def _check_stock(self) -> Self:
        for name, mean, sd in (("linf", self.linf, self.linf_sd), ("k", self.k, self.k_sd)):
            if CUT_OFF * sd >= mean:
                raise ValueError(f"{name}_sd is {sd:g}, but must be below a quarter of {name} ({mean:g})")
        if len(self.mortality_by_age) != self.max_age:
            raise ValueError(
                f"natural_mortality has {len(self.mortality_by_age)} rates, but must be one number or a list of "
                f"max_age ({self.max_age}) rates"
            )
        if self.year_class_strength and self.year_class_sd:
            raise ValueError(f"give year_class_strength or year_class_sd ({self.year_class_sd:g}), not both")
        if not any(self.monthly_recruitment):
            raise ValueError("monthly_recruitment is 0 in every month, but at least one must be above 0")
        return self

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if (self.r50 is None) != (self.r75 is None):
            raise ValueError(f"r50 is {show(self.r50)} and r75 is {show(self.r75)}; give both or neither")
        for lower, upper in (("l50", "l75"), ("l50", "r50"), ("r50", "r75"), ("catch_curve_first", "catch_curve_last")):
            low, high = getattr(self, lower), getattr(self, upper)
            if low is not None and high is not None and high < low:
                raise ValueError(f"{upper} is {high:g}, but must be at least {lower} ({low:g})")
        return self

    @model_validator(mode="after")
    def _check_survey(self) -> Self:
        if len(set(self.sample_months)) < len(self.sample_months):
            repeated = max(self.sample_months, key=self.sample_months.count)
            raise ValueError(f"sample_months has {repeated} more than once, but a month can have only one sample")
        samples = len(self.months)
        if samples * self.sample_size > MOST_FISH:
            raise ValueError(
                f"{samples:,} sample_months of sample_size {self.sample_size:,} pass the limit of {MOST_FISH:,} fish"
            )
        if self.hauls and self.hauls * self.haul_size > self.sample_size:
            raise ValueError(
                f"{self.hauls:,} hauls of haul_size {self.haul_size:,} need more fish than sample_size "
                f"({self.sample_size:,}), from which they are drawn. Make that about ten times their total"
            )
        if samples * self.bins > MOST_CELLS:
            raise ValueError(
                f"bin_width {self.bin_width:g} gives {self.bins:,} bins for linf {self.linf:g} in each of "
                f"{samples:,} sample_months, but the limit is {MOST_CELLS:,} in all. Use wider bins or fewer samples"
            )
        cohorts = self.elefan_max_age or DEFAULT_MAX_AGE
        if self.estimate and samples * cohorts > MOST_SCORED_COHORTS:
            raise ValueError(
                f"elefan_max_age {show(self.elefan_max_age)} gives {cohorts:,.0f} "
                f"cohorts to score in each of {samples:,} sample_months, but the limit is {MOST_SCORED_COHORTS:,} "
                "in all. Give a lower elefan_max_age"
            )
        return self

"""The shark model's parameters, and the limits on its size."""

from typing import Self

from pydantic import model_validator

from fishsim.models import Parameters, parameter

REPORT = "Choi & Yuan (2024)"
EXTENSION = "not in the report"
PROPOSED = f"proposed in {REPORT}; the rule is ours"

OPEN_ACCESS_QUOTA = 100.0
MOST_PUPS = 1_000
MOST_YEARS = 500
MOST_SHARKS = 20_000_000
MOST_SHARK_MONTHS = 20_000_000_000
MOST_SIGHTINGS = 2_000_000_000


class SharkParameters(Parameters):
    rows: int = parameter(3, "Rows of patches.", source=REPORT, ge=1, le=50)
    columns: int = parameter(7, "Patches in a row.", source=REPORT, ge=1, le=50)
    fishers: int = parameter(20, "Fishers in the whole sea.", source=REPORT, ge=1, le=10_000)
    sharks_per_patch: int = parameter(
        100,
        "Founders on each patch.",
        unit="sharks",
        label="Starting sharks per patch",
        source=REPORT,
        ge=1,
        le=1_000_000,
    )
    capture_chance: float = parameter(
        0.035, "Chance that one fisher catches a given shark on its patch in a month.", source=REPORT, ge=0, le=1
    )
    patch_capacity: float = parameter(
        300.0,
        "No litter is born on a patch that holds this many sharks.",
        unit="sharks",
        source=REPORT,
        ge=0,
        le=1_000_000,
    )
    months: int = parameter(600, "Length of a run, which starts in January.", source=REPORT, ge=1, le=12_000)

    local_harvesting: bool = parameter(False, "Each fisher keeps to its home row (LH).", source=REPORT)
    communication: bool = parameter(
        False, "Fishers go to the fullest patch, and cooperation replaces the quota (COMM).", source=REPORT
    )
    cooperator_share: float = parameter(
        0.0,
        "Under communication, the chance that a fisher is a cooperator for the whole run.",
        label="Share of fishers who cooperate",
        source=REPORT,
        ge=0,
        le=1,
    )
    protected_sharks: float = parameter(
        30.0, "What cooperators aim to leave on a patch.", unit="sharks", source=REPORT, ge=0, le=1_000_000
    )
    min_length: float = parameter(
        0.0,
        "Only sharks longer than this may be caught (LEN).",
        unit="cm",
        label="Length limit",
        levels={0: "none"},
        source=REPORT,
        ge=0,
        le=10_000,
    )
    monthly_quota: float = parameter(
        OPEN_ACCESS_QUOTA,
        "Without communication, a fisher stops for the month once its catch reaches this (NUM).",
        levels={OPEN_ACCESS_QUOTA: "none"},
        unit="sharks per fisher",
        source=REPORT,
        ge=0,
        le=1_000_000,
    )

    female_share: float = parameter(0.5, "Chance that a founder or a pup is female.", source=REPORT, ge=0, le=1)
    oldest_founder_years: int = parameter(
        16,
        "Founders are from 1 to this many whole years old, whatever the lifespan.",
        unit="years",
        label="Oldest founders",
        source=REPORT,
        ge=1,
        le=MOST_YEARS,
    )
    lifespan_months: float = parameter(
        192.0, "A shark older than this dies.", unit="months", label="Lifespan", source=REPORT, ge=0, le=6_000
    )
    breeding_interval_months: float = parameter(
        24.0,
        "Least time between a female's litters.",
        unit="months",
        label="Breeding interval",
        source=REPORT,
        ge=0,
        le=6_000,
    )
    breeding_peak_month: int = parameter(
        10,
        "A female that is due gives birth with chance floor + (10 - |month - this|) / divisor, held within 0 to 1.",
        label="Month of the highest birth chance",
        source=REPORT,
        ge=1,
        le=12,
    )
    breeding_floor: float = parameter(0.1, "The floor in that chance.", source=REPORT, ge=-10, le=1)
    breeding_divisor: float = parameter(
        11.11, "The divisor in that chance: the larger, the flatter the season.", source=REPORT, ge=0.1, le=1_000_000
    )
    litter_min: int = parameter(
        2,
        "Least litter size. A female keeps one size for life.",
        unit="pups",
        label="Smallest litter",
        source=REPORT,
        ge=0,
        le=MOST_PUPS,
    )
    litter_max: int = parameter(
        10, "Greatest litter size.", unit="pups", label="Largest litter", source=REPORT, ge=0, le=MOST_PUPS
    )
    maturity_min_years: int = parameter(
        6,
        "Least age past which a shark is mature.",
        unit="years",
        label="Earliest maturity",
        source=REPORT,
        ge=0,
        le=MOST_YEARS,
    )
    maturity_max_years: int = parameter(
        9,
        "Greatest age past which a shark is mature.",
        unit="years",
        label="Latest maturity",
        source=REPORT,
        ge=0,
        le=MOST_YEARS,
    )
    litter_shift: int = parameter(
        0,
        "Added to both litter_min and litter_max, so that a design can move them as one.",
        unit="pups",
        source=EXTENSION,
        ge=-MOST_PUPS,
        le=MOST_PUPS,
    )
    maturity_shift_years: int = parameter(
        0,
        "Added to both maturity_min_years and maturity_max_years, so that a design can move them as one.",
        unit="years",
        label="Maturity shift",
        source=EXTENSION,
        ge=-MOST_YEARS,
        le=MOST_YEARS,
    )
    asymptotic_length: float = parameter(
        325.4,
        "Length that a male approaches with age (von Bertalanffy's Linf).",
        unit="cm",
        source=REPORT,
        gt=0,
        le=10_000,
    )
    growth_coefficient: float = parameter(
        0.075,
        "How fast length approaches its limit (von Bertalanffy's K).",
        unit="per year",
        source=REPORT,
        gt=0,
        le=10,
    )
    age_offset_years: float = parameter(
        3.342,
        "Added to the age in the growth curve (minus von Bertalanffy's t0).",
        unit="years",
        label="Age offset",
        source=REPORT,
        ge=0,
        le=100,
    )
    female_length_offset: float = parameter(
        10.0, "How much longer a female is than a male of her age.", unit="cm", source=REPORT, ge=-1_000, le=1_000
    )

    sensing_cv: float = parameter(
        0.0,
        "Under communication, the coefficient of variation of the count that a fisher sees on a patch.",
        label="Sensing error (CV)",
        source=EXTENSION,
        ge=0,
        le=10,
    )
    compliance: float = parameter(
        1.0,
        "Chance that a fisher obeys the length limit and the quota, for the whole run.",
        source=EXTENSION,
        ge=0,
        le=1,
    )
    even_home_rows: bool = parameter(False, "Deal the fishers to home rows in turn, not at random.", source=EXTENSION)
    cooperator_cheat_chance: float = parameter(
        0.0,
        "Under communication, the chance each month that a cooperator takes a defector's limit.",
        label="Monthly chance that a cooperator cheats",
        source=PROPOSED,
        ge=0,
        le=1,
    )
    stray_chance: float = parameter(
        0.0,
        "Under local harvesting, the chance each month that a fisher chooses among all rows.",
        label="Monthly chance that a local fisher strays",
        source=PROPOSED,
        ge=0,
        le=1,
    )
    quota_share: float | None = parameter(
        None,
        "If set, each review makes the monthly quota this share of all sharks, divided among the fishers.",
        unit="per month",
        label="Quota as a share of the stock",
        source=PROPOSED,
        ge=0,
        le=1,
    )
    quota_review_months: int = parameter(
        12,
        "Time between reviews of a quota that follows the stock. The first is at step 0.",
        unit="months",
        label="Time between quota reviews",
        source=PROPOSED,
        ge=1,
        le=12_000,
    )
    predation_rate: float = parameter(
        0.0,
        "Mortality from predators: each month each shark dies with chance 1 - exp(-this / 12).",
        unit="per year",
        source=PROPOSED,
        ge=0,
        le=1_000,
    )
    length_cv: float = parameter(
        0.0,
        "Each shark's length has a lifelong factor max(0.1, 1 + this x z), with z standard normal.",
        label="Variation in length at age (CV)",
        source=PROPOSED,
        ge=0,
        le=10,
    )

    @property
    def patches(self) -> int:
        return self.rows * self.columns

    @property
    def founders(self) -> int:
        return self.patches * self.sharks_per_patch

    @property
    def litter_range(self) -> tuple[int, int]:
        return self.litter_min + self.litter_shift, self.litter_max + self.litter_shift

    @property
    def maturity_range(self) -> tuple[int, int]:
        return self.maturity_min_years + self.maturity_shift_years, self.maturity_max_years + self.maturity_shift_years

    @property
    def most_on_a_patch(self) -> int:
        """An upper bound on a patch's sharks: it breeds only below capacity, and at worst every shark has a litter."""
        return max(self.sharks_per_patch, int(self.patch_capacity) * (1 + self.litter_range[1]))

    @property
    def senses_with_error(self) -> bool:
        return self.communication and self.sensing_cv > 0

    @property
    def fishers_stray(self) -> bool:
        return self.local_harvesting and self.stray_chance > 0

    @property
    def legal_age_varies(self) -> bool:
        return self.length_cv > 0 and self.min_length > 0

    @model_validator(mode="after")
    def _ranges_are_in_order(self) -> Self:
        for low, high in (("litter_min", "litter_max"), ("maturity_min_years", "maturity_max_years")):
            if getattr(self, low) > getattr(self, high):
                raise ValueError(f"{low} is {getattr(self, low)}, but must be at most {high} ({getattr(self, high)})")
        return self

    @model_validator(mode="after")
    def _shifts_stay_in_range(self) -> Self:
        for shift, (low, high), most in (
            ("litter_shift", self.litter_range, MOST_PUPS),
            ("maturity_shift_years", self.maturity_range, MOST_YEARS),
        ):
            if low < 0 or high > most:
                raise ValueError(
                    f"{shift} is {getattr(self, shift)}, which gives a range of {low} to {high}; "
                    f"it must stay within 0 to {most:,}"
                )
        return self

    @model_validator(mode="after")
    def _size_is_within_limits(self) -> Self:
        sharks = self.patches * self.most_on_a_patch
        if sharks > MOST_SHARKS:
            raise ValueError(f"{self._describe_size()}; the limit is {MOST_SHARKS:,}")
        if sharks * self.months > MOST_SHARK_MONTHS:
            raise ValueError(
                f"months is {self.months:,}, but must be at most {MOST_SHARK_MONTHS // sharks:,}, "
                f"since {self._describe_size()}"
            )
        sightings = self.fishers * self.patches * self.months
        if self.senses_with_error and sightings > MOST_SIGHTINGS:
            raise ValueError(
                f"with sensing_cv above 0, fishers ({self.fishers:,}) x rows ({self.rows}) x columns ({self.columns}) "
                f"x months ({self.months:,}) is {sightings:,}; the limit is {MOST_SIGHTINGS:,}"
            )
        return self

    def _describe_size(self) -> str:
        """Describe how many sharks the grid could come to hold, for an error message."""
        return (
            f"rows ({self.rows}) x columns ({self.columns}) with sharks_per_patch {self.sharks_per_patch:,}, "
            f"patch_capacity {self.patch_capacity:,.12g} and litters of up to {self.litter_range[1]:,} "
            f"can come to hold {self.patches * self.most_on_a_patch:,} sharks"
        )

"""The options of an assessment. The planner checks config with them, so this module imports no NumPy."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from fishsim.validation import Settings, show, validate

DEFAULT_WINDOW = 5
DEFAULT_K_RANGE = (0.01, 10.0)
DEFAULT_MAX_FRACTION = 0.8
DEFAULT_SEED = 0
# Without a linf_range, Linf is searched between these multiples of the largest midpoint.
LINF_MULTIPLES = (0.5, 1.5)
LEAST_K, MOST_K = 0.001, 100.0
LEAST_LINF, MOST_LINF = 1e-6, 1e9


def _odd(window: int) -> int:
    if window % 2 == 0:
        raise ValueError(f"{window} is even, but a centred window must be odd, such as {window - 1} or {window + 1}")
    return window


def _in_order(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] > ends[1]:
        raise ValueError(f"the ends of {show(ends)} cross; give the lower one first")
    return ends


Linf = Annotated[float, Field(ge=LEAST_LINF, le=MOST_LINF)]
K = Annotated[float, Field(ge=LEAST_K, le=MOST_K)]
LinfRange = Annotated[tuple[Linf, Linf], AfterValidator(_in_order)]
KRange = Annotated[tuple[K, K], AfterValidator(_in_order)]
Window = Annotated[int, Field(ge=3, le=99), AfterValidator(_odd)]
MaxAge = Annotated[float, Field(gt=0, le=1000)]
Midpoint = Annotated[float, Field(ge=0, le=MOST_LINF)]
MaxFraction = Annotated[float, Field(gt=0, le=1)]


class AssessmentOptions(Settings):
    """Lengths are in the unit of the data, and rates are per year."""

    window: Window = Field(
        default=DEFAULT_WINDOW,
        description="Bins in ELEFAN's moving average: odd, and about the width of a young cohort.",
    )
    seasonal: bool = Field(
        default=False, description="Also fit a yearly swing in growth: its amplitude and winter point."
    )
    linf_range: LinfRange | None = Field(
        default=None,
        description=f"Lowest and highest Linf to search. By default {LINF_MULTIPLES[0]:g} to {LINF_MULTIPLES[1]:g} "
        "times the largest midpoint.",
    )
    k_range: KRange = Field(default=DEFAULT_K_RANGE, description="Lowest and highest K to search, per year.")
    max_age: MaxAge | None = Field(
        default=None,
        description="Oldest age that ELEFAN scores, in years. By default the age at 95% of Linf, rounded up.",
    )
    linf: Linf | None = Field(
        default=None, description="A known Linf, which is then not searched. With k, ELEFAN is skipped."
    )
    k: K | None = Field(
        default=None, description="A known K per year, which is then not searched. With linf, skips ELEFAN."
    )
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
    natural_mortality: float | None = Field(
        default=None, ge=0, le=100, description="M per year. With it, F and the exploitation rate are estimated too."
    )
    bootstrap: int = Field(
        default=200, ge=0, le=100_000, description="Refits to resampled fish, which give the 95% intervals; 0 for none."
    )
    seed: int = Field(
        default=DEFAULT_SEED, ge=0, lt=2**64, description="The root of the search's and the bootstrap's luck."
    )

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.first is not None and self.last is not None and self.first > self.last:
            raise ValueError(f"first is {self.first:g}, but must be at most last ({self.last:g})")
        if self.linf is not None and self.linf_range is not None:
            raise ValueError(f"give linf ({self.linf:g}) or linf_range ({show(self.linf_range)}), not both")
        if self.k is not None and self.k_range != DEFAULT_K_RANGE:
            raise ValueError(f"give k ({self.k:g}) or k_range ({show(self.k_range)}), not both")
        return self

    @property
    def growth_is_known(self) -> bool:
        return self.linf is not None and self.k is not None


def check_options(**options: Any) -> AssessmentOptions:
    """The options, or an `InputError` that names the one at fault."""
    return validate(AssessmentOptions, options, noun="option")

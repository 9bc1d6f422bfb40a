"""The options that all methods share, with limits and defaults. The planner reads them, so there is no NumPy here."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from fishsim.utils.validation import Settings, show, validate

DEFAULT_WINDOW = 5
WIDEST_WINDOW = 99
DEFAULT_K_RANGE = (0.01, 10.0)
DEFAULT_MAX_FRACTION = 0.8
DEFAULT_SEED = 0
DEFAULT_BOOTSTRAP = 200
# Without a linf_range, Linf is searched between these multiples of the largest midpoint.
LINF_MULTIPLES = (0.5, 1.5)
LEAST_K, MOST_K = 0.001, 100.0
LEAST_LINF, MOST_LINF = 1e-6, 1e9

Range = tuple[float, float]


def _odd(window: int) -> int:
    if window % 2 == 0:
        raise ValueError(f"{window} is even, but a centred window must be odd, such as {window - 1} or {window + 1}")
    return window


def _in_order(ends: Range) -> Range:
    if ends[0] > ends[1]:
        raise ValueError(f"the ends of {show(ends)} cross; give the lower one first")
    return ends


Linf = Annotated[float, Field(ge=LEAST_LINF, le=MOST_LINF)]
K = Annotated[float, Field(ge=LEAST_K, le=MOST_K)]
LinfRange = Annotated[tuple[Linf, Linf], AfterValidator(_in_order)]
KRange = Annotated[tuple[K, K], AfterValidator(_in_order)]
Window = Annotated[int, Field(ge=3, le=WIDEST_WINDOW), AfterValidator(_odd)]
MaxAge = Annotated[float, Field(gt=0, le=1000)]
Midpoint = Annotated[float, Field(ge=0, le=MOST_LINF)]
MaxFraction = Annotated[float, Field(gt=0, le=1)]
Refits = Annotated[int, Field(ge=0, le=100_000)]
GrowthMethod = Literal["mixture", "elefan"]


class CommonOptions(Settings):
    """The options that all assessment methods share."""

    method: GrowthMethod = Field(
        default="mixture",
        description="How to estimate growth: by a mixture of cohorts, or by elefan. The other is a second opinion.",
    )
    linf: Linf | None = Field(
        default=None, description="A known Linf, which is then not estimated. With k, growth is not fitted."
    )
    k: K | None = Field(
        default=None, description="A known K per year, which is then not estimated. With linf, growth is not fitted."
    )
    linf_range: LinfRange | None = Field(
        default=None,
        description=f"Lowest and highest Linf to allow. By default ELEFAN searches {LINF_MULTIPLES[0]:g} to "
        f"{LINF_MULTIPLES[1]:g} times the largest midpoint.",
    )
    k_range: KRange = Field(default=DEFAULT_K_RANGE, description="Lowest and highest K to allow, per year.")
    bootstrap: Refits = Field(
        default=DEFAULT_BOOTSTRAP,
        description="Draws that carry the uncertainty in growth into later estimates; for ELEFAN and the catch curve, "
        "refits to resampled fish. 0 for none.",
    )
    seed: int = Field(default=DEFAULT_SEED, ge=0, lt=2**64, description="The seed of the search and of the bootstrap.")

    @model_validator(mode="after")
    def _check_known_growth(self) -> Self:
        if self.linf is not None and self.linf_range is not None:
            raise ValueError(f"give linf ({self.linf:g}) or linf_range ({show(self.linf_range)}), not both")
        if self.k is not None and self.k_range != DEFAULT_K_RANGE:
            raise ValueError(f"give k ({self.k:g}) or k_range ({show(self.k_range)}), not both")
        return self

    @classmethod
    def checked(cls, **options: Any) -> Self:
        """Validate the options and return them. Raise an `InputError` that names any option at fault."""
        return validate(cls, options, noun="option")

    @property
    def growth_is_known(self) -> bool:
        return self.linf is not None and self.k is not None

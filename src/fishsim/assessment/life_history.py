"""The defaults, ranges and checks of life-history parameters. The planner reads them, so there is no NumPy here."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from fishsim.assessment.options import MaxAge
from fishsim.errors import InputError
from fishsim.utils.validation import Settings, validate

DEFAULT_LINF_CV = 0.1
DEFAULT_EXPONENT = 3.0
DEFAULT_WEIGHT_SCALE = 1e-5

Length = Annotated[float, Field(gt=0, le=1e9)]
Rate = Annotated[float, Field(gt=0, le=100)]
MOverK = Annotated[float, Field(ge=0.01, le=100)]
Temperature = Annotated[float, Field(gt=0, le=45)]
LinfCv = Annotated[float, Field(ge=0, le=0.4)]
Exponent = Annotated[float, Field(ge=0, le=10)]
WeightScale = Annotated[float, Field(gt=0)]


def check_lengths(
    linf: float | None,
    maturity_50: float | None,
    maturity_95: float | None,
    selectivity_50: float | None,
    selectivity_95: float | None,
) -> None:
    """Raise a `ValueError` unless the lengths that are given are in order."""
    for name, length in (("maturity_50", maturity_50), ("maturity_95", maturity_95)):
        if linf is not None and length is not None and length >= linf:
            raise ValueError(
                f"{name} is {length:g}, but must be below linf ({linf:.4g}): fish mature before they stop growing. "
                "Check that both are in the unit of the lengths"
            )
    for name, half, most in (("maturity", maturity_50, maturity_95), ("selectivity", selectivity_50, selectivity_95)):
        if half is not None and most is not None and most < half:
            raise ValueError(f"{name}_95 is {most:g}, but must be at least {name}_50 ({half:g})")
    if linf is not None and selectivity_50 is not None and selectivity_50 >= linf:
        raise ValueError(f"selectivity_50 is {selectivity_50:g}, but must be below linf ({linf:.4g})")


class _Arguments(Settings):
    """The life-history arguments of all estimators, for validation. Each estimator says which it requires."""

    linf: Length | None = None
    k: Rate | None = None
    natural_mortality: Rate | None = None
    m_over_k: MOverK | None = None
    max_age: MaxAge | None = None
    temperature: Temperature | None = None
    maturity_50: Length | None = None
    maturity_95: Length | None = None
    selectivity_50: Length | None = None
    selectivity_95: Length | None = None
    linf_cv: LinfCv | None = None
    weight_scale: WeightScale | None = None
    weight_exponent: Exponent | None = None
    fecundity_exponent: Exponent | None = None

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        check_lengths(self.linf, self.maturity_50, self.maturity_95, self.selectivity_50, self.selectivity_95)
        return self


def check_arguments(needed: dict[str, Any], **optional: Any) -> None:
    """Raise an `InputError` that names the argument at fault. Those that are `needed` may not be None."""
    validate(_Arguments, needed | optional, noun="argument")
    if absent := [name for name, value in needed.items() if value is None]:
        raise InputError(f"{' and '.join(absent)} must be given.")

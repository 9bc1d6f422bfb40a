"""Natural mortality from the published relations with longevity, growth and temperature."""

import math
from dataclasses import asdict, dataclass

from fishsim.assessment.life_history import check_arguments
from fishsim.assessment.table import CENTIMETRES
from fishsim.errors import InputError, suggest

NEEDS = {
    "then_age": ("max_age",),
    "then_growth": ("linf", "k", "length_unit"),
    "hamel_cope_age": ("max_age",),
    "hamel_cope_growth": ("k",),
    "pauly": ("linf", "k", "length_unit", "temperature"),
    "jensen": ("k",),
}


@dataclass(frozen=True)
class NaturalMortality:
    """Natural mortality M per year by each estimator. An estimator that lacks an input gives NaN."""

    then_age: float
    then_growth: float
    hamel_cope_age: float
    hamel_cope_growth: float
    pauly: float
    jensen: float

    @property
    def estimates(self) -> dict[str, float]:
        """Return M by the name of each estimator whose inputs were given."""
        return {name: value for name, value in asdict(self).items() if not math.isnan(value)}

    @property
    def default_estimator(self) -> str:
        return "then_growth" if math.isnan(self.hamel_cope_age) else "hamel_cope_age"

    @property
    def default(self) -> float:
        """Return M by `hamel_cope_age` if the oldest age is known, and otherwise by `then_growth`."""
        return float(getattr(self, self.default_estimator))


def natural_mortality(
    *,
    linf: float | None = None,
    k: float | None = None,
    max_age: float | None = None,
    temperature: float | None = None,
    unit: str | None = "cm",
) -> NaturalMortality:
    """Estimate natural mortality in every way that the inputs allow.

    The estimators are those of Then et al. (2015), Hamel & Cope (2022), Pauly (1980) and Jensen (1996).

    Args:
        linf: The asymptotic length, in `unit`.
        k: The von Bertalanffy growth rate, per year.
        max_age: The oldest age observed, in years. Never derive it from K.
        temperature: The water's yearly mean, in °C and above 0.
        unit: `cm`, `mm`, `m` or `in`. With None, the estimators that use Linf are left out.

    Returns:
        M per year as `then_age`, `then_growth`, `hamel_cope_age`, `hamel_cope_growth`, `pauly` and `jensen`, each NaN
        where an input is missing, and the `default` among them.

    Raises:
        InputError: If neither `k` nor `max_age` is given, since every estimator needs one.

    Example:
        >>> m = natural_mortality(linf=80, k=0.5, max_age=8)
        >>> print(f"{m.hamel_cope_age:.3f} {m.then_growth:.3f} {m.pauly}")
        0.675 0.585 nan
    """
    check_arguments({}, linf=linf, k=k, max_age=max_age, temperature=temperature)
    if k is None and max_age is None:
        raise InputError("every estimator of natural mortality needs k or max_age. Give at least one.")
    if unit is not None and unit not in CENTIMETRES:
        raise InputError(f"unknown unit '{unit}'. {suggest(unit, CENTIMETRES)}")
    linf, k, max_age, temperature = (math.nan if value is None else value for value in (linf, k, max_age, temperature))
    return apply_estimators(linf * CENTIMETRES[unit] if unit else math.nan, k, max_age, temperature)


def apply_estimators(linf_cm: float, k: float, max_age: float, temperature: float) -> NaturalMortality:
    """Estimate M as `natural_mortality` does, but without validation. Pass NaN for an unknown input."""
    return NaturalMortality(
        then_age=4.899 * max_age**-0.916,
        then_growth=4.118 * k**0.73 * linf_cm**-0.33,
        hamel_cope_age=5.4 / max_age,
        hamel_cope_growth=1.55 * k,
        pauly=10**-0.0066 * linf_cm**-0.279 * k**0.6543 * temperature**0.4634,
        jensen=1.5 * k,
    )

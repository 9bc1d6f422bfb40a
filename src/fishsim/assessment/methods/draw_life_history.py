"""The life history behind the status methods: M by each estimator, and draws for the uncertainty in Linf, K and M."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from fishsim.assessment.methods.base import LENGTH_UNIT, Method, MethodInput, MethodOutput, TableShape
from fishsim.assessment.status.options import (
    AGE_MORTALITY_LOG_SD,
    FITTED_LINF_LOG_SD,
    GIVEN_LINF_LOG_SD,
    GIVEN_MORTALITY_LOG_SD,
    GROWTH_MORTALITY_LOG_SD,
    StatusOptions,
    flags,
)
from fishsim.errors import InputError
from fishsim.lazy import np, pd
from fishsim.stats.estimate import Estimate
from fishsim.utils.formatting import significant

if TYPE_CHECKING:
    from fishsim.assessment.mortality.natural import NaturalMortality
    from fishsim.utils.arrays import Numbers

_LIFE_COLUMNS = ("quantity", "estimate", "ci_low", "ci_high", "source")
_ESTIMATOR_COLUMNS = ("estimator", "natural_mortality", "in_use", "needs")
_SETTINGS = ("maturity_50", "maturity_95", "linf_cv", "weight_scale", "weight_exponent", "fecundity_exponent")


class Rates(NamedTuple):
    """One set of life-history parameters. An unknown value is NaN."""

    linf: float
    k: float
    natural_mortality: float
    m_over_k: float


@dataclass(frozen=True)
class LifeHistory:
    """The `best` estimates of the life-history parameters, and `draws` that represent their uncertainty.

    `estimator` names the estimator of M, and is None if M or M/K was given. If Linf or M/K is unknown, `missing` names
    the options that would supply it.
    """

    best: Rates
    draws: list[Rates]
    estimator: str | None
    missing: str | None


def _run(inputs: MethodInput, options: StatusOptions) -> MethodOutput:
    linf, k = inputs.estimate("linf").value, inputs.estimate("k").value
    unit = inputs.table.unit
    estimates = _estimate_mortality(linf, k, unit, options)
    lacking = _lacking_inputs(linf, k, unit, options)
    estimator = _choose_estimator(options, lacking)

    def rates(linf: float, k: float, error: float) -> Rates:
        if options.m_over_k:
            return Rates(linf, k, options.m_over_k * error * k, options.m_over_k * error)
        m = getattr(_estimate_mortality(linf, k, unit, options), estimator) if estimator else options.given_mortality
        m = (m or math.nan) * error
        return Rates(linf, k, m, m / k)

    errors = np.exp(_mortality_log_sd(options, estimator) * _stratified_normals(options, "mortality"))
    draws = zip(_linf_draws(inputs, options).tolist(), inputs.draws("k").tolist(), errors.tolist(), strict=True)
    best = rates(float(linf), float(k), 1.0)
    life = LifeHistory(best, [rates(*draw) for draw in draws], estimator, _missing(best, estimator, lacking))
    found = MethodOutput(result=life)
    if not life.missing:
        found.tables["life_history"] = _life_table(life, options)
    if estimates.estimates:
        rows = [
            (name, getattr(estimates, name), name == estimator, flags(*needs) if needs else "")
            for name, needs in lacking.items()
        ]
        found.tables["natural_mortality"] = pd.DataFrame(rows, columns=_ESTIMATOR_COLUMNS)
    if estimator and not math.isnan(best.natural_mortality):
        found.sentences = [f"Natural mortality M is {significant(best.natural_mortality)} per year, by {estimator}."]
    return found


def _estimate_mortality(linf: float, k: float, unit: str | None, options: StatusOptions) -> NaturalMortality:
    from fishsim.assessment.mortality.natural import apply_estimators
    from fishsim.assessment.table import CENTIMETRES

    linf_cm = linf * CENTIMETRES[unit] if unit else math.nan
    return apply_estimators(linf_cm, k, options.max_age or math.nan, options.temperature or math.nan)


def _lacking_inputs(linf: float, k: float, unit: str | None, options: StatusOptions) -> dict[str, list[str]]:
    from fishsim.assessment.mortality.natural import NEEDS

    has = {"linf": linf > 0, "k": k > 0, "length_unit": unit, "max_age": options.max_age}
    has["temperature"] = options.temperature
    return {estimator: [name for name in needs if not has[name]] for estimator, needs in NEEDS.items()}


def _choose_estimator(options: StatusOptions, lacking: dict[str, list[str]]) -> str | None:
    if isinstance(named := options.natural_mortality, str):
        # Missing Linf or K is no error in the options: the data may just be unable to estimate growth.
        if absent := [name for name in lacking[named] if name not in ("linf", "k")]:
            why = " It takes Linf in centimetres, and the file does not give its unit." * ("length_unit" in absent)
            raise InputError(f"natural_mortality: the estimator {named} needs {flags(*absent)}.{why}")
        return named
    if options.natural_mortality is not None or options.m_over_k:
        return None
    return "hamel_cope_age" if options.max_age else "then_growth"


def _missing(best: Rates, estimator: str | None, lacking: dict[str, list[str]]) -> str | None:
    if best.linf > 0 and best.m_over_k > 0:
        return None
    if math.isnan(best.k):
        growth = ["linf"] if math.isnan(best.linf) else []
        if best.m_over_k > 0:
            return flags(*growth)
        if best.natural_mortality > 0:
            return flags(*growth, "k")
        return f"{flags(*growth, 'm_over_k')} (or --k)"
    if math.isnan(best.linf):
        return flags("linf")
    if estimator and "length_unit" in lacking[estimator]:
        return (
            f"--natural-mortality, --m-over-k, --max-age or --length-unit (the estimator {estimator} takes Linf in "
            "centimetres, and the file does not give its unit)"
        )
    return "a --natural-mortality above 0"


def _mortality_log_sd(options: StatusOptions, estimator: str | None) -> float:
    if options.mortality_doubt is not None:
        return options.mortality_doubt
    if estimator is None:
        return GIVEN_MORTALITY_LOG_SD
    return AGE_MORTALITY_LOG_SD if estimator.endswith("_age") else GROWTH_MORTALITY_LOG_SD


def _linf_draws(inputs: MethodInput, options: StatusOptions) -> Numbers:
    """Return the growth fit's draws of Linf, with noise added if their log SD is below the assumed uncertainty."""
    draws = inputs.draws("linf")
    usual = GIVEN_LINF_LOG_SD if options.linf else FITTED_LINF_LOG_SD
    log_sd = usual if options.linf_doubt is None else options.linf_doubt
    variance = np.nanvar(np.log(draws)) if np.isfinite(draws).any() else 0
    draws = draws * np.exp(math.sqrt(max(log_sd**2 - variance, 0)) * _stratified_normals(options, "linf"))
    # Maturity is given, so a draw of Linf below it must be wrong.
    return np.where(draws > (options.maturity_95 or options.maturity_50 or 0), draws, np.nan)


def _stratified_normals(options: StatusOptions, name: str) -> Numbers:
    """Return evenly spaced standard normal quantiles in random order, so that intervals depend less on the seed."""
    from scipy.special import ndtri

    from fishsim.utils.seeds import generator

    order = generator(options.seed, None, f"doubt in {name}").permutation(options.bootstrap)
    return np.asarray(ndtri((order + 0.5) / max(options.bootstrap, 1)))


def _life_table(life: LifeHistory, options: StatusOptions) -> pd.DataFrame:
    sources = {
        "linf": "given" if options.linf else "fitted",
        "k": "given" if options.k else "fitted",
        "natural_mortality": "M/K times K" if options.m_over_k else life.estimator or "given",
        "m_over_k": "given" if options.m_over_k else "M over K",
    }
    rows = [
        (name, *Estimate.from_draws(value, [getattr(draw, name) for draw in life.draws])[:3], sources[name])
        for name, value in life.best._asdict().items()
    ]
    for name in _SETTINGS:
        value = getattr(options, name)
        source = "default" if value == StatusOptions.model_fields[name].default else "given"
        rows.append((name, math.nan if value is None else value, math.nan, math.nan, source))
    return pd.DataFrame(rows, columns=_LIFE_COLUMNS).dropna(subset="estimate").reset_index(drop=True)


METHOD = Method(
    "life_history",
    _run,
    StatusOptions,
    after=("mortality",),
    tables={
        "life_history": TableShape("The life history that status rests on", _LIFE_COLUMNS, "estimate", on_page=True),
        "natural_mortality": TableShape("Natural mortality by each estimator", _ESTIMATOR_COLUMNS, on_page=True),
    },
    labels={
        "natural_mortality": ("M", "per year"),
        "m_over_k": ("M/K", ""),
        "maturity_50": ("Length at 50% maturity", LENGTH_UNIT),
        "maturity_95": ("Length at 95% maturity", LENGTH_UNIT),
        "linf_cv": ("CV of Linf among fish", ""),
    },
    place=38,
)

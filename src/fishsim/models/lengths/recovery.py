"""Simulation testing: run the assessment's estimators on simulated samples, and compare them with the truth."""

from fishsim.assessment.elefan.fitting import GrowthFit
from fishsim.assessment.growth import gain_error, phi_prime
from fishsim.assessment.method import Evidence
from fishsim.assessment.methods import elefan
from fishsim.assessment.methods.growth import AGREE_WITHIN, as_growth_fit
from fishsim.assessment.methods.mortality import refit_catch_curves
from fishsim.assessment.mortality import convert_catch
from fishsim.assessment.options import AssessmentOptions
from fishsim.assessment.pooling import by_month
from fishsim.assessment.table import LengthTable
from fishsim.models.lengths.parameters import LengthParameters
from fishsim.stats.estimate import Estimate

Answer = tuple[GrowthFit, dict[str, Estimate]]


def recover(parameters: LengthParameters, table: LengthTable, seed: int) -> dict[str, float | None]:
    """Estimate growth and mortality from the samples, and return the estimates and their errors as outcomes.

    If the method gives no growth curve, only `answered`, `right` and `wrong` are returned, each as 0.
    """
    options = AssessmentOptions(
        method=parameters.growth_method,
        window=parameters.window,
        seasonal=parameters.seasonal,
        linf_range=parameters.linf_range,
        k_range=parameters.k_range,
        max_age=parameters.elefan_max_age,
        first=parameters.catch_curve_first,
        last=parameters.catch_curve_last,
        max_fraction=parameters.max_fraction,
        bootstrap=parameters.elefan_refits,
        seed=seed,
    )
    answer = (_by_elefan if options.method == "elefan" else _by_mixture)(table, options)
    if answer is None:
        return {"answered": 0, "right": 0, "wrong": 0}
    fit, estimates = answer
    miss = gain_error((fit.linf, fit.k), (parameters.linf, parameters.k), by_month(table).usual_lengths)
    outcomes: dict[str, float | None] = {
        "answered": 1,
        "right": miss <= AGREE_WITHIN,
        "wrong": miss > AGREE_WITHIN,
        "gain_error": 100 * miss if miss < float("inf") else None,
        "rn": fit.rn,
        "at_bound": bool(fit.at_bounds),
    }
    truths = {
        "linf": parameters.linf,
        "k": parameters.k,
        "phi_prime": phi_prime(parameters.linf, parameters.k),
        "z": _total_mortality(parameters),
    }
    for name, truth in truths.items():
        value, low, high, _ = estimates[name]
        outcomes |= {f"{name}_estimate": value, f"{name}_error": _percent_error(value, truth)}
        outcomes[f"{name}_held"] = low <= truth <= high if truth is not None and low <= high else None
    return outcomes


def _by_mixture(table: LengthTable, options: AssessmentOptions) -> Answer | None:
    from fishsim.assessment.mixture.fit import fit_cohorts  # jobs that try only ELEFAN need not load it

    cohorts = fit_cohorts(table, linf_range=options.linf_range, k_range=options.k_range)
    if cohorts.problem:
        return None
    fit, estimates = as_growth_fit(table, cohorts, options), dict(cohorts.estimates)
    if options.bins_are_chosen:
        estimates["z"] = Estimate(convert_catch(table, fit.linf, fit.k, options).z)
    return fit, estimates


def _by_elefan(table: LengthTable, options: AssessmentOptions) -> Answer | None:
    fit = elefan.fit(table, options, options.window_for(table))
    if fit is None:
        return None
    findings = elefan.with_intervals(Evidence(table, options, {}), options, fit)
    [z_draws] = refit_catch_curves(Evidence(table, options, {"elefan": findings}), options, [slice(None)])
    z = Estimate.from_draws(convert_catch(table, fit.linf, fit.k, options).z, z_draws)
    return fit, findings.estimates | {"z": z}


def _total_mortality(parameters: LengthParameters) -> float | None:
    """Return the true Z, M + Fmax, or None if no single Z applies to all fish past the left limb of selection."""
    if len(set(parameters.mortality_by_age)) > 1 or (parameters.r50 is not None and parameters.fishing_mortality):
        return None
    return parameters.mortality_by_age[0] + parameters.fishing_mortality


def _percent_error(estimate: float, truth: float | None) -> float | None:
    """Return the relative error in percent, or None if the truth is missing or is 0 to within rounding."""
    return None if truth is None or abs(truth) < 1e-9 else 100 * (estimate - truth) / abs(truth)

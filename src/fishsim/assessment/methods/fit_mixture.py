"""The default method: growth and Z from a mixture of cohorts, withheld when the data cannot support them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from fishsim.assessment.methods.base import Method, MethodInput, MethodOutput, TableShape, table_of
from fishsim.assessment.options import CommonOptions
from fishsim.lazy import np, pd
from fishsim.utils.notes import Note, warning
from fishsim.utils.seeds import generator

if TYPE_CHECKING:
    from fishsim.assessment.growth.mixture.fitting import CohortFit

WEAK_MARGIN = 25.0
_FEW_MONTHS = 2
# A cohort with less than this share of a sample could not be seen in a figure.
_LEAST_SHOWN = 0.002


def _run(inputs: MethodInput, options: CommonOptions) -> MethodOutput:
    if options.growth_is_known:
        return MethodOutput()
    from fishsim.assessment.growth.mixture.fitting import fit_cohorts

    fit = fit_cohorts(
        inputs.table, linf=options.linf, k=options.k, linf_range=options.linf_range, k_range=options.k_range
    )
    found = MethodOutput(result=fit)
    if fit.best:
        found.tables = _fitted_tables(fit)
        found.figures["cohorts"] = _figure(fit)
    if options.method == "mixture":
        found.estimates = {
            name: estimate._replace(n=options.bootstrap * estimate.known) for name, estimate in fit.estimates.items()
        }
        found.draws = _draws(fit, options)
        found.warnings = list(_warnings(fit))
    if fit.samples.bin_width > inputs.table.bin_width:
        found.warnings.append(
            warning(
                "heaped_lengths",
                f"the lengths pile up at multiples of {fit.samples.bin_width:g}, as if some were rounded. The mixture "
                "was fitted in bins of that width. "
                "ELEFAN takes the heaps for cohorts unless you set that bin_width too.",
            )
        )
    return found


def _draws(fit: CohortFit, options: CommonOptions) -> dict[str, Any]:
    from fishsim.assessment.growth.von_bertalanffy import yearly_gain

    if fit.doubt is None:
        return {}
    linf, k, z = fit.doubt.draws(options.bootstrap, generator(options.seed, None, "mixture")).T
    bounded_linf = np.full_like(linf, options.linf) if options.linf else linf.clip(*options.linf_range or (0, math.inf))
    bounded_k = np.full_like(k, options.k) if options.k else k.clip(*options.k_range)
    return {
        "gain": yearly_gain(bounded_linf, bounded_k, fit.samples.usual_lengths),
        "linf": bounded_linf,
        "k": bounded_k,
        "phi_prime": np.log10(bounded_k * bounded_linf**2),
        "z": z,
        "at_bound": ~(np.isclose(linf, bounded_linf) & np.isclose(k, bounded_k)),
    }


def _fitted_tables(fit: CohortFit) -> dict[str, pd.DataFrame]:
    """Tabulate the observed and fitted counts, in the bins that were fitted and rescaled to the original totals."""
    assert fit.best
    problem, model = fit.best.model.problem, fit.best.model
    to_fish = (fit.samples.fish / problem.samples.sizes)[:, None]
    parts = model.predict(fit.best.point)[0] * to_fish[..., None]
    months, lengths = np.array(fit.samples.names)[:, None], (problem.samples.lengths * problem.scale).round(9)
    year_classes = math.floor(fit.samples.times.min()) + model.youngest[:, None] - np.arange(model.cohorts)
    cohorts = table_of(
        month=months[..., None], cohort=year_classes.astype(int)[..., None], mid_length=lengths, fitted=parts[:, :-1]
    )
    is_shown = parts[:, :-1].sum(axis=2) >= _LEAST_SHOWN * fit.samples.fish[:, None]
    counts = (problem.samples.counts * to_fish).round(9)
    return {
        "fitted_samples": table_of(month=months, mid_length=lengths, count=counts, fitted=parts[:, -1]),
        "fitted_cohorts": cohorts[np.repeat(is_shown.ravel(), len(lengths))].reset_index(drop=True),
    }


def _figure(fit: CohortFit) -> dict[str, Any]:
    reading = (
        f"These cohorts are not to be believed: {fit.problem}."
        if fit.problem
        else "Trust the estimates only if the cohorts sit on modes that you can see, and follow them from date to date."
    )
    return {
        "kind": "composition",
        "table": "fitted_samples",
        "x": "mid_length",
        "y": "count",
        "fitted": "fitted",
        "panels": "month",
        "curves": {"table": "fitted_cohorts", "y": "fitted", "each": "cohort"},
        "title": "The best cohorts, which the samples do not support"
        if fit.problem
        else "The fitted cohorts over each sample",
        "caption": f"Bars are the fish, each colour is a year class, and the black line is their sum. {reading}",
    }


def _warnings(fit: CohortFit) -> Iterator[Note]:
    if fit.problem:
        return
    if fit.margin < WEAK_MARGIN:
        yield (
            warning(
                "faint_cohorts",
                f"the cohorts are faint: their margin of evidence is {fit.margin:.0f}, and under {WEAK_MARGIN:.0f} "
                "real surveys have often misled. Look at the fitted cohorts, and check the growth against aged fish.",
            )
        )
    if len(fit.samples.names) <= _FEW_MONTHS:
        yield warning(
            "too_few_samples",
            "too few samples: with only two months, a mode is easily joined to the wrong one. Add other dates.",
        )
    for name, end in fit.at_bounds.items():
        yield (
            warning(
                "at_search_bound",
                f"{name} is held at the search bound {end:.4g}, and the best curve lies beyond it. "
                f"Widen {name}_range if that is plausible.",
            )
        )


METHOD = Method(
    "mixture",
    _run,
    tables={
        "fitted_samples": TableShape(
            "Each month's fish and the mixture's fit", ("month", "mid_length", "count", "fitted")
        ),
        "fitted_cohorts": TableShape("Each cohort's part of that fit", ("month", "cohort", "mid_length", "fitted")),
    },
    labels={"month": ("Month", ""), "cohort": ("Year class", "")},
    place=10,
)

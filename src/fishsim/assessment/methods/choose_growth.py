"""The growth that an assessment reports: the user's, or the chosen method's estimate compared with the other's."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from fishsim.assessment.growth.options import ElefanOptions, GrowthOptions
from fishsim.assessment.methods.base import LENGTH_UNIT, Method, MethodInput, MethodOutput, TableShape
from fishsim.assessment.methods.fit_mixture import WEAK_MARGIN
from fishsim.assessment.mortality.options import MortalityOptions
from fishsim.assessment.options import LEAST_K, MOST_K
from fishsim.lazy import pd
from fishsim.stats.estimate import Estimate
from fishsim.utils.formatting import significant
from fishsim.utils.notes import Note, warning

if TYPE_CHECKING:
    from fishsim.assessment.growth.elefan.fitting import GrowthFit
    from fishsim.assessment.growth.mixture.fitting import CohortFit
    from fishsim.assessment.table import LengthTable

# Two curves agree if their yearly growth over the sampled lengths differs by no more than this share, on average.
AGREE_WITHIN = 0.25
_COMPARED = ("source", "linf", "k", "gain", "verdict")


def _run(inputs: MethodInput, options: GrowthOptions) -> MethodOutput:
    from fishsim.assessment.growth.cohort_curves import cohort_curves
    from fishsim.assessment.growth.von_bertalanffy import phi_prime

    given = {name: Estimate(value) for name, value in (("linf", options.linf), ("k", options.k)) if value}
    if options.linf and options.k:
        return MethodOutput(
            estimates=given | {"phi_prime": Estimate(phi_prime(options.linf, options.k))},
            sentences=[f"Growth was given: Linf {significant(options.linf)} and K {significant(options.k)} per year."],
        )

    cohorts: CohortFit = inputs.outputs["mixture"].result
    elefan: GrowthFit | None = inputs.outputs["elefan"].result
    by_elefan = options.method == "elefan" and elefan is not None
    fit = elefan if elefan and by_elefan else as_growth_fit(inputs.table, cohorts, options)
    details = ("anchor", *("amplitude", "winter_point") * options.seasonal, "rn")
    estimates = {name: inputs.estimate(name) for name in ("gain", "linf", "k", "phi_prime")} | given
    estimates |= {name: inputs.estimate(name) if by_elefan else Estimate(getattr(fit, name)) for name in details}
    found = MethodOutput(estimates, details=details, result=fit)
    found.tables["growth_methods"] = _compare(cohorts, elefan, options)
    if not estimates["gain"].known:
        problem = cohorts.problem or "no sample has a peak for ELEFAN to follow"
        found.sentences = [f"These data cannot tell how fast the fish grow: {problem}."]
        found.warnings = [
            warning(
                "growth_not_estimated",
                f"the data cannot tell growth, as {problem}. {cohorts.advice or 'Try the default method.'}",
            )
        ]
        return found

    oldest = options.oldest_scored if by_elefan or not cohorts.best else cohorts.best.model.cohorts
    found.tables["growth_curves"] = cohort_curves(inputs.table, fit, oldest)
    verdict = _verdict(cohorts, elefan, by_elefan, _main_numbers(estimates, inputs, options))
    found.sentences = [verdict, *_numbers(estimates, cohorts, inputs.table.unit or "")]
    found.warnings = list(_about_agreement(cohorts, elefan, by_elefan))
    if options.bootstrap:
        found.figures["bootstrap"] = _DRAWS_FIGURE | {"caption": _REFITS_CAPTION if by_elefan else _DRAWS_CAPTION}
    return found


def as_growth_fit(table: LengthTable, cohorts: CohortFit, options: ElefanOptions) -> GrowthFit:
    """Convert the mixture's curve to a `GrowthFit`, with ELEFAN's score of it.

    The estimates are NaN if the mixture withheld them, or is not the chosen method.
    """
    from fishsim.assessment.growth.elefan.fitting import GrowthFit, search_ranges
    from fishsim.assessment.growth.elefan.scoring import NoPeaksError, elefan_score

    nan, ranges = math.nan, search_ranges(table, options)
    if cohorts.problem or options.method != "mixture":
        return GrowthFit(nan, nan, nan, nan, nan, nan, *ranges, (nan, nan), (nan, nan))
    linf, k, intervals = cohorts.estimates["linf"].value, cohorts.estimates["k"].value, cohorts.sampling_intervals
    fit = GrowthFit(linf, k, *cohorts.timing(), nan, *ranges, intervals["linf"], intervals["k"])
    curve = linf, min(max(k, LEAST_K), MOST_K), fit.anchor, min(fit.amplitude, 1), fit.winter_point
    try:
        return replace(fit, rn=elefan_score(table, *curve, options.window_for(table), options.oldest_scored))
    except NoPeaksError:
        return fit


def _difference(cohorts: CohortFit, linf: float, k: float) -> str | None:
    """Return a phrase that says how a curve disagrees with the mixture's, or None if they agree."""
    from fishsim.assessment.growth.von_bertalanffy import gain_error

    own_linf, own_k = cohorts.estimates["linf"], cohorts.estimates["k"]
    gap = gain_error((linf, k), (own_linf.value, own_k.value), cohorts.samples.usual_lengths)
    if gap > AGREE_WITHIN:
        return f"by {gap:.0%} on yearly growth"
    if not (own_linf.low <= linf <= own_linf.high and own_k.low <= k <= own_k.high):
        return "on Linf and K, though not on yearly growth"
    return None


def _compare(cohorts: CohortFit, elefan: GrowthFit | None, options: GrowthOptions) -> pd.DataFrame:
    from fishsim.assessment.growth.von_bertalanffy import yearly_gain

    def row(source: str, linf: float, k: float, verdict: str) -> tuple[str, float, float, float, str]:
        return source, linf, k, float(yearly_gain(linf, k, cohorts.samples.usual_lengths)), verdict

    def agreement(linf: float, k: float, otherwise: str) -> str:
        if cohorts.problem:
            return otherwise
        return f"disagrees {difference}" if (difference := _difference(cohorts, linf, k)) else "agrees"

    verdict = f"cannot tell: {cohorts.problem}" if cohorts.problem else f"margin of evidence {cohorts.margin:.0f}"
    rows = [row("Mixture of cohorts", cohorts.estimates["linf"].value, cohorts.estimates["k"].value, verdict)]
    if elefan:
        unsupported = "not to be used: ELEFAN gives a curve for any data"
        rows.append(row("ELEFAN", elefan.linf, elefan.k, agreement(elefan.linf, elefan.k, unsupported)))
    if (linf := options.reference_linf) and (k := options.reference_k):
        rows.append(row("Reference", linf, k, agreement(linf, k, "given")))
    return pd.DataFrame(rows, columns=_COMPARED)


def _main_numbers(estimates: dict[str, Estimate], inputs: MethodInput, options: GrowthOptions) -> str:
    """Format Linf and K for the answer's first sentence, which is all that an overview shows.

    Z is included if the Z that will be reported is the mixture's.
    """
    linf = f"Linf {significant(estimates['linf'].value)} {inputs.table.unit or ''}".rstrip()
    k, z = f"K {significant(estimates['k'].value)}", inputs.estimate("z")
    has_z = z.known and not (isinstance(options, MortalityOptions) and options.bins_are_chosen)
    return f"{linf}, {k} and Z {significant(z.value)} per year" if has_z else f"{linf} and {k} per year"


def _verdict(cohorts: CohortFit, elefan: GrowthFit | None, by_elefan: bool, numbers: str) -> str:
    if cohorts.problem:
        return f"Do not rely on this growth: ELEFAN gives a curve for any data, and here {cohorts.problem}."
    is_faint = cohorts.margin < WEAK_MARGIN
    shown = "only faint cohorts, so growth is doubtful:" if is_faint else "cohorts, with about"
    seen = f"The samples show {shown} {numbers}."
    if elefan is None:
        return seen
    own, other = ("ELEFAN", "the mixture of cohorts") if by_elefan else ("a mixture fitted to them", "ELEFAN")
    difference = _difference(cohorts, elefan.linf, elefan.k)
    return f"{seen} Growth is from {own}; {other} {f'disagrees {difference}' if difference else 'agrees'}."


def _numbers(estimates: dict[str, Estimate], cohorts: CohortFit, unit: str) -> list[str]:
    shortest, longest = (significant(length) for length in cohorts.samples.usual_lengths[[0, -1]])
    fish = f"Fish of {shortest} to {longest} {unit}" if unit else f"Fish of length {shortest} to {longest}"
    return [
        f"{fish} grow {estimates['gain'].in_words(f'{unit} a year'.lstrip())}, on average.",
        f"Linf is {estimates['linf'].in_words(unit)} and K {estimates['k'].in_words('per year')}.",
    ]


def _about_agreement(cohorts: CohortFit, elefan: GrowthFit | None, by_elefan: bool) -> Iterator[Note]:
    if cohorts.problem:
        yield warning(
            "growth_methods_disagree",
            f"the two methods disagree: ELEFAN gives a curve, but the mixture cannot tell, as {cohorts.problem}.",
        )
    elif elefan and (difference := _difference(cohorts, elefan.linf, elefan.k)):
        linf, k = (significant(cohorts.estimates[name].value) for name in ("linf", "k"))
        advice = "see the default method" if by_elefan else "judge it by the figure of the fitted cohorts"
        yield (
            warning(
                "growth_methods_disagree",
                f"the two methods disagree {difference}: the mixture of cohorts gives Linf {linf} and K {k}, and "
                f"ELEFAN {significant(elefan.linf)} and {significant(elefan.k)}. The mixture is more often right in "
                f"simulated surveys; {advice}.",
            )
        )


_DRAWS_FIGURE = {
    "kind": "scatter",
    "table": "bootstrap",
    "x": "linf",
    "y": "k",
    "landmarks": {"table": "growth_methods", "name": "source"},
    "title": "The pairs of Linf and K that the data allow",
}
_DRAWS_CAPTION = "Each point is a draw from the fit's uncertainty, the model's own error included."
_REFITS_CAPTION = "Each point is ELEFAN's fit to fish resampled within each sample. The intervals hold 95% of them."

METHOD = Method(
    "growth",
    _run,
    GrowthOptions,
    after=("mixture", "elefan"),
    tables={
        "growth_methods": TableShape("Growth by each method", _COMPARED, on_page=True),
        "growth_curves": TableShape("The fitted curve of each cohort", ("cohort", "time", "length")),
    },
    labels={
        "gain": ("A year's growth", LENGTH_UNIT),
        "linf": ("Linf", LENGTH_UNIT),
        "k": ("K", "per year"),
        "phi_prime": ("phi'", ""),
        "n": ("Draws", ""),
    },
    place=20,
)

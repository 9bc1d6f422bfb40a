"""The ELEFAN method (Pauly & David 1981). It is a second opinion on growth, unless the option `method` chooses it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from fishsim.assessment.growth.options import ElefanOptions
from fishsim.assessment.methods.base import Method, MethodInput, MethodOutput, TableShape, histograms_of, table_of
from fishsim.lazy import np, pd
from fishsim.stats.estimate import Estimate
from fishsim.utils.notes import Note, warning

if TYPE_CHECKING:
    from fishsim.assessment.growth.elefan.fitting import GrowthFit
    from fishsim.assessment.table import LengthTable

# Rules of thumb.
_FEW_SAMPLES = 4
_SHORT_SPAN = 0.5
_FEW_FISH_A_SAMPLE = 50
_MANY_REFITS_SHARE = 0.1
_FLAT_RATIOS = {"Linf": 1.15, "K": 1.3}


def fit(table: LengthTable, options: ElefanOptions, window: int, refit: int | None = None) -> GrowthFit | None:
    """Fit ELEFAN's growth curve, or return None if the samples have no peak."""
    from fishsim.assessment.growth.elefan.fitting import search_growth
    from fishsim.assessment.growth.elefan.scoring import NoPeaksError

    try:
        return search_growth(table, options, window, options.oldest_scored, options.seasonal, refit)
    except NoPeaksError:
        return None


def with_intervals(inputs: MethodInput, options: ElefanOptions, best: GrowthFit) -> MethodOutput:
    """Return ELEFAN's estimates with bootstrap intervals, from repeating the search on resampled fish."""
    from fishsim.assessment.growth.monthly_samples import by_month
    from fishsim.assessment.growth.von_bertalanffy import yearly_gain

    window, lengths = options.window_for(inputs.table), by_month(inputs.table).usual_lengths
    refits = [fit(inputs.resampled(refit), options, window, refit) for refit in range(options.bootstrap)]
    names = ("linf", "k", "phi_prime", "anchor", *("amplitude", "winter_point") * options.seasonal, "rn")
    draws = {name: np.array([getattr(refit, name, math.nan) for refit in refits]) for name in names}
    found = MethodOutput(draws={**draws, "gain": yearly_gain(draws["linf"], draws["k"], lengths)})
    found.estimates["gain"] = Estimate.from_draws(float(yearly_gain(best.linf, best.k, lengths)), found.draws["gain"])
    for name, values in draws.items():
        value = getattr(best, name)
        is_time_of_year = name in ("anchor", "winter_point")  # 0.99 is next to 0.01
        found.estimates[name] = Estimate.from_draws(
            value, value + (values - value + 0.5) % 1 - 0.5 if is_time_of_year else values
        )
    found.estimates["rn"] = Estimate(best.rn)  # no interval: it describes a fit, not the stock
    found.draws["at_bound"] = [float(bool(refit.at_bounds)) if refit else math.nan for refit in refits]
    if (at_bound := int(np.nansum(found.draws["at_bound"]))) > _MANY_REFITS_SHARE * len(refits):
        found.warnings.append(
            warning(
                "refits_at_search_bound",
                f"{at_bound:,} of {len(refits):,} refits ended near a search bound, so the ranges shape the intervals.",
            )
        )
    return found


def _run(inputs: MethodInput, options: ElefanOptions) -> MethodOutput:
    from fishsim.assessment.growth.cohort_curves import cohort_curves
    from fishsim.assessment.growth.elefan.surface import score_surface

    table = inputs.table
    window = options.window_for(table)
    best = fit(table, options, window) if table.dates and not options.growth_is_known else None
    found = with_intervals(inputs, options, best) if best and options.method == "elefan" else MethodOutput()
    found.result, found.chosen = best, {"window": window}
    if table.dates:
        found.figures["scores"] = _scores_figure(with_curves=best is not None)
    if best is None:
        return found
    surface = score_surface(
        table, window, linf_range=best.linf_range, k_range=best.k_range, max_age=options.oldest_scored, fit=best
    )
    found.tables = {
        "score_surface": table_of(linf=surface.linf[:, None], k=surface.k, rn=surface.rn),
        "elefan_curves": cohort_curves(table, best, options.oldest_scored),
    }
    found.figures["score_surface"] = _SURFACE_FIGURE
    if options.method == "elefan":
        found.warnings[:0] = [
            *_about_samples(table, window),
            *_about_bounds(best),
            *_about_surface(best, found.tables["score_surface"]),
        ]
    return found


def _scores_figure(with_curves: bool) -> dict[str, Any]:
    return histograms_of("score", curves="elefan_curves" if with_curves else None) | {
        "title": "ELEFAN's restructured scores" + (", with its best curve" if with_curves else ""),
        "caption": "Peaks point right and troughs, in grey, left. A good curve passes through the peaks.",
    }


_SURFACE_FIGURE = {
    "kind": "surface",
    "table": "score_surface",
    "x": "linf",
    "y": "k",
    "value": "rn",
    "log": "y",
    "landmarks": {"table": "growth_methods", "name": "source"},
    "title": "How well each Linf and K score in ELEFAN",
    "caption": "The best score over the time of birth; K is on a log scale. "
    "Where the best area is long or in pieces, ELEFAN does not decide between its curves.",
}


def _about_samples(table: LengthTable, window: int) -> Iterator[Note]:
    if table.samples < _FEW_SAMPLES:
        yield warning(
            "too_few_samples",
            f"too few samples: {table.samples}, where ELEFAN needs {_FEW_SAMPLES} or more to see cohorts grow.",
        )
    elif (span := np.ptp(table.times)) < _SHORT_SPAN:
        yield warning(
            "short_sampling_period",
            f"the samples span only {12 * span:.1f} months, in which cohorts grow too little to be followed.",
        )
    fish = zip(table.sample_names, table.counts.sum(axis=0), strict=True)
    if small := [name for name, total in fish if total < _FEW_FISH_A_SAMPLE]:
        names = ", ".join(small[:5]) + (", ..." if len(small) > 5 else "")
        yield (
            warning(
                "small_samples",
                f"too few fish in {len(small)} of {table.samples} samples ({names}): with under {_FEW_FISH_A_SAMPLE}, "
                "peaks arise by chance, and ELEFAN weighs them like any other.",
            )
        )
    if window >= len(table.mid_lengths):
        yield warning(
            "too_few_bins",
            f"too few bins: {len(table.mid_lengths)} for a window of {window}. Use narrower bins or a smaller window.",
        )


def _about_bounds(best: GrowthFit) -> Iterator[Note]:
    for name, end in best.at_bounds.items():
        collapsed = name == "k" and end == best.k_range[0]
        advice = (
            "Slow growth packs in enough cohorts to hit every peak; try a larger window, or a lower max_age."
            if collapsed
            else f"The best curve may lie beyond it; widen {name}_range if that is plausible."
        )
        yield warning(
            "at_search_bound", f"{name} ended at {getattr(best, name):.4g}, near the search bound {end:.4g}. {advice}"
        )


def _about_surface(best: GrowthFit, surface: pd.DataFrame) -> Iterator[Note]:
    from fishsim.assessment.growth.elefan.fitting import NEARLY_BEST

    # The search's plateau covers the optimum that it found, and the grid may reveal others.
    rivals = surface[surface["rn"] >= (1 - NEARLY_BEST) * best.rn]
    plateaus = {"Linf": [*best.linf_plateau, *rivals["linf"]], "K": [*best.k_plateau, *rivals["k"]]}
    wide = [
        f"{name} from {min(values):.3g} to {max(values):.3g}"
        for name, values in plateaus.items()
        if max(values) > _FLAT_RATIOS[name] * min(values)
    ]
    if wide:
        yield (
            warning(
                "flat_score_surface",
                f"the score surface is flat: curves with {' and '.join(wide)} score within {NEARLY_BEST:.0%} of the "
                f"best Rn ({best.rn:.3f}). The data do not choose among them.",
            )
        )


METHOD = Method(
    "elefan",
    _run,
    ElefanOptions,
    tables={
        "score_surface": TableShape("ELEFAN's best score at each Linf and K", ("linf", "k", "rn")),
        "elefan_curves": TableShape("ELEFAN's curve of each cohort", ("cohort", "time", "length")),
    },
    labels={"rn": ("ELEFAN score Rn", "")},
    place=90,
)

"""The warnings of an assessment: what makes its numbers doubtful, and what to try."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from fishsim.assessment.estimation import Estimate
from fishsim.assessment.fitting import NEARLY_BEST, GrowthFit
from fishsim.assessment.mortality import CatchCurve
from fishsim.assessment.options import AssessmentOptions
from fishsim.assessment.table import LengthTable

# Rules of thumb.
FEW_SAMPLES = 4
SHORT_SPAN = 0.5
FEW_FISH = 300
FEW_FISH_A_SAMPLE = 50
FEW_POINTS = 5
FEW_REFITS = 100
MANY_REFITS_SHARE = 0.1
FLAT_RATIOS = {"Linf": 1.15, "K": 1.3}


def cautions(
    table: LengthTable, options: AssessmentOptions, result: Estimate, tables: dict[str, pd.DataFrame]
) -> list[str]:
    found = list(_about_fish(table, options))
    if fit := result.growth:
        found += [*_about_samples(table, options), *_about_bounds(fit), *_about_surface(fit, tables["score_surface"])]
    found += [*_about_catch_curve(result.catch_curve), *_about_refits(result, tables["bootstrap"])]
    return [text[0].upper() + text[1:] for text in found]


def _about_fish(table: LengthTable, options: AssessmentOptions) -> Iterator[str]:
    if table.total < FEW_FISH:
        yield f"too few fish: {table.total:,.6g} in all, where these methods need at least {FEW_FISH}."
    if options.bootstrap and not np.array_equal(table.counts, table.counts.round()):
        yield (
            "some counts are not whole numbers. The bootstrap takes each sample's total for the number of fish "
            "measured, so the intervals are wrong if the counts are percentages or were raised to the catch."
        )


def _about_samples(table: LengthTable, options: AssessmentOptions) -> Iterator[str]:
    if table.samples < FEW_SAMPLES:
        yield f"too few samples: {table.samples}, where ELEFAN needs {FEW_SAMPLES} or more to see cohorts grow."
    elif (span := np.ptp(table.times)) < SHORT_SPAN:
        yield f"the samples span only {12 * span:.1f} months, in which cohorts grow too little to be followed."
    small = [
        name for name, fish in zip(table.sample_names, table.counts.T, strict=True) if fish.sum() < FEW_FISH_A_SAMPLE
    ]
    if small:
        names = ", ".join(small[:5]) + ", ..." * (len(small) > 5)
        yield (
            f"too few fish in {len(small)} of {table.samples} samples ({names}): with under {FEW_FISH_A_SAMPLE}, "
            "peaks arise by chance, and ELEFAN weighs them like any other."
        )
    if options.window >= len(table.mid_lengths):
        yield (
            f"too few bins: {len(table.mid_lengths)} for a window of {options.window}. "
            "Use narrower bins or a smaller window."
        )


def _about_bounds(fit: GrowthFit) -> Iterator[str]:
    for name, end in fit.at_bounds.items():
        collapsed = name == "k" and end == fit.k_range[0]
        advice = (
            "Slow growth packs in enough cohorts to hit every peak; try a larger window, or give max_age."
            if collapsed
            else f"The best curve may lie beyond it; widen {name}_range if that is plausible."
        )
        yield f"{name} ended at {getattr(fit, name):.4g}, near the search bound {end:.4g}. {advice}"


def _about_surface(fit: GrowthFit, surface: pd.DataFrame) -> Iterator[str]:
    # The search knows the top that it climbed, and the grid may know others.
    rivals = surface[surface["rn"] >= (1 - NEARLY_BEST) * fit.rn]
    linfs, ks = [*fit.linf_plateau, *rivals["linf"]], [*fit.k_plateau, *rivals["k"]]
    plateaus = {"Linf": (min(linfs), max(linfs)), "K": (min(ks), max(ks))}
    wide = [
        f"{name} from {low:.3g} to {high:.3g}"
        for name, (low, high) in plateaus.items()
        if high > FLAT_RATIOS[name] * low
    ]
    if wide:
        yield (
            f"the score surface is flat: curves with {' and '.join(wide)} score within {NEARLY_BEST:.0%} of the best "
            f"Rn ({fit.rn:.3f}). The data do not choose among them."
        )


def _about_catch_curve(curve: CatchCurve) -> Iterator[str]:
    if curve.problem:
        yield curve.problem
    elif curve.points < FEW_POINTS:
        yield f"too few points: the catch curve rests on {curve.points}, so Z depends much on the choice of bins."
    if curve.f < 0:
        yield (
            f"Z ({curve.z:.3g}) is below natural_mortality ({curve.natural_mortality:g}), which makes F negative. "
            "Either M is too high, or the growth or the catch curve is wrong."
        )


def _about_refits(result: Estimate, refits: pd.DataFrame) -> Iterator[str]:
    if refits.empty:
        return
    if len(refits) < FEW_REFITS:
        yield f"too few refits: with a bootstrap of {len(refits)}, intervals are rough. Use {FEW_REFITS} or more."
    many = MANY_REFITS_SHARE * len(refits)
    if (at_bound := int(refits["at_bound"].sum())) > many:
        yield f"{at_bound:,} of {len(refits):,} refits ended near a search bound, so the ranges shape the intervals."
    if not result.catch_curve.problem and (failed := int(refits["z"].isna().sum())) > many:
        yield f"{failed:,} of {len(refits):,} refits gave no catch curve, and the interval of Z leaves them out."

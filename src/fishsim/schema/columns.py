"""What the engine's own columns mean: the labels on figures and pages, and the reference in the docs."""

from collections.abc import Mapping
from typing import Any

from fishsim.models import Quantity

COLUMNS = {
    name: Quantity(label, unit, description)
    for name, label, unit, description in [
        ("case", "Case", "", "The case's name; `default` where the experiment has none."),
        ("point", "Point", "", "The point's number in a sampled design."),
        ("parameter", "Parameter", "", "The factor that is shifted or judged."),
        ("direction", "Shift", "", "`reference`, `lower` or `upper`; in sensitivities also the `mean` of both."),
        ("shift", "Relative shift", "", "The size of the shift, as a share of the reference value."),
        ("replicate", "Replicate", "", "The replicate's number, from 0."),
        ("outcome", "Outcome", "", "Which outcome or series the row is about."),
        ("mean", "Mean", "", "The mean over the runs in which the outcome is defined."),
        ("sd", "SD", "", "The standard deviation between runs."),
        ("ci_low", "95% low", "", "The 95% interval's lower end: Student's, or Wilson's for a chance."),
        ("ci_high", "95% high", "", "Its upper end. `x_ci_low` and `x_ci_high` belong to the column `x`."),
        ("n", "Runs", "", "The runs (pairs, samples, accepted draws) behind the row."),
        ("cv", "CV between replicates", "%", "100 sd / |mean|."),
        ("enough_replicates", "Enough runs", "", "Whether the interval is within the experiment's `precision`."),
        ("replicates_needed", "Runs needed", "", "About how many runs would reach that precision."),
        ("first", "First replicate", "", "The value in replicate 0."),
        ("published", "Published", "", "The published value of the estimate; `x_published` is that of `x`."),
        ("norm", "Norm", "", "`norm_1` to `norm_6`, and `norm_inf`."),
        ("distance", "Distance from the control", "%", "Missing if a run stopped early or a control's norm is 0."),
        ("value", "Value", "", "What the point gives."),
        ("target", "Target", "", "What it should give."),
        ("misfit", "Misfit", "", "The root mean square of the errors."),
        ("rank", "Rank", "", "1 is the best."),
        ("best", "Best", "", "Whether this is the best point."),
        ("tie", "Tie", "", "Whether noise cannot tell this point from the best, or the best from another."),
        ("tied_with", "Tied with", "", "The points that noise cannot tell from the best."),
        ("level", "Level", "", "The best point, in words."),
        ("sensitivity", "Sensitivity", "", "The relative change in the mean, over the relative shift."),
        ("against", "Against", "", "What is subtracted, and divided by."),
        ("difference", "Difference", "", "The mean of the paired differences."),
        ("wins", "Wins", "", "The share of replicates in which it is better (or, with no better way, higher)."),
        ("draws", "Draws", "", "The share in which the two are equal."),
        ("losses", "Losses", "", "The share in which it is worse."),
        ("ratio", "Ratio", "", "The ratio of the two means."),
        ("q50", "Median", "", "The 50% quantile of the runs; likewise `q05`, `q95` and the others."),
        ("limit", "Limit", "", "The limit to stay above."),
        ("chance", "Chance of falling below the limit", "", "The share of runs below the limit."),
        ("variability", "Average variation", "", "A run's sum of absolute changes, over its sum."),
        ("objective", "Objective", "", "The objective's name."),
        ("required", "Required", "", "The objective, in words."),
        ("achieved", "Achieved", "", "The mean, or the share of runs that meet the limits."),
        ("passed", "Passed", "", "Whether the estimate meets the objective."),
        ("certain", "Certain", "", "Whether the whole interval gives the same verdict."),
        ("objectives_met", "Objectives met", "", "How many objectives the point passes."),
        ("all_met", "All met", "", "Whether it passes all of them."),
        ("unbeaten", "Unbeaten", "", "No other point's means are as good in all outcomes and better in one."),
        ("needed", "Level needed", "", "Where the objective is first met; missing if it never is."),
        ("least_level_run", "Least level run", "", "The least of the levels run that meets it."),
        ("median", "Median", "", "The median of the accepted draws; the interval holds 95% of them."),
        ("prior_low", "Prior 95% low", "", "The 2.5% quantile of all draws."),
        ("prior_high", "Prior 95% high", "", "The 97.5% quantile of all draws."),
        ("narrowing", "Narrowing", "", "1 less the ratio of the two intervals' widths: 0 if nothing is learnt."),
        ("accepted", "Accepted", "", "Whether the run is within the tolerance of every target."),
        ("order", "Index", "", "`first` (alone), `total`, `interactions` (their difference) or `pair`."),
        ("index", "Share of the variance", "", "Sobol's index."),
        ("noise_share", "Noise", "", "The variance between replicates, over that and the variance between points."),
        ("mu_star", "Mean absolute effect", "", "Morris's mu*, for a move across the whole range."),
        ("mu", "Mean effect", "", "Morris's mu."),
        ("sigma", "Spread of the effects", "", "Morris's sigma: high with curvature or interactions."),
        ("minimum", "Minimum", "", "The least value."),
        ("minimum_at", "Minimum at", "", "Where it lies."),
        ("maximum", "Maximum", "", "The greatest value."),
        ("maximum_at", "Maximum at", "", "Where it lies."),
        ("range", "Range", "", "The greatest less the least."),
        ("note", "Note", "", "Why a value is missing, or how to read it."),
    ]
}


def in_words(name: str) -> str:
    words = name.replace("_", " ")
    return words[:1].upper() + words[1:]


def with_unit(quantity: Quantity) -> str:
    is_plain = not quantity.unit or quantity.unit.casefold() in quantity.label.casefold().split()
    return quantity.label if is_plain else f"{quantity.label} ({quantity.unit})"


def quantity_of(name: str, layout: Mapping[str, Any], table: str) -> Quantity:
    """A column's label and unit, from the `layout` that is stored with an experiment's tables."""
    if own := layout["tables"][table]["labels"].get(name) or layout["labels"].get(name):
        return Quantity(*own)
    return COLUMNS.get(name) or Quantity(in_words(name))


def within_sentence(label: str) -> str:
    """In lower case, unless it is a name or starts with a symbol."""
    is_name = label[1:] != label[1:].lower() or len(label.partition(" ")[0]) == 1
    return label if is_name else label[:1].lower() + label[1:]

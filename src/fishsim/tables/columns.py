"""The labels, units and meanings of the columns that many tables share. Each kind of analysis describes its own."""

from fishsim.models import Quantity
from fishsim.utils.wording import capitalised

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
        ("failed", "Failed runs", "", "The runs that failed, and are left out of the row."),
        ("cause", "Cause", "", "Why the run failed."),
        ("first", "First replicate", "", "The value in replicate 0."),
        ("published", "Published", "", "The published value of the estimate; `x_published` is that of `x`."),
        ("rank", "Rank", "", "1 is the best."),
        ("best", "Best", "", "Whether this is the best point."),
        ("tie", "Tie", "", "Whether noise could change this row's verdict: which point is best, or unbeaten."),
        ("tied_with", "Tied with", "", "The points that noise cannot tell from the best."),
        ("q50", "Median", "", "The 50% quantile of the runs; likewise `q05`, `q95` and the others."),
        ("required", "Required", "", "The objective, in words."),
        ("achieved", "Achieved", "", "The mean, or the share of runs that meet the limits."),
        ("passed", "Passed", "", "Whether the estimate meets the objective."),
        ("noise_share", "Noise", "", "The variance between replicates, over that and the variance between points."),
        (
            "left_out",
            "Runs left out",
            "",
            "Runs that failed, or in which the outcome is undefined; only where any are.",
        ),
        ("note", "Note", "", "Why a value is missing, or how to read it."),
    ]
}
_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905


def in_words(name: str) -> str:
    return capitalised(name.replace("_", " "))


def with_unit(quantity: Quantity) -> str:
    """Return the label with its unit in brackets, unless it has no unit or the label already names it."""
    is_plain = not quantity.unit or quantity.unit.casefold() in quantity.label.casefold().split()
    return quantity.label if is_plain else f"{quantity.label} ({quantity.unit})"


def within_sentence(label: str) -> str:
    """Return the label as it reads mid-sentence: in lower case, unless it is a name or starts with a symbol."""
    is_name = label[1:] != label[1:].lower() or len(label.partition(" ")[0]) == 1
    is_name |= label.partition(" ")[0] in _MONTHS
    return label if is_name else label[:1].lower() + label[1:]

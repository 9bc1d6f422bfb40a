"""Warnings that qualify an interval: runs left out, too few runs, and unsuitable use of common random numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from fishsim.lazy import np, pd
from fishsim.stats.intervals import zero_event_bound
from fishsim.tables.study import Study
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import Note, warning
from fishsim.utils.wording import counted, listed

LEFT_OUT = "left_out"


def left_out(study: Study, outcome: str, points: pd.DataFrame) -> Numbers:
    """Count, for each point, the runs that failed or in which the outcome is undefined."""
    return np.isnan(study.outcomes[outcome][points.index]).sum(axis=1)


def undefined_runs(study: Study, outcome: str, points: pd.DataFrame) -> str:
    """Say in how many runs the outcome is undefined, or return "" if in none. Failed runs are reported elsewhere.

    Readers need to know, because a mean over only the runs that have a value can look far better than it is.
    """
    counts = left_out(study, outcome, points) - study.failed[points.index].sum(axis=1)
    if not counts.any():
        return ""
    replicates = study.replicates
    text = f"{study.label(outcome)} is undefined in {counts.sum():,} of {replicates * len(points):,} runs"
    worst = study.name(points.iloc[int(counts.argmax())])
    if worst and replicates > 1 and counts.min() < counts.max():
        text += f" ({counts.max():,} of {replicates:,} under {worst})"
    return text


def skew_note(needed: Mapping[str, Numbers], noun: str = "point") -> list[Note]:
    """Return one warning that covers all measures with too few runs for their skewness, or an empty list.

    `needed` maps each measure's label to the result of `runs_for_skew` at each point.
    """
    skewed = {what: runs for what, runs in needed.items() if runs.any()}
    if not skewed:
        return []
    places = [
        what + f" at {np.count_nonzero(runs):,} of {counted(len(runs), noun)}" * (len(runs) > 1)
        for what, runs in skewed.items()
    ]
    advice = float(f"{2 * max(runs.max() for runs in skewed.values()):.1g}")
    return [
        warning(
            "skewed_runs",
            f"Some intervals may be too narrow, since the runs are too few for how skewed they are. That concerns "
            f"{listed(places)}. About {advice:,.0f} replicates would make them sound.",
        )
    ]


def interval_notes(study: Study, outcomes: Iterable[str]) -> list[Note]:
    """Return warnings about the intervals of these outcomes' means: skewed runs, or runs that show no variation."""
    replicates = study.replicates
    if not study.stochastic or replicates < 2:
        return []
    skews, steady = {}, []
    for outcome in outcomes:
        noise = study.noise(outcome)
        skews[study.label(outcome)] = noise.runs_needed_for_skew(study.points.index)
        if count := int(noise.without_noise(study.points.index).sum()):
            where = f" at {count:,} of {len(study.points):,} points" * (count < len(study.points))
            steady.append(study.label(outcome) + where)
    notes = skew_note(skews)
    if steady:
        notes.append(
            warning(
                "no_noise_seen",
                f"No noise was seen in {', '.join(steady)}: the runs all agree. An event that changes up to "
                f"{zero_event_bound(replicates):.0%} of runs could have been missed.",
            )
        )
    return notes


def independent_streams_warning(study: Study, points: pd.DataFrame) -> list[Note]:
    """Return a warning if points that an analysis compares with each other do not use common random numbers."""
    if not study.stochastic or len(set(study.luck[points.index])) < 2:
        return []
    return [
        warning(
            "random_numbers_not_common",
            "These points each had their own luck, which blurs a comparison. `luck: shared` would sharpen it.",
        )
    ]


def common_random_numbers_warning(study: Study, points: pd.DataFrame) -> list[Note]:
    """Return a warning if points that an analysis treats as independent draws all use common random numbers."""
    if not study.stochastic or len(set(study.luck[points.index])) > 1:
        return []
    return [
        warning(
            "points_not_independent",
            "All points share each replicate's luck, so the result holds only for that luck, and its intervals may "
            "be far too narrow. Remove `luck: shared`.",
        )
    ]

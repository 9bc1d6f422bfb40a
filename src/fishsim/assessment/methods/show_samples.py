"""The table and figure of the samples, shown even if nothing can be estimated, and the warnings that need no fit."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from fishsim.assessment.growth.options import ElefanOptions
from fishsim.assessment.methods.base import (
    LENGTH_UNIT,
    Method,
    MethodInput,
    MethodOutput,
    TableShape,
    histograms_of,
    table_of,
)
from fishsim.lazy import np, pd
from fishsim.utils.notes import Note, warning

if TYPE_CHECKING:
    from fishsim.assessment.table import LengthTable

# Rules of thumb.
_FEW_FISH = 300
_FEW_REFITS = 100
_RAISED_SAMPLE = 20_000
# A given Linf is suspect above this multiple of the largest fish, or if over this share of the fish exceed it.
_FAR_ABOVE = 2
_MANY_BEYOND = 0.1


def _run(inputs: MethodInput, options: ElefanOptions) -> MethodOutput:
    table = inputs.table
    return MethodOutput(
        tables={"frequencies": _frequencies(table, options)},
        figures={"histograms": _samples_figure(table, "growth_curves" in inputs.outputs["growth"].tables)},
        warnings=[*_about_given_linf(table, options.linf), *_about_fish(table, options)],
    )


def _frequencies(table: LengthTable, options: ElefanOptions) -> pd.DataFrame:
    """Tabulate the count and restructured score of each sample and bin.

    An undated sample has its name in `date`, and NaN in `time`.
    """
    from fishsim.assessment.growth.elefan.restructuring import restructure

    return table_of(
        date=np.array(table.sample_names)[:, None],
        time=table.times[:, None] if table.dates else math.nan,
        mid_length=table.mid_lengths,
        count=table.counts.T,
        score=restructure(table, options.window_for(table)).T,
    )


def _samples_figure(table: LengthTable, with_curves: bool) -> dict[str, Any]:
    if not table.dates:
        hue = "date" if table.samples > 1 else None
        lines = {"kind": "lines", "table": "frequencies", "x": "mid_length", "y": "count", "hue": hue}
        return lines | {"title": "Length frequencies"}
    return histograms_of("count", curves="growth_curves" if with_curves else None) | {
        "title": "Length samples" + (" with the fitted growth curves" if with_curves else ""),
    }


def _about_given_linf(table: LengthTable, linf: float | None) -> Iterator[Note]:
    if linf is None or not table.total:
        return
    counts = table.counts.sum(axis=1)
    largest = table.mid_lengths[counts > 0].max()
    if linf > _FAR_ABOVE * largest:
        yield (
            warning(
                "given_linf_too_large",
                f"the given Linf ({linf:g}) is {linf / largest:.2g} times the largest fish ({largest:g}), which "
                "inflates Z. Check that it is in the data's unit, and for this stock.",
            )
        )
    if (beyond := counts[table.mid_lengths > linf].sum() / counts.sum()) > _MANY_BEYOND:
        yield (
            warning(
                "given_linf_too_small",
                f"{beyond:.0%} of the fish are longer than the given Linf ({linf:g}), and the largest is {largest:g}. "
                "That lowers Z. Check that Linf is in the data's unit, and for this stock.",
            )
        )


def _about_fish(table: LengthTable, options: ElefanOptions) -> Iterator[Note]:
    from fishsim.assessment.resampling import MOST_FISH_A_SAMPLE

    if table.total < _FEW_FISH:
        yield warning(
            "too_few_fish", f"too few fish: {table.total:,.6g} in all, where these methods need at least {_FEW_FISH}."
        )
    if not np.array_equal(table.counts, table.counts.round()):
        yield (
            warning(
                "fractional_counts",
                "some counts are not whole numbers, so the number of fish that were measured is unknown. If the counts "
                "are percentages or were raised to the catch, the intervals may be too narrow.",
            )
        )
    elif (most := table.counts.sum(axis=0).max(initial=0)) > _RAISED_SAMPLE:
        yield (
            warning(
                "counts_may_be_raised",
                f"a sample holds {most:,.0f} fish, so the counts may have been raised to the catch. Resampling takes "
                f"each as at most {MOST_FISH_A_SAMPLE:,} fish: if fewer were measured, the intervals are too narrow.",
            )
        )
    if 0 < options.bootstrap < _FEW_REFITS:
        yield warning(
            "too_few_refits",
            f"too few refits: with {options.bootstrap}, intervals are rough. Set bootstrap to {_FEW_REFITS} or more.",
        )


METHOD = Method(
    "samples",
    _run,
    ElefanOptions,
    after=("growth",),
    tables={
        "frequencies": TableShape("Counts and restructured scores", ("date", "time", "mid_length", "count", "score"))
    },
    labels={"time": ("Year", ""), "mid_length": ("Length", LENGTH_UNIT), "count": ("Fish", "")},
    place=25,
)

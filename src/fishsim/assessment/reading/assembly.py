"""The assembly of a `LengthTable` from a tally: selecting, pooling and naming samples, and binning the fish."""

import datetime
import warnings
from dataclasses import replace

import numpy as np

from fishsim.assessment.reading import limits
from fishsim.assessment.reading.binning import bin_lengths
from fishsim.assessment.reading.checks.bin_widths import mention_widening_classes
from fishsim.assessment.reading.checks.outliers import mention_odd_samples
from fishsim.assessment.reading.checks.pooled_groups import mention_named_samples
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.structure.selection import matcher, month_number, wanted_values
from fishsim.assessment.reading.tally import Tally
from fishsim.assessment.table import LengthTable
from fishsim.errors import suggest
from fishsim.utils.notes import info
from fishsim.utils.wording import comma_listed

_MONTHS_POOLED = {"month": 1, "quarter": 3, "year": 12}
# For each layout whose samples are columns, the options that keep just one column.
_HEADED_LAYOUTS = {
    "bins by sample": f"{option('count_column')} {{}}",
    "columns of raw lengths": f"{option('length_column')} {{}} and {option('skip_incomplete')}",
}


def assemble(tally: Tally, reading: ReadingState) -> LengthTable:
    tally = _in_order_of_date(_select_dates(tally, reading), reading)
    if not tally.counts.any():
        raise reading.no_fish()
    names, dates = tally.sample_names, tally.dates
    _check_year(dates, reading)
    limits.enforce(reading.name, len(names), limits.MOST_SAMPLES, "samples", f"Set {option('pool', 'month')}.")

    bins = bin_lengths(tally, reading)
    mid_lengths = bins.mid_lengths
    size = len(mid_lengths) * len(names)
    limits.enforce(reading.name, size, limits.MOST_COUNTS, "counts (bins times samples)", "Use wider bins.")
    places = bins.index[tally.length_index] * len(names) + tally.sample_index
    every = np.bincount(places, weights=tally.counts, minlength=size).reshape(len(mid_lengths), len(names))

    kept = every.sum(axis=0) > 0
    for sample in np.flatnonzero(~kept):
        reading.notes.append(
            info("empty_sample", f"Dropped the sample {names[sample] or sample + 1}, which holds no fish.")
        )
        warnings.warn(f"{reading.name}: {reading.notes[-1]}", stacklevel=3 if reading.options.by is None else 4)
    counts = np.ascontiguousarray(every[:, kept], dtype=np.float64)
    names = [name for name, keep in zip(names, kept, strict=True) if keep]
    mention_widening_classes(mid_lengths, counts, reading)
    table = LengthTable(
        mid_lengths=mid_lengths,
        counts=counts,
        bin_width=bins.width,
        dates=tuple(date for date, keep in zip(dates, kept, strict=True) if keep) if dates else None,
        layout=reading.layout or tally.layout,
        unit=reading.unit,
        names=None if dates else _distinct_names(names),
        year=None if dates else reading.options.year,
        dome_gears=reading.dome_gears,
    )
    mention_odd_samples(mid_lengths, counts, table.sample_names, reading)
    if tally.layout in _HEADED_LAYOUTS and table.names:
        mention_named_samples(table, _HEADED_LAYOUTS[tally.layout], reading)
    return replace(table, notes=tuple(reading.notes), warnings=tuple(reading.warnings))


def _distinct_names(names: list[str]) -> tuple[str, ...] | None:
    if not any(names):
        return None
    return tuple(
        name if name and names.count(name) == 1 else f"{name or 'sample'}_{number}"
        for number, name in enumerate(names, start=1)
    )


def _select_dates(tally: Tally, reading: ReadingState) -> Tally:
    for part, wanted in reading.date_parts.items():
        if not tally.dates:
            raise reading.error(f"no column is headed '{part}', and the samples have no dates to choose by.")
        present = [getattr(date, part) for date in tally.dates]
        values = tuple(str(month_number(value)) for value in wanted_values(wanted, []))
        for value in values:
            if not any(map(matcher(value), present)):
                raise reading.error(f"no sample is of the {part} {value}. {suggest('', sorted(set(present)))}")
        tally = tally.take_samples(np.array(list(map(matcher(values), present))))
        reading.add(info("samples_selected", f"Kept the samples whose {part} is {comma_listed(values)}."))
    return tally


def _in_order_of_date(tally: Tally, reading: ReadingState) -> Tally:
    """Sort dated samples, and merge those of one date or, with the option `pool`, of one period."""
    pool = reading.options.pool
    if tally.ordinals is None:
        if pool:
            reading.add(info("option_without_effect", f"The samples are undated, so {option('pool')} has no effect."))
        return tally
    if pool:
        periods = np.array([(12 * date.year + date.month - 1) // _MONTHS_POOLED[pool] for date in tally.dates])
        _, merged = np.unique(periods, return_inverse=True)
        # The tiny extra weight gives a mean date even to a period that holds no fish.
        fish = np.bincount(tally.sample_index, weights=tally.counts, minlength=len(merged)) + 1e-12
        ordinals = np.rint(np.bincount(merged, fish * tally.ordinals) / np.bincount(merged, fish)).astype(np.int64)
        reading.add(info("samples_pooled", f"Samples were pooled by {pool}, each pool at the mean date of its fish."))
    else:
        ordinals, merged = np.unique(tally.ordinals, return_inverse=True)
    names = [datetime.date.fromordinal(ordinal).isoformat() for ordinal in ordinals]
    if not pool and (shared := [name for name, times in zip(names, np.bincount(merged), strict=True) if times > 1]):
        reading.add(info("same_date_added", f"Samples of the same date were added together: {comma_listed(shared)}."))
    return replace(tally, ordinals=ordinals, sample_names=names, sample_index=merged[tally.sample_index])


def _check_year(dates: list[datetime.date], reading: ReadingState) -> None:
    year = reading.options.year
    if year is not None and not reading.year_supplied and any(date.year != year for date in dates):
        raise reading.error(
            f"{option('year')} is for dates that lack a year, but these have their own. "
            f"To keep one year's samples set {option('where', f'year={year}')} instead."
        )

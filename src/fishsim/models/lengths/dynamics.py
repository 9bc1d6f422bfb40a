"""One replicate of the length simulator: draw the fish, bin them and, if asked, run the estimators on them."""

import datetime
from dataclasses import replace

import numpy as np

from fishsim.assessment.table import LengthTable
from fishsim.models import Run, Streams
from fishsim.models.lengths.outcomes import ESTIMATES
from fishsim.models.lengths.parameters import LengthParameters
from fishsim.models.lengths.sampler import Catch
from fishsim.models.lengths.survey import birth_years, draw_catch, in_hauls, raising_factors, year_class_strengths
from fishsim.models.lengths.truth import true_tables
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import Note, warning

# Bin edges and midpoints are rounded, so that they read 0.3 and not 0.30000000000000004.
_EDGE_DECIMALS = 12


def simulate(parameters: LengthParameters, streams: Streams) -> Run:
    strengths = year_class_strengths(parameters, streams)
    lengths, months_old = draw_catch(parameters, strengths, streams)
    if parameters.hauls:
        lengths, months_old = in_hauls(parameters, Catch(lengths, months_old), streams)
    table = _bin(parameters, lengths)
    if parameters.raising_factor:
        table = replace(table, counts=table.counts * raising_factors(parameters, streams))
    outcomes: dict[str, float | None] = {
        "mean_length": lengths.mean(),
        "mean_age": (months_old.mean() + 0.5) / 12,
        "length_sd": lengths.std(ddof=1) if lengths.size > 1 else None,
        "largest_length": lengths.max(),
        "share_below_l50": (lengths < parameters.l50).mean(),
        **dict.fromkeys(ESTIMATES),
    }
    if parameters.estimate:
        from fishsim.models.lengths.recovery import recover  # other jobs need not load the estimators

        outcomes |= recover(parameters, table, streams.key("search"))

    sample, length_bin = np.nonzero(table.counts.T)
    counts, mid_lengths = table.counts[length_bin, sample], table.mid_lengths[length_bin]
    series = {
        "time": (np.array(parameters.months)[sample] - 0.5) / 12,
        "lower": np.abs((mid_lengths - parameters.bin_width / 2).round(_EDGE_DECIMALS)),
        "count": counts,
    }
    tables = {
        "samples": {"date": np.array(table.sample_names)[sample], "mid_length": mid_lengths, "count": counts},
        "year_classes": {"birth_year": parameters.start_year + birth_years(parameters), "strength": strengths},
    }
    return Run(outcomes, series, {**tables, **true_tables(parameters)}, _notes(parameters, len(strengths)))


def _bin(parameters: LengthParameters, lengths: Numbers) -> LengthTable:
    """Bin the lengths, from the first occupied bin to the last, as `read_lengths` would for the saved samples."""
    bins = (lengths / parameters.bin_width).astype(np.int64)
    first, last = bins.min(), bins.max()
    counts = np.column_stack([np.bincount(sample - first, minlength=last - first + 1) for sample in bins])
    mid_lengths = ((np.arange(first, last + 1) + 0.5) * parameters.bin_width).round(_EDGE_DECIMALS)
    calendar = (divmod(month - 1, 12) for month in parameters.months)
    dates = tuple(datetime.date(parameters.start_year + year, month + 1, 15) for year, month in calendar)
    return LengthTable(mid_lengths, counts.astype(float), parameters.bin_width, dates)


def _notes(parameters: LengthParameters, years: int) -> list[Note]:
    given = len(parameters.year_class_strength or ())
    if given in (0, years):
        return []
    fate = "the earlier years have strength 1" if given < years else "the rest are not used"
    return [
        warning(
            "year_class_count_mismatch",
            f"year_class_strength has {given} entries for the samples' {years} birth years; {fate}.",
        )
    ]

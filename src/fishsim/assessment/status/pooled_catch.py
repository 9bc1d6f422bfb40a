"""The counts that the status methods work on: pooled, of the latest twelve months, and of each year."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from fishsim.assessment.table import LengthTable
from fishsim.errors import InputError

# Short of a year, so that yearly surveys on slightly different dates stay apart.
_LATEST_DAYS = 350
# The cap on effective sample size: fish of one haul are alike, so a large sample tells less than its count suggests.
_MOST_FISH = 1000
# The sample size that is assumed where counts are percentages, or were raised to the catch.
_FISH_IF_UNKNOWN = 200


def pooled_counts(table: LengthTable) -> NDArray[np.float64]:
    """Return the number of fish in each bin, summed over all samples."""
    if not isinstance(table, LengthTable):
        raise InputError(f"give the table that read_lengths returns, not a {type(table).__name__}.")
    counts = np.asarray(table.counts.sum(axis=1), dtype=float)
    if not counts.sum() > 0:
        raise InputError("the table holds no fish.")
    return counts


def latest(table: LengthTable) -> tuple[str, LengthTable]:
    """Return a name for the latest twelve months with fish, and their samples. An undated table is returned whole."""
    has_fish = table.counts.sum(axis=0) > 0
    if not table.dates or not has_fish.any():
        return str(table.year or "all samples"), table
    last = max(date for date, fish in zip(table.dates, has_fish, strict=True) if fish)
    part = _part(table, has_fish & np.array([(last - date).days < _LATEST_DAYS for date in table.dates]))
    first = min(part.dates or ())
    return str(last.year) if first.year == last.year else f"{first:%b %Y} to {last:%b %Y}", part


def by_year(table: LengthTable) -> dict[int, LengthTable]:
    """Return a table for each calendar year with fish, or an empty dict if the latest twelve months hold them all."""
    if np.isclose(latest(table)[1].total, table.total, rtol=1e-12):
        return {}
    years = np.array(table.years)
    parts = {int(year): _part(table, years == year) for year in np.unique(years)}
    return {year: part for year, part in parts.items() if part.total > 0}


def effective_fish(table: LengthTable) -> int:
    """Return the effective sample size: the number of independent fish that the pooled counts are taken to be worth."""
    counts = pooled_counts(table)
    if np.array_equal(counts, counts.round()):
        return int(min(counts.sum(), _MOST_FISH))
    are_shares = counts.sum() < 1.5 * table.samples
    return _FISH_IF_UNKNOWN if are_shares else int(min(counts.sum().round(), _FISH_IF_UNKNOWN))


def resampled(table: LengthTable, random: np.random.Generator) -> LengthTable:
    """Return one undated sample, drawn with replacement from the pooled fish at their effective sample size."""
    counts = pooled_counts(table)
    drawn = random.multinomial(effective_fish(table), counts / counts.sum()).astype(float)
    return replace(table, counts=drawn[:, None], dates=None, names=None)


def _part(table: LengthTable, chosen: NDArray[np.bool_]) -> LengthTable:
    dates = tuple(date for date, keep in zip(table.dates or (), chosen, strict=True) if keep)
    return replace(table, counts=table.counts[:, chosen], dates=dates)

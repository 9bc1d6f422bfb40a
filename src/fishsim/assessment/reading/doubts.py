"""Warnings about data that are readable but suspect: pooled groups, hidden rows, outliers and uneven precision."""

import re
import shlex

import numpy as np

from fishsim.assessment.reading.cells import Cells, Mask, Reading, first, listing, row_listing
from fishsim.assessment.reading.headings import goes_with_size, group_kind, is_sex, is_total, kind_of_values, role
from fishsim.assessment.reading.names import are_species, misses_large_fish
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.selection import NO_VALUE, values_in
from fishsim.assessment.reading.spelling import is_missing, is_value, month_in
from fishsim.assessment.reading.tally import Tally
from fishsim.assessment.table import LengthTable
from fishsim.utils.arrays import Numbers

_NEVER_POOLED = {"species": "species", "stock": "stocks", "type of length": "types of length"}
_OFTEN_POOLED = {"sex": "sexes", "gear": "gears"}
_LABEL_ROLES = ("group", "other", "number", "count", "")  # names may stand under 'fish' or 'catch'
_COMBINED = ("both", "combined", "pooled")
_FEW_OUTLIERS, _MANY_OUTLIERS = 0.02, 0.1  # shares of the fish
_LEAST_REGULAR_RUN = 5
_MUCH_OF_THE_CATCH = 0.2  # a share of the rows
_UNLIKE_MEDIANS, _FISH_FOR_A_MEDIAN = 1.5, 20
_MOST_GROUPS = 100


def mention_groups(table: Cells, keys: list[int], reading: Reading) -> None:
    """Warn or note if the table pools several species, stocks, types of length, sexes or gears.

    Gears that miss large fish are also recorded, in `reading.dome_gears`. `keys` are the columns in which a row of fish
    has a value, and a row of totals has none.
    """
    if keys:
        table = table.take_rows(table.take_columns(keys[:1]).where(is_value)[:, 0])
    for column, heading in enumerate(table.headings):
        if column in keys or role(heading) not in _LABEL_ROLES:
            continue
        cells = table.take_columns([column])
        kind = group_kind(heading) or kind_of_values(cells.distinct()[0])
        values = [value for value in values_in(cells) if value != NO_VALUE] if kind else []
        if kind == "gear" and table.height and cells.where(misses_large_fish).mean() >= _MUCH_OF_THE_CATCH:
            reading.dome_gears = tuple(filter(misses_large_fish, values))
        if len(values) < 2:
            continue
        name, advice = table.column_name(column), _how_to_choose(table, column, values[0])
        if kind in _NEVER_POOLED:
            pooled = f"{len(values):,} {_NEVER_POOLED[kind]}"
            reading.warn(f"The table pools {pooled}, under {name}: {listing(values)}. {advice}")
        elif kind in _OFTEN_POOLED:
            reading.note(f"The {_OFTEN_POOLED[kind]} under {name} were pooled: {listing(values)}. {advice}")
        sums = [value for value in values if (len(value) > 1 and is_total(value)) or value.lower() in _COMBINED]
        if sums and kind != "type of length":
            reading.warn(f"The rows marked '{sums[0]}' under {name} may count the others' fish again. {advice}")


def _how_to_choose(table: Cells, column: int, value: str) -> str:
    key = table.headings[column] or str(table.columns[column])
    one, each = shlex.quote(f"{key}={value}"), shlex.quote(key)
    return f"Choose one with {option('where')} {one}, or take each apart with {option('by')} {each}."


def mention_unlike_groups(table: Cells, lengths: Numbers, counts: Numbers, reading: Reading) -> None:
    """Warn if the groups in a column of labels differ much in median length.

    This catches species under local names, which no list holds. `lengths` and `counts` have an entry for each row.
    """
    for column, heading in enumerate(table.headings):
        if role(heading) not in _LABEL_ROLES or group_kind(heading) or goes_with_size(heading):
            continue
        names, index = table.take_columns([column]).distinct()
        are_words = all(re.search(r"^\D*$", name) and not month_in(name) for name in names)
        if not 1 < len(names) <= _MOST_GROUPS or not are_words or kind_of_values(names):
            continue
        medians = {}
        for number, name in enumerate(names):
            rows = np.flatnonzero((index.ravel() == number) & np.isfinite(lengths))
            if not is_missing(name) and not is_sex(name) and counts[rows].sum() >= _FISH_FOR_A_MEDIAN:
                rows = rows[np.argsort(lengths[rows])]
                medians[name] = _medians(lengths[rows], counts[rows, None])[0]
        if medians and max(medians.values()) > _UNLIKE_MEDIANS * min(medians.values()) > 0:
            small, large = min(medians, key=medians.__getitem__), max(medians, key=medians.__getitem__)
            reading.warn(
                f"The groups under {table.column_name(column)} were pooled, though the median length is "
                f"{medians[small]:g} for {small} and {medians[large]:g} for {large}. Are they different species or "
                f"stocks? {_how_to_choose(table, column, small)}"
            )


def mention_hidden(table: Cells, reading: Reading) -> None:
    advice = "and were read like the rest. Delete what does not belong."
    if len(rows := table.rows[np.isin(table.rows, reading.hidden_rows)]):
        reading.warn(f"Some rows are hidden or filtered out in the sheet ({row_listing(rows)}), {advice}")
    if columns := np.flatnonzero(np.isin(table.columns, reading.hidden_columns)).tolist():
        names = listing([table.column_name(column) for column in columns])
        reading.warn(f"Some columns are hidden in the sheet ({names}), {advice}")


def find_strays(tally: Tally) -> Mask:
    """Return a mask of the outliers: lengths of a few fish that a wide gap separates from all the others."""
    low = tally.lengths.low
    fish = np.bincount(tally.length_index, weights=tally.counts, minlength=len(low))
    present = (fish > 0) & np.isfinite(low) & (low > 0)
    values, index = np.unique(low[present], return_inverse=True)
    total = fish[present].sum()
    if len(values) < 3 or total < 5:
        return np.zeros(len(low), dtype=bool)
    below = np.cumsum(np.bincount(index, weights=fish[present]))[:-1]
    ratios, gaps = values[1:] / values[:-1], np.diff(values)
    wide = gaps > 3 * np.quantile(gaps, 0.5, method="lower")
    # A misplaced decimal mark or another unit leaves a far wider gap than a cohort does, and may affect more fish.
    few = np.maximum(np.where(ratios > 4, _MANY_OUTLIERS, _FEW_OUTLIERS) * total, 1)
    largest = values[:-1][wide & (ratios > 1.8) & (total - below <= few)].min(initial=np.inf)
    smallest = values[1:][wide & (ratios > 3) & (below <= few)].max(initial=0)
    return np.asarray(present & ((low > largest) | (low < smallest)))


def describe_strays(tally: Tally, strays: Mask) -> str:
    lengths = tally.lengths
    shaped = strays.reshape(lengths.cells.codes.shape)
    cell = first(shaped)
    present = np.isin(np.arange(len(strays)), tally.length_index[tally.counts > 0])
    others = lengths.low[present & np.isfinite(lengths.low) & ~strays]
    rest = np.flatnonzero(shaped.any(axis=1))[1:]
    more = (
        f" So do those in {row_listing(lengths.cells.rows[rest])}."
        if len(rest) and not lengths.cells.transposed
        else ""
    )
    text, advice = lengths.cells.text(*cell), "It was kept: if it is a slip, correct it."
    if set(text) <= set("9.,0") and text.startswith("99"):
        advice += f" If it marks a missing value, set {option('missing', text)} and {option('skip_incomplete')}."
    span = f"{others.min():g} to {others.max():g}"
    return f"The length {text} in {lengths.cells.place(*cell)} lies far from the others ({span}).{more} {advice}"


def common_step(distinct: Numbers) -> float:
    """Return the greatest common divisor of the gaps between sorted, distinct lengths, or 0 if it cannot be found."""
    if len(distinct) < 2 or distinct[-1] > 1e9:
        return 0.0
    return float(np.gcd.reduce(np.rint(np.diff(distinct) * 1e6).astype(np.int64))) / 1e6


def sample_steps(tally: Tally, strays: Mask) -> dict[float, int]:
    """Return each step of length in which a sample was clearly measured, mapped to the first such sample."""
    low = tally.lengths.low[tally.length_index]
    used = (tally.counts > 0) & np.isfinite(low) & ~strays[tally.length_index]
    order = np.argsort(tally.sample_index[used], kind="stable")
    samples, starts = np.unique(tally.sample_index[used][order], return_index=True)
    steps: dict[float, int] = {}
    for sample, values in zip(samples.tolist(), np.split(low[used][order], starts[1:]), strict=False):
        distinct = np.unique(values)
        if step := common_step(distinct):
            regular = np.isclose(np.diff(distinct), step)
            # A sparse sample may skip lengths by chance, but seldom so regularly.
            if (
                regular.sum() >= (_LEAST_REGULAR_RUN if regular.all() else 2 * _LEAST_REGULAR_RUN)
                and regular.mean() >= 0.7
            ):
                steps.setdefault(step, sample)
    return steps


def mention_widening(mid_lengths: Numbers, counts: Numbers, reading: Reading) -> None:
    """Warn if only every second or third (or nth) bin holds fish over part of the range of lengths.

    That pattern appears when a file's classes widen with length and are put into bins of one width.
    """
    pooled = counts.sum(axis=1)
    occupied = np.flatnonzero(pooled)
    gaps = np.diff(occupied)
    if not (gaps == 1).any():
        return
    starts = np.flatnonzero(np.append(True, gaps[1:] != gaps[:-1]))
    for start, end in zip(starts, [*starts[1:], len(gaps)], strict=False):
        run = occupied[start : end + 1]
        if gaps[start] > 1 and len(run) >= _LEAST_REGULAR_RUN and np.median(pooled[run]) >= 3:
            reading.warn(
                f"There seem to be two bin widths: from {mid_lengths[run[0]]:g} to {mid_lengths[run[-1]]:g} only one "
                f"bin in {gaps[start]} holds fish. Set {option('bin_width')} to the wider one."
            )
            return


def _medians(mid_lengths: Numbers, counts: Numbers) -> Numbers:
    return np.asarray(mid_lengths[(np.cumsum(counts, axis=0) >= counts.sum(axis=0) / 2).argmax(axis=0)])


def mention_named_samples(table: LengthTable, choice: str, reading: Reading) -> None:
    """Warn if undated sample columns seem to be different species or stocks.

    `choice` is the advice on how to keep one column, with {} in place of its heading.
    """
    names = table.sample_names
    if len(names) < 2 or reading.options.count_column is not None:
        return
    advice = f"An assessment is of one stock: choose one with {choice.format(shlex.quote(names[0]))}."
    medians = _medians(table.mid_lengths, table.counts)
    are_words = not any(is_sex(name) or month_in(name) or re.search(r"\d", name) for name in names)
    if are_species(names):
        reading.warn(f"The table pools {len(names):,} species, a column each: {listing(names)}. {advice}")
    elif are_words and medians.max() > _UNLIKE_MEDIANS * medians.min():
        reading.warn(
            f"The columns {listing(names)} were pooled, though their median lengths run from {medians.min():g} to "
            f"{medians.max():g}. Are they different species or stocks? {advice}"
        )


def mention_odd_samples(mid_lengths: Numbers, counts: Numbers, names: list[str], reading: Reading) -> None:
    totals = counts.sum(axis=0)
    if (counts % 1 > 0).any() and any(np.allclose(totals, whole, rtol=0.01) for whole in (1, 100)):
        reading.warn(f"Every sample adds up to {totals[0]:.0f}, so these seem to be shares, and not numbers of fish.")
    medians = _medians(mid_lengths, counts)
    sized = np.flatnonzero(totals >= 3)
    if len(sized) and medians[sized].max() > 7 * medians[sized].min() > 0:
        small, large = sized[medians[sized].argmin()], sized[medians[sized].argmax()]
        reading.warn(
            f"The median length is {medians[small]:g} in {names[small]}, but {medians[large]:g} in {names[large]}. "
            "If their units differ, give each row's in a column headed 'unit'."
        )
    else:
        _mention_two_scales(mid_lengths, counts.sum(axis=1), reading)


def _mention_two_scales(mid_lengths: Numbers, counts: Numbers, reading: Reading) -> None:
    """Warn if the lengths seem to mix units, such as millimetres and centimetres, in too many fish to be outliers."""
    lengths, below = mid_lengths[counts > 0], np.cumsum(counts[counts > 0])[:-1] / counts.sum()
    width = np.diff(mid_lengths).min(initial=np.inf)
    apart = (lengths[1:] > 3 * (lengths[:-1] + width)) & (np.minimum(below, 1 - below) > _MANY_OUTLIERS)
    for gap in np.flatnonzero(apart)[:1]:
        reading.warn(
            f"No fish is between {lengths[gap]:g} and {lengths[gap + 1]:g} long, but {below[gap]:.0%} are shorter and "
            "the rest longer. If their units differ, give each row's in a column headed 'unit'."
        )

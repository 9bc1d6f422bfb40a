"""Checks for groups of fish that a table pools but that may not belong together, such as species or stocks."""

import re
import shlex

import numpy as np

from fishsim.assessment.reading.cells import Cells
from fishsim.assessment.reading.checks.outliers import median_lengths
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.headings import (
    goes_with_size,
    group_kind,
    is_sex,
    is_total,
    kind_of_values,
    role,
)
from fishsim.assessment.reading.parsing.species_and_gears import are_species, misses_large_fish
from fishsim.assessment.reading.parsing.spelling import is_missing, is_value, month_in
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.reading.structure.selection import NO_VALUE, values_in
from fishsim.assessment.table import LengthTable
from fishsim.utils.arrays import Numbers
from fishsim.utils.notes import info, warning
from fishsim.utils.wording import comma_listed

_NEVER_POOLED = {"species": "species", "stock": "stocks", "type of length": "types of length"}
_OFTEN_POOLED = {"sex": "sexes", "gear": "gears"}
_LABEL_ROLES = ("group", "other", "number", "count", "")  # names may stand under 'fish' or 'catch'
_COMBINED = ("both", "combined", "pooled")
_MUCH_OF_THE_CATCH = 0.2  # a share of the rows
_UNLIKE_MEDIANS, _FISH_FOR_A_MEDIAN = 1.5, 20
_MOST_GROUPS = 100


def mention_groups(table: Cells, keys: list[int], reading: ReadingState) -> None:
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
            reading.add(
                warning("pooled_groups", f"The table pools {pooled}, under {name}: {comma_listed(values)}. {advice}")
            )
        elif kind in _OFTEN_POOLED:
            reading.add(
                info(
                    "pooled_sexes_or_gears",
                    f"The {_OFTEN_POOLED[kind]} under {name} were pooled: {comma_listed(values)}. {advice}",
                )
            )
        sums = [value for value in values if (len(value) > 1 and is_total(value)) or value.lower() in _COMBINED]
        if sums and kind != "type of length":
            reading.add(
                warning(
                    "rows_may_repeat_fish",
                    f"The rows marked '{sums[0]}' under {name} may count the others' fish again. {advice}",
                )
            )


def _how_to_choose(table: Cells, column: int, value: str) -> str:
    key = table.headings[column] or str(table.columns[column])
    one, each = shlex.quote(f"{key}={value}"), shlex.quote(key)
    return f"Choose one with {option('where')} {one}, or take each apart with {option('by')} {each}."


def mention_unlike_groups(table: Cells, lengths: Numbers, counts: Numbers, reading: ReadingState) -> None:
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
                medians[name] = median_lengths(lengths[rows], counts[rows, None])[0]
        if medians and max(medians.values()) > _UNLIKE_MEDIANS * min(medians.values()) > 0:
            small, large = min(medians, key=medians.__getitem__), max(medians, key=medians.__getitem__)
            reading.add(
                warning(
                    "groups_differ_in_length",
                    f"The groups under {table.column_name(column)} were pooled, though the median length is "
                    f"{medians[small]:g} for {small} and {medians[large]:g} for {large}. Are they different species or "
                    f"stocks? {_how_to_choose(table, column, small)}",
                )
            )


def mention_named_samples(table: LengthTable, choice: str, reading: ReadingState) -> None:
    """Warn if undated sample columns seem to be different species or stocks.

    `choice` is the advice on how to keep one column, with {} in place of its heading.
    """
    names = table.sample_names
    if len(names) < 2 or reading.options.count_column is not None:
        return
    advice = f"An assessment is of one stock: choose one with {choice.format(shlex.quote(names[0]))}."
    medians = median_lengths(table.mid_lengths, table.counts)
    are_words = not any(is_sex(name) or month_in(name) or re.search(r"\d", name) for name in names)
    if are_species(names):
        reading.add(
            warning(
                "pooled_groups",
                f"The table pools {len(names):,} species, a column each: {comma_listed(names)}. {advice}",
            )
        )
    elif are_words and medians.max() > _UNLIKE_MEDIANS * medians.min():
        reading.add(
            warning(
                "groups_differ_in_length",
                f"The columns {comma_listed(names)} were pooled, though their median lengths run from "
                f"{medians.min():g} to {medians.max():g}. Are they different species or stocks? {advice}",
            )
        )

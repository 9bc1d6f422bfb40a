"""The unit of the lengths: from a heading, a line of units, a column of units, or the user."""

from dataclasses import replace

import numpy as np

from fishsim.assessment.reading.cells import Cells, Integers
from fishsim.assessment.reading.parsing.headings import length_unit, role, unit_in
from fishsim.assessment.reading.parsing.lengths import Lengths
from fishsim.assessment.reading.parsing.spelling import is_missing
from fishsim.assessment.reading.state import ReadingState
from fishsim.assessment.table import CENTIMETRES
from fishsim.utils.notes import info

_DIGITS = 9


def unit_column(table: Cells) -> list[int]:
    """Return the column that gives each length's unit, as a list of one or none. A column of kg does not count."""
    for column, heading in enumerate(table.headings):
        if role(heading) in ("unit", "other", "group", ""):
            texts = [text for text in table.take_columns([column]).distinct()[0] if not is_missing(text)]
            units = [length_unit(text) for text in texts]
            # Under another heading, M may mean male rather than metres.
            if any(units) if role(heading) == "unit" else units and all(unit in ("cm", "mm") for unit in units):
                return [column]
    return []


def with_units(lengths: Lengths, table: Cells, reading: ReadingState) -> Lengths:
    """Convert the lengths of a table's rows to one unit, using any units that the file states."""
    stated = reading.unit or unit_in(lengths.cells.headings[0])
    if not (column := unit_column(table)):
        return in_one_unit(lengths, [stated], np.zeros(len(lengths.low), dtype=np.int64), reading)
    cells = table.take_columns(column)
    texts, index = cells.distinct()
    units = [length_unit(text) for text in texts]
    found, measured = set(units) - {None}, ~lengths.missing[:, None]
    unknown = ~cells.where(length_unit) & measured
    cells.refuse(unknown & (~cells.where(is_missing) | (len(found) > 1)), "{cell} is not mm, cm, m or in. Give one.")
    if stated:
        differs = cells.where(lambda text: length_unit(text) not in (None, stated)) & measured
        cells.refuse(differs, f"this says {{cell}}, but the lengths are said to be in {stated}. Remove the wrong one.")
    return in_one_unit(lengths, [unit or min(filter(None, found)) for unit in units], index[:, 0], reading)


def in_one_unit(
    lengths: Lengths, units: list[str | None], index: Integers, reading: ReadingState, default: str | None = None
) -> Lengths:
    """Convert lengths to one unit, where length i is in `units[index[i]]`.

    The target is the user's `length_unit`, or else `default`, or else the file's only unit. Mixed units otherwise
    become centimetres.
    """
    found = sorted({unit for unit in units if unit})
    target = reading.unit = reading.options.length_unit or default or ("cm" if found[1:] else next(iter(found), None))
    if not target or not found:
        return lengths
    if found == [target]:
        reading.add(info("unit_stated", f"The file gives lengths in {target}; they are not converted."))
        return lengths
    reading.add(
        info(
            "unit_converted",
            f"Lengths in {' and '.join(unit for unit in found if unit != target)} were converted to {target}.",
        )
    )
    factors = np.array([CENTIMETRES[unit or target] / CENTIMETRES[target] for unit in units])[index]
    return replace(
        lengths, low=np.round(lengths.low * factors, _DIGITS), high=np.round(lengths.high * factors, _DIGITS)
    )

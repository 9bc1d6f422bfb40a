"""Checks of a file's own totals, which are never counted as fish but show whether any were lost."""

import numpy as np

from fishsim.assessment.reading.cells import Cells, Integers, Mask, first
from fishsim.assessment.reading.parsing.numbers import read_numbers, refuse_text
from fishsim.assessment.reading.parsing.spelling import is_missing
from fishsim.utils.arrays import Numbers


def check_total_rows(totals: Cells, mark: str, rows: Integers, *addends: Numbers) -> None:
    """Raise `InputError` unless each total is a sum or subtotal of its column in one of `addends`.

    `rows` gives the file's row number for each row of the addends.
    """
    stated = _stated(totals, mark)
    _check(totals, stated, [_sums(totals.rows, rows, values) for values in addends], np.hstack(addends))


def check_total_columns(totals: Cells, mark: str, columns: Integers, counts: Numbers) -> None:
    stated = _stated(totals, mark)
    _check(totals, stated, [_sums(totals.columns, columns, counts.T).transpose(0, 2, 1)], counts)


def _stated(totals: Cells, mark: str) -> Numbers:
    stated = read_numbers(totals, mark)
    # A formula that was never calculated is ignored here, since no count of fish depends on it.
    silent = totals.where(lambda text: is_missing(text) or text.startswith("="))
    refuse_text(totals, np.isnan(stated) & ~silent, "total", mark)
    return stated


def _sums(total_places: Integers, places: Integers, values: Numbers) -> Numbers:
    """Return the sums that a total may stand for: all values, all before it, or the block just before or after it."""
    running = np.vstack([np.zeros(values.shape[1]), np.nancumsum(values, axis=0)])
    before = running[np.searchsorted(places, total_places)]
    whole = np.broadcast_to(running[-1], before.shape)
    blocks = np.diff(np.vstack([running[:1], before, running[-1:]]), axis=0)
    # An empty block would let a total of 0 pass for any table.
    parts = np.stack([before, blocks[:-1], blocks[1:]])
    sizes = np.diff([0, *np.searchsorted(places, total_places), len(places)])
    empty = np.stack([np.cumsum(sizes[:-1]), sizes[:-1], sizes[1:]]) == 0
    return np.concatenate([whole[None], np.where(empty[:, :, None], np.nan, parts)])


def _check(totals: Cells, stated: Numbers, sums: list[Numbers], values: Numbers) -> None:
    # Fractions may have been rounded after they were added up.
    tolerance = 0.5 + 1e-3 * np.abs(stated) if (values % 1 > 0).any() else 0.5
    wrong: Mask = ~np.isnan(stated) & ~(np.abs(np.concatenate(sums) - stated) < tolerance).any(axis=0)
    if wrong.any():
        cell = first(wrong)
        found = f"the cells add up to {sums[0][0][cell]:,.10g}"
        raise totals.error(
            *cell, f"the total is {{cell}}, but {found}. Correct the one that is wrong, or remove the total."
        )

"""The data sheet of DLMtool and MSEtool: a row for each named quantity, among them the catch at length (CAL)."""

import re
from dataclasses import replace

import numpy as np

from fishsim.assessment.reading.cells import Cells
from fishsim.assessment.reading.options import option
from fishsim.assessment.reading.parsing.spelling import is_missing
from fishsim.assessment.reading.state import ReadingState
from fishsim.utils.notes import info

_BINS = re.compile(r"cal[ _.]?(bins|mids)", re.IGNORECASE)
_SAMPLE = re.compile(r"cal[ _.]*(\d+)", re.IGNORECASE)


def dlmtool_table(cells: Cells, reading: ReadingState) -> Cells | None:
    """Return a DLMtool sheet's catch at length, as years (rows) by bins (columns), or None for another kind of file."""
    cells = cells.take_columns(slice(int(cells.filled.any(axis=0).argmax()), None))
    names = cells.take_columns([0])
    bin_rows = np.flatnonzero(names.where(_BINS.fullmatch)).tolist()
    if not bin_rows:
        return None
    given = ~cells.where(is_missing)
    stated = {cells.text(row)[-4:].lower(): row for row in bin_rows if given[row, 1:].any()}
    samples = names.where(_SAMPLE.fullmatch)[:, 0] & given[:, 1:].any(axis=1)
    if not stated or not samples.any():
        raise reading.error(
            "this DLMtool sheet holds no lengths: it needs the row CAL_bins, and rows such as CAL 2020."
        )
    row = stated.get("mids", stated.get("bins", 0))
    bins, counts = (int(np.flatnonzero(filled)[-1]) for filled in (given[row], given[samples].any(axis=0)))
    if counts > bins:
        raise cells.error(row, 0, f"this row gives {bins} bins, but there are {counts} counts in a year.")
    if "mids" not in stated:
        reading.lengths_are = "lower_edges"
        if counts == bins:
            reading.add(
                info(
                    "lower_edges",
                    f"CAL_bins has no last edge. If it holds midpoints, set {option('lengths_are', 'midpoints')}.",
                )
            )
    reading.layout = "DLMtool data sheet"
    reading.add(info("dlmtool_lengths_only", "Only the catch at length (CAL) was read."))
    table = replace(cells, headings=("year", *cells.row(row)[1:]), heading_row=int(cells.rows[row]))
    table = table.take_rows(samples).take_columns(slice(counts + 1))
    # A number that is not a four-digit year only indexes the years, so its label names an undated sample.
    table = table.rewritten(0, lambda text: text[-4:] if re.search(r"\D\d{4}$", text) else text)
    return table if table.text(0).isdecimal() else replace(table, headings=("sample", *table.headings[1:]))

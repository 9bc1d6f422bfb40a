"""Tables of other packages' output, and the comparison of results with their rows."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from fishsim.assessment import (
    read_lengths,
)

DATA = Path(__file__).parent / "data"
MADE_UP = DATA / "made_up"


def rows(name, shared=None):
    """Return the rows of a table that is kept here (see data/README.md), or else in the folder `shared`."""
    folder = shared / "expected" / "status" if shared else DATA / "packages"
    found = pd.read_csv(folder / f"{name}.csv", dtype={"column": str}).to_dict("records")
    assert found
    return found


def pick(row, names):
    return {name: row[name] for name in names}


def table_of_row(shared, row):
    file = shared / "lengths" / row["file"]
    table = read_lengths(file)
    if row.get("column", "all") == "all":
        return table
    column = list(pd.read_csv(file).columns[1:]).index(row["column"])
    return replace(table, counts=table.counts[:, [column]], dates=None)


def assert_matches(result, row, names, rel):
    found = {name: getattr(result, name) for name in names}
    assert found == pytest.approx(pick(row, names), rel=rel, abs=0, nan_ok=True), row

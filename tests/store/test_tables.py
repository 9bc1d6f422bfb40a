"""Tables come back from the store with their dtypes and their gaps."""

import json

import pandas as pd
import pytest

from fishsim.store import tables
from fishsim.store.receipts import TABLES, is_current, write_step
from fishsim.store.tables import StoredTables, table_files


def test_a_table_that_waits_on_the_disk_is_stored_whole(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "_MOST_CELLS_IN_MEMORY", 0)
    runs = pd.DataFrame({"y": [1.5, 2.5]})
    write_step(tmp_path, TABLES, "digest", tables.table_files({"runs": runs}, {}, {}, {}))
    assert is_current(tmp_path, TABLES, "digest")
    assert pd.read_parquet(tmp_path / "runs.parquet").equals(runs)


DAY = pd.Timestamp("2020-03-01 12:00")
COLUMNS = {
    "Int64": [2**62 + 1, -1],
    "Int8": [1, 2],
    "UInt64": [2**64 - 1, 0],
    "Float32": [0.1, 2],
    "Float64": [0.1, 1 / 3],
    "boolean": [True, False],
    "string": ["=1+1", "NA"],
    "string[python]": ["007", "b"],
    "int64[pyarrow]": [2**62 + 1, 1],
    "double[pyarrow]": [0.1, 2],
    "bool[pyarrow]": [True, False],
    "category": ["=a", "b"],
    "datetime64[us, Europe/Oslo]": [DAY, DAY + pd.Timedelta(days=100)],
    "timestamp[us][pyarrow]": [DAY, DAY],
    "duration[us][pyarrow]": [DAY - DAY, pd.Timedelta(days=-2)],
    "period[M]": ["2020-03", "2021-01"],
    "Sparse[float64, nan]": [1.5, 0],
}


def stored(folder, table, name="mine"):
    write_step(folder, "tables", "digest", table_files({name: table}, {}, {}, {}))
    return StoredTables(folder)[name]


@pytest.mark.parametrize("dtype", COLUMNS)
def test_a_column_with_a_gap_comes_back(tmp_path, dtype):
    table = pd.DataFrame({"x": pd.array([*COLUMNS[dtype], None], dtype=dtype)})
    pd.testing.assert_frame_equal(stored(tmp_path, table), table, check_exact=True)


def test_categories_that_are_numbers_stay_numbers_and_intervals_become_text(tmp_path):
    table = pd.DataFrame({"year": pd.Categorical([2020, None]), "bin": pd.cut([1, float("nan")], [0, 2])})
    back = stored(tmp_path, table)
    assert (back.iloc[0].tolist(), back.iloc[1].isna().all()) == ([2020, "(0, 2]"], True)


def test_results_that_name_no_dtypes_open_with_their_gaps(tmp_path):
    table = pd.DataFrame({"count": [1, None], "safe": [True, None]}).convert_dtypes()
    stored(tmp_path, table)
    contents = json.loads((tmp_path / "contents.json").read_text())
    del contents["stored"]["mine"]["dtypes"]
    (tmp_path / "contents.json").write_text(json.dumps(contents))
    pd.testing.assert_frame_equal(StoredTables(tmp_path)["mine"], table)

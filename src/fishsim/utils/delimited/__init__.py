"""The one reader of delimited text: length files, calibration targets, published values and draws.

`splitting` finds the separator and the cells, `numbers` the decimal mark, and `columns` reads a table with headings.
None of them loads NumPy, since the planner reads such files.
"""

from fishsim.utils.delimited.columns import Columns, Row, read_columns

__all__ = ["Columns", "Row", "read_columns"]

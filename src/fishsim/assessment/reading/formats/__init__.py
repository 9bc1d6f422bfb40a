"""The loading of a file's cells, from delimited text or a workbook."""

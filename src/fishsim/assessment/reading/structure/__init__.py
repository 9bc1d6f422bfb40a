"""The structure of a sheet: where its table lies, what each column holds, and which rows are wanted."""

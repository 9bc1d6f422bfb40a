"""The arrangements of rows and columns that can be read. Each is reduced to a `Tally`."""

# The documents' own counts.
replicate_factor: 1

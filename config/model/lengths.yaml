# Changes to the defaults in docs/reference/lengths.md, for every experiment on this model. For example:
# sample_size: 500

# Changes to the defaults in docs/reference/household.md, for every experiment on this model. For example:
# harvest_rate: 0.05

# Changes to the defaults in docs/reference/pests.md, for every experiment on this model. For example:
# horizon: 90

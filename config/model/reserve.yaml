# Changes to the defaults in docs/reference/reserve.md, for every experiment on this model. For example:
# effort: 50

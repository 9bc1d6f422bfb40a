# Changes to the defaults in docs/reference/sharks.md, for every experiment on this model. For example:
# fishers: 30

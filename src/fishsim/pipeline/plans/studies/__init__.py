"""A module for each kind of study, whose `freeze(freezer, name)` plans one."""

"""Pieces of experiments on the model `line`, in which y = slope * x + noise and effort = x^2."""

GRID = "design: {kind: grid, axes: {x: %s}}\n"

EXACT = "replicates: 2\nset: {shared_sd: 0}\n"


def tables_of(scratch, settings, analysis):
    return scratch.run(f"{settings}analyses: {{a: {{{analysis}}}}}").tables

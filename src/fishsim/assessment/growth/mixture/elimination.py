"""Gaussian elimination of each sample's own effects, which appear in no other sample's equations.

The cost of a Fisher scoring step is then linear in the number of samples. A sample's equations are a symmetric matrix,
of which the upper triangle is stored: first its own effects, then the common parameters that it depends on, then the
right-hand side.
"""

import math

import numpy as np
from numpy.typing import NDArray

from fishsim.kernels.jit import inline, lean_kernel
from fishsim.utils.arrays import Numbers

Indices = NDArray[np.int64]


@lean_kernel
def eliminate(
    products: Numbers,
    sources: Indices,
    sds: Numbers,
    own: Numbers,
    places: Indices,
    diagonal: float,
    equations: Numbers,
    reduced: Numbers,
) -> float:
    """Eliminate each sample's own effects, and return the sum of the log determinants of their blocks.

    The eliminated equations go into `equations`, and what remains for the common parameters is added to `reduced`.
    `products` holds each sample's cross-products of derivatives. The derivatives for unknown i are those of row
    `sources[i]` times `sds[i]`.
    """
    effects, size = own.shape[1], len(sources)
    log_determinant = 0.0
    for sample in range(len(products)):
        matrix = equations[sample]
        for row in range(size - 1):
            for column in range(row, size):
                matrix[row, column] = products[sample, sources[row], sources[column]] * sds[row] * sds[column]
        for effect in range(effects):
            matrix[effect, effect] += diagonal
            matrix[effect, -1] -= own[sample, effect]
        for pivot in range(effects):
            log_determinant += math.log(matrix[pivot, pivot])
            for row in range(pivot + 1, size - 1):
                _subtract(matrix[row, row:], matrix[pivot, row:], matrix[pivot, row] / matrix[pivot, pivot])
        _add_to_common(matrix[effects:, effects:], places[sample], reduced)
    return log_determinant


@inline
def _subtract(row: Numbers, pivot_row: Numbers, multiple: float) -> None:
    for column in range(len(row)):
        row[column] -= multiple * pivot_row[column]


@inline
def _add_to_common(matrix: Numbers, places: Indices, reduced: Numbers) -> None:
    for row in range(len(places)):
        reduced[places[row], places[row]] += matrix[row, row]
        reduced[places[row], -1] += matrix[row, -1]
        for column in range(row + 1, len(places)):
            reduced[places[row], places[column]] += matrix[row, column]
            reduced[places[column], places[row]] += matrix[row, column]


@lean_kernel
def substitute(equations: Numbers, places: Indices, common: Numbers, own: Numbers) -> None:
    """Fill `own` with each sample's step by back-substitution, given the step `common` in the common parameters."""
    effects = own.shape[1]
    for sample in range(len(own)):
        for effect in range(effects - 1, -1, -1):
            rest = equations[sample, effect, -1]
            for later in range(effect + 1, effects):
                rest -= equations[sample, effect, later] * own[sample, later]
            for index in range(places.shape[1]):
                rest -= equations[sample, effect, effects + index] * common[places[sample, index]]
            own[sample, effect] = rest / equations[sample, effect, effect]

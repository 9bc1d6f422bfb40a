"""Random integers in compiled code, against their exact distributions."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from fishsim.kernels.discrete import failures, pick
from fishsim.kernels.jit import kernel


@kernel
def draw_failures(state, spacing, most, out):
    for index in range(len(out)):
        out[index] = failures(state, spacing, most)


def test_failures_are_geometric_far_into_the_tail():
    draws = np.empty(4_000_000, np.int64)
    draw_failures(np.array([5], np.uint64), 20.0, 200, draws)
    expected = -np.diff([*np.exp(-np.arange(201) / 20), 0]) * len(draws)
    assert stats.chisquare(np.bincount(draws), expected).pvalue > 1e-4


@pytest.mark.parametrize(("spacing", "count"), [(0.0, 0), (1e300, 7), (math.inf, 7)])
def test_failures_at_certainty_and_impossibility(spacing, count):
    draws = np.empty(1_000, np.int64)
    draw_failures(np.array([5], np.uint64), spacing, 7, draws)
    assert (draws == count).all()


@kernel
def split(word, count):
    return pick(word, count)


@given(st.integers(0, 2**64 - 1), st.integers(1, 2**32 - 1))
def test_a_pick_is_the_two_halves_of_the_product(word, count):
    assert split(np.uint64(word), count) == divmod(word * count, 2**64)

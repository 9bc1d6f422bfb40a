"""The bootstrap of a length table."""

import numpy as np
import pytest

from fishsim.assessment.resampling import resample
from tests.assessment.tables import table_of


def test_resampling_keeps_each_total_and_is_multinomial():
    table, random = table_of([10, 0, 30], [0, 0, 0], [0.2, 0.1, 0]), np.random.default_rng(0)
    counts = np.array([resample(table, random).counts for _ in range(2000)])
    np.testing.assert_allclose(counts.sum(axis=1), np.tile([40, 0, 0.3], (2000, 1)))
    assert not counts[:, table.counts == 0].any()
    assert (counts[:, 0, 0].mean(), counts[:, 0, 0].var()) == pytest.approx((10, 7.5), rel=0.1)

"""The pooling of samples by month."""

import datetime
from dataclasses import replace

import numpy as np
import pytest

from fishsim.assessment.growth.monthly_samples import by_month
from tests.assessment.tables import table_of


def test_samples_are_pooled_by_month_and_capped():
    dates = [datetime.date(2001, month, day) for month, day in [(1, 1), (1, 21), (2, 1), (3, 1)]]
    table = replace(table_of([100, 200], [900, 0], [0, 0], [10, 30]), dates=tuple(dates))
    samples = by_month(table)
    assert samples.names == ["2001-01", "2001-03"]
    assert samples.times[0] == pytest.approx(2001 + 15 / 365, abs=1e-9)
    np.testing.assert_allclose(samples.counts, [[500 * 10 / 12, 500 * 2 / 12], [10, 30]])
    assert by_month(replace(table, counts=table.counts / 7)).counts.sum(axis=1) == pytest.approx([500, 500])
    assert by_month(table_of([10, 0, 30])).percentile([12.5, 62.5]) == pytest.approx([0.5, 2.5])

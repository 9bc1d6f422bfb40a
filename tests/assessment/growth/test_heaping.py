"""Lengths that pile up at round numbers."""

from dataclasses import replace

import numpy as np
import pytest

from fishsim.assessment import assess
from fishsim.assessment.growth.heaping import without_heaps
from fishsim.assessment.growth.monthly_samples import by_month
from tests.assessment.notes import says
from tests.assessment.tables import simulated


def partly_rounded(table, step, share):
    moved = np.random.default_rng(0).binomial(table.counts.astype(int), share)
    counts, edges = table.counts - moved, table.mid_lengths - 0.5
    np.add.at(counts, ((edges / step).round() * step - edges[0]).astype(int).clip(0, len(edges) - 1), moved)
    return replace(table, counts=counts)


@pytest.mark.parametrize(("step", "share"), [(5, 0.5), (5, 0.1), (10, 0.2)])
def test_bins_are_merged_about_heaps_at_round_lengths(step, share):
    table = simulated(sample_size=500, bin_width=1)
    assert without_heaps(by_month(table)).bin_width == 1
    merged = without_heaps(by_month(partly_rounded(table, step, share)))
    assert merged.bin_width == step
    assert merged.counts.sum() == table.total
    assert np.average(merged.mid_lengths, weights=merged.counts.sum(axis=0)) == pytest.approx(
        np.average(table.mid_lengths, weights=table.counts.sum(axis=1)), abs=0.3
    )
    assert np.abs(merged.mid_lengths - (merged.mid_lengths / step).round() * step).max() <= 0.5


def test_heaps_are_not_taken_for_cohorts():
    table = simulated(monthly_recruitment=[1] * 12, sample_every=4, sample_size=500, bin_width=1)
    heaped = assess(partly_rounded(table, 5, 0.5))
    assert "no cohorts stand out" in heaped.answer
    assert says(heaped.warnings, "heaped_lengths", "multiples of 5")

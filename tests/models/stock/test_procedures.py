"""The management procedures, against their published formulas worked by hand. docs/models/stock.md cites each."""

import sys
from math import nan
from types import SimpleNamespace

import numpy as np
import pytest

from fishsim.models.stock import Advice, procedures

# Twelve historical years and two projected ones. The last 3 historical years average 100, and the last 5 average 120.
CATCHES = [900, 900, 900, 900, 900, 900, 900, 170, 130, 80, 90, 130, 7, 7]
MIDPOINTS = np.array([10.0, 20, 30, 40, 50])
# The first bin with at least half of the mode's fish is that of 20, and the mean length from there upwards is 32.
SAMPLE = [3, 4, 8, 8, 0]


def data_of(index=((1,) * 14,), lengths=(SAMPLE,), previous=None, memory=None, **parameters):
    """Return a procedure's data, with a row for each replicate of `index` or of `lengths`."""
    replicates = max(len(index), len(lengths))
    defaults = {"multiple": 1, "target": 1.5, "linf": 68, "k": 0.1, "natural_mortality": 0.15, "maturity_50": 30}
    return SimpleNamespace(
        parameters=SimpleNamespace(**defaults | parameters),
        history_years=12,
        catch=np.tile(np.array(CATCHES, dtype=float), (replicates, 1)),
        index=np.broadcast_to(np.array(index, dtype=float), (replicates, 14)),
        lengths=np.broadcast_to(np.array(lengths, dtype=float), (replicates, 5)),
        midpoints=MIDPOINTS,
        f_msy=0.2,
        previous=previous,
        memory={} if memory is None else memory,
    )


def ending_in(*last_five, before=1):
    return [before] * 9 + list(last_five)


def test_the_constant_rules():
    data = data_of(multiple=0.5)
    assert procedures.no_fishing(data) == Advice(effort=0)
    assert procedures.constant_effort(data) == Advice(effort=0.5)
    assert procedures.fmsy(data) == Advice(f=0.1)
    assert procedures.constant_catch(data).catch.tolist() == [60]
    assert procedures.size_limit(data) == Advice(effort=1, size_limit=pytest.approx(33))


def test_the_40_10_rule_raises_f_from_nothing_at_10_percent_to_fmsy_at_40():
    data = data_of()
    data.assessed_depletion = np.array([0.05, 0.1, 0.16, 0.25, 0.4, 0.9])
    data.assessed_catch = lambda f: 1000 * f
    assert procedures.hockey_stick(data).catch == pytest.approx([0, 0, 40, 100, 200, 200])


@pytest.mark.parametrize(
    ("recent", "target", "catch"),
    [(0.4, 1.5, 15), (0.72, 1.5, 48.6), (0.8, 1.5, 60), (0.87, 1.5, 66), (1.5, 1.5, 120), (1.4, 2, 90)],
)
def test_the_index_target_rule(recent, target, catch):
    """In Geromont & Butterworth (2015) the catch is half the reference at 0.8, and all of it at the target.

    Below 0.8 it falls with the square of the index. The last 10 historical years average 2.
    """
    last_two = (5 * 2 * recent - 3) / 2
    index = [50, 50, 5, 2, 2, 2, 2, 2, 2, 0.5, 1, 1.5, last_two - 0.25, last_two + 0.25]
    assert procedures.index_target(data_of([index], target=target)).catch == pytest.approx([catch])


def test_the_index_slope_rule():
    """In Geromont & Butterworth (2015) the catch changes by 0.4 times the least-squares slope of the log index."""
    logs = np.array([[0, 0.1, 0.2, 0.3, 0.4], [0.9, 0.2, 0.6, 0.1, 0.3], [12, 9, 6, 3, 0]])
    index = [ending_in(*np.exp(row), before=9) for row in logs]
    changes = np.array([1 + 0.4 * 0.1, 1 - 0.4 * 0.13, 0])
    assert procedures.index_slope(data_of(index)).catch == pytest.approx(0.8 * 120 * changes)
    assert procedures.index_slope(data_of(index, previous=50)).catch == pytest.approx(50 * changes)


def test_the_2_over_3_rule():
    """In ICES (2012) the catch follows the last two index values over the three before, by at most 20%."""
    index = [ending_in(6, 11, 13, *last_two) for last_two in [(9, 13), (10, 8), (30, 30), (1, 1)]]
    assert procedures.two_over_three(data_of(index)).catch == pytest.approx([110, 90, 120, 80])
    assert procedures.two_over_three(data_of(index, previous=50)).catch == pytest.approx([55, 45, 60, 40])


# At M/K = 1.5 the mean length at F = M is 0.75 Lc + 0.25 Linf (ICES 2022). With Lc = 20 and Linf = 68 that is 32.
STEADY = ending_in(10, 10, 10, 10, 10)
EMPTY = [0] * 5


@pytest.mark.parametrize(("k", "multiplier"), [(0.19, 0.95), (0.2, 0.9), (0.3, 0.9)])
def test_rfb_is_more_cautious_with_faster_growth(k, multiplier):
    data = data_of([STEADY], k=k, natural_mortality=1.5 * k)
    assert procedures.rfb(data).catch == pytest.approx([100 * multiplier])


def test_rfb_follows_the_index_by_between_30_percent_down_and_20_up():
    index = [ending_in(6, 11, 13, *last_two) for last_two in [(9, 13), (30, 30), (2, 2)]]
    assert procedures.rfb(data_of(index, previous=50)).catch == pytest.approx([50 * 1.1 * 0.95, 60, 35])


def test_rfb_cuts_without_limit_below_its_trigger():
    """The trigger is 1.4 times the lowest historical index, 5. A lower value in the projection does not move it."""
    index = [ending_in(10, 10, 10, *last_two, before=5) for last_two in [(4.5, 3.5), (1, 7)]]
    assert procedures.rfb(data_of(index)).catch == pytest.approx([100 * 0.4 * 0.5 * 0.95, 70])


def test_rfb_follows_the_mean_length_over_its_value_at_f_equal_m():
    """In the second sample Lc is 30 and the mean is 35. At M/K = 2 the expected length is 0.8 Lc + 0.2 Linf."""
    data = data_of([STEADY], [SAMPLE, [0, 0, 1, 1, 0]], linf=80, natural_mortality=0.2)
    assert procedures.rfb(data).catch == pytest.approx([95 * 32 / 32, 95 * 35 / 40])


def test_rfb_keeps_the_first_samples_length_at_first_capture():
    """A later sample with no fish of that length, 20, counts as having it as its mean."""
    memory = {}
    procedures.rfb(data_of([STEADY], [SAMPLE] * 4, memory=memory))
    later = data_of([STEADY], [[0, 1, 0, 4, 0], [0, 0, 1, 0, 0], [9, 0, 0, 0, 0], EMPTY], memory=memory, linf=40)
    assert procedures.rfb(later).catch == pytest.approx([120, 95 * 30 / 25, 95 * 20 / 25, 95 * 20 / 25])


def test_rfb_waits_for_a_sample_with_fish_to_fix_the_length_at_first_capture():
    """Until then the lengths change nothing. Each replicate waits for its own sample."""
    memory, larger = {}, [0, 1, 0, 4, 0]
    for samples, catches in [
        ([EMPTY, EMPTY, SAMPLE], [95, 95, 95]),
        ([SAMPLE, EMPTY, larger], [95, 95, 95 * 36 / 32]),
        ([larger, larger, larger], [95 * 36 / 32, 95 * 40 / 47, 95 * 36 / 32]),
    ]:
        assert procedures.rfb(data_of([STEADY], samples, memory=memory)).catch == pytest.approx(catches)


def test_lbspr_changes_effort_by_a_cubic_in_the_distance_from_the_target(monkeypatch):
    """Hordyk et al. (2015), with DLMtool's constants: 0.3 v^3 + 0.05 v within 30%, where v is SPR / 0.4 - 1."""
    changes = {0: 0.7, 0.2: 0.9375, 0.4: 1, 0.48: 1.0124, 0.6: 1.0625, 1: 1.3, nan: 1}
    # The estimator has its own tests, and takes seconds to compile.
    estimator = SimpleNamespace(estimate_spr=lambda data: np.array(list(changes)))
    monkeypatch.setitem(sys.modules, "fishsim.models.stock.spawning_potential", estimator)
    expected = np.array(list(changes.values()))
    assert procedures.lbspr_effort(data_of()).effort == pytest.approx(expected)
    assert procedures.lbspr_effort(data_of(previous=0.5)).effort == pytest.approx(0.5 * expected)

"""A few trials of each kind, which show a gross fault. `make calibration` measures the rates."""

import pytest
from scipy import stats

from fishsim.analyses.base import Analysis
from fishsim.plugins.kinds import Kinds
from tests.calibration.measuring import all_checks, measure

CHECKS = all_checks()
WITHOUT_VERDICTS = {"pivot", "trajectory_distance"}


def test_every_kind_has_a_quick_check():
    checked = {check.kind for check in CHECKS if check.quick}
    assert set(Kinds().origins(Analysis)) - checked == WITHOUT_VERDICTS


@pytest.mark.parametrize("check", [check for check in CHECKS if check.quick], ids=lambda check: check.name)
def test_it_is_right_or_warns(check):
    rates = measure(check, round(16 / max(check.effort, 1)))
    right = round(rates.right_or_warned * rates.trials)
    assert stats.binomtest(right, rates.trials, 0.95, alternative="less").pvalue > 0.01

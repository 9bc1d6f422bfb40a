"""The assignment of lengths to bins."""

from collections import Counter
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishsim.assessment.reading import read_lengths


def test_rounded_midpoints_are_spaced_evenly(read):
    table = read("length,n\n" + "".join(f"{(index + 0.5) * 2.95:.1f},1\n" for index in range(30) if index != 7))
    assert table.mid_lengths == pytest.approx((np.arange(30) + 0.5) * 2.95, abs=0.06)
    assert table.counts[:, 0].tolist() == [1] * 7 + [0] + [1] * 22


@given(
    hundredths=st.lists(st.integers(1, 5000), min_size=1, max_size=60),
    width=st.sampled_from(["0.1", "0.05", "0.3", "1", "2.95", "7"]),
)
def test_binning_agrees_with_decimal_arithmetic(tmp_path_factory, hundredths, width):
    lengths = [Decimal(number) / 100 for number in hundredths]
    path = tmp_path_factory.getbasetemp() / "raw.csv"
    path.write_text("length\n" + "\n".join(map(str, lengths)))
    table = read_lengths(path, bin_width=float(width))
    expected = Counter(float((length // Decimal(width) + Decimal("0.5")) * Decimal(width)) for length in lengths)
    assert {mid: count for mid, count in zip(table.mid_lengths, table.counts[:, 0], strict=True) if count} == expected

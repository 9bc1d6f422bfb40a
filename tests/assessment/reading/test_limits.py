"""The limits on a file's size."""

import pytest

from fishsim.assessment.reading import limits
from tests.assessment.reading.files import CLEAN, as_workbook, message
from tests.scratch import ROOT


@pytest.mark.parametrize(
    "limit", ["MOST_BYTES", "MOST_UNPACKED_BYTES", "MOST_CELLS", "MOST_BINS", "MOST_SAMPLES", "MOST_COUNTS"]
)
def test_limits_are_enforced_and_documented(write, monkeypatch, limit):
    assert f"{getattr(limits, limit):,}" in (ROOT / "docs" / "length-files.md").read_text()
    monkeypatch.setattr(limits, limit, 2)
    assert "limit" in message(write(as_workbook(CLEAN))).rpartition("survey.csv")[2]

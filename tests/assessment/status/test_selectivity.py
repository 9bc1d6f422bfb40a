"""The catch curve's selectivity against TropFishR."""

import pytest

from fishsim import InputError
from fishsim.assessment import catch_curve_selectivity
from tests.assessment.references import pick, rows, table_of_row


def test_selectivity(shared):
    for row in rows("selectivity", shared):
        table, arguments = table_of_row(shared, row), pick(row, ["linf", "k", "first", "last"])
        if not row["slope"] < 0:
            with pytest.raises(InputError, match="selectivity"):
                catch_curve_selectivity(table, **arguments)
            continue
        result = catch_curve_selectivity(table, **arguments)
        found = [result.points, -result.slope, result.selectivity_50, result.selectivity_75, result.selectivity_95]
        expected = pick(row, ["points", "slope", "length_50", "length_75", "length_95"])
        assert found == pytest.approx(list(expected.values()), rel=1e-10)

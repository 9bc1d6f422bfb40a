"""The analysis `objectives`, on models whose answers are known."""

import pytest

from tests.line_studies import tables_of


@pytest.mark.parametrize(("limit", "sign"), [("at_least", 1), ("at_most", -1)])
def test_an_objective_is_unsure_while_its_limit_lies_within_the_interval(scratch, limit, sign):
    y = scratch.run("").summary.set_index("outcome").loc["y"]
    reach = sign * (y["ci_high"] - y["mean"])
    limits = [y["mean"] + share * reach for share in (-1.1, -0.9, 0.9, 1.1)]
    require = ", ".join(f"o{index}: {{outcome: y, {limit}: {value}}}" for index, value in enumerate(limits))
    found = tables_of(scratch, "", f"kind: objectives, require: {{{require}}}")["a"].iloc[0]
    assert found[["o0", "o1", "o2", "o3"]].tolist() == ["pass", "pass (unsure)", "fail (unsure)", "fail"]
    assert (found["objectives_met"], found["all_met"]) == (2, False)

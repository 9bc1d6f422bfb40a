"""The share of futures that may exceed the largest regret, against Wilks's (1941) tolerance limit."""

from math import nan

import pytest

import fishsim
from fishsim.models import Model


def payoff(policy="steady", future=0):
    return {"gain": {"steady": 30, "rising": future, "patchy": 20 if future < 2 else nan}[policy]}


def test_the_largest_of_59_regrets_is_exceeded_in_at_most_5_percent_of_futures(tmp_path):
    """With 95% confidence, the largest of 59 values bounds 95% of all, and the larger of two bounds only 22%."""
    (tmp_path / "futures.csv").write_text("\n".join(["future", *map(str, range(59))]))
    experiment = {
        "question": "Which policy has the least regret?",
        "model": Model.from_function(payoff, outcomes=["gain"]),
        "uncertainty": "futures.csv",
        "design": {"kind": "grid", "axes": {"policy": ["steady", "rising", "patchy"]}},
        "analyses": {"regret": {"kind": "regret", "outcome": "gain", "goal": "higher"}},
    }
    table = fishsim.run_experiment(experiment, project=tmp_path).tables["regret"].set_index("policy")
    assert table["n"].to_dict() == {"steady": 59, "rising": 59, "patchy": 2}
    assert table["largest_regret"].to_dict() == {"steady": 28, "rising": 30, "patchy": 10}
    expected = {"steady": 0.0495, "rising": 0.0495, "patchy": 0.7764}
    assert table["worse_share"].to_dict() == pytest.approx(expected, abs=5e-5)

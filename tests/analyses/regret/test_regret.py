"""Regret, against tables small enough to work out on paper."""

import math

import pytest

import fishsim
from fishsim import InputError
from fishsim.models import Model
from tests.notes import codes

PAYOFFS = {"bold": [10, 10, 10, 0], "careful": [7, 7, 7, 7], "poor": [1, 2, 3, 4], "patchy": [math.nan, 11, 11, 11]}


def payoff(policy="bold", future=0):
    return {"gain": PAYOFFS[policy][future]}


def noisy(rng, policy="bold", future=0):
    return {"gain": PAYOFFS[policy][future] + rng.normal()}


@pytest.fixture
def run(tmp_path):
    (tmp_path / "futures.csv").write_text("future\n0\n1\n2\n3\n")

    def run(policies=("bold", "careful", "poor"), function=payoff, keys=(), **settings):
        experiment = {
            "question": "?",
            "model": Model.from_function(function, outcomes=["gain"]),
            "uncertainty": "futures.csv",
            "design": {"kind": "grid", "axes": {"policy": list(policies)}},
            "analyses": {"it": {"kind": "regret", "outcome": "gain", "goal": "higher"} | settings},
        }
        return fishsim.run_experiment(experiment | dict(keys), project=tmp_path)

    return run


def by_policy(results, column):
    return results.tables["it"].set_index("policy")[column].to_dict()


def test_regret_is_against_the_best_in_each_future(run):
    results = run(quantile=0.75, require={"enough": {"outcome": "gain", "at_least": 4}})
    assert by_policy(results, "mean_regret") == {"bold": 1.75, "careful": 2.25, "poor": 6.75}
    assert by_policy(results, "upper_regret") == {"bold": 1.75, "careful": 3, "poor": 8.25}
    assert by_policy(results, "largest_regret") == {"bold": 7, "careful": 3, "poor": 9}
    assert by_policy(results, "best_share") == {"bold": 0.75, "careful": 0.25, "poor": 0}
    assert by_policy(results, "met_share") == {"bold": 0.75, "careful": 1, "poor": 0.25}
    assert results.answer.startswith("No one policy clearly has the least regret in gain: policy bold")
    assert "noise_inflates_regret" not in codes(results)


def test_less_may_be_better_and_where_chooses_the_rivals(run):
    results = run(goal="lower", where={"policy": ["careful", "poor"]})
    assert by_policy(results, "mean_regret") == {"careful": 4.5, "poor": 0}


def test_the_order_of_policies_changes_nothing(run):
    one, other = run(), run(("poor", "careful", "bold"))
    assert one.answer == other.answer
    assert one.tables["it"].equals(other.tables["it"][::-1].reset_index(drop=True))


def test_a_winner_with_undefined_futures_says_so(run):
    results = run(("bold", "careful", "patchy"), require={"enough": {"outcome": "gain", "at_least": 4}})
    assert by_policy(results, "left_out") == {"bold": 0, "careful": 0, "patchy": 1}
    assert by_policy(results, "met_share")["patchy"] == 0.75
    assert "policy patchy has no regret to measure in 1 future," in results.answer


def test_noise_and_unshared_luck_are_said_to_inflate_it(run):
    assert "noise_inflates_regret" in codes(run(function=noisy))
    assert "met different futures" in run(keys={"luck": "own"}).answer


def test_one_policy_has_nothing_to_regret(run):
    assert "it takes two or more policies" in run(["bold"]).answer


def test_a_designs_samples_are_not_taken_for_futures(run):
    design = {"kind": "latin_hypercube", "ranges": {"policy": {"choices": ["bold", "poor"]}}}
    with pytest.raises(InputError, match="Move the ranges"):
        run(keys={"design": design}, over="case")

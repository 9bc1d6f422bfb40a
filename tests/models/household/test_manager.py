"""The manager's choices of a harvest rate and a monitoring share."""

import pytest

import fishsim
from fishsim.models.household import MODEL, harvest_rate
from tests.models.helpers import note_codes
from tests.models.household import plain_household as plain

SETTINGS = [
    {},
    {"reading": "listing", "farm_produce": "sell", "penalty": 3},
    {"reading": "text", "stock": "age", "birth_rate": 0.2},
    {"reading": "corrected", "stock": "age", "penalty": 5, "monitoring_share": 0.8},
    {"reading": "corrected", "growth_rate": 0.4, "penalty": 5},
    {"projection_years": 8, "unscored_years": 1, "max_rate": 1, "rate_steps": 8},
    {"reading": "corrected", "stock": "age", "projection_takes": "adults", "initial_classes": (10, 90, 400)},
]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("rule", "rate"), [("yield", 0.07), ("utility", 0.01)])
def test_the_chosen_rate_does_not_hang_on_the_seed(rule, rate, seed):
    result = fishsim.simulate(MODEL, 2, seed, rate_rule=rule, harvest_rate=0.5)
    assert result.runs.chosen_harvest_rate.tolist() == [rate, rate]
    assert result.series.legal_harvest[0] == rate * 500
    assert result.notes == []


def test_the_risks_either_side_of_the_limit():
    parameters = MODEL.parameters()
    draws = harvest_rate.projection_draws(parameters, 1, 10_000)
    risks = [harvest_rate.risk_and_yield(parameters, rate, draws)[0] for rate in (0.07, 0.08)]
    assert risks == pytest.approx([0.065, 0.110], abs=0.008)


@pytest.mark.parametrize("settings", SETTINGS)
def test_a_rate_scores_as_in_the_plain_version(settings):
    parameters = MODEL.parameters(**settings)
    draws = harvest_rate.projection_draws(parameters, 2, 10)
    for rate in (0.03, 0.15):
        found = [
            *harvest_rate.risk_and_yield(parameters, rate, draws),
            harvest_rate.mean_utility(parameters, rate, draws),
        ]
        assert found == pytest.approx(plain.score_rate(parameters, rate, draws.tolist()), rel=1e-12)


@pytest.mark.parametrize("rule", ["yield", "utility"])
@pytest.mark.parametrize("settings", SETTINGS)
def test_without_noise_the_rate_is_that_of_the_plain_version(settings, rule):
    result = fishsim.simulate(MODEL, noise=False, rate_rule=rule, **settings)
    assert result.runs.chosen_harvest_rate[0] == plain.choose_rate(result.parameters, [plain.ZEROS]) > 0


def test_with_no_safe_rate_the_manager_sets_zero_and_says_so():
    result = fishsim.simulate(MODEL, rate_rule="yield", process_sd=200)
    assert result.runs.loc[0, ["chosen_harvest_rate", "legal_harvest"]].tolist() == [0, 0]
    assert note_codes(result)[0] == "no_safe_harvest_rate"


def test_the_rate_is_chosen_once_for_all_batches_and_monitoring_rules(monkeypatch):
    keys, projection_draws = [], harvest_rate.projection_draws

    def recorded(parameters, key, projections):
        keys.append(key)
        return projection_draws(parameters, key, projections)

    monkeypatch.setattr(harvest_rate, "projection_draws", recorded)
    for seed, monitoring_rule in [(901, "fixed"), (901, "prior"), (902, "fixed")]:
        fishsim.simulate(MODEL, 300, seed, rate_rule="yield", monitoring_rule=monitoring_rule)
    assert len(keys) == len(set(keys)) == 2


@pytest.mark.parametrize(
    ("settings", "population", "share"),
    [
        ({"monitoring_rule": "fixed"}, 325, 0.5),
        ({"monitoring_rule": "prior"}, 320, 0.75),
        ({"monitoring_rule": "adaptive"}, 309, None),
        ({"monitoring_rule": "prior", "foresee_household": False}, 245, 0.95),
        ({"monitoring_rule": "adaptive", "foresee_household": False}, 245, 0.95),
    ],
)
def test_the_monitoring_rules_give_the_known_stocks(settings, population, share):
    runs = fishsim.simulate(MODEL, 1000, series_replicates=0, penalty=3, **settings).runs
    assert runs.population.mean() == pytest.approx(population, abs=0.5 + 4 * runs.population.sem())
    if share is None:
        assert (runs.mean_monitoring_share_cv > 0).all()
    else:
        assert set(runs.mean_monitoring_share) == {share}


def test_a_projection_needs_a_scored_year():
    with pytest.raises(fishsim.InputError, match=r"unscored_years is 20, but must be below projection_years \(10\)"):
        fishsim.simulate(MODEL, projection_years=10)


def test_where_no_patrol_deters_all_the_budget_goes_to_patrols():
    assert fishsim.simulate(MODEL, penalty=0, monitoring_rule="prior").runs.mean_monitoring_share[0] == 0

"""Trajectories, costs and optimal control."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fishsim
from fishsim import InputError, SimulationError
from fishsim.models import Streams
from fishsim.models.pests import MODEL, control
from fishsim.models.pests.passes import backward, forward
from tests.models.helpers import note_codes
from tests.models.pests import plain_pests as plain

POPULATIONS = ["mites", "mealybugs", "mite_enemies", "mealybug_enemies"]
CONTROLS = ["mite_control", "mealybug_control"]
ADJOINTS = ["mite_adjoint", "mealybug_adjoint", "mite_enemy_adjoint", "mealybug_enemy_adjoint"]
WHOLE_HORIZON = list(MODEL.outcomes)[: list(MODEL.outcomes).index("stopped_at")]
# No two alike, so that a swapped rate shows.
UNEVEN = {"a": 0.21, "b": 0.13, "alpha1": 0.17, "alpha2": 0.26, "c": 0.03, "d": 0.05, "beta1": 0.011, "beta2": 0.007}
UNEVEN_START = (8, 11, 0.9, 0.6)
UNEVEN_PARAMETERS = {plain.NAMES[symbol]: rate for symbol, rate in UNEVEN.items()} | {
    "initial_pests": UNEVEN_START[:2],
    "initial_enemies": UNEVEN_START[2:],
}
SURVIVED = [("release", 40), ("printed", 2)]


def run(**parameters):
    return MODEL.simulate(MODEL.parameters(**parameters), Streams(0, 0))


def columns(result, names):
    return np.array([result.series[name] for name in names])


def pair_costs(result):
    return [result.outcomes["mite_pair_cost"], result.outcomes["mealybug_pair_cost"]]


@pytest.mark.parametrize(
    ("kind", "expected"),
    [("optimal", [116.007, 107.884]), ("none", [173.197, 137.021]), ("constant", [672.979, 670.419])],
)
def test_costs_are_the_reference_ones(kind, expected):
    outcomes = fishsim.simulate("pests", control=kind).runs.iloc[0]
    assert [outcomes.mite_pair_cost, outcomes.mealybug_pair_cost] == pytest.approx(expected, abs=0.001)
    assert outcomes.cost == pytest.approx(sum(expected), abs=0.001)
    assert np.isnan(outcomes.stopped_at)


@pytest.mark.parametrize("control_cost", [0.1, 10, 1000])
def test_the_sweep_agrees_with_a_direct_optimisation(control_cost):
    assert pair_costs(run(control_cost=control_cost)) == pytest.approx(plain.direct_optimum(control_cost), rel=5e-5)


def test_dearer_control_trades_effort_for_pests():
    outcomes = [run(control_cost=cost).outcomes for cost in np.geomspace(0.1, 1000, 41)]
    assert (np.diff([outcome["pest_burden"] for outcome in outcomes]) > 0).all()
    assert (np.diff([outcome["release_effort"] for outcome in outcomes]) < 0).all()


@pytest.mark.parametrize("control_cost", [1, 10, 100])
def test_the_optimum_satisfies_pontryagins_conditions(control_cost):
    result = run(control_cost=control_cost)
    adjoints = columns(result, ADJOINTS)
    assert (adjoints[:, -1] == 0).all()
    wanted = (-adjoints[2:] * [[0.17], [0.116]] / (2 * control_cost)).clip(0, 1)
    misses = np.abs(columns(result, CONTROLS) - wanted)
    assert misses.mean() < 2e-4
    assert misses.max() < 0.02  # at the corner where the control leaves its bound


def test_only_the_ratio_of_the_weights_shapes_the_control():
    base, scaled = run(), run(pest_cost=500, control_cost=5000)
    assert columns(scaled, CONTROLS) == pytest.approx(columns(base, CONTROLS), abs=1e-4)
    assert scaled.outcomes["cost"] == pytest.approx(500 * base.outcomes["cost"])


@pytest.mark.parametrize(("reading", "horizon"), SURVIVED)
def test_populations_and_outcomes_match_the_plain_model(reading, horizon):
    weights = {"pest_cost": 3, "control_cost": 7, "injury_level": 17.5}
    result = run(
        reading=reading, horizon=horizon, control="constant", release_rate=(0.1, 0.3), **weights, **UNEVEN_PARAMETERS
    )
    solution = plain.solve((0.1, 0.3), horizon, reading, UNEVEN, UNEVEN_START, dense_output=True).sol
    assert columns(result, POPULATIONS) == pytest.approx(solution(result.series["time"])[:4], rel=1e-8, abs=1e-12)
    pests = solution(np.linspace(0, horizon, 200_001))[:2].sum(axis=0)
    burden, effort = solution(horizon)[4], horizon * (0.1**2 + 0.3**2)
    expected = {
        "cost": 3 * burden + 7 * effort,
        "pest_burden": burden,
        "release_effort": effort,
        "cost_of_pests": 3 * burden,
        "cost_of_control": 7 * effort,
        "peak_pests": pests.max(),
        "final_pests": pests[-1],
        "enemies_released": horizon * (0.1 * 0.21 + 0.3 * 0.13),
    }
    assert {name: result.outcomes[name] for name in expected} == pytest.approx(expected, rel=1e-6)
    assert 0 < result.outcomes["time_above_injury"] < horizon
    assert result.outcomes["time_above_injury"] == pytest.approx(horizon * (pests > 17.5).mean(), abs=1e-5 * horizon)


@pytest.mark.parametrize(("reading", "horizon"), SURVIVED)
def test_each_adjoint_is_the_costs_derivative_in_its_population(reading, horizon):
    def cost(start):
        return 3 * plain.solve((0.1, 0.3), horizon, reading, UNEVEN, start).y[4, -1]

    differences = [(cost(UNEVEN_START + nudge) - cost(UNEVEN_START - nudge)) / 2e-5 for nudge in 1e-5 * np.eye(4)]
    result = run(
        reading=reading, horizon=horizon, control="constant", release_rate=(0.1, 0.3), pest_cost=3, **UNEVEN_PARAMETERS
    )
    assert columns(result, ADJOINTS)[:, 0] == pytest.approx(differences, rel=1e-5)


@pytest.mark.parametrize(("reading", "horizon"), SURVIVED)
def test_the_gradient_is_the_costs_derivative_in_the_controls(reading, horizon):
    parameters = MODEL.parameters(reading=reading, horizon=horizon, **UNEVEN_PARAMETERS)
    controls, direction = np.random.default_rng(1).uniform(0.1, 0.3, (2, parameters.intervals + 1, 2))
    higher, lower = (forward(parameters, controls + nudge * direction).cost for nudge in (1e-4, -1e-4))
    gradient = backward(parameters, forward(parameters, controls)).gradient
    assert np.vdot(gradient, direction) == pytest.approx((higher - lower) / 2e-4, rel=1e-6)


def test_without_control_each_pair_keeps_the_lotka_volterra_invariant():
    # Slow enemies let the pests fall below 1e-20 and come back, which an absolute tolerance would miss.
    death = 0.004
    result = run(control="none", horizon=2000, mite_enemy_death=death, mealybug_enemy_death=death)
    populations = columns(result, POPULATIONS)
    pests, enemies = populations[:2], populations[2:]
    invariant = 0.0085 * pests - death * np.log(pests) + 0.2 * enemies - [[0.17], [0.116]] * np.log(enemies)
    assert np.ptp(invariant, axis=1).max() < 1e-7
    assert pests[0].min() < 1e-6 < 1 < pests[0, pests[0].argmin() :].max()


def test_one_release_rate_can_be_set_alone():
    def controls(**parameters):
        return columns(run(**{"control": "constant"} | parameters), CONTROLS)[:, 0].tolist()

    assert controls(release_rate=0.4) == [0.4, 0.4]
    assert controls(release_rate=[0.4, 0.2], mite_release_rate=0) == [0, 0.2]
    assert controls(mealybug_release_rate=0.3) == [1, 0.3]
    assert controls(control="none", mite_release_rate=0.3) == [0, 0]


@pytest.mark.parametrize(("enemies", "time"), [(1, 6.397), (0.5, 6.336)])
def test_the_printed_system_stops_where_the_mealybugs_reach_zero(enemies, time):
    result = run(reading="printed", control="constant", release_rate=(0.5, 0.6), initial_enemies=enemies)
    assert result.outcomes["stopped_at"] == pytest.approx(time, abs=5e-4)
    assert all(result.outcomes[name] is None for name in WHOLE_HORIZON)
    assert result.outcomes["equilibrium_count"] == 3
    values, reached = columns(result, POPULATIONS + CONTROLS), result.series["time"] < time
    assert len(reached) == 241
    assert (values[:, reached] > 0).all()
    assert np.isnan(values[:, ~reached]).all()
    assert result.notes == run(reading="printed", control="constant", release_rate=0.1).notes
    assert note_codes(result) == ["population_reached_zero"]
    assert "mealybugs" in result.notes[0]


def test_the_note_names_whichever_population_is_first():
    result = run(reading="printed", control="constant", release_rate=(1, 0))
    emptied = plain.solve((1, 0), 6, "printed", events=lambda time, state: state[2]).t_events[0]
    assert result.outcomes["stopped_at"] == pytest.approx(emptied[0])
    assert note_codes(result) == ["population_reached_zero"]
    assert "mite enemies" in result.notes[0]
    assert run(reading="printed", control="constant", initial_enemies=0).outcomes["stopped_at"] == 0


@pytest.mark.parametrize(
    "parameters",
    [
        {"control": "constant", "horizon": 500},
        {"initial_pests": 0},
        {"initial_enemies": 0},
        {"initial_pests": (0, 10), "control": "none"},
        {"initial_pests": 0, "initial_enemies": 0, "control": "none", "reading": "printed"},
    ],
)
def test_populations_that_are_absent_or_die_out_have_not_left_the_domain(parameters):
    result = run(**parameters)
    assert result.outcomes["stopped_at"] is None
    assert result.outcomes["final_pests"] < 0.01
    assert (columns(result, POPULATIONS) >= 0).all()
    assert np.isfinite(columns(result, ADJOINTS)).all()


@pytest.mark.parametrize("horizon", [2, 4, 6])
def test_under_the_printed_reading_the_best_control_is_none(horizon):
    result = run(reading="printed", horizon=horizon)
    assert (columns(result, CONTROLS) == 0).all()
    assert result.outcomes["cost"] == pytest.approx(plain.solve((0, 0), horizon, "printed").y[4, -1])


def test_optimal_control_has_no_stability_results():
    result = fishsim.simulate("pests")
    assert not result.tables
    assert result.runs.loc[0, "equilibrium_count":].isna().all()


def test_adjoints_that_overflow_do_not_spoil_a_run_that_has_no_need_of_them():
    result = run(control="none", initial_pests=0, initial_enemies=0, horizon=2000)
    assert result.outcomes["cost"] == 0
    assert np.isnan(columns(result, ADJOINTS)).all()
    assert note_codes(result) == ["adjoints_missing"]


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"reading": "printed"}, r"does not survive the horizon of 60.*mealybugs reach zero at time 6\.535.*shorter"),
        ({"control": "none", "initial_enemies": 0, "mite_growth": 10}, r"explode.*time 22\.8.*Shorten the horizon"),
        ({"control": "none", "initial_enemies": 1e6, "mite_predation": 100}, "too stiff.*initial_enemies"),
        ({"initial_pests": 1e5}, "adjoint equations overflow or are too stiff.*initial_pests"),
    ],
)
def test_a_run_that_cannot_be_completed_names_the_cause(parameters, message):
    with pytest.raises(SimulationError, match=message):
        run(**parameters)


@pytest.mark.parametrize(("limit", "value"), [("MOST_SWEEPS", 3), ("MOST_TOTAL_STEPS", 1000)])
def test_a_sweep_that_runs_out_of_work_is_an_error(monkeypatch, limit, value):
    monkeypatch.setattr(control, limit, value)
    with pytest.raises(SimulationError, match=r"did not converge.*control_cost 10"):
        run()


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"release_rate": 1.5}, "release_rate is 1.5, but must be .*from 0 to 1"),
        ({"release_rate": [0.5, 2]}, "release_rate.1 is 2"),
        ({"initial_pests": [1, 2, 3]}, "initial_pests has 3 entries"),
        ({"control_cost": 0}, "control_cost is 0"),
        ({"mite_enemy_death": 0}, "mite_enemy_death is 0"),
        ({"mite_growth": 50}, r"horizon \(60\) times mite_growth \(50\) is 3,000; the limit is 2,400"),
    ],
)
def test_bad_parameters_are_named(parameters, message):
    with pytest.raises(InputError, match=message):
        fishsim.simulate("pests", **parameters)


def one_or_two(numbers):
    return numbers | st.tuples(numbers, numbers)


ANY_PARAMETERS = st.fixed_dictionaries(
    {"reading": st.sampled_from(["release", "printed"]), "control": st.sampled_from(["optimal", "none", "constant"])},
    optional={
        **{name: st.floats(1e-9, 100) for name in plain.NAMES.values()},
        "release_rate": one_or_two(st.floats(0, 1)),
        "initial_pests": one_or_two(st.floats(0, 1e6)),
        "initial_enemies": one_or_two(st.floats(0, 1e6)),
        "pest_cost": st.floats(0, 1e6),
        "control_cost": st.floats(1e-6, 1e9),
        "horizon": st.floats(1e-6, 10_000),
        "injury_level": st.floats(0, 1e9),
    },
)


@pytest.mark.filterwarnings("error")
@settings(max_examples=40)
@given(ANY_PARAMETERS)
def test_any_allowed_parameters_end_well(parameters):
    fastest = max(parameters.get(plain.NAMES[symbol], plain.PAPER[symbol]) for symbol in "abcd")
    horizon = parameters["horizon"] = min(parameters.get("horizon", 60), 2399.999 / fastest)
    try:
        result, failure = run(**parameters), ""
    except SimulationError as error:
        result, failure = None, str(error)
    if result is None:
        assert any(cause in failure for cause in ("too stiff", "explode", "not survive", "not converge"))
        return
    stopped_at = result.outcomes["stopped_at"]
    values = columns(result, POPULATIONS + CONTROLS)
    if stopped_at is None:
        assert all(0 <= result.outcomes[name] < np.inf for name in WHOLE_HORIZON)
        assert (np.isfinite(values) & (values >= 0)).all()
    else:
        assert parameters["reading"] == "printed"
        assert 0 <= stopped_at <= horizon
        assert not (values < 0).any()

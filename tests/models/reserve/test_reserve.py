import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import least_squares

import fishsim
from fishsim import InputError, SimulationError
from fishsim.models import Streams
from fishsim.models.reserve import MODEL
from fishsim.models.reserve.solvers import FIRST_STEP
from tests.models.helpers import note_codes
from tests.models.reserve.plain_reserve import distances, plain_reserve
from tests.scratch import DATA

POPULATIONS = ["reserve_stock", "open_stock", "predators"]
METHODS = ["RK45", "RK23", "DOP853", "Radau", "BDF", "LSODA"]
SOUND_COLUMNS = [0, 2, 3, 4, 5, 6]


def run(**parameters):
    return MODEL.simulate(MODEL.parameters(**parameters), Streams(0, 0))


def populations(**parameters):
    series = run(**parameters).series
    return np.array([series[name] for name in POPULATIONS])


def table(name):
    rows = np.loadtxt(DATA / f"reserve_{name}.csv", delimiter=",", skiprows=1)
    return rows[:, 0], rows[:, 1:]


def sweep(rates, **parameters):
    control = populations(**parameters)
    return np.array([distances(control, populations(growth_rate=rate, **parameters)) for rate in rates])


@pytest.mark.parametrize("method", METHODS)
def test_the_defaults_give_the_reference_values(method):
    result = fishsim.simulate("reserve", method=method)
    assert list(result.series.columns) == ["replicate", "time", *POPULATIONS]
    assert result.series.time.tolist() == list(range(50))
    expected = np.array([[0.622602, 0.036315, 1.522498], [0.432997, 0.021569, 0.152902]])
    assert result.series.loc[[1, 49], POPULATIONS].to_numpy() == pytest.approx(expected, abs=1e-6)
    assert result.runs.total_catch[0] == pytest.approx(0.365317, abs=1e-6)
    assert np.isnan(result.runs.stopped_at[0])
    assert not result.notes


def test_distances_are_the_exact_ones():
    rates, exact = table("norms")
    assert sweep(rates) == pytest.approx(exact, abs=1e-5)


def test_six_of_the_papers_columns_reproduce_and_the_2_norm_does_not():
    rates, printed = table("tables")
    ours = sweep(rates)
    assert np.count_nonzero(printed[:, SOUND_COLUMNS]) == 114
    assert ours[:, SOUND_COLUMNS] == pytest.approx(printed[:, SOUND_COLUMNS], abs=0.001)
    varied = rates != 0.3
    assert printed[varied, 1] / ours[varied, 1] == pytest.approx(0.743, abs=0.008)
    assert set(rates[varied][ours[varied].argmin(axis=0)]) == {0.303}


def test_a_least_squares_fit_to_the_tables_recovers_the_defaults():
    rates, printed = table("tables")

    def misfit(values):
        return (sweep(rates[::3], reserve_share=values[0], predator_ratio=values[1]) - printed[::3])[:, SOUND_COLUMNS]

    fit = least_squares(
        lambda values: misfit(values).ravel(), [0.8, 2], bounds=([0.05, 0.1], [0.99, 10]), diff_step=1e-5
    )
    assert fit.x == pytest.approx([0.95, 3], abs=5e-4)


def test_the_papers_own_gamma_and_a_fiftieth_week_miss_its_tables():
    rates, printed = table("tables")

    def worst_miss(**parameters):
        varied = rates != 0.3
        return np.abs(sweep(rates[varied], **parameters) / printed[varied] - 1)[:, SOUND_COLUMNS].max()

    assert min(worst_miss(predator_ratio=0.95, reserve_share=share) for share in np.linspace(0.05, 0.95, 19)) > 0.25
    assert worst_miss(weeks=50) > 0.005


@pytest.mark.parametrize(("rtol", "agreement"), [(1e-3, 1e-8), (1e-8, 1e-7)])
def test_the_compiled_solver_follows_scipys_rk45(rtol, agreement):
    # At the loose tolerance both are wrong in the third digit, so only the same steps and interpolant can agree.
    expected = plain_reserve(integrals=True, rtol=rtol, first_step=FIRST_STEP)
    assert populations(rtol=rtol) == pytest.approx(expected[:3], rel=agreement)


def test_every_parameter_and_outcome_matches_the_plain_model():
    r1, r2, b1, b2, u1, u2 = rates = (0.5, 0.4, 0.11, 0.23, 0.07, 0.31)
    plain = {"alpha": 0.3, "gamma": 2, "sigma": 0.15, "m": 0.6, "n": 0.9, "fishing": 0.004 * 30, "s": 0.2}
    x, y, z, catch, *integrals = plain_reserve(rates=rates, integrals=True, method="DOP853", rtol=1e-11, **plain)[:, -1]
    outcomes = run(
        reserve_growth=r1,
        open_growth=r2,
        reserve_crowding=b1,
        open_competition=b2,
        reserve_competition=u1,
        open_crowding=u2,
        reserve_share=0.3,
        predator_ratio=2,
        mobility=0.15,
        reserve_predation=0.6,
        open_predation=0.9,
        catchability=0.004,
        effort=30,
        predator_growth=0.2,
    ).outcomes
    means = np.array(integrals) / 49
    assert list(outcomes.values())[:-1] == pytest.approx([catch, means[0] + means[1], x, y, z, *means], rel=1e-6)


def test_a_lone_stock_is_logistic_and_its_mean_is_over_time_not_samples():
    result = run(mobility=0, initial_open_stock=0, initial_predators=0, reserve_crowding=0.1, sample_step=20)
    times, capacity = np.array([0, 20, 40, 49]), 3
    assert result.series["time"] == pytest.approx(times)
    assert result.series["reserve_stock"] == pytest.approx(capacity / (1 + 0.5 * np.exp(-0.3 * times)), rel=1e-7)
    integral = capacity / 0.3 * np.log((np.exp(0.3 * 49) + 0.5) / 1.5)
    assert result.outcomes["mean_stock"] == pytest.approx(integral / 49, rel=1e-7)


def test_migration_moves_fish_without_losing_any():
    reserve, open_stock, _ = populations(growth_rate=0, effort=0, initial_predators=0, reserve_share=0.25)
    assert reserve + open_stock == pytest.approx(6)
    assert reserve[-1] == pytest.approx(0.25 * 6)


@pytest.mark.parametrize(
    ("weeks", "step", "expected"), [(0.3, 0.1, [0, 0.1, 0.2, 0.3]), (2.1, 0.7, [0, 0.7, 1.4, 2.1]), (1, 5, [0, 1])]
)
def test_sample_times_do_not_drift_and_include_the_end(weeks, step, expected):
    assert run(weeks=weeks, sample_step=step).series["time"].tolist() == expected


@pytest.mark.parametrize("method", METHODS)
def test_the_printed_sign_stops_the_run_where_the_reserve_empties(method):
    result = run(migration="printed", method=method, sample_step=0.05)
    assert result.outcomes["stopped_at"] == pytest.approx(0.1012, abs=5e-5)
    assert all(np.isnan(value) for name, value in result.outcomes.items() if name != "stopped_at")
    assert len(result.series["time"]) == 981
    for name in POPULATIONS:
        assert (result.series[name][:3] > 0).all()
        assert np.isnan(result.series[name][3:]).all()
    assert note_codes(result) == ["population_reached_zero"]
    assert "reserve stock" in result.notes[0]


def test_the_printed_sign_fails_within_about_a_week_at_every_share_with_one_note():
    results = [run(migration="printed", reserve_share=share) for share in np.linspace(0.05, 0.95, 19)]
    assert max(result.outcomes["stopped_at"] for result in results) < 1.1
    assert len({tuple(result.notes) for result in results}) == 1


@pytest.mark.parametrize("method", ["RK45", "LSODA"])
def test_an_empty_reserve_that_is_drained_stops_at_once(method):
    result = run(migration="printed", initial_reserve_stock=0, method=method)
    assert result.outcomes["stopped_at"] == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("method", ["RK45", "LSODA", "BDF"])
@pytest.mark.parametrize(
    "parameters",
    [
        {"initial_reserve_stock": 0, "initial_open_stock": 0},
        {"initial_reserve_stock": 0, "initial_open_stock": 0, "initial_predators": 0, "migration": "printed"},
        {"effort": 4000, "mobility": 5, "reserve_share": 0.1},
        {"predator_ratio": 0, "weeks": 30},
        {"migration": "printed", "effort": 40_000, "mobility": 2, "reserve_share": 0.5, "initial_open_stock": 0},
    ],
)
def test_stocks_that_are_absent_or_die_out_have_not_left_the_domain(parameters, method):
    result = run(method=method, **parameters)
    assert result.outcomes["stopped_at"] is None
    assert result.outcomes["final_reserve_stock"] < 1e-8
    assert all((result.series[name] >= 0).all() for name in POPULATIONS)


@pytest.mark.parametrize("method", ["RK45", "LSODA"])
def test_unchecked_growth_is_named_as_an_explosion(method):
    with pytest.raises(SimulationError, match=r"explode.*week 22\.\d.*reserve_crowding"):
        run(growth_rate=0, reserve_growth=10, mobility=0, initial_predators=0, method=method)


@pytest.mark.parametrize("method", ["RK45", "DOP853"])
def test_stiffness_is_named_and_the_remedy_works(method):
    stiff = {"mobility": 1000, "reserve_share": 0.9999}
    with pytest.raises(SimulationError, match=f"too stiff for {method}.*LSODA"):
        run(method=method, **stiff)
    outcomes = run(method="LSODA", **stiff).outcomes
    assert outcomes["final_open_stock"] / outcomes["final_reserve_stock"] == pytest.approx(0.0001 / 0.9999, rel=1e-4)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"reserve_share": 1}, "reserve_share is 1, but must be a number above 0 and below 1"),
        ({"open_growth": -1}, "open_growth is -1"),
        ({"sample_step": 0.001}, r"weeks \(49\) over sample_step \(0.001\) gives 49,000 samples"),
        ({"method": "rk45"}, "Did you mean 'RK45'"),
    ],
)
def test_bad_parameters_are_named(parameters, message):
    with pytest.raises(InputError, match=message):
        fishsim.simulate("reserve", **parameters)


def test_declaring_the_deterministic_models_imports_nothing_heavy():
    code = "import sys, fishsim.models.reserve, fishsim.models.pests; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "fishsim.models.pests" in modules
    assert not {"numpy", "numba", "scipy", "pandas"} & set(modules)


def whole_range(name):
    limits = MODEL.parameters.model_json_schema()["properties"][name]
    limits = limits.get("anyOf", [limits])[0]
    if "minimum" in limits:
        return st.floats(limits["minimum"], limits["maximum"])
    return st.floats(limits["exclusiveMinimum"], limits["exclusiveMaximum"], exclude_min=True, exclude_max=True)


NUMBERS = {name: whole_range(name) for name in MODEL.parameters.model_fields if name not in ("migration", "method")}
ANY_PARAMETERS = st.fixed_dictionaries({"migration": st.sampled_from(["conservative", "printed"])}, optional=NUMBERS)


def check_ends_well(parameters):
    weeks = parameters.get("weeks", 49)
    parameters["sample_step"] = max(parameters.get("sample_step", 1), weeks / 9999)
    try:
        result, failure = run(**parameters), ""
    except SimulationError as error:
        result, failure = None, str(error)
    if result is None:
        assert "too stiff" in failure or "explode" in failure
        return
    stopped_at, times = result.outcomes["stopped_at"], result.series["time"]
    assert (np.diff(times) > 0).all()
    reached = times <= (weeks if stopped_at is None else stopped_at)
    for name in POPULATIONS:
        values = result.series[name]
        assert ((values[reached] >= 0) & np.isfinite(values[reached])).all()
        assert np.isnan(values[~reached]).all()
    if stopped_at is None:
        assert all(0 <= value < np.inf for name, value in result.outcomes.items() if name != "stopped_at")
    else:
        assert parameters["migration"] == "printed"


@settings(max_examples=50)
@given(ANY_PARAMETERS)
def test_any_allowed_parameters_end_well(parameters):
    check_ends_well(parameters)


@settings(max_examples=6)
@given(ANY_PARAMETERS, st.sampled_from(METHODS[1:]))
def test_any_allowed_parameters_end_well_through_scipy(parameters, method):
    check_ends_well(parameters | {"method": method})

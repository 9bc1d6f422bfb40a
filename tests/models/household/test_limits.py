"""The household model over the whole of its allowed ranges, and beyond them."""

from typing import get_args

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import fishsim
from fishsim.kernels.jit import kernel
from fishsim.models.household import MODEL
from fishsim.models.household.household import build_household
from fishsim.models.household.labour import choose_labour
from fishsim.models.household.screen import build_screen
from fishsim.utils.validation import validate
from tests.models.household import plain_household as plain


def allowed_values(field):
    if field.annotation is bool:
        return st.booleans()
    if field.default is None:  # the three starting classes
        return st.tuples(*[st.floats(0, 1e9)] * 3)
    if choices := get_args(field.annotation):
        return st.sampled_from(choices)
    bounds = {
        name: getattr(bound, name) for bound in field.metadata for name in ("ge", "gt", "le") if hasattr(bound, name)
    }
    low, high = bounds.get("ge", bounds.get("gt")), bounds["le"]
    if field.annotation is int:
        return st.sampled_from([low, high]) | st.integers(low, high)
    least = low if "ge" in bounds else np.nextafter(low, high)
    return st.sampled_from([least, high]) | st.floats(least, high)


@st.composite
def allowed_parameters(draw):
    """Any parameters may leave their defaults, so that both ordinary and absurd households come up."""
    fields = {name: allowed_values(field) for name, field in MODEL.parameters.model_fields.items()}
    always = {name: fields.pop(name) for name in ("reading", "stock", "farm_produce")}
    values = draw(st.fixed_dictionaries(always, optional=fields))
    values["unscored_years"] = min(values.get("unscored_years", 20), values.get("projection_years", 50) - 1)
    try:
        return validate(MODEL.parameters, values)
    except fishsim.InputError:
        assume(False)


@kernel
def compiled_choice(household, screen, perceived, quota, fine):
    catch, utility, labour = choose_labour(household, screen, perceived, quota, fine)
    return catch, utility, labour


def assert_same_choices(parameters, situations):
    household = build_household(parameters)
    screen = build_screen(household)
    for perceived, quota in situations:
        found = compiled_choice(household, screen, float(perceived), float(quota), parameters.penalty)
        assert found == plain.choose_labour(parameters, perceived, quota, 1.0), (perceived, quota)


@pytest.mark.long
@settings(max_examples=100)
@given(allowed_parameters())
def test_allowed_parameters_give_sound_numbers_or_name_the_cause(parameters):
    # The longest forecasts would take seconds, and reach no code that shorter ones do not.
    if parameters.monitoring_rule == "adaptive":
        parameters = parameters.model_copy(update={"years": min(parameters.years, 5)})
    shorter = {name: min(getattr(parameters, name), 25) for name in ("share_steps", "forecast_years")}
    parameters = parameters.model_copy(update=shorter)
    if parameters.rate_steps * parameters.projection_years > 1000:
        parameters = parameters.model_copy(update={"noise": False})
    if parameters.rate_rule == "utility" and parameters.labour_steps > 5:
        parameters = parameters.model_copy(update={"noise": False})
    try:
        result = fishsim.simulate(MODEL, 2, **parameters.model_dump())
    except fishsim.SimulationError as error:
        if "passes 1e100" not in str(error):
            raise
        return
    for table in (result.runs, result.series):
        assert not (np.isinf(table) | (table < 0)).any(axis=None)
    assert result.runs[["population", "actual_harvest", "legal_harvest", "illegal_harvest"]].notna().all(axis=None)
    assert result.runs.utility.notna().all() == parameters.household_decides
    assert MODEL.seconds(parameters) > 0


@pytest.mark.long
@settings(max_examples=200)
@given(allowed_parameters(), st.lists(st.tuples(st.floats(-1, 3), st.floats(0, 0.3)), min_size=4, max_size=4))
def test_the_choice_of_labour_is_exactly_that_of_the_plain_scan(parameters, shares_of_capacity):
    situations = (np.array(shares_of_capacity) * parameters.carrying_capacity).tolist()
    assume(all(plain.hunting_exponent(parameters, perceived) > -25 for perceived, _ in situations))
    assert_same_choices(parameters, situations)


@pytest.mark.parametrize("reading", ["published", "text", "corrected"])
@pytest.mark.parametrize("farm_produce", ["consume", "sell"])
def test_the_choice_is_exact_on_both_sides_of_each_switch_between_steps(reading, farm_produce):
    """Bisection finds the neighbouring floats at which the plain scan changes its mind."""
    for penalty, quota in [(0.8, 20.0), (4.0, 20.0), (40.0, 0.6)]:
        parameters = MODEL.parameters(reading=reading, farm_produce=farm_produce, penalty=penalty)
        for start in (-5.0, 1.0, 3.0, 10.0, 40.0, 120.0, 300.0, 700.0):
            low, high = start, 3 * abs(start)
            labour = plain.choose_labour(parameters, low, quota, 1.0)[2]
            while low < (middle := (low + high) / 2) < high:
                if plain.choose_labour(parameters, middle, quota, 1.0)[2] == labour:
                    low = middle
                else:
                    high = middle
            near = [low * (1 + sign * 10.0**-digits) for sign in (-1, 1) for digits in range(3, 14)]
            assert_same_choices(parameters, [(perceived, quota) for perceived in [low, high, *near]])


def test_steps_without_a_utility_inherit_the_best_one_only_in_the_thesis_code():
    """Any catch above the quota is ruinous, so the best step is the last legal one and no later step has a utility."""
    ruinous = {"penalty": 1e6, "noise": False, "years": 2}
    assert fishsim.simulate(MODEL, **ruinous).runs.labour[0] == 1
    assert fishsim.simulate(MODEL, reading="corrected", **ruinous).runs.labour[0] == 0.06


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"stock": "age", "rate_rule": "yield"}, "rate_rule is 'yield', but must be fixed .* 'published'"),
        ({"stock": "age", "rate_rule": "utility", "reading": "listing"}, "Use reading corrected or text"),
        ({"min_hunting_exponent": 2}, r"min_hunting_exponent is 2, but must be at most max_hunting_exponent \(1.2\)"),
        ({"reading": "text", "min_hunting_exponent": 1.2}, "divides by their difference"),
        ({"reading": "publishd"}, "Did you mean 'published'"),
        ({"monitoring_share": 1.5}, "monitoring_share is 1.5, but must be .* to 1"),
        ({"years": 10**9}, "years is 1000000000, but must be .* to 1,000"),
        ({"penalty": float("nan")}, "penalty is nan, but must be finite"),
    ],
)
def test_bad_parameters_are_refused(values, message):
    with pytest.raises(fishsim.InputError, match=message):
        fishsim.simulate(MODEL, **values)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"carrying_capacity": 1}, "replicate 0: the catch passes 1e100.* Raise carrying_capacity"),
        (
            {"reading": "corrected", "stock": "age", "birth_rate": 10, "years": 1000},
            "the stock passes 1e100.* birth_rate",
        ),
    ],
)
def test_a_run_that_overflows_names_the_cause(values, message):
    with pytest.raises(fishsim.SimulationError, match=message):
        fishsim.simulate(MODEL, **values)

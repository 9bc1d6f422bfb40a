"""Models that are plain functions."""

import functools
import random
from typing import Literal

import numpy as np
import pytest

from fishsim import InputError, SimulationError, simulate
from fishsim.models import Model, Run, Streams, parameter


def test_a_functions_arguments_arrive_as_the_types_of_their_defaults():
    seen = {}

    def function(years=5, quota=10, rate=0.5, ages=[1.0, 2.0], mesh={1: 0.5}, at=np.ones(2), how=max, cap=None):  # noqa: B006, B008
        seen.update(locals())
        return len(range(years))

    model = Model.from_function(function, "y")
    given = {"years": 3.0, "quota": 2.5, "rate": 1, "ages": [3, 4], "mesh": {"2": 1}, "at": [2, 3], "cap": 7}
    assert simulate(model, **given).runs["y"].tolist() == [3]
    assert repr([seen[name] for name in given]) == "[3, 2.5, 1.0, [3.0, 4.0], {2: 1.0}, array([2., 3.]), 7]"
    assert "how" not in model.parameters.model_fields
    with pytest.raises(InputError, match=r"ages.1 is 'x', but must be a number"):
        simulate(model, ages=[1, "x"])


def test_annotations_and_bounds_are_kept():
    def function(gear: "Literal['net', 'line']" = "net", boats: int = parameter(3, ge=1)):
        return boats

    model = Model.from_function(function, ["y"])
    assert simulate(model).runs["y"].tolist() == [3]
    for wrong, message in (({"gear": "nets"}, "net or line"), ({"boats": 0}, "a whole number at least 1")):
        with pytest.raises(InputError, match=message):
            simulate(model, **wrong)


@pytest.mark.parametrize("returned", [{"b": 2, "a": 1, "other": "x"}, (1, 2), np.array([1, 2]), Run({"a": 1, "b": 2})])
def test_the_forms_in_which_a_function_may_answer(returned):
    assert simulate(Model.from_function(lambda: returned, ["a", "b"])).runs.values.tolist() == [[0, 1, 2]]


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        (None, "returned nothing, but should return yield, risk"),
        ((1, 2, 3), "returned 3 values"),
        ({"yeld": 1, "risk": 2}, "did not return 'yield'. Did you mean 'yeld'"),
        ({"yield": [1, 2], "risk": 2}, r"'yield' is \[1, 2\], but must be one number"),
        ({"yield": "high", "risk": 2}, "'yield' is 'high', but must be one number"),
        ({"yield": np.inf, "risk": None}, "'yield' is infinite"),
    ],
)
def test_a_function_that_answers_wrongly(returned, message):
    with pytest.raises(SimulationError, match=message):
        simulate(Model.from_function(lambda: returned, ["yield", "risk"]))


def test_a_functions_series_and_its_stream():
    def walk(steps=3, rng=None):
        place = rng.normal(size=steps).cumsum()
        return {"end": place[-1], "place": place}

    result = simulate(Model.from_function(walk, ["end"], series=["place"]), replicates=2, seed=4)
    second = result.series[result.series["replicate"] == 1]
    assert second["time"].tolist() == [0, 1, 2]
    assert second["place"].tolist() == Streams(4, 1).generator("rng").normal(size=3).cumsum().tolist()


def test_hidden_randomness_is_refused_or_seeded():
    def legacy(x=1.0):
        return x + np.random.normal() + random.random()  # noqa: NPY002

    with pytest.raises(SimulationError, match=r"the function is random\. Give it an argument `rng`"):
        simulate(Model.from_function(legacy, "y"))
    model, before = Model.from_function(legacy, "y", stochastic=True), random.getstate()
    first, again = (simulate(model, replicates=3).runs["y"].tolist() for _ in range(2))
    assert first == again
    assert len(set(first)) == 3
    assert random.getstate() == before


def test_a_function_that_takes_rng_but_draws_elsewhere_is_seeded_too():
    def lax(x=1.0, rng=None):
        return x + np.random.normal()  # noqa: NPY002

    first, again = (simulate(Model.from_function(lax, "y"), replicates=70).runs["y"].tolist() for _ in range(2))
    assert first == again
    assert len(set(first)) == 70


def test_arguments_with_no_default_or_a_taken_name():
    def lake(b, mean=0.5):
        return b * mean

    with pytest.raises(InputError, match=r"'b' has no default.*functools.partial"):
        Model.from_function(lake, "y")
    with pytest.raises(InputError, match=r'rename=\{"mean"'):
        Model.from_function(functools.partial(lake, b=2), "y")
    model = Model.from_function(functools.partial(lake, b=2), "y", rename={"mean": "inflow"})
    assert (model.name, simulate(model, inflow=4).runs["y"][0]) == ("lake", 8)

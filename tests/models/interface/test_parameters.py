"""Parameters that are lists, mappings, paths and enumerations."""

import enum
from pathlib import Path

import pytest

from fishsim import simulate
from fishsim.models import Model, Outcome, Parameters, Run
from fishsim.utils.validation import validate


class Gear(enum.Enum):
    NET = "net"
    LINE = "line"


class Containers(Parameters):
    ages: list[float] = [1.0]  # noqa: RUF012
    fleets: dict[str, list[int]] = {"north": [1]}  # noqa: RUF012
    by_age: dict[int, float] = {}  # noqa: RUF012
    either: float | list[float] = 1.0
    file: Path | None = None
    gear: Gear = Gear.NET


def test_parameters_survive_the_json_of_a_spec():
    given = {"ages": [2], "fleets": {"a": [2]}, "by_age": {3: 1}, "either": [1], "file": "a.csv", "gear": "line"}
    parameters = validate(Containers, given)
    assert (parameters.either, parameters.file, parameters.gear) == ([1.0], Path("a.csv"), Gear.LINE)
    assert validate(Containers, parameters.model_dump(mode="json")) == parameters


@pytest.mark.parametrize("given", [{}, {"ages": [5], "fleets": {"north": [7]}}])
def test_a_run_cannot_leak_a_change_into_the_next(given):
    def greedy(parameters, streams):
        parameters.ages.append(0)
        parameters.fleets["north"].append(0)
        return Run({"y": len(parameters.ages) + len(parameters.fleets["north"])})

    model = Model(name="greedy", parameters=Containers, outcomes={"y": Outcome("y")}, simulate=greedy)
    assert [simulate(model, 3, **given).runs["y"].tolist() for _ in range(2)] == [[4, 4, 4]] * 2

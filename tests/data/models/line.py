"""A model whose every answer is known: y = slope * x + intercept + shared luck + luck of its own."""

import os
import time
from pathlib import Path

import numpy as np

from fishsim.models import Model, Outcome, Parameters, Quantity, Run, SimulationError, Table, parameter


class LineParameters(Parameters):
    x: float = parameter(1.0, "The input.", unit="m", ge=-100, le=100)
    slope: float = parameter(2.0)
    intercept: float = parameter(0.0)
    shared_sd: float = parameter(1.0, ge=0)
    own_sd: float = parameter(0.0, ge=0)
    count: int = parameter(20, ge=1, le=100)
    colour: str = parameter("red")
    fail_at: int | None = parameter(None, "The replicate that fails.")
    # A file that the parameter named outright would count as data, and its removal as a change.
    wait_for: str = parameter("", "Each run waits while a file of this name, with `.closed` added, exists.")
    cost: float = parameter(0.001, "The seconds that the planner is told.", gt=0)


def simulate(p, streams):
    if streams.replicate == p.fail_at:
        raise SimulationError("the solver did not converge")
    for _ in range(1200 if p.wait_for else 0):
        if not os.access(f"{p.wait_for}.closed", os.F_OK):  # out of sight, so the gate outdates no run
            break
        Path(f"{p.wait_for}.reached").touch()
        time.sleep(0.1)
    shared = streams.generator("shared").standard_normal()
    own = streams.generator(f"own {p.x} {p.slope} {p.intercept}").standard_normal()
    y = p.slope * p.x + p.intercept + p.shared_sd * shared + p.own_sd * own
    outcomes = {"y": y, "effort": p.x**2, "positive": y > 0, "root": y**0.5 if y >= 0 else None}
    return Run(outcomes, {"time": np.arange(4), "level": y * np.array([1, 2, 1, 2])})


MODEL = Model(
    name="line",
    parameters=LineParameters,
    simulate=simulate,
    outcomes={
        "y": Outcome("Yield", "t", better="higher"),
        "effort": Outcome("Effort", better="lower"),
        "positive": Outcome("Positive", binary=True),
        "root": Outcome("Root of the yield"),
    },
    series=Table({"time": Quantity("Time")}, {"level": Quantity("Level")}),
    cases={"steep": {"slope": 5}},
    seconds=lambda p: p.cost,
)

"""Ishigami and Homma's (1990) function, whose Sobol indices are known."""

import math

from fishsim.models import Model, Outcome, Parameters, Run, parameter


class IshigamiParameters(Parameters):
    x1: float = parameter(0.0)
    x2: float = parameter(0.0)
    x3: float = parameter(0.0)


def simulate(p, streams):
    return Run({"f": math.sin(p.x1) + 7 * math.sin(p.x2) ** 2 + 0.1 * p.x3**4 * math.sin(p.x1)})


MODEL = Model(
    name="ishigami", parameters=IshigamiParameters, simulate=simulate, outcomes={"f": Outcome("f")}, stochastic=False
)

"""Toy models on which an analysis could be confidently wrong."""

import fishsim
from fishsim.models import Model, Outcome, Parameters, Quantity, Run, Table

UNIT = {"low": 0, "high": 1}


class ToyParameters(Parameters):
    form: str = "shift"
    a: float = 1.0
    b: float = 1.0
    gear: str = "A"
    nets: int = 1


def simulate(p, streams):
    shared = streams.generator("luck").standard_normal()
    y = {
        "shift": lambda: p.a + shared,
        "scale": lambda: p.a + 2 * p.b * shared,
        "own": lambda: p.a + streams.generator(f"own {p.a} {p.b} {p.gear}").standard_normal(),
        "survivor": lambda: 100 * p.a if shared < 2.5 - 4 * p.a else None,
        "convex": lambda: 100 * p.a**3 + shared,
        "step": lambda: 100 * (p.a > 0.3) + shared,
        "gear": lambda: p.a + 10 * (p.gear in ("B", "D")) + 3 * p.nets,
        "rare": lambda: 50 * (shared > 4 - p.a),
    }[p.form]()
    return Run({"y": y}, {"time": [0, 0, 1, 1, 2, 2], "age": [1, 2] * 3, "fish": [100, 10, 100, 10 * p.b, 100, 10]})


MODEL = Model(
    name="toy",
    parameters=ToyParameters,
    simulate=simulate,
    outcomes={"y": Outcome("Y", better="higher")},
    series=Table({"time": Quantity("Year"), "age": Quantity("Age")}, {"fish": Quantity("Fish")}),
)


def run(form="shift", analysis=None, overrides=(), **keys):
    study = {"question": "?", "model": MODEL, "set": {"form": form}, "default_figures": False}
    return fishsim.run_experiment(study | {"analyses": {"it": analysis} if analysis else {}} | keys, overrides)


def grid(**axes):
    return {"kind": "grid", "axes": axes}

"""Sensitivities, and what a target pins down."""

import numpy as np

from tests.calibration.measuring import Check, interval
from tests.calibration.toys import experiment, first, outcome_at

SHIFTS = {"kind": "one_at_a_time", "parameters": ["a", "inert"]}
RANGES = {"a": {"low": 0, "high": 2}, "b": {"low": 0, "high": 2}, "inert": {"low": 0, "high": 1}}
SOBOL = {"kind": "sobol", "samples": 128, "ranges": RANGES}
MORRIS = {"kind": "morris", "samples": 20, "ranges": RANGES | {"gear": {"choices": list("ABCD")}}}
# The variances of a squared and of b, each uniform from 0 to 2.
SHARE_OF_A = (64 / 45) / (64 / 45 + 1 / 3)


def local(parameter, truth):
    return lambda results: interval(first(results, parameter=parameter, direction="mean"), truth, "sensitivity")


def index(parameter, order, truth):
    return lambda results: interval(first(results, "sobol_indices", parameter=parameter, order=order), truth, "index")


def effect(parameter, truth):
    return lambda results: interval(first(results, "morris_measures", parameter=parameter), truth, "mu_star")


def shifted(toy):
    base = experiment(toy, {"kind": "local_sensitivity"}, design=SHIFTS)
    return base | {"set": base["set"] | {"inert": 1}}


def truth_and_data(seed, form):
    """A truth from the prior and one observation of it, which is what a posterior interval answers for."""
    random = np.random.default_rng([seed, 1])
    b = random.uniform(0, 10)
    return b, float(outcome_at(form, 3 + b, random.standard_normal()))


def posterior(toy, form, replicates):
    def build(seed):
        analysis = {"kind": "abc", "targets": {"y": {"value": truth_and_data(seed, form)[1], "tolerance": 0.6}}}
        design = {"kind": "latin_hypercube", "samples": 600 // replicates, "ranges": {"b": {"low": 0, "high": 10}}}
        return experiment(toy, analysis, design=design, replicates=replicates)

    def judge(results):
        return interval(first(results), truth_and_data(results.config["seed"], form)[0], "median")

    return Check(
        "abc", f"the truth, at {replicates} runs a point", toy, build, judge, quick=replicates == 1, effort=0.5
    )


CHECKS = [
    *(
        Check("local_sensitivity", "an elasticity", toy, shifted(toy), local("a", 2 / 3))
        for toy in ("multiplicative", "skewed")
    ),
    # An absolute value's errors are all on one side, and so lie close together.
    Check(
        "local_sensitivity",
        "a factor that does nothing",
        "unshared luck",
        shifted("unshared luck"),
        local("inert", 0),
        quick=True,
        widest=3,
    ),
    *(
        Check(
            "sobol_indices", what, toy, experiment(toy, design=SOBOL, replicates=2), judge, quick=quick, effort=effort
        )
        for what, toy, judge, quick, effort in [
            # With 100 trials, chance alone moves this rate across the limit.
            ("a factor that does nothing", "unshared luck", index("inert", "total", 0), True, 2.5),
            ("a total index", "multiplicative", index("a", "total", SHARE_OF_A), False, 0.5),
            ("a first-order index", "additive", index("a", "first", SHARE_OF_A), False, 0.5),
            ("a total index", "skewed", index("a", "total", SHARE_OF_A), False, 0.5),
        ]
    ),
    *(
        Check(
            "morris_measures",
            what,
            toy,
            experiment(toy, design=MORRIS, replicates=4),
            judge,
            quick=quick,
            widest=widest,
            effort=0.5,
        )
        for what, toy, judge, quick, widest in [
            # The interval spans the biases of two estimates as well as their noise.
            ("a factor that does nothing", "unshared luck", effect("inert", 0), True, 5),
            ("a straight effect", "additive", effect("b", 2), False, 2),
            # Every pair of choices is tried equally often, so the estimate is surer than its interval knows.
            ("a choice", "multiplicative", effect("gear", 20 / 3), False, 3),
        ]
    ),
    posterior("all luck shared", "additive", 1),
    posterior("multiplicative", "multiplicative", 3),
]

"""How often the range of SPR holds the truth, and its bias: `python -m benchmarks.status_recovery [SURVEYS [NAME...]]`.

Each survey goes through `assess` with only the options that its scenario names.
"""

import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from fishsim.assessment import assess
from fishsim.assessment.status.options import GIVEN_LINF_LOG_SD, GIVEN_MORTALITY_LOG_SD
from tests.assessment.known_stock import MATURITY, life_history, survey

Options = dict[str, Any]
TRUE_SPRS = (0.1, 0.3, 0.6)


def _known(life: Options, seed: int) -> Options:
    return life


def _misjudged(life: Options, seed: int) -> Options:
    """Out by as much as the range allows for."""
    random = np.random.default_rng(seed)
    linf_error, mortality_error = np.exp(random.normal(0, [GIVEN_LINF_LOG_SD, GIVEN_MORTALITY_LOG_SD]))
    return life | {"linf": life["linf"] * linf_error, "natural_mortality": life["natural_mortality"] * mortality_error}


def _fitted(life: Options, seed: int) -> Options:
    return MATURITY | {"natural_mortality": life["natural_mortality"]}


def _maturity_only(life: Options, seed: int) -> Options:
    return dict(MATURITY)


SCENARIOS: dict[str, tuple[Options, Callable[[Options, int], Options]]] = {
    "known": ({}, _known),
    "slow": ({"k": 0.15, "k_sd": 0.015, "natural_mortality": 0.2, "max_age": 40, "sample_size": 40}, _known),
    "year_classes": ({"year_class_sd": 0.6}, _known),
    "misjudged": ({}, _misjudged),
    "gill_net": ({"r50": 55, "r75": 60}, _known),
    "fitted": ({}, _fitted),
    "maturity_only": ({}, _maturity_only),
}


def row(name: str, truth: float, surveys: int) -> str:
    changes, options = SCENARIOS[name]
    seeds = [round(1000 * truth) + number for number in range(surveys)]
    found = [
        assess(survey(truth, seed, **changes), **options(life_history(**changes), seed)).results["status"]
        for seed in seeds
    ]
    sprs = np.array([status.spr[:3] for status in found if status.spr.low <= status.spr.high]).reshape(-1, 3)
    estimate, low, high = np.median(sprs, axis=0) if len(sprs) else (math.nan,) * 3
    held = ((sprs[:, 1] <= truth) & (truth <= sprs[:, 2])).sum()
    below_target = sum(status.against_target == "below" for status in found)
    above_limit = sum(status.against_limit == "above" for status in found)
    cells = [name, truth, f"{held} of {len(sprs)}", f"{estimate - truth:+.2f}", f"{low:.2f} to {high:.2f}"]
    return f"| {' | '.join(map(str, [*cells, below_target, above_limit]))} |"


if __name__ == "__main__":
    print("| Scenario | True SPR | Held | Median error | Median range | Below 0.4 | Above 0.2 |\n" + "|---" * 7 + "|")
    for scenario in sys.argv[2:] or SCENARIOS:
        for true_value in TRUE_SPRS:
            print(row(scenario, true_value, int(sys.argv[1]) if sys.argv[1:] else 10), flush=True)

"""The pest model's parameters."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from fishsim.models import Parameters, parameter

PAPER = "Aderinto et al. (2021)"
OURS = "this project"
RATE = "per unit time"
ENCOUNTER_RATE = "per individual per unit time"

SERIES_INTERVALS = 240
# The control is linear within an interval, which is at most a quarter of the fastest rate's time scale.
INTERVALS_PER_TIME_SCALE = 4
MOST_TIME_SCALES = 2400
_TIMED_RATES = ("mite_growth", "mealybug_growth", "mite_enemy_death", "mealybug_enemy_death")

Control = Annotated[float, Field(ge=0, le=1)]
Population = Annotated[float, Field(ge=0, le=1e6)]


def _rate(default: float, description: str, unit: str) -> Any:
    """Declare a rate. It must be positive, as in the paper, because the equilibria divide by it."""
    return parameter(default, description, unit=unit, source=PAPER, ge=1e-9, le=100)


def as_pair(value: float | tuple[float, float]) -> tuple[float, float]:
    """Return a parameter as a (mite, mealybug) pair, repeating a single number."""
    return value if isinstance(value, tuple) else (value, value)


class PestParameters(Parameters):
    reading: Literal["release", "printed"] = parameter(
        "release",
        "The model that the paper describes, in which control adds enemies, or its equation 5 as printed.",
        source=PAPER,
    )
    control: Literal["optimal", "none", "constant"] = parameter(
        "optimal", "Release enemies so as to minimise the cost, not at all, or at release_rate.", source=OURS
    )
    release_rate: Control | tuple[Control, Control] = parameter(
        1, "u1 and u2 under constant control: one number for both, or a pair.", source=OURS
    )
    mite_release_rate: Control | None = parameter(
        None, "u1 under constant control. If null, release_rate.", source=OURS
    )
    mealybug_release_rate: Control | None = parameter(
        None, "u2 under constant control. If null, release_rate.", source=OURS
    )

    mite_growth: float = _rate(0.17, "a: growth of the mites. It also scales the release of their enemies.", RATE)
    mealybug_growth: float = _rate(0.116, "b: growth of the mealybugs. It also scales their enemies' release.", RATE)
    mite_predation: float = _rate(0.2, "alpha1: deaths of mites for each enemy.", ENCOUNTER_RATE)
    mealybug_predation: float = _rate(0.2, "alpha2: deaths of mealybugs for each enemy.", ENCOUNTER_RATE)
    mite_enemy_death: float = _rate(0.00017, "c: deaths of the mites' enemies.", RATE)
    mealybug_enemy_death: float = _rate(0.00017, "d: deaths of the mealybugs' enemies.", RATE)
    mite_enemy_growth: float = _rate(0.0085, "beta1: births of the mites' enemies for each mite.", ENCOUNTER_RATE)
    mealybug_enemy_growth: float = _rate(
        0.0085, "beta2: births of the mealybugs' enemies for each mealybug.", ENCOUNTER_RATE
    )

    pest_cost: float = parameter(1, "w: the cost of one pest for one unit of time.", source=OURS, ge=0, le=1e6)
    control_cost: float = parameter(
        10, "A: the cost of one control at 1 for one unit of time.", source=OURS, ge=1e-6, le=1e9
    )
    horizon: float = parameter(60, "The time over which costs count.", source=OURS, ge=1e-6, le=10_000)
    initial_pests: Population | tuple[Population, Population] = parameter(
        10, "M1 and M2 at time 0: one number for both, or a pair.", source=OURS
    )
    initial_enemies: Population | tuple[Population, Population] = parameter(
        0.5, "T1 and T2 at time 0: one number for both, or a pair.", source=OURS
    )
    injury_level: float = parameter(
        5, "The number of pests, of both species together, above which the crop suffers.", source=OURS, ge=0, le=1e9
    )

    @property
    def constant_controls(self) -> tuple[float, float]:
        """The controls (u1, u2) that apply when `control` is "none" or "constant"."""
        if self.control == "none":
            return 0.0, 0.0
        mite, mealybug = as_pair(self.release_rate)
        return (
            mite if self.mite_release_rate is None else self.mite_release_rate,
            mealybug if self.mealybug_release_rate is None else self.mealybug_release_rate,
        )

    @property
    def intervals(self) -> int:
        """The number of intervals in the control grid. The series' times are a subset of that grid."""
        needed = INTERVALS_PER_TIME_SCALE * self.horizon * getattr(self, self._fastest_rate())
        return SERIES_INTERVALS * math.ceil(needed / SERIES_INTERVALS)

    def _fastest_rate(self) -> str:
        """Return the name of the largest rate of pest growth or enemy death."""
        return max(_TIMED_RATES, key=lambda name: getattr(self, name))

    @model_validator(mode="after")
    def _limit_intervals(self) -> Self:
        name = self._fastest_rate()
        if (time_scales := self.horizon * getattr(self, name)) > MOST_TIME_SCALES:
            raise ValueError(
                f"horizon ({self.horizon:g}) times {name} ({getattr(self, name):g}) is {time_scales:,.0f}; "
                f"the limit is {MOST_TIME_SCALES:,}. Lower one of them"
            )
        return self

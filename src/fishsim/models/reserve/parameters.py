"""The reserve model's parameters."""

from typing import Any, Literal, Self

from pydantic import model_validator

from fishsim.models import Parameters, parameter

PAPER = "Nwachukwu et al. (2018)"
FITTED = f"fitted to Tables 1 and 2 of {PAPER}"
OURS = "this project"
MOST_RATE = 1000
MOST_STOCK = 1e9
MOST_SAMPLES = 10_000


def _rate(default: float | None, description: str, unit: str = "per week") -> Any:
    return parameter(default, description, unit=unit, source=PAPER, ge=0, le=MOST_RATE)


def _follows_growth_rate(description: str, unit: str = "per biomass per week") -> Any:
    return _rate(None, f"{description} If null, growth_rate.", unit)


def _start(default: float, description: str) -> Any:
    return parameter(default, description, unit="biomass", source=PAPER, ge=0, le=MOST_STOCK)


class ReserveParameters(Parameters):
    growth_rate: float = _rate(0.3, "r: the value of all six rates of growth, crowding and competition not set alone.")
    reserve_growth: float | None = _follows_growth_rate("r1: intrinsic growth of the reserve stock.", "per week")
    open_growth: float | None = _follows_growth_rate("r2: intrinsic growth of the open stock.", "per week")
    reserve_crowding: float | None = _follows_growth_rate("b1: how much the reserve stock holds itself back.")
    open_crowding: float | None = _follows_growth_rate("u2: how much the open stock holds itself back.")
    reserve_competition: float | None = _follows_growth_rate("u1: how much the open stock holds the reserve's back.")
    open_competition: float | None = _follows_growth_rate("b2: how much the reserve stock holds the open one back.")

    mobility: float = _rate(0.2, "sigma: how readily fish move from the denser patch to the other.")
    reserve_share: float = parameter(
        0.95, "alpha: the share of the area that is closed to fishing.", source=FITTED, gt=0, lt=1
    )
    migration: Literal["conservative", "printed"] = parameter(
        "conservative",
        "Whether fish move to the less dense patch, or by the paper's printed sign, which empties the reserve.",
        source=FITTED,
    )

    reserve_predation: float = _rate(1, "m: predation on the reserve stock.", "per biomass per week")
    open_predation: float = _rate(1, "n: predation on the open stock.", "per biomass per week")
    predator_growth: float = _rate(0.1, "s: intrinsic growth of the predators.")
    predator_ratio: float = parameter(
        3, "gamma: the biomass of prey that supports one of predators.", source=FITTED, ge=0, le=1000
    )

    catchability: float = _rate(0.0025, "q: fishing mortality for each unit of effort.", "per effort per week")
    effort: float = parameter(95, "E: fishing effort in the open area.", source=PAPER, ge=0, le=1e6)

    initial_reserve_stock: float = _start(2, "x at time 0.")
    initial_open_stock: float = _start(4, "y at time 0.")
    initial_predators: float = _start(2, "z at time 0.")

    weeks: float = parameter(
        49, "The time that passes. 49 gives the paper's 50 weekly samples.", source=FITTED, ge=1e-6, le=100_000
    )
    sample_step: float = parameter(
        1, "The time between samples. The end is always sampled.", unit="weeks", source=FITTED, ge=1e-6, le=100_000
    )
    method: Literal["RK45", "RK23", "DOP853", "Radau", "BDF", "LSODA"] = parameter(
        "RK45",
        "The solver, by SciPy's name. RK45 is the paper's ODE45, and is compiled; the last three suit stiff rates.",
        source=PAPER,
    )
    rtol: float = parameter(
        1e-8, "The solver's relative tolerance.", label="Relative tolerance", source=OURS, ge=1e-13, le=0.1
    )
    atol: float = parameter(
        1e-10, "The solver's absolute tolerance.", label="Absolute tolerance", source=OURS, ge=1e-30, le=0.001
    )

    @model_validator(mode="after")
    def _limit_samples(self) -> Self:
        if self.weeks / self.sample_step > MOST_SAMPLES:
            raise ValueError(
                f"weeks ({self.weeks:g}) over sample_step ({self.sample_step:g}) gives "
                f"{self.weeks / self.sample_step:,.0f} samples; the limit is {MOST_SAMPLES:,}. Raise sample_step"
            )
        return self
